import { tabulate } from "../../core/integers.ts";
import { type Index, indexAt } from "../../core/loops.ts";
import { root } from "../../core/roots.ts";
import { matrixModule, type Module } from "../modules/arithmetic.ts";

/** The position `offset + Σ steps[l] · i[l]` at the point i of a loop nest. */
export interface Affine {
  /** The position at the first point. */
  readonly offset: number;
  /** How far each loop moves it. */
  readonly steps: readonly number[];
}

/**
 * A loop nest around a small module. Positions count real numbers: the parts of the complex
 * element j are at 2j and 2j + 1.
 */
export interface Piece {
  /** How often each loop runs. */
  readonly counts: readonly number[];
  /** Where each input of the module comes from. */
  readonly reads: readonly Affine[];
  /** Where each output of the module goes. */
  readonly writes: readonly Affine[];
  /** What is done at each point. */
  readonly module: Module;
  /** The module's coefficients at a point, if it has any. */
  readonly coefficients?: (point: readonly number[]) => readonly number[];
  /** @internal The same as plain data, for the compiler. */
  readonly roots?: Roots;
}

/** Complex coefficients shift + gain · ω_order^(a·b), one for each leg of the indices a and b. */
export interface Roots {
  readonly order: number;
  readonly a: Index;
  readonly b: Index;
  readonly gain: number;
  readonly shift: number;
}

/** The fields of a piece whose coefficients are such roots of unity. */
export function byRoots(
  order: number,
  a: Index,
  b: Index,
  gain = 1,
  shift = 0,
): Pick<Piece, "coefficients" | "roots"> {
  const coefficients = (point: readonly number[]): number[] =>
    tabulate(a.offsets.length, (leg) => {
      const [re, im] = root(indexAt(a, leg, point) * indexAt(b, leg, point), order);
      return [shift + gain * re, gain * im];
    }).flat();
  return { coefficients, roots: { order, a, b, gain, shift } };
}

/** The same for one loop and one coefficient, whose exponent is first + step · i. */
export function byRoot(
  order: number,
  first: number,
  step: number,
  gain = 1,
  shift = 0,
): Pick<Piece, "coefficients" | "roots"> {
  const one = { offsets: [1], steps: [0] };
  return byRoots(order, { offsets: [first], steps: [step] }, one, gain, shift);
}

/** An {@linkcode Affine} position. */
export function affine(offset: number, ...steps: number[]): Affine {
  return { offset, steps };
}

/** The two parts of the complex element at `offset + Σ steps[l] · i[l]`. */
export function complexAt(offset: number, ...steps: number[]): Affine[] {
  return [0, 1].map((part) => affine(2 * offset + part, ...steps.map((step) => 2 * step)));
}

/**
 * The piece that copies each read to the write of its index, times the factor of that index (1 if
 * there is none). A read without a write is dropped, and a write without a read is zero.
 */
export function moving(
  counts: readonly number[],
  reads: readonly Affine[],
  writes: readonly Affine[],
  ...factors: number[]
): Piece {
  const rows = writes.map((_, row) => reads.map((_, at) => at === row ? factors[row] ?? 1 : 0));
  return { counts, reads, writes, module: matrixModule(rows, reads.length) };
}
