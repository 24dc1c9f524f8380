/** Runs a nest on one of the passes that were generated ahead of time. */

import { type Affine, displacement, forEachPoint } from "../../plan/piece.ts";
import type { Nest } from "../lowering/stage.ts";
import { LOOSE_PASSES, PAIRED_PASSES } from "./passes.generated.ts";
import { innerLoop, type Runner, type Tabulated } from "./runner.ts";

const NO_TABLE: Tabulated = { values: new Float64Array(0), steps: [], width: 0 };

/** Whether ports are the two parts of complex elements that all move together. */
function arePairs(ports: readonly Affine[]): boolean {
  return ports.every(({ offset, steps }, port) =>
    offset === ports[port - port % 2].offset + port % 2 && `${steps}` === `${ports[0].steps}`
  );
}

/** The runner of a nest, if there is a pass for its module and its ports. */
export function readyPass(nest: Nest, tables: readonly Tabulated[]): Runner | undefined {
  const { counts, reads, writes, module } = nest;
  if (reads.table || writes.table) return undefined;
  const sides = [reads.at, writes.at];
  const paired = sides.every(arePairs) && PAIRED_PASSES.get(module.name);
  const pass = paired || LOOSE_PASSES.get(module.name);
  if (!pass) return undefined;

  const inner = innerLoop(counts);
  const outer = counts.with(inner, 1);
  const [fromSteps, toSteps] = sides.map((ports) => ports[0].steps);
  const inStep = (ports: readonly Affine[]): boolean =>
    ports.every(({ steps }) => steps.every((step, l) => l === inner || step === ports[0].steps[l]));
  if (!sides.every(inStep)) return undefined;

  const [first = NO_TABLE, second = NO_TABLE] = tables;
  const places = Int32Array.from([
    counts[inner],
    first.steps[inner] ?? 0,
    second.steps[inner] ?? 0,
    ...sides.flat().flatMap(({ offset, steps }) => [offset, steps[inner]]),
  ]);
  return (x, from, y, to) =>
    forEachPoint(outer, (point) =>
      pass(
        places,
        x,
        from + displacement(fromSteps, point),
        y,
        to + displacement(toSteps, point),
        first.values,
        displacement(first.steps, point),
        second.values,
        displacement(second.steps, point),
      ));
}
