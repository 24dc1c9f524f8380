/** Where each bin of a real signal's spectrum lives. Plans and conversions both read it here. */

/** The layouts that hold the spectrum of a real signal: bins 0 … ⌊n/2⌋. */
export type RealLayout = "half" | "fftpack" | "radix2";

/** The names of the real layouts. */
export const REAL_LAYOUTS: readonly RealLayout[] = ["half", "fftpack", "radix2"];

/** One layout of the spectrum of n real samples. */
export interface Storage {
  /** How many numbers it holds. */
  readonly size: (n: number) => number;
  /** The position of the real part of bin k. */
  readonly re: (k: number, n: number) => number;
  /** The position of the imaginary part of bin k. Only `"half"` stores those of the edge bins. */
  readonly im: (k: number, n: number) => number;
}

/** How many bins the spectrum of n real samples has. */
export function binCount(n: number): number {
  return n === 0 ? 0 : Math.floor(n / 2) + 1;
}

/** The storage of each real layout. Between the edge bins, positions are affine in k. */
export const STORAGE: Readonly<Record<RealLayout, Storage>> = {
  half: { size: (n) => 2 * binCount(n), re: (k) => 2 * k, im: (k) => 2 * k + 1 },
  fftpack: { size: (n) => n, re: (k) => Math.max(0, 2 * k - 1), im: (k) => 2 * k },
  radix2: { size: (n) => n, re: (k) => k, im: (k, n) => n - k },
};

/** Whether bin k is its own mirror image, and so real: bin 0, and bin n/2 of an even length. */
export function isEdgeBin(k: number, n: number): boolean {
  return k === 0 || 2 * k === n;
}

/** The edge bins of a length. */
export function edgeBins(n: number): number[] {
  return n % 2 ? [0] : [0, n / 2];
}
