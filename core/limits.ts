import { FftError } from "./error.ts";

/** The sizes past which a call is refused with the code `limit-exceeded`. */
export interface Limits {
  /** Points in a transform, and on either side of a plan that is run. */
  readonly length: number;
  /** Rows or columns of a term. Bluestein's algorithm works on up to four times the length. */
  readonly termSize: number;
  /** Levels of nesting in a term. */
  readonly depth: number;
  /** Distinct loop nests in a compiled plan. */
  readonly nests: number;
  /** Numbers that one run of a plan reads and writes, over all its stages. */
  readonly work: number;
}

/** The limits of this package. */
export const limits: Limits = Object.freeze({
  length: 2 ** 26,
  termSize: 2 ** 28,
  depth: 256,
  nests: 2 ** 13,
  work: 2 ** 36,
});

/** Refuses an amount past one of the {@linkcode limits}. */
export function checkLimit(name: string, amount: number, limit: keyof Limits): void {
  if (amount <= limits[limit]) return;
  throw new FftError(
    "limit-exceeded",
    `${name} must be at most ${limits[limit]} (limits.${limit}), but got ${amount}`,
  );
}
