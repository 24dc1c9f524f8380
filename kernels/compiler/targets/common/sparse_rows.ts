import { tabulate } from "../../../../core/integers.ts";
import { type Module, NUMBERS } from "../../../../plan/modules/arithmetic.ts";
import type { SparseRow } from "../../../program/closures.ts";

/** The matrix of a module that has no coefficients. */
export function sparseRowsOf({ inputs, apply }: Module): SparseRow[] {
  const resultFor = (column: number): number[] =>
    apply(NUMBERS, tabulate(inputs, (at) => at === column ? 1 : 0), []);
  const columns = tabulate(inputs, resultFor);
  return resultFor(-1).map((_, row) =>
    columns.flatMap((entries, column) =>
      entries[row] === 0 ? [] : [[column, entries[row]] as const]
    )
  );
}
