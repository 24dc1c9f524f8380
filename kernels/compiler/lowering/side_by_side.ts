import { tabulate } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import { type Draft, shifted } from "../stages/loops.ts";
import { copying } from "./leaves.ts";
import { checkNests } from "../passes.ts";
import type { Step } from "../stages/stage.ts";

/** The drafts of one summand of a direct sum, and the numbers in an element of its result. */
export interface Summand {
  readonly drafts: readonly Draft[];
  readonly width: 1 | 2;
}

/** The summands stage by stage, each on its own stretch. One that has finished is copied along. */
export function sideBySide(summands: readonly Summand[]): Draft[] {
  return tabulate(Math.max(...summands.map(({ drafts }) => drafts.length)), (index) => {
    let [from, to] = [0, 0];
    const does: Step[] = [];
    const parts = summands.flatMap(({ drafts, width }) => {
      const size = lastOf(drafts).to / width;
      const draft = drafts[index] ?? copying(size, size, width);
      const placed = draft.parts.map((part) => shifted(part, from, to));
      from += draft.from;
      to += draft.to;
      does.push(draft.does);
      return placed;
    });
    checkNests(parts.length);
    return { from, to, parts, does: [does] };
  });
}
