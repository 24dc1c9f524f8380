/**
 * The logarithm, the exponential and the magnitude, as straight-line arithmetic: vectors have no such
 * instructions, and no branches. Each is within two units in the last place, for subnormal numbers too.
 */

import type { Precision } from "../../core/floats.ts";
import { tabulate } from "../../core/integers.ts";

/** The arithmetic that maps are written against. Unlike that of modules, it is done just as it is written. */
export interface Elementary<T> {
  readonly precision: Precision;
  readonly constant: (value: number) => T;
  readonly negate: (a: T) => T;
  readonly add: (a: T, b: T) => T;
  readonly subtract: (a: T, b: T) => T;
  readonly multiply: (a: T, b: T) => T;
  /** a·b + c, which may round once or twice. */
  readonly multiplyAdd: (a: T, b: T, c: T) => T;
  readonly divide: (a: T, b: T) => T;
  readonly sqrt: (a: T) => T;
  /** The larger, and the smaller. If the two are equal or either is NaN, they give a. */
  readonly max: (a: T, b: T) => T;
  readonly min: (a: T, b: T) => T;
  /** A mask: all its bits are set if a < b, and else none. */
  readonly less: (a: T, b: T) => T;
  /** These work on the bits of their numbers. */
  readonly and: (a: T, b: T) => T;
  readonly or: (a: T, b: T) => T;
  readonly xor: (a: T, b: T) => T;
  /** Adds the bits of two numbers as integers. */
  readonly addBits: (a: T, b: T) => T;
  /** Shifts the lowest bits up to where the exponent lies, and the exponent down to the lowest bits. */
  readonly toExponent: (a: T) => T;
  readonly fromExponent: (a: T) => T;
}

/** What these functions need to know of a precision. */
interface Format {
  /** A normal number is (1 + fraction / 2^bits) · 2^(exponent - bias). */
  readonly bits: number;
  readonly bias: number;
  readonly round: (value: number) => number;
  /** The terms of each series that reach the last place. */
  readonly logTerms: number;
  readonly expTerms: number;
}

/** The format of each precision. */
export const FORMATS: Readonly<Record<Precision, Format>> = {
  f32: { bits: 23, bias: 127, round: Math.fround, logTerms: 4, expTerms: 6 },
  f64: { bits: 52, bias: 1023, round: (value) => value, logTerms: 10, expTerms: 12 },
};

/** The least positive number of a precision that is not subnormal. */
export function leastNormal(precision: Precision): number {
  return 2 ** (1 - FORMATS[precision].bias);
}

/** ln 2 as a sum. The first part has 16 bits, so its product with an exponent is exact. */
export const LN2_HIGH = 45_426 / 2 ** 16;
/** The rest of ln 2. */
export const LN2_LOW = 1.4286068203094173e-6;

/** a where a mask is set, and b where it is not. */
function select<T>({ and, xor }: Elementary<T>, mask: T, a: T, b: T): T {
  return xor(b, and(mask, xor(a, b)));
}

/** Σ terms[k] · x^k, by Horner's rule. */
function polynomial<T>({ constant, multiplyAdd }: Elementary<T>, terms: number[], x: T): T {
  return terms.map(constant).reduceRight((rest, term) => multiplyAdd(rest, x, term));
}

/** A positive, normal x as 2^k · m, with m from √½ up to √2. */
function split<T>(on: Elementary<T>, x: T): [k: T, m: T] {
  const { constant, subtract, and, or, addBits, fromExponent } = on;
  const { bits, bias, round } = FORMATS[on.precision];
  const [least, root] = [leastNormal(on.precision), round(Math.SQRT1_2)];
  // A subnormal constant has only fraction bits. These are the bits of 1 less those of √½, so adding
  // them carries into the exponent from √2 on. Adding those of √½ to the fraction then gives m.
  const carried = addBits(x, constant((2 - 2 * root) * least));
  const fraction = and(carried, constant((1 - 2 ** -bits) * least));
  // In the lowest bits of 2^bits, an integer counts as itself.
  const k = subtract(or(fromExponent(carried), constant(2 ** bits)), constant(2 ** bits + bias));
  return [k, addBits(fraction, constant(root))];
}

/**
 * ln(2^k · m) = k ln 2 + ln(1 + f), for f = m - 1. With s = f / (2 + f), which is small,
 *
 * ln(1 + f) = 2s + sR = f + s(R - f), where R = 2s²/3 + 2s⁴/5 + …
 *
 * f is exact, so only the smaller term s(R - f) has rounding in it.
 */
