import { optional } from "../core/arguments.ts";
import { checkLength, checkOptions } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { fillWithNoise } from "../core/noise.ts";
import { checkRunOptions, type RunOptions } from "../core/options.ts";
import { lanesOf, type Situation } from "../plan/costs/passes.ts";
import { cost } from "../plan/inspect/cost.ts";
import { bestCandidate } from "../plan/planner/choose.ts";
import { variantsOf } from "../plan/planner/variants.ts";
import { checkPlan } from "../plan/terms/is_plan.ts";
import { dft } from "../plan/terms/operators.ts";
import type { Plan } from "../plan/terms/term.ts";
import { backEndsOf } from "./back_ends/choice.ts";
import { workspace } from "./workspace.ts";

/** The options of {@linkcode measure}. */
export interface MeasureOptions extends RunOptions {
  /** About how long to take: 250 by default. */
  readonly milliseconds?: number;
}

/** The cost model's units that a fast machine gets through in a millisecond. */
const COST_PER_MILLISECOND = 8e6;

/** What a run costs besides its passes, in those units. */
const CALL_COST = 50;

/** A timing lasts about this long, well above the resolution of a browser's clock. */
const TIMING_MILLISECONDS = 0.5;

/** Candidates join during this part of the budget; the engine optimises them during the rest. */
const JOINING_SHARE = 0.4;

/** So many timings in a row in which no time passes mean that the host has frozen its clock. */
const FROZEN_TIMINGS = 40;

/** No budget buys more. */
const MOST_MILLISECONDS = 60_000;

/**
 * The fastest plan of W_n, or of the operator of any plan, that timing finds within a budget. It is
 * an ordinary value: pass it as `plan`, or store it with `PlanCodec`. Nothing else is remembered. If
 * the budget is too short to compare plans, it gives the planner's, or the one given.
 *
 * @example
 * ```ts
 * import { fft, measure } from "@kron/fft";
 *
 * const plan = measure(480, { milliseconds: 50 });
 * fft(new Float64Array(480), { plan });
 * ```
 */
export function measure(n: number | Plan, options?: MeasureOptions): Plan {
  const { milliseconds = 250, ...rest } = checkOptions(optional(options, arguments, 2), [
    "milliseconds",
    "precision",
    "backend",
  ]);
  if (!(Number.isFinite(milliseconds) && milliseconds >= 0 && milliseconds <= MOST_MILLISECONDS)) {
    refuse(
      "invalid-option",
      "milliseconds",
      `a number from 0 to ${MOST_MILLISECONDS}`,
      milliseconds,
    );
  }
  const { precision, backend } = checkRunOptions(rest);
  const [{ machine }] = backEndsOf(backend);
  const situation = { machine, precision };
  const given = typeof n === "object" && n !== null
    ? checkPlan("plan", n)
    : dft(checkLength("n", n));
  const waiting = variantsOf(given, situation);
  const first = waiting.next().value!;
  const estimate = (CALL_COST + costOf(given, situation)) / COST_PER_MILLISECOND;
  // Setting a plan up takes some ten times as long as running it, and two are needed.
  let next = 50 * estimate < milliseconds && waiting.next().value;
  if (!next) return first;

  const clock = globalThis.performance ?? Date;
  const start = clock.now();
  const repeats = Math.ceil(TIMING_MILLISECONDS / estimate);
  function entrantOf(plan: Plan): { readonly plan: Plan; readonly run: () => void; best: number } {
    const { input, run } = workspace(plan, { precision, backend });
    fillWithNoise(input, 0);
    return { plan, run, best: Infinity };
  }
  const entrants = [entrantOf(first)];
  let still = 0;
  for (let turn = 0; clock.now() - start < milliseconds && still < FROZEN_TIMINGS; turn++) {
    if (next && turn > 0 && still === 0 && clock.now() - start < JOINING_SHARE * milliseconds) {
      turn = entrants.push(entrantOf(next)) - 1;
      next = waiting.next().value;
    }
    const entrant = entrants[turn % entrants.length];
    const before = clock.now();
    for (let count = 0; count < repeats; count++) entrant.run();
    const taken = clock.now() - before;
    still = taken > 0 ? 0 : still + 1;
    if (taken > 0) entrant.best = Math.min(entrant.best, taken);
  }
  return entrants.reduce((a, b) => b.best < a.best ? b : a).plan;
}

/** What a run of a plan costs: by the model for a DFT, and else roughly, by its operations. */
function costOf(plan: Plan, situation: Situation): number {
  if (plan.kind === "dft") return bestCandidate(plan.rows, situation).cost;
  const { additions, multiplications } = cost(plan);
  return (additions + multiplications) / lanesOf(situation) + plan.rows + plan.columns;
}
