import { checkChoice, checkList, checkOptions } from "../../core/check.ts";
import { product } from "../../core/integers.ts";
import { STEPS } from "../../core/limits.ts";
import { compose, dft, interleave, stride, twiddle } from "../build.ts";
import { checkSign, checkSize } from "../operators.ts";
import { seal } from "../seal.ts";
import type { Plan, Sign } from "../term.ts";

/** The options of {@linkcode mixedRadix} and {@linkcode radix2}. */
export interface DecimationOptions {
  /** `"frequency"` puts each pass's twiddle factors after its butterflies, `"time"` before. */
  readonly decimation?: "frequency" | "time";
  /** The sign of the exponent: -1 by default. */
  readonly sign?: Sign;
}

/** Checks {@linkcode DecimationOptions} and fills in the defaults. */
export function checkDecimation(
  options: DecimationOptions | undefined,
  fallback: "frequency" | "time",
): Required<DecimationOptions> {
  const { decimation, sign } = checkOptions(options, ["decimation", "sign"]);
  return {
    decimation: checkChoice("decimation", decimation, ["frequency", "time"], fallback),
    sign: checkSign(sign),
  };
}

/** A list of factors whose product is the size of a term. */
export function checkFactors(factors: unknown): number[] {
  const checked = checkList("factors", factors, checkSize, STEPS);
  checkSize("the product of factors", product(checked));
  return checked;
}

/** For each factor f, the product p of those before it and the product q of those after it. */
export function levelsOf(factors: readonly number[]): [f: number, p: number, q: number][] {
  return factors.map((f, at) => [f, product(factors.slice(0, at)), product(factors.slice(at + 1))]);
}

/**
 * The self-sorting mixed-radix FFT: W_n = T_last … T_1, one pass for each factor f. With p the
 * product of the factors before f, q that of those after it, and m = n/f,
 *
 * - in frequency (the default), T = (P^f_q D^f_q ⊗ I_p)(W_f ⊗ I_m);
 * - in time, T = (W_f ⊗ I_m)(P^p_f D^p_f ⊗ I_q).
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { mixedRadix, show } from "@kron/fft/plan";
 *
 * assert.equal(show(mixedRadix([3, 4])), "(W₄ ⊗ I₃) P³₄ D³₄ (W₃ ⊗ I₄)");
 * ```
 */
export function mixedRadix(factors: readonly number[], options?: DecimationOptions): Plan {
  const { decimation, sign } = checkDecimation(options, "frequency");
  return seal(bareMixedRadix(checkFactors(factors), sign, decimation === "time"));
}

/** The bare term of {@linkcode mixedRadix}. */
export function bareMixedRadix(radices: readonly number[], sign: Sign, inTime = false): Plan {
  const shuffle = (a: number, b: number, count: number): Plan[] =>
    a === 1 || b === 1 ? [] : [interleave(compose(stride(a, b), twiddle(a, b, sign)), count)];
  const passes = levelsOf(radices.filter((f) => f > 1)).map(([f, p, q]) => {
    const butterflies = interleave(dft(f, sign), p * q);
    return inTime
      ? compose(butterflies, ...shuffle(p, f, q))
      : compose(...shuffle(f, q, p), butterflies);
  });
  return passes.length ? compose(...passes.reverse()) : dft(1, sign);
}
