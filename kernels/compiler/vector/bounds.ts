/** Proves that vector code stays inside its regions, for a back end that no host watches over. */

import { FftError } from "../../../core/error.ts";
import { bytesOf } from "../../../core/floats.ts";
import { sum } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import { displacement, forEachPoint } from "../../../core/loops.ts";
import type { Lists } from "../../../plan/recipes/recipe.ts";
import { writeTable } from "../../program/layout.ts";
import { POSITION_BYTES, type Region } from "../../program/regions.ts";
import type { Address, Calls, Cursor, Loops, VectorCode } from "./code.ts";

/** For each region that a procedure touches, its first byte there and the end of its last. */
type Extents = Map<Region, readonly [low: number, high: number]>;

function include(extents: Extents, region: Region, low: number, high: number): void {
  const [least, most] = extents.get(region) ?? [low, high];
  extents.set(region, [Math.min(least, low), Math.max(most, high)]);
}

function placeAt(
  { start, steps, retreat }: Cursor,
  point: readonly number[],
  { turns, vectorLoop }: Loops,
): number {
  return start + displacement(steps, point) -
    (point[vectorLoop] === turns[vectorLoop] - 1 ? retreat : 0);
}

/** The least and the most that some of the loops add to a cursor. */
function travelOf(
  { steps, retreat }: Cursor,
  turns: readonly number[],
  vectorLoop: number,
): [number, number] {
  const ends = turns.map((count, loop) =>
    count === 1 ? 0 : steps[loop] * (count - 1) - (loop === vectorLoop ? retreat : 0)
  );
  return [sum(ends.map((end) => Math.min(0, end))), sum(ends.map((end) => Math.max(0, end)))];
}

/** The least and the greatest value of an address, over all turns. */
function rangeOf(
  { cursor, offset, index }: Address,
  procedure: Loops,
  indices: Uint32Array,
): [number, number] {
  const own = procedure.cursors[cursor];
  if (!index) {
    const [low, high] = travelOf(own, procedure.turns, procedure.vectorLoop);
    return [own.start + offset + low, own.start + offset + high];
  }
  // The loops that move the index are gone through; the others only add their extremes.
  const table = procedure.cursors[index.cursor];
  const turnsWhere = (moves: boolean): number[] =>
    procedure.turns.map((count, loop) => (table.steps[loop] !== 0) === moves ? count : 1);
  let [least, most] = [Infinity, -Infinity];
  forEachPoint(turnsWhere(true), (point) => {
    const entry = indices[(placeAt(table, point, procedure) + index.offset) / POSITION_BYTES];
    const place = placeAt(own, point, procedure) + offset + entry;
    least = Math.min(least, place);
    most = Math.max(most, place);
  });
  const [low, high] = travelOf(own, turnsWhere(false), procedure.vectorLoop);
  return [least + low, most + high];
}

function extentsOfLoops(procedure: Loops, numberBytes: number, indices: Uint32Array): Extents {
  const extents: Extents = new Map();
  // Of the plain addresses of a cursor, only the first and the last count.
  const spans = procedure.cursors.map(() => [Infinity, -Infinity]);
  function touch(address: Address, bytes: number): void {
    const { cursor, offset, index } = address;
    if (index) {
      const [low, high] = rangeOf(address, procedure, indices);
      include(extents, procedure.cursors[cursor].region, low, high + bytes);
      return touch(index, POSITION_BYTES);
    }
    spans[cursor] = [
      Math.min(spans[cursor][0], offset),
      Math.max(spans[cursor][1], offset + bytes),
    ];
  }
  for (const instruction of procedure.body) {
    if (instruction.code === "broadcast") touch(instruction.address, numberBytes);
    if (instruction.code !== "load" && instruction.code !== "store") continue;
    for (const address of instruction.pieces) {
      if (address) touch(address, procedure.vectorBytes / instruction.pieces.length);
    }
  }
  spans.forEach(([first, end], cursor) => {
    const [low, high] = rangeOf({ cursor, offset: 0 }, procedure, indices);
    if (first < end) include(extents, procedure.cursors[cursor].region, low + first, high + end);
  });
  return extents;
}

function extentsOfCalls({ invocations }: Calls, callees: readonly Extents[]): Extents {
  const extents: Extents = new Map();
  for (const invocation of invocations) {
    for (const [own, [low, high]] of callees[invocation.callee]) {
      const { region, start, steps } = own === "input" || own === "output"
        ? invocation[own]
        : { region: own, start: 0, steps: [0] };
      const travel = steps[0] * (invocation.turns - 1);
      include(
        extents,
        region,
        start + low + Math.min(0, travel),
        start + high + Math.max(0, travel),
      );
    }
  }
  return extents;
}

/** The region of the tables, with only those of positions filled in. */
function positionsIn({ bytes, tables }: VectorCode, lists: Lists): Uint32Array {
  const lookups = tables.filter(({ table }) => table.source.kind === "lookup");
  const words = new Uint32Array(lookups.length > 0 ? bytes.tables / POSITION_BYTES : 0);
  for (const table of lookups) {
    writeTable(table, lists, words.subarray(table.start / POSITION_BYTES));
  }
  return words;
}

/** Refuses code that could touch a byte outside its regions. */
export function checkBounds(code: VectorCode, lists: Lists): void {
  const { precision, procedures, bytes } = code;
  const indices = positionsIn(code, lists);
  const all: Extents[] = [];
  for (const procedure of procedures) {
    all.push(
      procedure.kind === "loops"
        ? extentsOfLoops(procedure, bytesOf(precision), indices)
        : extentsOfCalls(procedure, all),
    );
  }
  for (const [region, [low, high]] of lastOf(all)) {
    if (low >= 0 && high <= bytes[region]) continue;
    throw new FftError(
      "backend-unavailable",
      `the compiler is at fault: its code would touch bytes ${low} to ${high} of the ${
        bytes[region]
      } of ${region}`,
    );
  }
}
