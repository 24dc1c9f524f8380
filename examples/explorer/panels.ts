/** What there is to see of a plan. */

import { explain, workspace } from "@kron/fft";
import { derivation } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import type { Piece } from "./messages.ts";

/** Typesetting is the page's work, so it is kept short. */
const MOST_STEPS = 30;

const count = (n: number): string => n.toLocaleString("en");

/** The DFTs that take the same input as a plan, the usual one first. */
function transformsLike(plan: P.Plan): P.Plan[] {
  const { size, field } = P.sides(plan).input;
  return field === "real"
    ? (["half", "fftpack", "radix2"] as const).map((layout) => P.realDft(size, layout))
    : [P.dft(size), P.dft(size, 1)];
}

function verdict(plan: P.Plan): Piece[] {
  const equal = transformsLike(plan).find((transform) => P.equivalent(plan, transform));
  return [{ text: equal ? `Yes, it equals ${equal}.` : "No, it is another operator." }];
}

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
  const shown = steps.slice(0, MOST_STEPS - 1).concat(steps.slice(MOST_STEPS - 1).slice(-1));
  return shown.flatMap((step) => [
    { text: `Step ${steps.indexOf(step) + 1} of ${steps.length}: ${step.rule}` },
    { latex: `= ${P.toLatex(step.plan)}` },
  ]);
}

/** The best of some timings, each long enough for a browser's coarse clock. */
function nanosecondsOf(plan: P.Plan): number {
  const { input, run } = workspace(plan);
  input.forEach((_, at) => input[at] = Math.sin(at));
  let best = Infinity;
  for (let repeats = 1, timings = 0; timings < 8;) {
    const start = performance.now();
    for (let done = 0; done < repeats; done++) run();
    const taken = performance.now() - start;
    if (taken < 10) repeats *= 2;
    else [best, timings] = [Math.min(best, 1e6 * taken / repeats), timings + 1];
  }
  return best;
}

function speed(plan: P.Plan): Piece[] {
  const [usual] = transformsLike(plan);
  const [own, planners] = [plan, usual].map((timed) => count(Math.round(nanosecondsOf(timed))));
  return [{ text: `${own} ns, beside ${planners} ns for the planner's ${usual}` }];
}

/** Each panel by its id, the quickest first. */
export const PANELS: Readonly<Record<string, (plan: P.Plan) => Piece[]>> = {
  formula: (plan) => [{ latex: P.toLatex(plan) }],
  diagram: (plan) => [{ svg: P.toSvg(plan) }],
  cost,
  stages: (plan) => [{ table: `${explain(plan)}` }],
  matrix,
  steps,
  verdict,
  speed,
};
