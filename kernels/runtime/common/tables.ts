/** Puts a program's tables into memory: most of them once, and those of parameters for each new values. */

import { ARRAYS, bytesOf, type Floats } from "../../../core/floats.ts";
import { sum } from "../../../core/integers.ts";
import { createLists } from "../../../plan/recipes/lists.ts";
import type { Lists, SpectrumOf } from "../../../plan/recipes/recipe.ts";
import { type Layout, writeTable } from "../../program/layout.ts";
import { POSITION_BYTES, type Regions } from "../../program/regions.ts";
import { isOpen, parameterOf } from "../../program/table.ts";
import type { Values } from "./kernel.ts";

/** The table of a parameter, whose numbers come with each run. */
export interface OpenTable {
  readonly name: string;
  /** Where it starts among all the tables, in numbers. */
  readonly start: number;
  /** For each of its numbers: which of the parameter's it is, from 1; negative for minus that; or 0 for 0. */
  readonly places: Int32Array;
  readonly gain: number;
}

/** Writes a table from some number of an array on; or, if it is open, gives what will fill it in. */
export function writeOrOpen(
  layout: Layout,
  lists: Lists,
  target: Floats | Uint32Array,
  start: number,
): OpenTable[] {
  const name = parameterOf(layout.table);
  if (name === undefined) {
    writeTable(layout, lists, target.subarray(start));
    return [];
  }
  const places = new Int32Array(layout.length);
  writeTable(layout, lists, places);
  return [{ name, start, places, gain: layout.table.gain }];
}

/** The region of the tables as numbers, given the bytes that start with it. */
function numbersIn(
  { buffer, byteOffset }: Uint8Array,
  { precision, bytes }: Pick<Regions, "precision" | "bytes">,
): Floats {
  return new ARRAYS[precision](buffer, byteOffset, bytes.tables / bytesOf(precision));
}

/** Writes the region of the tables into zeroed memory, and gives those that are open. */
export function writeTables(
  program: Regions,
  transform: SpectrumOf,
  memory: Uint8Array,
): OpenTable[] {
  const [lists, numbers] = [createLists(transform), numbersIn(memory, program)];
  const positions = new Uint32Array(
    memory.buffer,
    memory.byteOffset,
    numbers.byteLength / POSITION_BYTES,
  );
  return program.tables.flatMap((layout) => {
    const target = layout.table.source.kind === "lookup" ? positions : numbers;
    return writeOrOpen(layout, lists, target, layout.start / target.BYTES_PER_ELEMENT);
  });
}

/** Puts some values in the open tables, which lie in an array. */
export function fillIn(tables: Floats, open: readonly OpenTable[], values: Values): void {
  for (const { name, start, places, gain } of open) {
    const own = ArrayBuffer.isView(values) ? values : values[name];
    for (let at = 0; at < places.length; at++) {
      const place = places[at];
      if (place > 0) tables[start + at] = gain * own[place - 1];
      else tables[start + at] = place === 0 ? 0 : -gain * own[-place - 1];
    }
  }
}

/** Puts the values of a run in their tables, unless they are the last run's. */
export type Fill = (values: Values | undefined) => void;

/** The {@linkcode Fill} of some open tables, which lie in an array. */
export function filling(tables: Floats, open: readonly OpenTable[]): Fill {
  let last: Values | undefined;
  return (values) => {
    if (values !== undefined && values !== last) fillIn(tables, open, last = values);
  };
}

/** Writes the region of the tables into zeroed memory where it will stay, and gives its {@linkcode Fill}. */
export function loadTables(program: Regions, transform: SpectrumOf, memory: Uint8Array): Fill {
  return filling(numbersIn(memory, program), writeTables(program, transform, memory));
}

/** The memory that some tables take besides their numbers: the places of the open ones, and the last values. */
export function openBytes(layouts: readonly Layout[]): number {
  const perNumber = Int32Array.BYTES_PER_ELEMENT + bytesOf("f64");
  return sum(layouts.map(({ table, length }) => isOpen(table) ? perNumber * length : 0));
}
