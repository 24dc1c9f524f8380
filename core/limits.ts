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
  /** Rows or columns of a factor in `toSvg`, or of a term in `sparsity`. */
  readonly pictureSize: number;
  /** Factors in `toSvg` and `trace`, axes of an array, and rounds of a repeated rewrite. */
  readonly steps: number;
  /** Distinct terms in a stored plan. */
  readonly storedTerms: number;
  /** Indices, entries and references to terms in a stored plan. */
  readonly storedItems: number;
}

/**
 * One of the {@linkcode Limits}. Each is a value of its own, so that a bundle holds only those it
 * checks. All are powers of two, written out because esbuild never drops a `**`.
 */
export type Limit = readonly [name: keyof Limits, most: number];

export const LENGTH: Limit = ["length", 67_108_864];
export const TERM_SIZE: Limit = ["termSize", 268_435_456];
export const DEPTH: Limit = ["depth", 256];
export const PARTS: Limit = ["parts", 8192];
export const WORK: Limit = ["work", 68_719_476_736];
export const INTERPRETED_WORK: Limit = ["interpretedWork", 2_147_483_648];
export const MATRIX_ENTRIES: Limit = ["matrixEntries", 1_048_576];
export const PICTURE_SIZE: Limit = ["pictureSize", 128];
export const STEPS: Limit = ["steps", 256];
export const STORED_TERMS: Limit = ["storedTerms", 16_384];
export const STORED_ITEMS: Limit = ["storedItems", 1_048_576];

function gathered(...all: Limit[]): Limits {
  return Object.freeze(Object.fromEntries(all) as Record<keyof Limits, number>);
}

/** The limits of this package. */
export const limits: Limits = /* @__PURE__ */ gathered(
  LENGTH,
  TERM_SIZE,
  DEPTH,
  PARTS,
  WORK,
  INTERPRETED_WORK,
  MATRIX_ENTRIES,
  PICTURE_SIZE,
  STEPS,
  STORED_TERMS,
  STORED_ITEMS,
);

/** Refuses an amount past a limit. */
export function checkLimit(name: string, amount: number, limit: Limit): void {
  if (amount <= limit[1]) return;
  throw new FftError(
    "limit-exceeded",
    `${name} must be at most ${limit[1]} (limits.${limit[0]}), but got ${amount}`,
  );
}
