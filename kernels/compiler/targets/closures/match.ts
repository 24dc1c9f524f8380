/** Finds the codelets that run a nest: the loops that were written ahead of time. */

import { tabulate } from "../../../../core/integers.ts";
import type { OddForm, Wire } from "../../../../plan/modules/arithmetic.ts";
import { anyFactorsName, type Choice, inPlaceName } from "../../../program/closures.ts";
import { type NestOf, samePorts } from "../../../program/nest.ts";
import { mapIndices, type Table } from "../../../program/table.ts";
import type { Sharing } from "../../stages/buffers.ts";
import { butterflyModule, moduleOf } from "../../stages/butterflies.ts";
import type { Setup } from "../../stages/setup.ts";
import { type Butterflies, changesNothing, isOfKind, type Nest } from "../../stages/stage.ts";
import { sparseRowsOf } from "../common/sparse_rows.ts";

/** Whether there is a generated codelet of some name. */
export type HasCodelet = (name: string) => boolean;

/** A table with a complex number for every leg, which is what a codelet for any factors reads. */
function onEveryLeg(table: Table): Table {
  return { ...table, parts: table.parts.map(() => 2) };
}

/** Complex butterflies with any factors: by their radix's own codelet, or by that of any odd radix. */
function withAnyFactors(nest: Nest<Butterflies>, has: HasCodelet): NestOf<Choice> {
  const { f, before } = nest.body;
  const [name, wires] = [anyFactorsName(f), tabulate(2 * f, (at): Wire => [at, 1])];
  const factors = { before, whole: nest.tables.some(({ parts }) => parts[0] > 0) };
  const body: Choice = has(name)
    ? { kind: "generated", name, factors }
    : { kind: "odd", form: { f, width: 2, samples: wires, bins: wires }, factors };
  return { ...nest, body, tables: nest.tables.map(onEveryLeg) };
}

/** A module that is an odd DFT. Its table starts at leg 1, so it gains a leg 0 that is never read. */
function asOddDft(nest: Nest, form: OddForm): NestOf<Choice> {
  const tables = nest.tables.map((table) => ({
    ...mapIndices(table, ({ offsets, steps }) => ({ offsets: [0, ...offsets], steps })),
    parts: [2, ...table.parts],
  }));
  const factors = { before: form.transposed ? 0 : tables.length, whole: false };
  return { ...nest, body: { kind: "odd", form, factors }, tables };
}

/** A module without coefficients. If it only moves numbers, each output is a copy of its own, or zeros. */
function asMatrix(nest: Nest, sharing: Sharing): NestOf<Choice>[] {
  const { reads, writes, gain } = nest;
  const rows = sparseRowsOf(moduleOf(nest));
  // In place, one copy must not overwrite what a later one reads.
  const isSafe = (column: number, port: number): boolean =>
    sharing === "apart" || (column === port && samePorts(reads, writes));
  const onlyMoves = rows.every((row, port) =>
    row.length <= 1 && row.every(([column]) => isSafe(column, port))
  );
  if (!onlyMoves) return [{ ...nest, body: { kind: "matrix", rows } }];
  return rows.map((row, port) => ({
    ...nest,
    reads: { at: row.map(([column]) => reads.at[column]) },
    writes: { at: [writes.at[port]] },
    body: { kind: "generated", name: butterflyModule(row.length, 1).name },
    gain: gain * (row[0]?.[1] ?? 1),
  }));
}

/** The nests of codelets that together do a nest. The ways to run it are tried from the fastest down. */
export function codeletsFor(
  nest: Nest,
  sharing: Sharing,
  { traceOf }: Setup,
  has: HasCodelet,
): NestOf<Choice>[] {
  const { reads, writes, tables, gain } = nest;
  const module = moduleOf(nest);
  if (sharing === "same" && changesNothing(nest)) return [];

  // Only a copy can have lookups, as `fitsCodelet` sees to.
  if (isOfKind(nest, "butterflies") && (reads.table || writes.table)) {
    return [{ ...nest, body: { kind: "lookup", width: nest.body.width } }];
  }

  // The commonest modules have a codelet of their own, and some a second for working in place.
  const inPlace = sharing === "same" && gain === 1 && samePorts(reads, writes);
  const name = [...inPlace ? [inPlaceName(module)] : [], module.name].find(has);
  if (name) return [{ ...nest, body: { kind: "generated", name } }];

  if (isOfKind(nest, "butterflies") && nest.body.width === 2) return [withAnyFactors(nest, has)];
  if (module.odd) return [asOddDft(nest, module.odd)];
  if (tables.length === 0) return asMatrix(nest, sharing);
  return [{ ...nest, body: { kind: "interpreted", trace: traceOf(module, false) } }];
}
