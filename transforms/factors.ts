/**
 * Lines up the second argument of `multiply` with the bins of the first. The result has a factor for
 * each bin, in the order in which those are stored, or for the first row only if the rest repeat it.
 */

import { FftError, refuse } from "../core/error.ts";
import { type Floats, precisionOf, zeros } from "../core/floats.ts";
import { product, sameNumbers } from "../core/integers.ts";
import { lastOf, sortedBy } from "../core/lists.ts";
import { displacement, forEachPoint } from "../core/loops.ts";
import { type Numbers, toFloats } from "../core/numbers.ts";
import { fullGrid } from "../layouts/grid.ts";
import { checkHermitianRows, halfGrid, withRealEdges } from "../layouts/hermitian.ts";
import { acrossRows, alongRow, hasWholeRows, stepsInRow } from "../layouts/rows.ts";
import { checkShaped, isShaped } from "../layouts/shaped.ts";
import type { Grid, ShapedSamples } from "../layouts/types.ts";

const ascending = (axes: readonly number[]): number[] => sortedBy(axes, (a, b) => a - b);

/** The factors of one row, of `width` numbers each, spread out if the rows of a are interwoven. */
function forEachRow(a: Grid, row: Floats, width: 1 | 2): Floats {
  if (hasWholeRows(a)) return row;
  const [all, steps] = [zeros(precisionOf(row)!, width * product(a.bins)), stepsInRow(a)];
  let to = 0;
  forEachPoint(a.bins, (point) => {
    const from = width * displacement(steps, point);
    for (let part = 0; part < width; part++) all[to++] = row[from + part];
  });
  return all;
}

/** The numbers of gains that have a shape, which must be that of the bins of a or of one of its rows. */
function gainsIn(a: Grid, b: ShapedSamples): Numbers {
  const { shape, data } = checkShaped("b", b);
  if (sameNumbers(shape, a.bins) || sameNumbers(shape, alongRow(a.bins, a.axes))) return data;
  throw new FftError(
    "size-mismatch",
    `b must have the shape of the bins of a, [${a.bins}], or of one row, but got [${shape}]`,
  );
}

/** Real factors, from a gain for each bin of a or of one of its rows. */
export function gainsFor(a: Grid, b: unknown): Floats {
  const gains = toFloats("b", isShaped(b) ? gainsIn(a, b) : b);
  const [inAll, inRow] = [product(a.bins), product(alongRow(a.bins, a.axes))];
  if (gains.length === inAll) return gains;
  if (gains.length === inRow) return forEachRow(a, gains, 1);
  const orRow = inRow === inAll ? "" : `, or of the ${inRow} in a row`;
  throw new FftError(
    "size-mismatch",
    `b must hold a gain for each of the ${inAll} bins of a${orRow}, but got ${gains.length}: ` +
      "a bare array is real gains, and complex data must say its layout",
  );
}

/** Whether b has a row for each row of a. */
export function matchesEachRow(a: Grid, b: Grid): boolean {
  return sameNumbers(a.shape, b.shape) && sameNumbers(ascending(a.axes), ascending(b.axes));
}

function isOneRowOf(a: Grid, b: Grid): boolean {
  return product(acrossRows(b.shape, b.axes)) === 1 &&
    sameNumbers(alongRow(a.shape, a.axes), alongRow(b.shape, b.axes));
}

function extentOf({ shape, axes }: Grid): string {
  return shape.length === 1 && axes.length === 1
    ? `n = ${shape[0]}`
    : `shape [${shape.join(", ")}] along axes [${axes.join(", ")}]`;
}

/** The data of b, for just the bins of each row that a stores. */
function storedAs(a: Grid, b: Grid): Floats {
  const data = withRealEdges(b);
  if (a.layout === "interleaved" || a.axes.length === 0) {
    return b.layout === "half" ? fullGrid({ ...b, data }).data : data;
  }
  // The axis of b that stands for the one that a halves.
  const halved = ascending(b.axes)[ascending(a.axes).indexOf(lastOf(a.axes))];
  if (b.layout === "half" && lastOf(b.axes) === halved) return data;
  if (b.layout === "interleaved") checkHermitianRows("b", b);
  return withRealEdges(halfGrid(fullGrid(b), halved));
}

/** Complex factors, interleaved, from the spectrum of a signal of the size of a's, or of one row. */
export function factorsFor(a: Grid, b: Grid): Floats {
  const precision = precisionOf(a.data)!;
  if (precisionOf(b.data) !== precision) {
    refuse("precision-mismatch", "b", `in a Float${precision.slice(1)}Array, as a is`, b.data);
  }
  if (matchesEachRow(a, b)) return storedAs(a, b);
  if (isOneRowOf(a, b)) return forEachRow(a, storedAs(a, b), 2);
  const orRow = a.axes.length < a.shape.length ? ", or be one of its rows" : "";
  throw new FftError(
    "size-mismatch",
    `b must have ${extentOf(a)} as a does${orRow}, but it has ${extentOf(b)}`,
  );
}
