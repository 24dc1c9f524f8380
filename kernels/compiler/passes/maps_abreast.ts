/**
 * A logarithm is a long chain of operations, each of which waits for the last. So a nest of maps takes a
 * few elements at each point, far apart in its stage, whose chains the processor can work on at once.
 */

import { gcd, tabulate } from "../../../core/integers.ts";
import type { VectorMachine } from "../../../core/machine.ts";
import { CHAINS_ABREAST } from "../../../core/tuning.ts";
import { lanesOf, type Situation } from "../../../plan/costs/passes.ts";
import type { Ports } from "../../program/nest.ts";
import { isOfKind, type Stage } from "../stages/stage.ts";

/** A stage, with several elements at each point if it is one of maps and has whole vectors for each. */
export function abreast(stage: Stage, situation: Situation<VectorMachine>): Stage {
  const [nest] = stage.nests;
  if (!isOfKind(nest, "maps") || nest.counts[0] % lanesOf(situation) !== 0) return stage;
  const elements = gcd(nest.counts[0] / lanesOf(situation), CHAINS_ABREAST);
  const count = nest.counts[0] / elements;
  const repeated = ({ at }: Ports): Ports => ({
    at: tabulate(
      elements,
      (element) =>
        at.map(({ offset, steps }) => ({ offset: offset + element * count * steps[0], steps })),
    ).flat(),
  });
  const [reads, writes] = [repeated(nest.reads), repeated(nest.writes)];
  return { ...stage, nests: [{ ...nest, counts: [count], reads, writes }] };
}
