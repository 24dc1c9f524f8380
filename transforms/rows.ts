/** Arrays of rows, as the functions in two dimensions take them. */

import { FftError, refuse } from "../core/error.ts";
import { type Floats, precisionOf, zeros } from "../core/floats.ts";
import { checkNumbers, type Numbers } from "../core/numbers.ts";
import { checkSpectrum, isTagged } from "../layouts/check.ts";
import { convert } from "../layouts/convert.ts";
import { grid } from "../layouts/grid.ts";
import type { Grid, Spectrum } from "../layouts/types.ts";

/** The mirrors of a half row's bins lie in another row, so no row can be halved or filled in alone. */
function complexRow(row: unknown, layout: Grid["layout"]): Floats {
  const checked = checkSpectrum(row);
  const allowed = layout === "half" ? ["half"] : ["interleaved", "split"];
  if (!allowed.includes(checked.layout)) {
    refuse("invalid-layout", "the layout of each row", allowed.join(" or "), checked.layout);
  }
  return convert(checked, layout).data;
}

/** Whether a value is meant as an array of rows. */
export function isRows(x: unknown): x is readonly unknown[] {
  return Array.isArray(x) && typeof x[0] === "object";
}

/** Whether rows are arrays of floats, of one precision and one length, which is at least `shortest`. */
export function areAlike(rows: readonly unknown[], shortest = 1): rows is readonly Floats[] {
  const [precision, first] = [precisionOf(rows[0]), rows[0] as Floats];
  return precision !== undefined && first.length >= shortest &&
    Array.from(rows).every((row) =>
      precisionOf(row) === precision && (row as Floats).length === first.length
    );
}

/** Rows as flat data, and its shape. */
export function flattened(
  name: string,
  rows: readonly unknown[],
  layout: Grid["layout"],
): [data: Floats | Grid, shape: number[]] {
  const complex = isTagged(rows[0]);
  const sizeOf = (row: unknown): number => complex ? (row as Spectrum).n : (row as Numbers).length;
  const arrays: Numbers[] = [];
  let single = true;
  for (const [index, row] of rows.entries()) {
    const numbers = complex ? complexRow(row, layout) : row;
    single = checkNumbers(`${name}[${index}]`, numbers) === "f32" && single;
    if (sizeOf(row) !== sizeOf(rows[0])) {
      const lengths = `${name}[0] has ${sizeOf(rows[0])} elements and ${name}[${index}] has ${
        sizeOf(row)
      }`;
      throw new FftError("size-mismatch", `${name} must have rows of one length, but ${lengths}`);
    }
    arrays.push(numbers as Numbers);
  }
  const data = zeros(single ? "f32" : "f64", arrays.length * arrays[0].length);
  arrays.forEach((row, index) => data.set(row, index * row.length));
  const shape = [rows.length, sizeOf(rows[0])];
  return [complex ? grid(layout, shape, [0, 1], data) : data, shape];
}
