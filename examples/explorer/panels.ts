/** What there is to see of a plan, a pipeline or a job. */

import { explain, limits } from "@kron/fft";
import { derivation } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { count } from "../shared/count.ts";
import type { Piece } from "./messages.ts";
import { orderOf } from "./order.ts";
import { speedOf } from "./speed.ts";
import type { Subject } from "./subject.ts";
import { verdictOn } from "./verdict.ts";

/** Typesetting is the page's work, so it is kept short. */
const MOST_STEPS = 30;

function cost(plan: P.Plan): Piece[] {
  const { additions, multiplications } = P.cost(plan);
  return [{ text: `${count(additions)} additions and ${count(multiplications)} multiplications` }];
}

/** A pixel for each entry: its angle picks the colour, and its size the opacity. */
function matrix(plan: P.Plan): Piece[] {
  const entries = P.toMatrix(plan).flat();
  const largest = entries.reduce((most, entry) => Math.max(most, Math.hypot(...entry)), 0);
  const pixels = new ImageData(plan.columns, plan.rows);
  entries.forEach(([re, im], at) => {
    const channel = (peak: number): number => 135 + 105 * Math.cos(Math.atan2(im, re) - peak);
    const opacity = 255 * Math.sqrt(Math.hypot(re, im) / largest);
    pixels.data.set([channel(Math.PI), channel(-Math.PI / 2), channel(0), opacity], 4 * at);
  });
  return [{ pixels }, { text: "Blue is positive, orange negative, purple i and green −i." }];
}

function steps(plan: P.Plan): Piece[] {
  const { steps } = derivation(plan);
  if (steps.length === 0) return [{ text: "No rule applies." }];
  // A step that only regroups a product looks like the one before it.
  const seen = steps.filter((step, at) =>
    P.toLatex(step.plan) !== P.toLatex(steps[at - 1]?.plan ?? plan)
  );
  if (seen.length === 0) return [{ text: "The rules only regroup it." }];
  const shown = seen.slice(0, MOST_STEPS - 1).concat(seen.slice(MOST_STEPS - 1).slice(-1));
  return shown.flatMap((step) => [
    { text: `Step ${seen.indexOf(step) + 1} of ${seen.length}: ${step.rule}` },
    { latex: `= ${P.toLatex(step.plan)}` },
  ]);
}

/** What a panel says of a plan that is past one of the library's limits. */
export const TOO_LARGE: Readonly<Record<string, string>> = {
  diagram: `It is too large to draw. A diagram has room for ${limits.pictureSize} points.`,
  matrix: `It is too large to draw. There is room for ${count(limits.matrixEntries)} entries.`,
};

/** What makes each panel of a subject, by the panel's id, the quickest first. */
export function panelsOf(subject: Subject): Record<string, () => Piece[]> {
  const formula = (): Piece[] => [{ latex: P.toLatex(subject) }];
  const stages = (): Piece[] => [{ table: `${explain(subject)}` }];
  const speed = (): Piece[] => [{ text: speedOf(subject) }];
  if (!P.isPlan(subject)) {
    return { formula, order: () => [{ table: orderOf(subject) }], stages, speed };
  }
  return {
    formula,
    diagram: () => [{ svg: P.toSvg(subject) }],
    cost: () => cost(subject),
    stages,
    matrix: () => matrix(subject),
    steps: () => steps(subject),
    verdict: () => [{ text: verdictOn(subject) }],
    speed,
  };
}
