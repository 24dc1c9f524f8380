/**
 * A copy that transposes real numbers would move them one at a time, as its vectors are whole on one side
 * only. With a few neighbouring points fused into one module, whole vectors go in and come out, and are
 * transposed in the registers.
 */

import { cheapest, gcd } from "../../../core/integers.ts";
import { sortedBy } from "../../../core/lists.ts";
import type { VectorMachine } from "../../../core/machine.ts";
import { lanesOf } from "../../../plan/costs/passes.ts";
import type { Setup } from "../stages/setup.ts";
import { isOfKind, type Stage } from "../stages/stage.ts";
import { fusedStage } from "./fused_nest.ts";
import { thinned } from "./shared_loops.ts";

/** A stage, with such points fused if it is such a copy. */
export function inRegisters(stage: Stage, setup: Setup<VectorMachine>): Stage {
  const [nest, ...others] = stage.nests;
  if (others.length > 0 || !isOfKind(nest, "butterflies")) return stage;
  const { counts, reads, writes, body } = nest;
  if (body.f !== 1 || body.width !== 1 || reads.table || writes.table) return stage;
  const loops = counts.map((count, loop) => ({
    count,
    steps: [reads.at[0].steps[loop], writes.at[0].steps[loop]],
  }));
  // On each side, the loop that goes from a number to its neighbour. One is fused, and the other is left for the lanes.
  const [alongReads, alongWrites] = [0, 1].map((side) =>
    loops.find(({ steps }) => steps[side] === 1)
  );
  if (!alongReads || !alongWrites || alongReads === alongWrites) return stage;
  const pointsOf = ({ count }: { count: number }): number => gcd(count, lanesOf(setup));
  const shorterFirst = sortedBy([alongReads, alongWrites], (a, b) => a.count - b.count);
  const fused = cheapest(shorterFirst, (loop) => -pointsOf(loop));
  const points = pointsOf(fused);
  if (points === 1) return stage;
  const shared = loops.map((loop) =>
    loop === fused ? thinned(loop, points, loop.count / points) : loop
  );
  return fusedStage(
    { stages: [stage], shared: shared.filter(({ count }) => count > 1) },
    setup.lists,
  );
}
