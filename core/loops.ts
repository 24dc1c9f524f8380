/** Loop nests as data. */

import { product } from "./integers.ts";

/** Σ steps[l] · point[l]. */
export function displacement(steps: readonly number[], point: readonly number[]): number {
  let total = 0;
  for (let loop = 0; loop < steps.length; loop++) total += steps[loop] * point[loop];
  return total;
}

/**
 * An integer for each leg of a butterfly, which moves with some loops: at the point i it is
 * `offsets[leg] + Σ steps[l] · i[l]`.
 */
export interface Index {
  readonly offsets: readonly number[];
  readonly steps: readonly number[];
}

/** The value of an index for one leg at one point. */
export function indexAt({ offsets, steps }: Index, leg: number, point: readonly number[]): number {
  return offsets[leg] + displacement(steps, point);
}

/** Visits the points of a loop nest, the last loop fastest. The array passed is reused. */
export function forEachPoint(
  counts: readonly number[],
  visit: (point: readonly number[]) => void,
): void {
  if (counts.includes(0)) return;
  const point = counts.map(() => 0);
  for (let loop = 0; loop >= 0;) {
    visit(point);
    for (loop = counts.length - 1; loop >= 0 && ++point[loop] === counts[loop]; loop--) {
      point[loop] = 0;
    }
  }
}

/** How far a step along each axis of a row-major shape goes. */
export function stridesOf(shape: readonly number[]): number[] {
  return shape.map((_, axis) => product(shape.slice(axis + 1)));
}
