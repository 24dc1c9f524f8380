import { FftError } from "./error.ts";

/** The sizes past which a call is refused with the code `limit-exceeded`. */
export interface Limits {
  /** Points in a transform, and on either side of a plan that is run. */
  readonly length: number;
  /** Rows or columns of a term. Bluestein's algorithm works on up to four times the length. */
  readonly termSize: number;
  /** Levels of nesting in a term. */
  readonly depth: number;
  /** Terms in one `kron`, `compose` or `directSum`, and distinct loop nests in a compiled plan. */
  readonly parts: number;
  /** Numbers that one run of a plan reads and writes, over all its stages. */
  readonly work: number;
  /** Elements that `toMatrix`, `equivalent`, `trace` or a picture moves through the interpreter. */
  readonly interpretedWork: number;
  /** Entries in the result of `toMatrix`. */
  readonly matrixEntries: number;
  /** Rows or columns of a dense `matrix`. */
  readonly matrixSize: number;
  /** Rows or columns of a factor in `toSvg`, or of a term in `sparsity`. */
  readonly pictureSize: number;
  /** Factors in `toSvg` and `trace`, axes of an array, and rounds of a repeated rewrite. */
  readonly steps: number;
  /** Distinct terms in a stored plan. */
  readonly storedTerms: number;
  /** Indices, entries and references to terms in a stored plan. */
  readonly storedItems: number;
}

/** The limits of this package. */
export const limits: Limits = Object.freeze({
  length: 2 ** 26,
  termSize: 2 ** 28,
  depth: 256,
  parts: 8192,
  work: 2 ** 36,
  interpretedWork: 2 ** 31,
  matrixEntries: 2 ** 20,
  matrixSize: 128,
  pictureSize: 128,
  steps: 256,
  storedTerms: 2 ** 14,
  storedItems: 2 ** 20,
});

/** Refuses an amount past a limit. */
export function checkLimit(name: string, amount: number, limit: keyof Limits): void {
  if (amount <= limits[limit]) return;
  throw new FftError(
    "limit-exceeded",
    `${name} must be at most ${limits[limit]} (limits.${limit}), but got ${amount}`,
  );
}
