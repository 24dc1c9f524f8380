/** The symmetry of a real signal's spectrum, in each row of a grid. */

import { edgeBins } from "../core/bins.ts";
import { FftError } from "../core/error.ts";
import { type Floats, precisionOf, zeros } from "../core/floats.ts";
import { product } from "../core/integers.ts";
import { displacement, forEachPoint, stridesOf } from "../core/loops.ts";
import { copyInto } from "../core/numbers.ts";
import { ROUNDING } from "./convert.ts";
import { grid, storedShape } from "./grid.ts";
import { acrossRows, alongRow } from "./rows.ts";
import type { Grid } from "./types.ts";

/** Refuses a full grid in which some row is not Hermitian, up to the rounding of that row. */
export function checkHermitianRows(name: string, { shape, axes, data }: Grid): void {
  const strides = stridesOf(shape).map((stride) => 2 * stride);
  const [sizes, steps] = [alongRow(shape, axes), alongRow(strides, axes)];
  const stepsAcross = acrossRows(strides, axes);
  const sizeAt = (at: number): number => Number.isFinite(data[at]) ? Math.abs(data[at]) : 0;
  forEachPoint(acrossRows(shape, axes), (row) => {
    const start = displacement(stepsAcross, row);
    let largest = 0;
    forEachPoint(sizes, (bin) => {
      const at = start + displacement(steps, bin);
      largest = Math.max(largest, sizeAt(at), sizeAt(at + 1));
    });
    const tolerance = ROUNDING[precisionOf(data)!] * largest;
    const agree = (a: number, b: number): boolean =>
      Math.abs(a - b) <= tolerance || (!Number.isFinite(a) && !Number.isFinite(b));
    forEachPoint(sizes, (bin) => {
      const mirror = bin.map((k, axis) => k && sizes[axis] - k);
      const [at, other] = [start + displacement(steps, bin), start + displacement(steps, mirror)];
      if (agree(data[at], data[other]) && agree(data[at + 1], -data[other + 1])) return;
      throw new FftError(
        "not-hermitian",
        `${name} must be the spectrum of a real signal to fit a half spectrum, but bin ${mirror} ` +
          `is not the conjugate of bin ${bin}: use full spectra throughout, as fft and fftn give`,
      );
    });
  });
}

/** The bins of a full grid that `"half"` stores, when it halves one of the transformed axes. */
export function halfGrid({ shape, axes, data }: Grid, halved: number): Grid {
  const halvedLast = [...axes.filter((axis) => axis !== halved), halved];
  const bins = storedShape("half", shape, halvedLast);
  const kept = zeros(precisionOf(data)!, 2 * product(bins));
  const [run, fullRun] = [bins, shape].map((sizes) => 2 * product(sizes.slice(halved)));
  for (let to = 0, from = 0; to < kept.length; to += run, from += fullRun) {
    kept.set(data.subarray(from, from + run), to);
  }
  return grid("half", shape, halvedLast, kept);
}

/**
 * Along a single axis, bins 0 and n/2 of a half spectrum are real, and whatever is stored as their
 * imaginary parts counts as 0. This gives the data with those zeros, as a copy if it lacks them.
 */
export function withRealEdges({ layout, shape, bins, axes, data }: Grid): Floats {
  if (layout !== "half" || axes.length !== 1) return data;
  const [axis] = axes;
  const run = 2 * product(bins.slice(axis + 1));
  let result = data;
  for (const k of edgeBins(shape[axis])) {
    for (let start = k * run; start < data.length; start += bins[axis] * run) {
      for (let at = start + 1; at < start + run; at += 2) {
        if (data[at] === 0) continue;
        if (result === data) result = copyInto(zeros(precisionOf(data)!, data.length), data);
        result[at] = 0;
      }
    }
  }
  return result;
}
