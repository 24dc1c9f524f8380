/** The abstract arithmetic that every small module is written against. */

import { root } from "../../core/roots.ts";

/** Linear operations on values of any type: numbers, vectors of any width, or a record of steps. */
export interface Arithmetic<T> {
  /** The value 0. */
  readonly zero: T;
  /** a + b. */
  readonly add: (a: T, b: T) => T;
  /** constant · a. */
  readonly scale: (constant: number, a: T) => T;
  /** coefficient · a, where the coefficient is one of those passed to the module. */
  readonly multiply: (coefficient: T, a: T) => T;
}

/** Arithmetic on plain numbers. */
export const NUMBERS: Arithmetic<number> = {
  zero: 0,
  add: (a, b) => a + b,
  scale: (constant, a) => constant * a,
  multiply: (coefficient, a) => coefficient * a,
};

/** A small linear map on real numbers, with no branch and no loop once it is traced. */
export interface Module {
  /** Tells it from every other module, so that traces can be cached under it. */
  readonly name: string;
  /** Set if it is made for one plan, and its name only describes it. */
  readonly singleUse?: true;
  /** How many real numbers it takes. */
  readonly inputs: number;
  /** How many real coefficients it takes, such as the parts of twiddle factors. */
  readonly coefficients: number;
  /** Set if it is one odd DFT, which a back end can run as loops. */
  readonly odd?: OddForm;
  /** Works out its outputs in any arithmetic. */
  readonly apply: <T>(on: Arithmetic<T>, x: readonly T[], coefficients: readonly T[]) => T[];
}

/** The failure of a module that multiplies by something other than a coefficient. That is a map's work. */
export function notLinear({ name }: Module): Error {
  return new Error(`the compiler is at fault: the module ${name} is not linear`);
}

/** The number of an interleaved vector that a port stands for, and a factor between the two. */
export type Wire = readonly [place: number, factor: number];

/** A module as W_f for an odd f, or as the transpose of that. */
export interface OddForm {
  /** The radix. */
  readonly f: number;
  /** The numbers in a sample. Real samples have only the bins below f/2. */
  readonly width: 1 | 2;
  /** The ports of the samples. Any coefficients turn each sample but the first. */
  readonly samples: readonly Wire[];
  /** The ports of the bins. */
  readonly bins: readonly Wire[];
  /** Set if the module takes the bins and gives the samples. */
  readonly transposed?: boolean;
}

/** A complex value. */
export type Pair<T> = readonly [re: T, im: T];

/** The complex values of an interleaved list. */
export function pairs<T>(parts: readonly T[]): Pair<T>[] {
  return parts.flatMap((re, at) => at % 2 ? [] : [[re, parts[at + 1]] as const]);
}

/** Complex operations. */
export interface ComplexArithmetic<T> {
  readonly zero: Pair<T>;
  readonly add: (a: Pair<T>, b: Pair<T>) => Pair<T>;
  readonly subtract: (a: Pair<T>, b: Pair<T>) => Pair<T>;
  readonly scale: (constant: number, z: Pair<T>) => Pair<T>;
  readonly conjugate: (z: Pair<T>) => Pair<T>;
  /** z · ω_n^k. */
  readonly rotate: (z: Pair<T>, k: number, n: number) => Pair<T>;
  /** z · w, for a coefficient w. */
  readonly multiply: (w: Pair<T>, z: Pair<T>) => Pair<T>;
}

/** Complex operations in terms of real ones. */
export function complex<T>({ zero, add, scale, multiply }: Arithmetic<T>): ComplexArithmetic<T> {
  const subtract = (a: T, b: T): T => add(a, scale(-1, b));
  return {
    zero: [zero, zero],
    add: (a, b) => [add(a[0], b[0]), add(a[1], b[1])],
    subtract: (a, b) => [subtract(a[0], b[0]), subtract(a[1], b[1])],
    scale: (constant, [re, im]) => [scale(constant, re), scale(constant, im)],
    conjugate: ([re, im]) => [re, scale(-1, im)],
    rotate: ([re, im], k, n) => {
      const [cosine, sine] = root(k, n);
      // On a diagonal of the unit circle, both parts share one multiplication.
      const common = Math.abs(cosine) === Math.abs(sine) ? Math.SQRT1_2 : 1;
      const [c, s] = [cosine / common, sine / common];
      return [
        scale(common, add(scale(c, re), scale(-s, im))),
        scale(common, add(scale(c, im), scale(s, re))),
      ];
    },
    multiply: ([c, s], [re, im]) => [
      subtract(multiply(c, re), multiply(s, im)),
      add(multiply(c, im), multiply(s, re)),
    ],
  };
}

/** The module y[j] = Σ rows[j][k] · x[k]. With no rows it ignores its inputs. */
export function matrixModule(rows: readonly (readonly number[])[], inputs: number): Module {
  return {
    name: `${inputs}${JSON.stringify(rows)}`,
    inputs,
    coefficients: 0,
    apply: ({ zero, add, scale }, x) =>
      rows.map((row) => row.reduce((total, entry, k) => add(total, scale(entry, x[k])), zero)),
  };
}

/** A module with each input and each output multiplied by a sign. */
export function signedModule(
  module: Module,
  before: readonly number[],
  after: readonly number[],
): Module {
  return {
    ...module,
    odd: undefined,
    name: `(${module.name}) between ${before} and ${after}`,
    apply: (on, x, w) =>
      module.apply(on, x.map((value, at) => on.scale(before[at], value)), w)
        .map((value, at) => on.scale(after[at], value)),
  };
}

/** The module that multiplies a complex number by a coefficient. */
export const TIMES_COMPLEX: Module = {
  name: "times complex",
  inputs: 2,
  coefficients: 2,
  apply: (on, x, w) => [...complex(on).multiply(pairs(w)[0], pairs(x)[0])],
};

/** a + b and a - b, which lead from the parts of a bin to the Hartley transform, and back. */
export const SUM_AND_DIFFERENCE: Module = matrixModule([[1, 1], [1, -1]], 2);
