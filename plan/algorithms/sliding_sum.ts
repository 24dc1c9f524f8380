import { tabulate } from "../../core/integers.ts";
import { SUMS_IN_TURN } from "../../core/tuning.ts";
import type { Module } from "../modules/arithmetic.ts";
import { sweep } from "../terms/derived.ts";
import { affine } from "../terms/piece.ts";
import type { Plan } from "../terms/term.ts";

/**
 * y[j] = Σ w[t] x[j + offsets[t]] for j < n, where w are the values of a run, and n is a multiple of
 * `SUMS_IN_TURN`. Each point works out that many sums, far apart, which share the loads of w and do not
 * wait for one another. Unlike any other sweep it reads numbers twice, so it must not be transposed.
 */
export function slidingSum(n: number, offsets: readonly number[]): Plan {
  const taps = offsets.length;
  const starts = tabulate(SUMS_IN_TURN, (sum) => sum * n / SUMS_IN_TURN);
  const module: Module = {
    name: `sliding sums of ${taps}`,
    inputs: taps * SUMS_IN_TURN,
    coefficients: taps,
    slides: true,
    apply: ({ zero, add, multiply }, x, w) =>
      w.reduce(
        (totals, weight, t) =>
          totals.map((total, sum) => add(total, multiply(weight, x[t * SUMS_IN_TURN + sum]))),
        starts.map(() => zero),
      ),
  };
  return sweep("sums", [n + Math.max(...offsets), "real"], [n, "real"], [{
    counts: [n / SUMS_IN_TURN],
    reads: offsets.flatMap((offset) => starts.map((start) => affine(start + offset, 1))),
    writes: starts.map((start) => affine(start, 1)),
    module,
  }]);
}
