/** Finds the passes for a nest among those that were written ahead of time. */

import { tabulate } from "../../../../core/integers.ts";
import type { OddForm, Wire } from "../../../../plan/modules/arithmetic.ts";
import type { Sharing } from "../../stages/buffers.ts";
import { passModule, type Pattern, type Recipe } from "../../stages/butterflies.ts";
import { changesNothing, type Nest, samePorts, type Table } from "../../stages/stage.ts";
import { oddPass } from "../../../runtime/closures/odd_codelet.ts";
import type { Pass } from "../../../runtime/closures/codelet.ts";
import {
  GENERAL_PASSES,
  IN_PLACE_PASSES,
  LOOSE_PASSES,
  PAIRED_PASSES,
} from "../../../runtime/closures/codelets.generated.ts";
import {
  lookingUp,
  multiplying,
  type SparseRow,
  sparseRowsOf,
} from "../../../runtime/closures/plain_codelets.ts";

/** A pass, and the nest as that pass wants it. */
export interface Match {
  readonly pass: Pass;
  readonly nest: Nest;
  /** The two tables that it walks through. */
  readonly tables: readonly (Table | undefined)[];
  /** How many of them multiply before the butterflies, and whether they multiply leg 0 too. */
  readonly before?: number;
  readonly whole?: boolean;
}

/** A table of one pattern, with a complex number for every leg. */
function widened({ keys, width, fill, valueGain }: Table, pattern: Pattern): Table {
  const own = new Float64Array(width);
  return {
    keys,
    width: 2 * pattern.length,
    valueGain,
    fill(sums, row): void {
      fill(sums, own);
      for (let leg = 0, at = 0; leg < pattern.length; at += pattern[leg++]) {
        row[2 * leg] = pattern[leg] > 0 ? own[at] : 1;
        row[2 * leg + 1] = pattern[leg] > 1 ? own[at + 1] : 0;
      }
    },
  };
}

/** A pass that takes any factors, if each table has a number for every leg. */
function withAnyFactors(
  pass: Pass,
  nest: Nest,
  { before, after }: Pick<Recipe, "before" | "after">,
): Match {
  const patterns = [...before, ...after];
  const tables = nest.tables.map((table, at) => widened(table, patterns[at]));
  return {
    pass,
    nest,
    tables,
    before: before.length,
    whole: patterns.some(([first]) => first > 0),
  };
}

/** The pass of any odd radix, for complex butterflies. */
function oddButterflies(f: number): Pass {
  const wires = tabulate(2 * f, (at): Wire => [at, 1]);
  return oddPass({ f, width: 2, samples: wires, bins: wires });
}

/** The same for a module in that form. */
function asOddDft(nest: Nest, form: OddForm): Match {
  const twiddles = nest.tables.map(() => tabulate(form.f, (leg) => leg === 0 ? 0 : 2));
  const [before, after] = form.transposed ? [[], twiddles] : [twiddles, []];
  return withAnyFactors(oddPass(form), nest, { before, after });
}

/** Each row of a matrix that only moves numbers, as a nest of its own. */
function rowByRow(nest: Nest, rows: readonly SparseRow[]): Match[] {
  return rows.map((row, port) => {
    const recipe = { f: row.length, width: 1, before: [], after: [] } as const;
    const [reads, writes] = [row.map(([column]) => nest.reads.at[column]), [nest.writes.at[port]]];
    const gain = nest.gain * (row[0]?.[1] ?? 1);
    const pass = LOOSE_PASSES[passModule(recipe).name]!;
    return {
      pass,
      nest: { ...nest, reads: { at: reads }, writes: { at: writes }, gain },
      tables: [],
    };
  });
}

/**
 * The passes that together do a nest, if there are any. `buffers` says whether they will be given
 * the same place to read and to write.
 */
export function passesFor(nest: Nest, buffers: Sharing): Match[] | undefined {
  const { reads, writes, module, tables, recipe, gain } = nest;
  if (buffers === "same" && changesNothing(nest)) return [];
  // For a scalar machine, the lowering looks positions up only in a copy.
  if (reads.table || writes.table) {
    return [{ pass: LOOKING_UP[recipe!.width], nest, tables: [reads.table, writes.table] }];
  }
  const stays = buffers === "same" && gain === 1 && samePorts(reads, writes);
  const named = (stays ? IN_PLACE_PASSES[module.name] : undefined) ?? PAIRED_PASSES[module.name] ??
    LOOSE_PASSES[module.name];
  if (named) return [{ pass: named, nest, tables }];

  if (recipe?.width === 2 && recipe.f > 0) {
    return [withAnyFactors(GENERAL_PASSES[recipe.f] ?? oddButterflies(recipe.f), nest, recipe)];
  }
  if (module.odd) return [asOddDft(nest, module.odd)];
  if (tables.length > 0) return undefined;
  const rows = sparseRowsOf(module);
  // In place, a row must not overwrite what another one reads.
  const isFree = (column: number, port: number): boolean =>
    buffers === "apart" || (column === port && samePorts(reads, writes));
  return rows.every((row, port) => row.length <= 1 && row.every(([at]) => isFree(at, port)))
    ? rowByRow(nest, rows)
    : [{ pass: multiplying(rows, module.inputs), nest, tables }];
}

const LOOKING_UP = { 1: lookingUp(1), 2: lookingUp(2) };
