/** WebAssembly cannot reach the caller's arrays, so they are copied in and out. */

import type { Floats } from "../../../core/floats.ts";
import type { Regions } from "../../program/regions.ts";
import type { Arrangement } from "../../program/wasm.ts";
import { type Run, viewOf } from "./host.ts";

/** Runs some code on the caller's arrays, given the address of its tables. */
export type Copying = (x: Floats, y: Floats, tables: number) => void;

/** The regions of some code, and where they lie. */
export interface Arranged extends Pick<Regions, "precision" | "bytes"> {
  readonly places: Arrangement;
}

/** The export of a module, with its buffers in its memory from `start` on. */
export function copying(
  run: Run,
  { precision, bytes, places }: Arranged,
  memory: WebAssembly.Memory,
  start: number,
): Copying {
  const [input, output, spare, work] = [places.input, places.output, places.spare, places.work].map(
    (at) => start + at,
  );
  const from = viewOf(memory, precision, input, bytes.input);
  const to = viewOf(memory, precision, output, bytes.output);
  return (x, y, tables) => {
    from.set(x);
    run(input, output, tables, spare, work, 0);
    y.set(to);
  };
}
