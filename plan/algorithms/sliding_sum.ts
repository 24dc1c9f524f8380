import { tabulate } from "../../core/integers.ts";
import { TERMS_IN_CHAIN } from "../../core/tuning.ts";
import type { Module } from "../modules/arithmetic.ts";
import { sweep } from "../terms/derived.ts";
import { affine } from "../terms/piece.ts";
import type { Plan } from "../terms/term.ts";

/**
 * y[j] = Σ w[t] x[j + offsets[t]] for j < n, where w are the values of a run. Unlike any other sweep it
 * reads numbers twice, so it must not be transposed.
 */
export function slidingSum(n: number, offsets: readonly number[]): Plan {
  const taps = offsets.length;
  const module: Module = {
    name: `sliding sum of ${taps}`,
    inputs: taps,
    coefficients: taps,
    slides: true,
    apply({ zero, add, multiply }, x, w) {
      // Short chains of terms, which do not wait for one another.
      const terms = w.map((weight, t) => multiply(weight, x[t]));
      const chains = tabulate(
        Math.ceil(taps / TERMS_IN_CHAIN),
        (at) => terms.slice(at * TERMS_IN_CHAIN, (at + 1) * TERMS_IN_CHAIN).reduce(add, zero),
      );
      return [chains.reduce(add, zero)];
    },
  };
  return sweep("sums", [n + Math.max(...offsets), "real"], [n, "real"], [
    {
      counts: [n],
      reads: offsets.map((offset) => affine(offset, 1)),
      writes: [affine(0, 1)],
      module,
    },
  ]);
}