function logOfParts<T>(on: Elementary<T>, k: T, m: T): T {
  const { constant, add, subtract, multiply, multiplyAdd, divide } = on;
  const f = subtract(m, constant(1));
  const s = divide(f, add(f, constant(2)));
  const square = multiply(s, s);
  const terms = tabulate(FORMATS[on.precision].logTerms, (at) => 2 / (2 * at + 3));
  const R = multiply(square, polynomial(on, terms, square));
  const small = multiplyAdd(s, subtract(R, f), multiply(k, constant(LN2_LOW)));
  return multiplyAdd(k, constant(LN2_HIGH), add(f, small));
}

/** x itself if it is ∞ or NaN, and else its logarithm: x less the largest number is below any logarithm. */
function unlessInfinite<T>({ constant, subtract, max, precision }: Elementary<T>, x: T, ln: T): T {
  const { bits, bias } = FORMATS[precision];
  return max(subtract(x, constant((2 - 2 ** -bits) * 2 ** bias)), ln);
}

/** ln x, where x is known not to be below {@linkcode leastNormal}. That saves a third of the work. */
export function logOfNormal<T>(on: Elementary<T>, x: T): T {
  return unlessInfinite(on, x, logOfParts(on, ...split(on, x)));
}

/** ln x. */
export function log<T>(on: Elementary<T>, x: T): T {
  const { constant, add, multiply, max, less, and, or } = on;
  const [{ bits }, least] = [FORMATS[on.precision], leastNormal(on.precision)];
  // A subnormal number has no exponent of its own until it is scaled up.
  const isSubnormal = less(x, constant(least));
  const [k, m] = split(on, multiply(x, max(and(isSubnormal, constant(2 ** bits)), constant(1))));
  const ln = unlessInfinite(on, x, logOfParts(on, add(k, and(isSubnormal, constant(-bits))), m));
  // 0 gives -∞. A negative number gives a mask, whose bits are a NaN.
  const isZero = less(x, constant(least / 2 ** bits));
  return or(add(ln, and(isZero, constant(-Infinity))), less(x, constant(0)));
}

/** The integer nearest to a small number. Beside 1.5 · 2^bits, a sum has no room for a fraction. */
function nearest<T>({ constant, add, subtract, precision }: Elementary<T>, x: T): T {
  const large = constant(1.5 * 2 ** FORMATS[precision].bits);
  return subtract(add(x, large), large);
}

/** 2^k, for an integer k that makes it a normal number. */
function powerOfTwo<T>({ constant, add, toExponent, precision }: Elementary<T>, k: T): T {
  const { bits, bias } = FORMATS[precision];
  return toExponent(add(k, constant(2 ** bits + bias)));
}

/** e^x = 2^k · e^r, for x = k ln 2 + r. Then r is small, and e^r = 1 + r + r²(1/2! + r/3! + …). */
export function exp<T>(on: Elementary<T>, given: T): T {
  const { constant, add, subtract, multiply, multiplyAdd, max, min } = on;
  const { bits, bias, expTerms } = FORMATS[on.precision];
  // Further out, the result is 0 or ∞ all the same.
  const reach = (bias + bits + 2) * Math.LN2;
  const x = min(max(given, constant(-reach)), constant(reach));
  const k = nearest(on, multiply(x, constant(Math.LOG2E)));
  const r = multiplyAdd(k, constant(-LN2_LOW), multiplyAdd(k, constant(-LN2_HIGH), x));
  const factorial = (n: number): number => n > 1 ? n * factorial(n - 1) : 1;
  const rest = polynomial(on, tabulate(expTerms, (at) => 1 / factorial(at + 2)), r);
  const near = add(constant(1), multiplyAdd(multiply(r, r), rest, r));
  // 2^k may not be a normal number, but each of its halves is.
  const half = nearest(on, multiply(k, constant(0.5)));
  return multiply(multiply(near, powerOfTwo(on, half)), powerOfTwo(on, subtract(k, half)));
}

/** re² + im². */
export function power<T>({ multiply, multiplyAdd }: Elementary<T>, re: T, im: T): T {
  return multiplyAdd(re, re, multiply(im, im));
}

/** √(re² + im²). Both parts are first brought near 1, so that no square overflows or vanishes. */
export function magnitude<T>(on: Elementary<T>, re: T, im: T): T {
  const { constant, negate, multiply, sqrt, max, min, less, and, xor } = on;
  const { bias } = FORMATS[on.precision];
  // As a second operand, a NaN is passed over.
  const larger = [re, negate(re), im, negate(im)].reduce(max, constant(2 ** (3 - bias)));
  // ∞ has all the bits of the exponent, and no others. Keeping those gives a power of two, p, and
  // turning them over gives 2/p.
  const exponent = constant(Infinity);
  const p = min(and(larger, exponent), constant(2 ** bias));
  const inverse = xor(p, exponent);
  const root = sqrt(power(on, multiply(re, inverse), multiply(im, inverse)));
  const result = multiply(root, multiply(p, constant(0.5)));
  // An infinite part gives ∞, even beside a NaN.
  return select(on, less(larger, exponent), result, exponent);
}
