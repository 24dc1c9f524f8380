/** The steps from `whole`, as trips. Each function has the name of its step, and takes that step's values. */

import { FftError } from "../../../core/error.ts";
import { type Floats, zeros } from "../../../core/floats.ts";
import type { Trip } from "./trips.ts";

/** Crops a signal, or pads it with zeros. */
export function resize(length: number): Trip {
  function run(x: Floats, y: Floats): void {
    y.set(x.subarray(0, length));
    y.fill(0, x.length);
  }
  return { lengthOf: () => length, run };
}

/** The largest of some numbers, or NaN if one of them is. */
function largestOf(x: Floats): number {
  let largest = -Infinity;
  // The comparison is cheaper than Math.max, and lets a NaN through to it.
  for (let at = 0; at < x.length; at++) if (!(x[at] <= largest)) largest = Math.max(largest, x[at]);
  return largest;
}

/** Raises what is more than a range below the largest number. */
export function clamp(range: number): Trip {
  function run(x: Floats, y: Floats): void {
    const least = largestOf(x) - range;
    for (let at = 0; at < x.length; at++) y[at] = x[at] >= least ? x[at] : least;
  }
  return { lengthOf: (length) => length, run, worksInPlace: true };
}

/** The mean of each column. It sums the distances from the first row, so that of a constant column is exact. */
function columnMeans(x: Floats, columns: number): Floats {
  const sums = zeros("f64", columns);
  for (let row = 0; row < x.length; row += columns) {
    for (let j = 0; j < columns; j++) sums[j] += x[row + j] - x[j];
  }
  return sums.map((sum, j) => x[j] + sum / (x.length / columns));
}

/** The standard deviation of each column, as estimated from a sample. */
function columnDeviations(x: Floats, means: Floats): Floats {
  const columns = means.length, sums = zeros("f64", columns);
  for (let row = 0; row < x.length; row += columns) {
    for (let j = 0; j < columns; j++) sums[j] += (x[row + j] - means[j]) * (x[row + j] - means[j]);
  }
  return sums.map((sum) => Math.sqrt(sum / (x.length / columns - 1)));
}

/** Takes its mean from each column, and divides it by its deviation. */
export function standardize(columns: number, epsilon: number): Trip {
  function lengthOf(length: number): number {
    if (length % columns === 0 && length >= 2 * columns) return length;
    throw new FftError(
      "invalid-length",
      `standardize needs two or more whole rows of ${columns} numbers, but got ${length} numbers`,
    );
  }
  function run(x: Floats, y: Floats): void {
    const means = columnMeans(x, columns);
    const gains = columnDeviations(x, means).map((deviation) => 1 / (deviation + epsilon));
    for (let row = 0; row < x.length; row += columns) {
      for (let j = 0; j < columns; j++) y[row + j] = (x[row + j] - means[j]) * gains[j];
    }
  }
  return { lengthOf, run, worksInPlace: true };
}
