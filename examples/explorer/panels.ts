/** What there is to see of a plan. */

import { explain, workspace } from "@kron/fft";
import { derivation, Eq } from "@kron/fft/fp";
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
  if (equal) return [{ text: `Yes, it equals ${equal}.` }];
  const isInverse = P.sides(plan).input.field === "complex" &&
    P.equivalent(plan, P.inverse(P.dft(plan.columns)));
  return [{ text: isInverse ? "It is the inverse DFT." : "No, it is another operator." }];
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

/** What times a plan in nanoseconds, for long enough that a browser's coarse clock can tell. */
function timerOf(plan: P.Plan): () => number {
  const { input, run } = workspace(plan);
  input.forEach((_, at) => input[at] = Math.sin(at));
  let repeats = 1;
  return () => {
    for (;; repeats *= 2) {
      const start = performance.now();
      for (let done = 0; done < repeats; done++) run();
      const taken = performance.now() - start;
      if (taken >= 10) return 1e6 * taken / repeats;
    }
  };
}

function speed(plan: P.Plan): Piece[] {
  const [usual] = transformsLike(plan);
  const isUsual = Eq.equals(plan, usual);
  // They take turns, and both run first, so that the engine treats them alike.
  const timers = (isUsual ? [plan] : [plan, usual]).map(timerOf);
  const [_first, ...rounds] = Array.from({ length: 9 }, () => timers.map((timer) => timer()));
  const [own, theirs] = timers.map((_, at) =>
    count(Math.round(Math.min(...rounds.map((times) => times[at]))))
  );
  return [{
    text: isUsual
      ? `${own} ns`
      : `${own} ns, beside ${theirs} ns for the library's own choice of ${usual}`,
  }];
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
