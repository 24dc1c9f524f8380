/** The terms of the plan language: a tagged union of linear operators. */

import type { RealLayout } from "../../core/bins.ts";
import type { EntryRecipe, IndexRecipe, SpectrumOf } from "../recipes/recipe.ts";
import type { Piece } from "./piece.ts";

/** A complex number: `[re, im]`. */
export type Complex = readonly [re: number, im: number];

/** The sign of a transform's exponent: -1 is forward. */
export type Sign = -1 | 1;

/** The numbers on one side of a term. */
export type Field = "real" | "complex";

/** What every term knows of itself. */
export interface Shape {
  /** The size of the output, in real or complex elements. */
  readonly rows: number;
  /** The size of the input, in real or complex elements. */
  readonly columns: number;
  /**
   * The field of the input. Permutations and real diagonals have `"either"` on both sides: they
   * take the field of their neighbours, and are complex on their own.
   */
  readonly input: Field | "either";
  /** The field of the output. */
  readonly output: Field | "either";
  /** Whether this term or any part of it has a real side. */
  readonly viaReal: boolean;
  /** Levels of nesting: 1 for an operator. */
  readonly depth: number;
}

/** Which of A, A⁻¹, Aᵀ and A⁻ᵀ a real operator is, as a matrix on real numbers. */
export interface Direction {
  /** Whether it is the inverse. */
  readonly inverted: boolean;
  /** Whether it is the transpose. */
  readonly transposed: boolean;
}

/** Which cosine or sine transform an operator is. */
export interface Trigonometric {
  /** Its type, as in SciPy. */
  readonly type: 1 | 2 | 3 | 4;
  /** Whether its end points are weighted, so that it is a multiple of an orthogonal matrix. */
  readonly orthogonal: boolean;
  /** Whether it is the transpose. */
  readonly transposed: boolean;
}

/** One row of a banded matrix: some real weights, for the elements from `start` on. */
export interface Band<Weights = readonly number[]> {
  /** The column of the first weight. */
  readonly start: number;
  /** The weights. There may be none. */
  readonly weights: Weights;
}

/** The operators: the leaves of a formula. Each is described at the function of its name. */
export type Operator =
  | { readonly kind: "identity" }
  | { readonly kind: "dft"; readonly sign: Sign }
  | { readonly kind: "stride"; readonly a: number; readonly b: number }
  | { readonly kind: "twiddle"; readonly a: number; readonly b: number; readonly sign: Sign }
  | { readonly kind: "ramp"; readonly order: number; readonly step: number }
  | { readonly kind: "bitReversal" }
  | {
    readonly kind: "residues";
    readonly factors: readonly number[];
    readonly map: "good" | "crt";
    readonly transposed: boolean;
  }
  | { readonly kind: "permutation"; readonly indices: readonly number[] }
  | { readonly kind: "diagonal"; readonly entries: readonly Complex[] }
  | { readonly kind: "resize" }
  | { readonly kind: "gather"; readonly indices: readonly number[]; readonly transposed: boolean }
  | {
    readonly kind: "frames";
    readonly count: number;
    readonly size: number;
    readonly hop: number;
    readonly transposed: boolean;
  }
  | {
    readonly kind: "banded";
    readonly bands: readonly Band[];
    readonly transposed: boolean;
    /** @internal The name of the parameter that brings the weights, if one does. */
    readonly parameter?: string;
  }
  | { readonly kind: "matrix"; readonly entries: readonly (readonly Complex[])[] }
  | { readonly kind: "circulant"; readonly column: readonly Complex[]; readonly inverted: boolean }
  | {
    readonly kind: "toeplitz";
    readonly column: readonly Complex[];
    readonly row: readonly Complex[];
  }
  | { readonly kind: "embed" }
  | { readonly kind: "realPart" }
  | Trigonometric & { readonly kind: "cosineTransform" }
  | Trigonometric & { readonly kind: "sineTransform" }
  | Direction & {
    readonly kind: "realDft";
    readonly n: number;
    readonly layout: RealLayout;
    readonly sign: Sign;
  }
  | Direction & {
    readonly kind: "realPass";
    readonly f: number;
    readonly p: number;
    readonly layout: "fftpack" | "radix2";
  };

/** The terms made of other terms. */
export type Combination =
  | { readonly kind: "kron"; readonly terms: readonly Plan[] }
  | { readonly kind: "compose"; readonly terms: readonly Plan[] }
  | { readonly kind: "directSum"; readonly terms: readonly Plan[] }
  | { readonly kind: "scale"; readonly factor: Complex; readonly term: Plan };

/**
 * A DFT done as a cyclic convolution of length `size`. Its formula has parts with no inverse, so
 * the algebra and the codec take the term whole; printing, counting and running use the formula.
 */
export type Convolution =
  | { readonly kind: "rader"; readonly sign: Sign; readonly size: number; readonly formula: Plan }
  | {
    readonly kind: "bluestein";
    readonly sign: Sign;
    readonly size: number;
    readonly formula: Plan;
  };

/**
 * Operators that only the library makes, which it writes into the `formula` of a
 * {@linkcode Convolution} and of its real transforms. They hold functions, so they are not stored.
 */
export type Derived =
  /** y[j] = x[indices[j]]. */
  | {
    readonly kind: "reorder";
    readonly label: string;
    readonly indices: () => Int32Array;
    /** @internal The same as plain data, for the compiler. */
    readonly recipe: IndexRecipe;
  }
  /** A diagonal, interleaved. Its entries may be a spectrum, so it is lent a forward transform. */
  | {
    readonly kind: "weights";
    readonly label: string;
    readonly entries: (transform: SpectrumOf) => Float64Array;
    /** @internal The same as plain data, for the compiler. */
    readonly recipe: EntryRecipe;
  }
  /** A diagonal whose entries come with each run, under its `label`. Its `offset` is always 0. */
  | { readonly kind: "parameter"; readonly label: string; readonly offset: number }
  /** 2n real numbers read as n complex ones, or the reverse. */
  | { readonly kind: "cast" }
  /** Loops around small modules, which read each input once and write each output once. */
  | { readonly kind: "sweep"; readonly label: string; readonly pieces: readonly Piece[] };

/** What tells a term from others of the same shape. */
export type TermBody = Operator | Combination | Convolution | Derived;

/** A linear operator, as a deeply frozen formula. Build one with the functions of this package. */
export type Plan = Shape & TermBody;

/** The plans of some kinds. */
export type Term<Kind extends Plan["kind"]> = Extract<Plan, { readonly kind: Kind }>;

/** The terms that a term is made of. */
export function partsOf(term: TermBody): readonly Plan[] {
  return "terms" in term ? term.terms : "term" in term ? [term.term] : [];
}

/** Whether a term has fields of its own. */
export function hasField(term: Plan): boolean {
  return term.input !== "either";
}
