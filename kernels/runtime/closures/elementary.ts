/**
 * The logarithm, the exponential and the magnitude of plain numbers. Those of `Math` differ from host to
 * host in their last bits, and emitted code must not. plan/modules/elementary.ts explains the series.
 */

import { LN2_HIGH, LN2_LOW } from "../../../plan/modules/elementary.ts";

/** One number. Its first four bytes hold its sign, its exponent, and 20 bits of its fraction. */
const BITS = new DataView(new ArrayBuffer(8));

/** The first four bytes of √½. */
const ROOT_HALF_BITS = 0x3fe6a09e;

/** Every power of two that a number can be, from 2^-1074 up. */
function allPowersOfTwo(): Float64Array {
  const powers = new Float64Array(1074 + 1024).fill(Number.MIN_VALUE);
  for (let at = 1; at < powers.length; at++) powers[at] = 2 * powers[at - 1];
  return powers;
}

/** To look one up is several times as fast as to make it of bits. */
const POWERS_OF_TWO = allPowersOfTwo();
const twoToThe = (k: number): number => POWERS_OF_TWO[k + 1074];

/** ln x, by way of x = 2^k · (1 + f). */
export function plainLog(x: number): number {
  if (!(x > 0 && x < Infinity)) return x === 0 ? -Infinity : x < 0 ? NaN : x;
  // A subnormal number has no exponent of its own until it is scaled up.
  const shift = x < 1e-300 ? 52 : 0, normal = x * twoToThe(shift);
  BITS.setFloat64(0, normal);
  const exponent = (BITS.getInt32(0) - ROOT_HALF_BITS) >> 20;
  const k = exponent - shift, f = normal * twoToThe(-exponent) - 1;
  const s = f / (f + 2), z = s * s, w = z * z;
  const odd = 2 / 3 + w * (2 / 7 + w * (2 / 11 + w * (2 / 15 + w * (2 / 19))));
  const even = 2 / 5 + w * (2 / 9 + w * (2 / 13 + w * (2 / 17 + w * (2 / 21))));
  return k * LN2_HIGH + (f + (s * (z * odd + w * even - f) + k * LN2_LOW));
}

/** e^x, by way of x = k ln 2 + r. */
export function plainExp(x: number): number {
  if (!(Math.abs(x) < 750)) return x < 0 ? 0 : x * Infinity;
  const k = Math.floor(x * Math.LOG2E + 0.5), r = x - k * LN2_HIGH - k * LN2_LOW;
  const last = 1 / 362_880 +
    r * (1 / 3_628_800 + r * (1 / 39_916_800 + r * (1 + r / 13) / 479_001_600));
  const middle = 1 / 120 + r * (1 / 720 + r * (1 / 5040 + r * (1 / 40_320 + r * last)));
  const near = 1 + (r + r * r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * middle))));
  // 2^k may not be a normal number, but each of its halves is.
  return near * twoToThe(k >> 1) * twoToThe(k - (k >> 1));
}

/** Above this, a sum of squares has lost nothing to subnormal numbers. */
const LEAST_SAFE_POWER = 1e-290;

/** √(re² + im²). Parts whose squares would overflow or vanish are scaled first. */
export function plainMagnitude(re: number, im: number): number {
  const squares = re * re + im * im;
  if (squares > LEAST_SAFE_POWER && squares < Infinity) return Math.sqrt(squares);
  // An infinite part gives ∞, even beside a NaN.
  if (Math.abs(re) === Infinity || Math.abs(im) === Infinity) return Infinity;
  const factor = twoToThe(squares > 1 ? -600 : 600), a = re * factor, b = im * factor;
  return Math.sqrt(a * a + b * b) / factor;
}
