/** Runs a nest on one of the passes that were generated ahead of time. */

import { displacement, forEachPoint } from "../../core/loops.ts";
import type { Affine } from "../../plan/piece.ts";
import type { Nest } from "../lowering/stage.ts";
import type { Pass } from "./pass.ts";
import { IN_PLACE_PASSES, LOOSE_PASSES, PAIRED_PASSES } from "./passes.generated.ts";
import { innerLoop, type Runner, type Tabulated } from "./runner.ts";

const NO_TABLE: Tabulated = { values: new Float64Array(0), steps: [], width: 0 };

/** How far a port lies from the first. */
function distanceTo(port: number, ports: readonly Affine[]): number {
  return ports[port]?.offset - ports[0]?.offset || 0;
}

/**
 * The runner of a nest, if there is a pass for its module and its ports. `inPlace` promises that
 * the runner will be given the same place to read and to write.
 */
export function readyPass(
  { counts, reads, writes, module: { name } }: Nest,
  [v = NO_TABLE, w = NO_TABLE]: readonly Tabulated[],
  inPlace: boolean,
): Runner | undefined {
  const sides = [reads.at, writes.at];
  const apart = distanceTo(1, reads.at);
  const stays = inPlace && JSON.stringify(reads.at) === JSON.stringify(writes.at);
  const loose = LOOSE_PASSES[name];
  const pass = loose ?? PAIRED_PASSES[name] ?? (stays && IN_PLACE_PASSES[name]);
  const inner = innerLoop(counts);
  // Pairs are evenly spaced and move together. Loose ports need only share their outer loops.
  const fits = (ports: readonly Affine[]): boolean =>
    ports.every(({ offset, steps }, port) =>
      (loose ||
        offset === ports[0].offset + (port >> 1) * distanceTo(2, ports) + port % 2 * apart) &&
      steps.every((step, loop) => step === ports[0].steps[loop] || (loose && loop === inner))
    );
  if (!pass || reads.table || writes.table || !sides.every(fits)) return undefined;

  // Only passes on pairs have an outer loop.
  const next = loose ? -1 : counts.findLastIndex((_, loop) => loop !== inner);
  const outer = counts.map((count, loop) => loop === inner || loop === next ? 1 : count);
  // A table starts at 0, and one that is missing has no steps: an Int32Array reads those as 0.
  const pointers = [reads.at[0], writes.at[0], v, w] as Affine[];
  const places = Int32Array.from([
    counts[inner],
    counts[next] ?? 1,
    ...pointers.map(({ steps }) => steps[inner]),
    ...pointers.map(({ steps }) => steps[next] - counts[inner] * steps[inner]),
    ...loose
      ? sides.flatMap((ports) =>
        ports.flatMap(({ steps }, port) => [distanceTo(port, ports), steps[inner]])
      )
      : [apart, ...sides.map((ports) => distanceTo(2, ports))],
  ]);
  const starts: number[] = [];
  forEachPoint(outer, (point) => {
    for (const { offset = 0, steps } of pointers) starts.push(offset + displacement(steps, point));
  });
  return repeatedly(pass, places, Int32Array.from(starts), v.values, w.values);
}

/** Calls a pass from each four starts: in x, in y and in the two tables. */
function repeatedly(
  pass: Pass,
  places: Int32Array,
  starts: Int32Array,
  v: Float64Array,
  w: Float64Array,
): Runner {
  return (x, from, y, to) => {
    for (let at = 0; at < starts.length; at += 4) {
      pass(
        places,
        x,
        from + starts[at],
        y,
        to + starts[at + 1],
        v,
        starts[at + 2],
        w,
        starts[at + 3],
      );
    }
  };
}
