/** Runs a nest on one of the passes that were generated ahead of time. */

import { product } from "../../core/integers.ts";
import type { Pass } from "./pass.ts";
import { displacement, forEachPoint } from "../../core/loops.ts";
import type { Affine } from "../../plan/piece.ts";
import type { Nest } from "../lowering/stage.ts";
import { IN_PLACE_PASSES, LOOSE_PASSES, PAIRED_PASSES } from "./passes.generated.ts";
import { innerLoop, type Runner, type Tabulated } from "./runner.ts";

const NO_TABLE: Tabulated = { values: new Float64Array(0), steps: [], width: 0 };

/** Whether ports are the two parts of evenly spaced complex elements that all move together. */
function arePairs(ports: readonly Affine[], apart: number): boolean {
  const leg = ports[2]?.offset - ports[0]?.offset || 0;
  return ports.every(({ offset, steps }, port) =>
    offset === ports[0].offset + (port >> 1) * leg + port % 2 * apart &&
    `${steps}` === `${ports[0].steps}`
  );
}

/**
 * The runner of a nest, if there is a pass for its module and its ports. `inPlace` promises that
 * the runner will be given the same place to read and to write.
 */
export function readyPass(
  nest: Nest,
  tables: readonly Tabulated[],
  inPlace: boolean,
): Runner | undefined {
  const { counts, reads, writes, module } = nest;
  if (reads.table || writes.table) return undefined;
  const sides = [reads.at, writes.at];
  const apart = reads.at[1]?.offset - reads.at[0]?.offset;
  const stays = inPlace && JSON.stringify(reads.at) === JSON.stringify(writes.at);
  const paired = sides.every((ports) => arePairs(ports, apart)) &&
    ((stays && IN_PLACE_PASSES.get(module.name)) || PAIRED_PASSES.get(module.name));
  const pass = paired || LOOSE_PASSES.get(module.name);
  if (!pass) return undefined;

  const inner = innerLoop(counts);
  // Only passes on pairs have an outer loop that moves.
  const next = paired ? counts.findLastIndex((_, loop) => loop !== inner) : -1;
  const outer = counts.map((count, loop) => loop === inner || loop === next ? 1 : count);
  const [fromSteps, toSteps] = sides.map((ports) => ports[0].steps);
  const inStep = (ports: readonly Affine[]): boolean =>
    ports.every(({ steps }) => steps.every((step, l) => l === inner || step === ports[0].steps[l]));
  if (!sides.every(inStep)) return undefined;

  const [first = NO_TABLE, second = NO_TABLE] = tables;
  const places = Int32Array.from([
    counts[inner],
    first.steps[inner] ?? 0,
    second.steps[inner] ?? 0,
    counts[next] ?? 1,
    ...[fromSteps, toSteps, first.steps, second.steps].map((steps) =>
      steps[next] - counts[inner] * steps[inner] || 0
    ),
    ...sides.flat().flatMap(({ offset, steps }) => [offset, steps[inner]]),
  ]);
  const movers = [fromSteps, toSteps, first.steps, second.steps];
  const starts = new Int32Array(movers.length * product(outer));
  let at = 0;
  forEachPoint(
    outer,
    (point) => movers.forEach((steps) => starts[at++] = displacement(steps, point)),
  );
  return repeatedly(pass, places, starts, first.values, second.values);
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
