import { outOfMemory } from "./error.ts";

/** An array of single- or double-precision numbers. */
export type Floats = Float32Array | Float64Array;

/** Single or double precision. */
export type Precision = "f32" | "f64";

/** The names of the precisions. */
export const PRECISIONS: readonly Precision[] = ["f32", "f64"];

/** The array type of a precision. */
export type FloatsOf<P extends Precision> = P extends "f32" ? Float32Array : Float64Array;

/**
 * An array type over an `ArrayBuffer`, which the web's APIs ask for. It is spelt so that TypeScript
 * before 5.7, whose typed arrays take no parameter, can read it.
 */
export type Owned<F> = F extends Float32Array ? ReturnType<Float32Array["slice"]>
  : ReturnType<Float64Array["slice"]>;

/** An array type over any buffer, a shared one too. */
export type OverAnyBuffer<F> = F extends Float32Array ? Float32Array : Float64Array;

/** The constructor of each precision's arrays. */
export const ARRAYS: Readonly<
  Record<Precision, {
    readonly BYTES_PER_ELEMENT: number;
    new (length: number): Floats;
    new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): Floats;
  }>
> = { f32: Float32Array, f64: Float64Array };

/** The bytes in a number. */
export function bytesOf(precision: Precision): number {
  return ARRAYS[precision].BYTES_PER_ELEMENT;
}

/** A typed array of any kind of number, as far as it is only read. */
export interface Typed extends ArrayLike<number>, ArrayBufferView {
  subarray(start?: number, end?: number): Typed;
}

const readTag = Object.getOwnPropertyDescriptor(
  Object.getPrototypeOf(Int8Array.prototype),
  Symbol.toStringTag,
)!.get!;

/** The type of a typed array from any realm, such as `"Int16Array"`; else `undefined`. */
export function typedArrayName(value: unknown): string | undefined {
  return readTag.call(value);
}

/** The precision of a {@linkcode Floats} from any realm; else `undefined`. */
export function precisionOf(value: unknown): Precision | undefined {
  const name = typedArrayName(value);
  return name === "Float64Array" ? "f64" : name === "Float32Array" ? "f32" : undefined;
}

/** A new array of zeros, or an `out-of-memory` refusal. */
export function zeros(precision: Precision, length: number): Floats {
  try {
    return new ARRAYS[precision](length);
  } catch (failure) {
    throw outOfMemory(failure);
  }
}

/** Whether two arrays may share memory. Two `SharedArrayBuffer`s may be one, and nothing tells. */
export function mayOverlap(a: Typed, b: Typed): boolean {
  // A pair to destructure would be garbage in each block of a stream.
  const first = a.buffer, second = b.buffer;
  if (first !== second) return "grow" in first && "grow" in second;
  return a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength;
}

/** Σ x[j], Σ |x[j]| and Σ x[j]². A typed array's `reduce` is far slower than this loop. */
export function sumsOf(x: Floats): Record<"plain" | "magnitudes" | "squares", number> {
  let plain = 0, magnitudes = 0, squares = 0;
  for (let at = 0; at < x.length; at++) {
    plain += x[at];
    magnitudes += Math.abs(x[at]);
    squares += x[at] * x[at];
  }
  return { plain, magnitudes, squares };
}

/** The largest |x[j]| that is finite, or 0. */
export function peakOf(x: Floats): number {
  let peak = 0;
  for (let at = 0; at < x.length; at++) {
    const size = Math.abs(x[at]);
    if (size > peak && size < Infinity) peak = size;
  }
  return peak;
}

/** A power of two near a positive number. Dividing by it brings numbers near 1, and rounds nothing. */
export function powerOfTwoNear(size: number): number {
  return 2 ** Math.min(Math.floor(Math.log2(size)), 1023);
}

/** Whether a real factor is so near 1 that it can be applied anywhere in a formula without overflow. */
export function isModerateGain(gain: number): boolean {
  return Math.abs(Math.log2(Math.abs(gain))) <= 32;
}
