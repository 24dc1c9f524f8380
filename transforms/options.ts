import { checkChoice, checkLength } from "../core/check.ts";
import type { Floats, OverAnyBuffer } from "../core/floats.ts";
import type { Backend } from "../core/options.ts";

/** Which direction is divided by n: the inverse (`"backward"`), both by √n, or the forward one. */
export type Norm = "backward" | "ortho" | "forward";

const NORMS: readonly Norm[] = ["backward", "ortho", "forward"];

/** For each norm, the one that divides the other direction. */
export const OPPOSITE_NORMS: Readonly<Record<Norm, Norm>> = {
  backward: "forward",
  ortho: "ortho",
  forward: "backward",
};

/** The options that every transform takes. */
export interface CommonOptions<F extends Floats = Floats> {
  /** `"backward"` by default. */
  readonly norm?: Norm;
  /** The array for the result, of exactly its length and precision. It may be the input. */
  readonly out?: OverAnyBuffer<F>;
  /** `"auto"` by default. */
  readonly backend?: Backend;
}

/** The `n` option, or the input's own length. */
export function lengthFor({ n }: { readonly n?: number }, own: number): number {
  return n === undefined ? checkLength("the length of x", own) : checkLength("n", n);
}

/** The `norm` option. */
export function checkNorm(value: unknown): Norm {
  return checkChoice("norm", value, NORMS, "backward");
}

/** What a norm multiplies the unscaled transform of n points by. */
export function factorOf(norm: Norm, n: number, inverse: boolean): number {
  return norm === "ortho" ? 1 / Math.sqrt(n) : (norm === "backward") === inverse ? 1 / n : 1;
}
