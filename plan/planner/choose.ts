import { unlessIndex } from "../../core/arguments.ts";
import { checkLength, type OptionsOrIndex } from "../../core/check.ts";
import type { Precision } from "../../core/floats.ts";
import { cheapest, isPrime, leastCost, primeFactors } from "../../core/integers.ts";
import { lastOf } from "../../core/lists.ts";
import { SCALAR, SIMD_128 } from "../../core/machine.ts";
import { type Backend, checkRunOptions } from "../../core/options.ts";
import { LARGEST_TEMPLATE, SMALLEST_CONVOLVED, TEMPLATE_SHARE } from "../../core/tuning.ts";
import { bluestein } from "../algorithms/bluestein.ts";
import { digitReversed, joiningPass } from "../algorithms/digit_reversed.ts";
import { mixedRadix } from "../algorithms/mixed_radix.ts";
import { signed } from "../algorithms/options.ts";
import { rader } from "../algorithms/rader.ts";
import { movingCost, oddLoopsCost, type Situation } from "../costs/passes.ts";
import { hasPass, isSmooth, paddedLengths, promisingPasses } from "../costs/radices.ts";
import { compose, repeat } from "../terms/combinators.ts";
import { dft, stride } from "../terms/operators.ts";
import type { Plan, Sign, Term } from "../terms/term.ts";

/** What a plan is chosen for. */
export interface ChooseOptions {
  /** `"f64"` by default. */
  readonly precision?: Precision;
  /** `"wasm"` by default, which `"auto"` also stands for here. */
  readonly backend?: Backend;
}

/** The planner's formula for W_n: a pure function of its arguments. */
export function choose<I extends number = number>(
  n: number,
  options?: OptionsOrIndex<ChooseOptions, I>,
): Plan {
  const { backend, precision } = checkRunOptions(unlessIndex(options, arguments));
  const named = backend === "closures" ? SCALAR : SIMD_128;
  const machine = typeof backend === "string" ? named : backend.machine;
  return bestAlone(checkLength("n", n), { machine, precision }).build(-1);
}

/** A formula for W_n, not yet built, and what the model says that it costs. */
export interface Candidate {
  readonly cost: number;
  readonly build: (sign: Sign) => Plan;
  /** Set if it is Bluestein's formula: the size that it convolves at. */
  readonly size?: number;
}

/** The cheapest of the {@linkcode candidates}. It builds `dft(n)` itself where one module is best. */
export function bestCandidate(n: number, situation: Situation): Candidate {
  return leastCost(candidates(n, situation));
}

function hasTemplate(size: number | undefined, { machine }: Situation): boolean {
  return machine.makesCode && size !== undefined && size % 2 === 0 &&
    size <= LARGEST_TEMPLATE;
}

/** The cheapest candidate for a plan that is W_n and nothing else. */
function bestAlone(n: number, situation: Situation): Candidate {
  return cheapest(
    candidates(n, situation),
    ({ cost, size }) => hasTemplate(size, situation) ? TEMPLATE_SHARE * cost : cost,
  );
}

/** A whole plan as Bluestein's formula, if that is what it runs as, and its size has a template. */
export function asConvolution(plan: Plan, situation: Situation): Term<"bluestein"> | undefined {
  if (plan.kind === "bluestein") return hasTemplate(plan.size, situation) ? plan : undefined;
  if (plan.kind !== "dft") return undefined;
  const { size, build } = bestAlone(plan.rows, situation);
  return hasTemplate(size, situation) ? build(plan.sign) as Term<"bluestein"> : undefined;
}

/** The formulas that the planner weighs against each other. */
export function candidates(n: number, situation: Situation): Candidate[] {
  const passes = isSmooth(n, situation)
    ? promisingPasses(n, situation).map(({ sorting, radices, cost }): Candidate => ({
      cost,
      build: (sign) => (sorting ? mixedRadix : digitReversed)(radices, { sign }),
    }))
    : [];
  // On its own, the module of a larger prime fills one lane, and a convolution can beat it.
  if (passes.length > 0 && (n < SMALLEST_CONVOLVED || !isPrime(n))) return passes;
  const costOf = (size: number): number => bestCandidate(size, situation).cost;
  const all = paddedLengths(2 * n - 1).map((m): Candidate => ({
    cost: 2 * costOf(m) + movingCost(m, 2, 0, situation),
    build: (sign) => bluestein(n, { sign, size: m }),
    size: m,
  }));
  const p = lastOf(primeFactors(n));
  if (p < n) {
    const a = n / p;
    const joining = isSmooth(a, situation)
      ? movingCost(n, Math.log2(a) / 2, 0, situation)
      : p * costOf(a);
    all.push({
      cost: a * costOf(p) + movingCost(n, 1, 0, situation) + joining,
      build: (sign) =>
        signed(compose(joiningPass(a, p, 1), repeat(a, dft(p)), stride(p, a)), { sign }),
    });
  } else if (passes.length === 0 && hasPass(situation.machine, p)) {
    all.push({ cost: oddLoopsCost(p), build: (sign) => dft(p, sign) });
  }
  if (p === n && isSmooth(p - 1, situation)) {
    // Nested in itself, Rader's algorithm would lose to Bluestein's in both speed and accuracy.
    all.push({
      cost: 2 * costOf(p - 1) + movingCost(p, 1, 2, situation),
      build: (sign) => rader(p, { sign }),
    });
  }
  return [...passes, ...all];
}
