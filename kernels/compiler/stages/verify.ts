/**
 * What makes stages valid. Every pass may count on it, and must leave it true. The tests and the
 * fuzzers check it after each pass.
 *
 * 1. Each stage takes as many numbers as the one before it gives.
 * 2. Each loop runs at least once, and each port and each index of a table has one step for each loop.
 * 3. A module has a port for each input and each output, and a number in a table for each coefficient.
 *    Maps have no table and no gain.
 * 4. Each read lies inside the stage's input, and only a nest that says so reads a number twice.
 * 5. The nests of a stage together write each number of its output exactly once.
 *
 * Between the stages of a tiled routine, the last two hold for each tile by itself.
 */

import { product, sum } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import { displacement, forEachPoint } from "../../../core/loops.ts";
import { NUMBERS } from "../../../plan/modules/arithmetic.ts";
import type { Lists } from "../../../plan/recipes/recipe.ts";
import { layOut, writeTable } from "../../program/layout.ts";
import { columnOf, type Side } from "../../program/nest.ts";
import { indicesIn, rowLengthOf } from "../../program/table.ts";
import { moduleOf } from "./butterflies.ts";
import {
  appliesModule,
  calleesOf,
  type Nest,
  readsTwice,
  type Routine,
  type Stage,
} from "./stage.ts";

/** In a larger buffer the writes are only counted, as going through them would take too long. */
const MOST_VISITED = 2 ** 18;

function check(holds: boolean, rule: string): void {
  if (!holds) throw new Error(`the compiler is at fault: ${rule}`);
}

function checkShape(nest: Nest): void {
  const { counts, reads, writes, tables } = nest;
  check(counts.every((count) => Number.isInteger(count) && count > 0), "a loop must have turns");
  const allTables = [...tables, ...[reads, writes].flatMap(({ table }) => table ?? [])];
  const moving = [
    ...reads.at,
    ...writes.at,
    ...allTables.flatMap(({ source }) => indicesIn(source)),
  ];
  check(moving.every(({ steps }) => steps.length === counts.length), "each loop must have a step");
  const isPlain = allTables.length === 0 && nest.gain === 1;
  check(nest.body.kind !== "maps" || isPlain, "nothing may fold into maps");
  if (!appliesModule(nest)) return;
  const { inputs, coefficients, apply } = moduleOf(nest);
  const outputs = apply(NUMBERS, Array(inputs).fill(0), Array(coefficients).fill(0)).length;
  check(reads.at.length === inputs && writes.at.length === outputs, "ports must fit the module");
  check(sum(tables.map(rowLengthOf)) === coefficients, "tables must fit the module");
}

/** The consecutive numbers that each port on one side stands for. */
function runOf({ body }: Nest, side: Side): number {
  if (body.kind === "reversal") return body.n * body.run;
  if (body.kind === "sums") {
    return body.run * (side === "reads" ? body.columns : body.starts.length);
  }
  if (body.kind !== "call") return 1;
  return side === "reads" ? body.routine.stages[0].from : lastOf(body.routine.stages).to;
}

/** How often some nests touch each number of a buffer. */
function touches(nests: readonly Nest[], side: Side, size: number, lists: Lists): Uint32Array {
  const times = new Uint32Array(size);
  for (const nest of nests) {
    const [ports, run] = [nest[side], runOf(nest, side)];
    const layout = ports.table && layOut(ports.table, nest.counts);
    const lookups = new Int32Array(layout?.length ?? 1);
    if (layout) writeTable(layout, lists, lookups);
    forEachPoint(nest.counts, (point) => {
      const row = displacement(layout?.steps ?? [], point);
      ports.at.forEach(({ offset, steps }, port) => {
        const first = offset + displacement(steps, point) + lookups[row + columnOf(ports, port)];
        check(
          Number.isInteger(first) && first >= 0 && first + run <= size,
          `${side} must stay inside`,
        );
        for (let at = first; at < first + run; at++) times[at]++;
      });
    });
  }
  return times;
}

function checkRoutine({ stages, tiles }: Omit<Routine, "work">, lists: Lists): void {
  const inFirstTile = (nest: Nest): Nest => ({
    ...nest,
    counts: nest.counts.map((count, loop) => loop < tiles.length ? 1 : count),
  });
  stages.forEach(({ from, to, nests }, index) => {
    check(index === 0 || from === stages[index - 1].to, "a stage must take what the last gives");
    nests.forEach(checkShape);
    const readers = index === 0 ? nests : nests.map(inFirstTile);
    const writers = index === stages.length - 1 ? nests : nests.map(inFirstTile);
    const written = writers.map((nest) =>
      product(nest.counts) * nest.writes.at.length * runOf(nest, "writes")
    );
    check(sum(written) === to, "a stage must write as many numbers as it gives");
    if (Math.max(from, to) > MOST_VISITED) return;
    const reads = touches(readers, "reads", from, lists);
    check(nests.some(readsTwice) || reads.every((count) => count <= 1), "no read may be repeated");
    const times = touches(writers, "writes", to, lists);
    check(times.every((count) => count === 1), "each number must be written once");
  });
}

/** Throws unless some stages are valid, and the tiled routines among those that they call. */
export function verify(stages: readonly Stage[], lists: Lists): void {
  checkRoutine({ stages, tiles: [] }, lists);
  for (const callee of calleesOf(stages)) if (callee.tiles.length > 0) checkRoutine(callee, lists);
}
