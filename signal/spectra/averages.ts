/** Welch's method: the average over frames of one spectrum's conjugate times another's. */

import { type Floats, zeros } from "../../core/floats.ts";
import type { Samples } from "../../transforms/samples.ts";
import { binsFor, frameCount } from "./framing.ts";
import { forEachGroup, type Segments } from "./segments.ts";

/** The median of some numbers, over what it would be if their mean were 1 and they were χ² with two degrees. */
function unbiasedMedian(values: Float64Array): number {
  const { length } = values.sort();
  let bias = 1;
  for (let k = 2; k < length; k += 2) bias += 1 / (k + 1) - 1 / k;
  return Number.isNaN(values[length - 1])
    ? NaN
    : (values[(length - 1) >> 1] + values[length >> 1]) / 2 / bias;
}

/** Adds X̄ Y of some frames to the products. Each number of a row has `places` there, which the frames take in turn. */
function addProducts(
  X: Floats,
  Y: Floats,
  row: number,
  first: number,
  places: number,
  products: Floats,
): void {
  for (let start = 0, frame = first; start < X.length; start += row, frame++) {
    for (let k = start, at = frame % places; k < start + row; k += 2, at += 2 * places) {
      products[at] += X[k] * Y[k] + X[k + 1] * Y[k + 1];
      products[at + places] += X[k] * Y[k + 1] - X[k + 1] * Y[k];
    }
  }
}

/** The average of X̄ Y for each bin, interleaved, for two signals of one length. */
export function averaged(x: Samples, y: Samples, segments: Segments, median: boolean): Floats {
  const [count, row] = [frameCount(segments, x.n), 2 * binsFor(segments, x.field)];
  // For the median each frame has a place of its own; for the mean all add up in one.
  const places = median ? count : 1;
  const products = zeros("f64", row * places) as Float64Array;
  forEachGroup(
    x === y ? [x] : [x, y],
    segments,
    ([X, Y = X], first) => addProducts(X, Y, row, first, places, products),
  );
  const averages = zeros("f64", row);
  for (let at = 0; at < row; at++) {
    averages[at] = median
      ? unbiasedMedian(products.subarray(at * count, (at + 1) * count))
      : products[at] / count;
  }
  return averages;
}
