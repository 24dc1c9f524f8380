/** Periodic windows, under SciPy's names. */

import { checkChoice } from "../core/check.ts";
import { FftError } from "../core/error.ts";
import { zeros } from "../core/floats.ts";
import { checkNumbers, copyInto, type Numbers } from "../core/numbers.ts";

/** The windows that `stft` knows by name. `"rectangular"` and `"boxcar"` are the same. */
export type WindowName =
  | "hann"
  | "hamming"
  | "blackman"
  | "blackmanharris"
  | "flattop"
  | "bartlett"
  | "boxcar"
  | "rectangular";

/** Σ (-1)^m a[m] cos(2πm t). */
function cosines(...a: number[]): (t: number) => number {
  return (t) =>
    a.reduce((total, weight, m) => total + (-1) ** m * weight * Math.cos(2 * Math.PI * m * t), 0);
}

function shapeOf(name: WindowName): (t: number) => number {
  switch (name) {
    case "hann":
      return cosines(0.5, 0.5);
    case "hamming":
      return cosines(0.54, 0.46);
    case "blackman":
      return cosines(0.42, 0.5, 0.08);
    case "blackmanharris":
      return cosines(0.35875, 0.48829, 0.14128, 0.01168);
    case "flattop":
      return cosines(0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368);
    case "bartlett":
      return (t) => 1 - Math.abs(2 * t - 1);
    case "boxcar":
    case "rectangular":
      return cosines(1);
  }
}

const NAMES: readonly WindowName[] = [
  "hann",
  "hamming",
  "blackman",
  "blackmanharris",
  "flattop",
  "bartlett",
  "boxcar",
  "rectangular",
];

/** A new array of a window's weights, from its name or from the caller's own. */
export function checkWindow(name: string, window: unknown, size: number): Float64Array {
  if (typeof window !== "object") {
    const shape = shapeOf(checkChoice(name, window, NAMES, "hann"));
    return (zeros("f64", size) as Float64Array).map((_, j) => size === 1 ? 1 : shape(j / size));
  }
  checkNumbers(name, window);
  const { length } = window as Numbers;
  if (length !== size) {
    throw new FftError("size-mismatch", `${name} must hold ${size} weights, but got ${length}`);
  }
  const weights = copyInto(zeros("f64", size), window as Numbers) as Float64Array;
  const [total, bulk] = [(w: number) => w, Math.abs].map((f) =>
    weights.reduce((sum, w) => sum + f(w), 0)
  );
  if (Math.abs(total) > 1e-12 * bulk) return weights;
  throw new FftError(
    "invalid-option",
    `${name} must have finite weights and a sum other than 0, but its sum is ${total}`,
  );
}
