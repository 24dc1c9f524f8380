/** Copies large data in and out a tile at a time, so that the copies stay in the cache. */

import type { Floats } from "../../../core/floats.ts";
import { tabulate } from "../../../core/integers.ts";
import { distanceInData, runLength, startOfTile, type TileLoop } from "../../program/tiles.ts";
import type { Tilewise } from "../../program/wasm.ts";
import type { Arranged, Copying } from "./copying.ts";
import { type Run, viewOf } from "./host.ts";

/** A run: its place in the tile's buffer, and how far from the tile's start it lies in the data. */
interface RunOfTile {
  readonly view: Floats;
  readonly distance: number;
}

function runsOf(buffer: Floats, loops: readonly TileLoop[]): RunOfTile[] {
  const length = runLength(loops, buffer.length);
  return tabulate(buffer.length / length, (run) => ({
    view: buffer.subarray(run * length, (run + 1) * length),
    distance: distanceInData(loops, run * length),
  }));
}

/** As `copying`, for the exports of the sections of some code. */
export function copyingTiles(
  sections: readonly Run[],
  { input: inputLoops, output: outputLoops, turns }: Tilewise,
  { precision, bytes, places }: Arranged,
  memory: WebAssembly.Memory,
  start: number,
): Copying {
  const [input, output, spare, work] = [places.input, places.output, places.spare, places.work].map(
    (at) => start + at,
  );
  const inputRuns = runsOf(viewOf(memory, precision, input, bytes.input), inputLoops);
  const outputRuns = runsOf(viewOf(memory, precision, output, bytes.output), outputLoops);

  function copyIn(x: Floats, tile: number): void {
    const first = startOfTile(inputLoops, tile);
    for (const { view, distance } of inputRuns) {
      view.set(x.subarray(first + distance, first + distance + view.length));
    }
  }

  function copyOut(y: Floats, tile: number): void {
    const first = startOfTile(outputLoops, tile);
    for (const { view, distance } of outputRuns) y.set(view, first + distance);
  }

  return (x, y, tables) => {
    if (inputLoops.length === 0) copyIn(x, 0);
    sections.forEach((run, section) => {
      for (let tile = 0; tile < turns[section]; tile++) {
        if (section === 0 && inputLoops.length > 0) copyIn(x, tile);
        run(input, output, tables, spare, work, tile);
        if (section === sections.length - 1 && outputLoops.length > 0) copyOut(y, tile);
      }
    });
    if (outputLoops.length === 0) copyOut(y, 0);
  };
}

/** Whether some output is copied out before all the input has been copied in. */
export function writesEarly({ input, output, turns }: Tilewise): boolean {
  return turns.length === 1 && input.length > 0 && output.length > 0;
}

/** Whether code that `writesEarly` may still write over its input, as each tile goes back where it was. */
export function worksInPlace({ input, output }: Tilewise): boolean {
  return input.every(({ step }, loop) => step === output[loop].step);
}
