import { optional } from "../core/arguments.ts";
import { checkLength, checkOptions } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { fillWithNoise } from "../core/noise.ts";
import { checkRunOptions, type RunOptions } from "../core/options.ts";
import { candidates } from "../plan/planner/choose.ts";
import type { Plan } from "../plan/terms/term.ts";
import { enginesOf } from "./kernel.ts";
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
 * The fastest plan of W_n that timing finds within a budget, among those the planner thinks well
 * of. It is an ordinary value: pass it as `plan`, or store it with `PlanCodec`. Nothing else is
 * remembered. If the budget is too short to compare plans, it gives the planner's.
 *
 * @example
 * ```ts
 * import { fft, measure } from "@kron/fft";
 *
 * const plan = measure(480, { milliseconds: 50 });
 * fft(new Float64Array(480), { plan });
 * ```
 */
export function measure(n: number, options?: MeasureOptions): Plan {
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
  const [{ machine }] = enginesOf(backend);
  const waiting = candidates(checkLength("n", n), { machine, precision })
    .sort((a, b) => a.cost - b.cost);
  const estimate = (CALL_COST + waiting[0].cost) / COST_PER_MILLISECOND;
  // Setting a plan up takes some ten times as long as running it, and two are needed.
  if (waiting.length === 1 || 50 * estimate >= milliseconds) return waiting[0].build(-1);

  const clock = globalThis.performance ?? Date;
  const start = clock.now();
  const repeats = Math.ceil(TIMING_MILLISECONDS / estimate);
  const entrants: { readonly plan: Plan; readonly run: () => void; best: number }[] = [];
  let still = 0;
  for (let turn = 0; clock.now() - start < milliseconds && still < FROZEN_TIMINGS; turn++) {
    const joining = waiting.length > 0 && clock.now() - start < JOINING_SHARE * milliseconds;
    if (entrants.length === 0 || (joining && still === 0)) {
      const plan = waiting.shift()!.build(-1);
      const { input, run } = workspace(plan, { precision, backend });
      fillWithNoise(input, 0);
      turn = entrants.push({ plan, run, best: Infinity }) - 1;
    }
    const entrant = entrants[turn % entrants.length];
    const before = clock.now();
    for (let count = 0; count < repeats; count++) entrant.run();
    const taken = clock.now() - before;
    still = taken > 0 ? 0 : still + 1;
    if (taken > 0) entrant.best = Math.min(entrant.best, taken);
  }
  return entrants.reduce((a, b) => b.best < a.best ? b : a, entrants[0])?.plan ??
    waiting[0].build(-1);
}
