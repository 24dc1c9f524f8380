/** One nest as the loops of JavaScript. They count with i0, i1 and so on. */

import { remembered } from "../../../../core/cache.ts";
import { tabulate } from "../../../../core/integers.ts";
import { MOST_WRITTEN_OUT } from "../../../../core/tuning.ts";
import type { Module } from "../../../../plan/modules/arithmetic.ts";
import type { Trace } from "../../../../plan/modules/trace.ts";
import type { Affine } from "../../../../plan/terms/piece.ts";
import { type Layout, layOut } from "../../../program/layout.ts";
import { columnOf, type Ports } from "../../../program/nest.ts";
import { rowLengthOf, type Table } from "../../../program/table.ts";
import { moduleOf } from "../../stages/butterflies.ts";
import type { Setup } from "../../stages/setup.ts";
import type { Nest } from "../../stages/stage.ts";
import { bare, block, type Lines, statementsOf } from "./statements.ts";

/** Where one side of a stage lies: the name of an array, and an expression for its start there. */
export interface Place {
  readonly array: string;
  readonly start: string;
}

/** The places of both sides. */
export type Places = Readonly<Record<"reads" | "writes", Place>>;

/** Some terms added up, without those that are 0. */
function total(...terms: (string | number)[]): string {
  return terms.filter((term) => `${term}` !== "0").join(" + ").replaceAll("+ -", "- ") || "0";
}

/** What the loops add to a start: `from + 8 * i0 + 2 * i1`. */
function moved(start: string, steps: readonly number[]): string {
  return total(start, ...steps.map((step, loop) => step && `${step} * i${loop}`));
}

function inLoops(counts: readonly number[], body: Lines): Lines {
  return counts.reduceRight(
    (inner, count, loop) => block(`for (let i${loop} = 0; i${loop} < ${count}; i${loop}++)`, inner),
    body,
  );
}

/** A nest that calls a function on the array and the start of each side. */
export function callingLoops(
  { counts, reads, writes }: Nest,
  places: Places,
  callee: string,
): Lines {
  const side = ({ array, start }: Place, { offset, steps }: Affine): string =>
    `${array}, ${moved(total(start, offset), steps)}`;
  const sides = [side(places.reads, reads.at[0]), side(places.writes, writes.at[0])];
  return inLoops(counts, [`${callee}(${sides.join(", ")});`]);
}

/** Each takes some data that the code needs, and gives the name by which the code will find it. */
export interface Names {
  readonly ofTable: (layout: Layout) => string;
  readonly ofMatrix: (module: Module) => string;
}

/** The statements that load a module's inputs and work on them, and an expression for each output. */
type Work = [statements: Lines, results: Lines];

/** A module with a statement for each of its steps. */
function writtenOut(trace: Trace, sources: Lines, coefficients: Lines): Work {
  const inputs = sources.map((_, port) => `z${port}`);
  const loads = sources.map((source, port) => `const ${inputs[port]} = ${source};`);
  const [statements, results] = statementsOf(trace, inputs, coefficients);
  return [[...loads, ...statements], results];
}

/** A module as a product with its matrix, which the runtime's `sparseMatrix` works out in loops. */
function multiplied(matrix: string, sources: Lines, outputs: number): Work {
  const statements = [
    `const { inputs, multiply } = ${matrix};`,
    ...sources.map((source, port) => `inputs[${port}] = ${source};`),
    "const outputs = multiply();",
  ];
  return [statements, tabulate(outputs, (port) => `outputs[${port}]`)];
}

/**
 * A nest that applies a module. Each point does all its loads before its first store, so that it can
 * work in place.
 */
export function moduleLoops(
  nest: Nest,
  places: Places,
  names: Names,
  { traceOf }: Setup,
): Lines {
  const { counts, tables, gain } = nest;
  // Ports that move alike share a cursor, and lie at constant distances from it.
  const cursors = new Map<string, string>();
  const cursorAt = (start: string, steps: readonly number[]): string =>
    remembered(cursors, moved(start, steps), () => `p${cursors.size}`);

  function rowOf(table: Table): Lines {
    const layout = layOut(table, counts);
    const [name, cursor] = [names.ofTable(layout), cursorAt("0", layout.steps)];
    return tabulate(rowLengthOf(table), (column) => `${name}[${total(cursor, column)}]`);
  }

  function elementsOf(ports: Ports, { array, start }: Place): Lines {
    const lookups = ports.table ? rowOf(ports.table) : ["0"];
    return ports.at.map(({ offset, steps }, port) =>
      `${array}[${total(cursorAt(start, steps), offset, lookups[columnOf(ports, port)])}]`
    );
  }

  const [sources, targets] = [
    elementsOf(nest.reads, places.reads).map((x) => gain === 1 ? x : `${gain} * ${x}`),
    elementsOf(nest.writes, places.writes),
  ];
  const module = moduleOf(nest);
  const trace = traceOf(module, false);
  const [statements, results] = tables.length === 0 && trace.operations.length > MOST_WRITTEN_OUT
    ? multiplied(names.ofMatrix(module), sources, targets.length)
    : writtenOut(trace, sources, tables.flatMap(rowOf));
  return inLoops(counts, [
    ...[...cursors].map(([position, name]) => `const ${name} = ${position};`),
    ...statements,
    ...targets.map((target, port) => `${target} = ${bare(results[port])};`),
  ]);
}
