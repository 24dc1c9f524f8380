/** Windows, under SciPy's names. */

import { optional } from "../core/arguments.ts";
import { checkChoice, checkLength, checkOptions, isList } from "../core/check.ts";
import { FftError, refuse } from "../core/error.ts";
import { type Floats, type Owned, zeros } from "../core/floats.ts";
import { checkNumbers, type Numbers } from "../core/numbers.ts";
import { checkOut } from "../transforms/runner.ts";

/** The windows that need no parameter. `"rectangular"` and `"boxcar"` are the same. */
export type WindowName =
  | "hann"
  | "hamming"
  | "blackman"
  | "blackmanharris"
  | "flattop"
  | "bartlett"
  | "boxcar"
  | "rectangular";

/** A window by its name, or by its name and β, α or σ. */
export type WindowKind = WindowName | readonly ["kaiser" | "tukey" | "gaussian", number];

/** The options of {@linkcode getWindow}. */
export interface WindowOptions {
  /** Whether its two ends are alike, as for a filter. By default it is periodic, as for a spectrum. */
  readonly symmetric?: boolean;
  /** The array for the result. */
  readonly out?: Float64Array;
}

/** Σ (-1)^m a[m] cos(2πm t). */
function cosines(...a: number[]): (t: number) => number {
  return (t) => {
    let total = a[0];
    for (let m = 1; m < a.length; m++) {
      total += (m % 2 ? -a[m] : a[m]) * Math.cos(2 * Math.PI * m * t);
    }
    return total;
  };
}

function namedShape(name: WindowName): (t: number) => number {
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

/** The Bessel function I₀(x), over e^x so that it never overflows. */
function scaledBessel(x: number): number {
  // Its series, or where that grows too large, its asymptotic one.
  const near = x < 50;
  let total = 1;
  for (let k = 1, term = 1; term > Number.EPSILON * total; k++) {
    term *= near ? (x / 2 / k) ** 2 : (2 * k - 1) ** 2 / (8 * k * x);
    total += term;
  }
  return near ? total * Math.exp(-x) : total / Math.sqrt(2 * Math.PI * x);
}

/** A window's weight at t from 0 to 1, which are `span` samples apart. */
function shapeOf(name: string, window: unknown, span: number): (t: number) => number {
  if (!Array.isArray(window)) return namedShape(checkChoice(name, window, NAMES));
  const [kind, p] = [
    checkChoice(`${name}[0]`, window[0], ["kaiser", "tukey", "gaussian"]),
    window[1],
  ];
  if (window.length !== 2 || !Number.isFinite(p) || (kind === "gaussian" && p <= 0)) {
    refuse(
      "invalid-option",
      `${name}[1]`,
      `the one parameter of ${kind}, a ${kind === "gaussian" ? "positive" : "finite"} number`,
      p,
    );
  }
  switch (kind) {
    case "kaiser":
      return (t) => {
        const [top, x] = [Math.abs(p), Math.abs(p) * Math.sqrt(1 - (2 * t - 1) ** 2)];
        return scaledBessel(x) / scaledBessel(top) * Math.exp(x - top);
      };
    case "tukey":
      return (t) => {
        const [fromEnd, taper] = [Math.min(t, 1 - t), Math.min(p, 1) / 2];
        return fromEnd < taper ? (1 - Math.cos(Math.PI * fromEnd / taper)) / 2 : 1;
      };
    case "gaussian":
      return (t) => Math.exp(-(((t - 0.5) * span / p) ** 2) / 2);
  }
}

function fillWindow(name: string, window: unknown, symmetric: boolean, weights: Floats): Floats {
  const span = symmetric ? weights.length - 1 : weights.length;
  const shape = shapeOf(name, window, span);
  if (weights.length === 1) return weights.fill(1);
  // Each shape is symmetric about its middle.
  for (let j = 0; j < weights.length; j++) {
    weights[j] = 2 * j <= span ? shape(j / span) : weights[span - j];
  }
  return weights;
}

/**
 * The n weights of a window, as `scipy.signal.get_window` gives them.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { getWindow } from "@kron/fft/signal";
 *
 * assert.deepEqual([...getWindow("bartlett", 4)], [0, 0.5, 1, 0.5]);
 * assert.deepEqual([...getWindow(["tukey", 1], 3, { symmetric: true })], [0, 1, 0]);
 * ```
 */
export function getWindow(
  window: WindowKind,
  n: number,
  options?: WindowOptions,
): Owned<Float64Array> {
  const given = checkOptions(optional(options, arguments, 3), ["symmetric", "out"]);
  const symmetric = checkChoice("symmetric", given.symmetric, [true, false], false);
  const out = checkOut(given.out, "f64", checkLength("n", n)) ?? zeros("f64", n);
  return fillWindow("window", window, symmetric, out) as Owned<Float64Array>;
}

function isWeights(window: unknown): window is Numbers {
  return isList(window) && typeof (window as unknown[])[0] !== "string";
}

/** How many weights a window holds, if it is given by some. */
export function sizeOfWindow(window: unknown): number | undefined {
  return isWeights(window) && window.length > 0 ? window.length : undefined;
}

/** A new array of a periodic window's weights, or of the caller's own. Hann's is the default. */
export function checkWindow(
  name: string,
  size: number,
  window: unknown = "hann",
): Owned<Float64Array> {
  const weights = zeros("f64", size) as Owned<Float64Array>;
  if (!isWeights(window)) {
    fillWindow(name, window, false, weights);
    return weights;
  }
  checkNumbers(name, window);
  const { length } = window;
  if (length !== size) {
    throw new FftError("size-mismatch", `${name} must hold ${size} weights, but got ${length}`);
  }
  weights.set(window);
  if (weights.every(Number.isFinite) && weights.some((weight) => weight !== 0)) return weights;
  throw new FftError("invalid-option", `${name} must have finite weights, not all of them 0`);
}
