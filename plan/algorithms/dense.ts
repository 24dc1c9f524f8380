import { tabulate } from "../../core/integers.ts";
import { matrixModule, type Module } from "../modules/arithmetic.ts";
import { sweep } from "../terms/derived.ts";
import { type Affine, affine } from "../terms/piece.ts";
import { widthOf } from "../terms/sides.ts";
import type { Field, Plan, Term } from "../terms/term.ts";

/** A dense matrix as one sweep over data of a field. */
export function denseFormula({ entries, rows, columns }: Term<"matrix">, field: Field): Plan {
  const real = field === "real" ? entries.map((row) => row.map(([re]) => re)) : entries.flatMap((
    row,
  ) => [row.flatMap(([re, im]) => [re, -im]), row.flatMap(([re, im]) => [im, re])]);
  const ports = (count: number): Affine[] => tabulate(count * widthOf(field), (at) => affine(at));
  const module: Module = { ...matrixModule(real, real[0].length), name: "matrix", singleUse: true };
  return sweep("matrix", [columns, field], [rows, field], [
    { counts: [], reads: ports(columns), writes: ports(rows), module },
  ]);
}
