/**
 * The rows of a grid. A row is the spectrum of one signal: it runs along all the transformed axes,
 * and there is one for each point of the others.
 */

import { stridesOf } from "../core/loops.ts";
import type { Grid } from "./types.ts";

/** The items of a list by axis that belong to the transformed axes, in row-major order. */
export function alongRow(byAxis: readonly number[], axes: readonly number[]): number[] {
  return byAxis.filter((_, axis) => axes.includes(axis));
}

/** The items that belong to the other axes. */
export function acrossRows(byAxis: readonly number[], axes: readonly number[]): number[] {
  return byAxis.filter((_, axis) => !axes.includes(axis));
}

/** Whether each row is stored in one piece: no other axis runs faster than a transformed one. */
export function hasWholeRows({ bins, axes }: Grid): boolean {
  return axes.every((axis) => axis >= bins.length - axes.length);
}

/** How far a step along each axis of a grid moves within a row: 0 for a step to another row. */
export function stepsInRow({ bins, axes }: Grid): number[] {
  const row = bins.map((size, axis) => axes.includes(axis) ? size : 1);
  return stridesOf(row).map((step, axis) => axes.includes(axis) ? step : 0);
}
