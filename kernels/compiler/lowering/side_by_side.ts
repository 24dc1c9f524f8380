import { tabulate } from "../../../core/integers.ts";
import { checkLimit } from "../../../core/limits.ts";
import { lastOf } from "../../../core/lists.ts";
import { shifted } from "../stages/loops.ts";
import type { Description, Stage } from "../stages/stage.ts";
import { copying } from "./leaves.ts";

/** The stages of one summand of a direct sum, and the numbers in an element of its result. */
export interface Summand {
  readonly stages: readonly Stage[];
  readonly width: 1 | 2;
}

/** Refuses a plan of too many loop nests. */
export function checkNests(count: number): void {
  checkLimit("the number of distinct loop nests in plan", count, "parts");
}

/** The summands stage by stage, each on its own part of the data. One that has finished is copied along. */
export function sideBySide(summands: readonly Summand[]): Stage[] {
  return tabulate(Math.max(...summands.map(({ stages }) => stages.length)), (index) => {
    let [from, to] = [0, 0];
    const does: Description[] = [];
    const nests = summands.flatMap(({ stages, width }) => {
      const size = lastOf(stages).to / width;
      const stage = stages[index] ?? copying(size, size, width);
      const placed = stage.nests.map((nest) => shifted(nest, from, to));
      from += stage.from;
      to += stage.to;
      does.push(stage.does);
      return placed;
    });
    checkNests(nests.length);
    return { from, to, nests, does: [does] };
  });
}
