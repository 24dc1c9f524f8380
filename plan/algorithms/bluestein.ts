import { unlessIndex } from "../../core/arguments.ts";
import { checkOptions, type OptionsOrIndex } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { paddedLength } from "../costs/radices.ts";
import type { EntryRecipe, Lists } from "../recipes/recipe.ts";
import { compose, interleave } from "../terms/combinators.ts";
import { parameter, weights } from "../terms/derived.ts";
import { makeTerm } from "../terms/make.ts";
import { matrix } from "../terms/matrices.ts";
import { checkSize, dft, resize } from "../terms/operators.ts";
import type { Plan, Term } from "../terms/term.ts";
import { signed, type SignOptions } from "./options.ts";

/** The options of {@linkcode bluestein}. */
export interface BluesteinOptions extends SignOptions {
  /** The length of the convolution, at least 2n - 1: by default, one that is fast. */
  readonly size?: number;
}

/**
 * Bluestein's algorithm for any n. As 2jk = j² + k² - (k - j)², the transform is a convolution
 * with a chirp, done cyclically at a length m ≥ 2n - 1 that is fast:
 *
 * W_n = Z I_{n×m} W̄_m Λ W_m I_{m×n} Z,
 *
 * where Z is the diagonal ω_2n^{j²} and Λ the spectrum of its conjugate, wrapped around m.
 */
export function bluestein<I extends number = number>(
  n: number,
  options?: OptionsOrIndex<BluesteinOptions, I>,
): Plan {
  const least = 2 * checkSize("n", n) - 1;
  const given = checkOptions(unlessIndex(options, arguments), ["sign", "size"]);
  const m = given.size === undefined ? paddedLength(least) : checkSize("size", given.size);
  if (m < least) refuse("invalid-length", "size", `at least 2n - 1 = ${least}`, m);

  const [chirp, spectrum] = diagonalsOf(n, m);
  const [Z, Λ] = [weights("Z", n, chirp), weights("Λ", m, spectrum)];
  const formula = compose(Z, resize(n, m), dft(m, 1), Λ, dft(m), resize(m, n), Z);
  const forward = makeTerm({ kind: "bluestein", sign: -1, size: m, formula }, [n, "complex"]);
  return signed(forward, { sign: given.sign });
}

function diagonalsOf(n: number, m: number): [Z: EntryRecipe, Λ: EntryRecipe] {
  const chirp: EntryRecipe = { kind: "chirp", n };
  return [chirp, { kind: "chirpSpectrum", chirp, m }];
}

/**
 * The same formula at an even m, for every n up to h = m/2 at once: Z and Λ are parameters, and Z
 * is 0 from n on. As it pads and crops by whole halves, both fuse with the passes beside them.
 * The Z that acts first is a parameter of its own, A, which holds any factor: no sum then overflows that
 * a factor such as 1/n would bring back.
 */
export function bluesteinTemplate(m: number): Plan {
  const h = m / 2;
  const [first, last] = [parameter("A", h, "complex"), parameter("Z", h, "complex")];
  const Λ = parameter("Λ", m, "complex");
  const crop = interleave(matrix([[1, 0]]), h);
  return compose(last, crop, dft(m, 1), Λ, dft(m), resize(m, h), first);
}

/** The values that make that template a multiple of W_n. */
export function bluesteinValues(
  { rows: n, size: m, sign }: Term<"bluestein">,
  factor: number,
  lists: Lists,
): Record<string, Float64Array> {
  const [chirp, spectrum] = diagonalsOf(n, m).map(lists.entries);
  /** Entries times a real number, conjugated for the backward sign, and padded with zeros. */
  function signedTimes(entries: Float64Array, gain: number, length: number): Float64Array {
    const values = new Float64Array(length);
    for (let at = 0; at < entries.length; at += 2) {
      values[at] = gain * entries[at];
      values[at + 1] = -sign * gain * entries[at + 1];
    }
    return values;
  }
  return {
    A: signedTimes(chirp, factor, m),
    Λ: signedTimes(spectrum, 1, 2 * m),
    Z: signedTimes(chirp, 1, m),
  };
}
