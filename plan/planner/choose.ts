import { checkChoice, checkLength, checkOptions, unlessIndex } from "../../core/check.ts";
import { type Precision, PRECISIONS } from "../../core/floats.ts";
import { isPrime, leastCost, primeFactors } from "../../core/integers.ts";
import { type Backend, checkBackend } from "../../core/options.ts";
import { bareBluestein } from "../algorithms/bluestein.ts";
import { bareDigitReversed, joiningPass } from "../algorithms/digit_reversed.ts";
import { bareMixedRadix } from "../algorithms/mixed_radix.ts";
import { bareRader } from "../algorithms/rader.ts";
import { compose, dft, repeat, stride } from "../build.ts";
import { seal } from "../seal.ts";
import type { Plan, Sign } from "../term.ts";
import { movingCost, type Target } from "./cost_model.ts";
import { isSmooth, paddedLengths, promisingPasses } from "./radices.ts";

/** What a plan is chosen for. */
export interface ChooseOptions {
  /** `"f64"` by default. */
  readonly precision?: Precision;
  /** `"wasm"` by default, which `"auto"` also stands for here. */
  readonly backend?: Backend;
}

/** The target of a back end at a precision. */
export function targetOf(backend: Backend, precision: Precision): Target {
  return { lanes: backend === "closures" ? 1 : precision === "f32" ? 4 : 2 };
}

/** The planner's formula for W_n: a pure function of its arguments. */
export function choose(n: number, options?: ChooseOptions): Plan {
  const { backend, precision } = checkOptions(unlessIndex(options), ["precision", "backend"]);
  const target = targetOf(
    checkBackend(backend),
    checkChoice("precision", precision, PRECISIONS, "f64"),
  );
  return seal(bestCandidate(checkLength("n", n), target).build(-1));
}

/** A bare formula for W_n, not yet built, and what the model says that it costs. */
export interface Candidate {
  readonly cost: number;
  readonly build: (sign: Sign) => Plan;
}

/** The cheapest of the {@linkcode candidates}. It builds `dft(n)` itself where one module is best. */
export function bestCandidate(n: number, target: Target): Candidate {
  return leastCost(candidates(n, target));
}

/** Below this, the sums of a prime's module fit the registers, and nothing beats it. */
const SMALLEST_CONVOLVED = 17;

/** The formulas that the planner weighs against each other. */
export function candidates(n: number, target: Target): Candidate[] {
  const passes = isSmooth(n)
    ? promisingPasses(n, target).map(({ sorting, radices, cost }): Candidate => ({
      cost,
      build: (sign) => (sorting ? bareMixedRadix : bareDigitReversed)(radices, sign),
    }))
    : [];
  // On its own, the module of a larger prime fills one lane, and a convolution can beat it.
  if (passes.length > 0 && (n < SMALLEST_CONVOLVED || !isPrime(n))) return passes;
  const costOf = (size: number): number => bestCandidate(size, target).cost;
  const all = paddedLengths(2 * n - 1).map((m): Candidate => ({
    cost: 2 * costOf(m) + movingCost(m, 2, 0, target),
    build: (sign) => bareBluestein(n, sign, m),
  }));
  const p = primeFactors(n).at(-1)!;
  if (p < n) {
    const a = n / p;
    const joining = isSmooth(a) ? movingCost(n, Math.log2(a) / 2, 0, target) : p * costOf(a);
    all.push({
      cost: a * costOf(p) + movingCost(n, 1, 0, target) + joining,
      build: (sign) => compose(joiningPass(a, p, 1, sign), repeat(a, dft(p, sign)), stride(p, a)),
    });
  } else if (isSmooth(p - 1)) {
    // Nested in itself, Rader's algorithm would lose to Bluestein's in both speed and accuracy.
    all.push({
      cost: 2 * costOf(p - 1) + movingCost(p, 1, 2, target),
      build: (sign) => bareRader(p, sign),
    });
  }
  return [...passes, ...all];
}
