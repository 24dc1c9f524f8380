/** The operators that are given by some of their entries. Real ones take the field of their neighbours. */

import { checkArity, checkUnary, optional } from "../../core/arguments.ts";
import { checkList } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import { withItem } from "../../core/lists.ts";
import { makeTerm } from "./make.ts";
import { checkComplex, checkSize, type Entries, fieldOfEntries } from "./operators.ts";
import type { Plan } from "./term.ts";

/** y[j] = x[indices[j]] for x of `columns` elements, with repeats and omissions. Its transpose adds up. */
export function gather(indices: ArrayLike<number>, columns: number): Plan {
  checkArity(arguments, 2);
  checkSize("columns", columns);
  const checked = checkList("indices", indices, (name, item) => {
    const index = item as number;
    if (Number.isInteger(index) && index >= 0 && index < columns) return index + 0;
    return refuse("invalid-argument", name, `an integer from 0 to ${columns - 1}`, item);
  }, "termSize");
  const body = { kind: "gather", indices: checked, transposed: false } as const;
  return makeTerm(body, [columns, "either"], [checked.length, "either"]);
}

/** A small dense matrix of any shape, by its rows. Each entry is a number or `[re, im]`. */
export function matrix(rows: ArrayLike<Entries>): Plan {
  checkUnary(arguments);
  const entries = checkList(
    "rows",
    rows,
    (name, row) => checkList(name, row, checkComplex, "matrixSize"),
    "matrixSize",
  );
  const { length } = entries[0];
  const ragged = entries.findIndex((row) => row.length !== length);
  if (ragged >= 0) {
    const lengths = `rows[0] has ${length} entries and rows[${ragged}] has ${
      entries[ragged].length
    }`;
    throw new FftError("size-mismatch", `rows must be of one length, but ${lengths}`);
  }
  const field = fieldOfEntries(entries.flat());
  return makeTerm({ kind: "matrix", entries }, [length, field], [entries.length, field]);
}

/** The cyclic convolution with a column: entry (j, k) is column[(j - k) mod n]. It takes O(n log n). */
export function circulant(column: Entries): Plan {
  checkUnary(arguments);
  const checked = checkList("column", column, checkComplex);
  return makeTerm({ kind: "circulant", column: checked, inverted: false }, [
    checked.length,
    fieldOfEntries(checked),
  ]);
}

/**
 * The matrix that is constant along its diagonals, by its first column and its first row. It takes
 * O(n log n). As in SciPy, `row[0]` is ignored, and the row is by default the column's conjugate.
 */
export function toeplitz(column: Entries, row?: Entries): Plan {
  const down = checkList("column", column, checkComplex);
  const given = optional(row, arguments, 2) === undefined ? down.map(([re, im]) => [re, -im]) : row;
  const across = withItem(checkList("row", given, checkComplex), 0, down[0]);
  const field = fieldOfEntries([...down, ...across]);
  return makeTerm({ kind: "toeplitz", column: down, row: across }, [across.length, field], [
    down.length,
    field,
  ]);
}
