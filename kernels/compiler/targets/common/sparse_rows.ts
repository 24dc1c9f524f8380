import { tabulate } from "../../../../core/integers.ts";
import { type Module, notLinear, NUMBERS } from "../../../../plan/modules/arithmetic.ts";
import type { SparseRow } from "../../../program/closures.ts";

/** The matrix of a module that has no coefficients. Unit vectors show it, as the module is linear. */
export function sparseRowsOf(module: Module): SparseRow[] {
  const { inputs, apply } = module;
  function multiply(): never {
    throw notLinear(module);
  }
  const resultFor = (column: number): number[] =>
    apply({ ...NUMBERS, multiply }, tabulate(inputs, (at) => at === column ? 1 : 0), []);
  const columns = tabulate(inputs, resultFor);
  return resultFor(-1).map((_, row) =>
    columns.flatMap((entries, column) =>
      entries[row] === 0 ? [] : [[column, entries[row]] as const]
    )
  );
}
