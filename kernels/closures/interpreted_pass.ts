/**
 * Runs any nest by interpreting its module's trace. Each operation is done for a chunk of points at
 * a time, which spreads the cost of interpreting it.
 */

import type { Floats } from "../../core/floats.ts";
import { tabulate } from "../../core/integers.ts";
import { displacement, forEachPoint } from "../../core/loops.ts";
import type { Affine } from "../../plan/piece.ts";
import { columnOf, type Nest } from "../lowering/stage.ts";
import { traceOf } from "../traces.ts";
import { innerLoop, type Runner, type Tabulated } from "./runner.ts";

const CHUNK = 64;

/** A chunk of values for each operation. Calls never overlap, so all nests share it. */
let registers = new Float64Array(0);

/** The runner of a nest, given its coefficients and the index tables of its two sides. */
export function interpretedPass(
  { counts, reads, writes, module }: Nest,
  tables: readonly Tabulated[],
  indexTables: readonly (Tabulated | undefined)[],
): Runner {
  const { operations, outputs } = traceOf(module, false);
  if (registers.length < CHUNK * operations.length) {
    registers = new Float64Array(CHUNK * operations.length);
  }
  const inner = innerLoop(counts);
  const outer = counts.with(inner, Math.ceil(counts[inner] / CHUNK));
  const [sources, targets] = [reads, writes].map((ports, side) => {
    const indices = indexTables[side];
    return ports.at.map((at, port): Place => ({ ...at, indices, column: columnOf(ports, port) }));
  });
  const coefficients = tables.flatMap((table) =>
    tabulate(table.width, (offset) => ({ ...table, offset, column: 0 }))
  );

  return (x, from, y, to) =>
    forEachPoint(outer, (turn) => {
      const point = turn.with(inner, turn[inner] * CHUNK);
      const count = Math.min(CHUNK, counts[inner] - point[inner]);
      const r = registers;
      for (let step = 0; step < operations.length; step++) {
        const { code, operands, value } = operations[step];
        const [c, a, b] = [step * CHUNK, operands[0] * CHUNK | 0, operands[1] * CHUNK | 0];
        if (code === "add") { for (let i = 0; i < count; i++) r[c + i] = r[a + i] + r[b + i]; }
        else if (code === "subtract") {
          for (let i = 0; i < count; i++) r[c + i] = r[a + i] - r[b + i];
        } else if (code === "multiply") {
          for (let i = 0; i < count; i++) r[c + i] = r[a + i] * r[b + i];
        } else if (code === "negate") { for (let i = 0; i < count; i++) r[c + i] = -r[a + i]; }
        else if (code === "constant") r.fill(value, c, c + count);
        else if (code === "input") move(x, from, sources[value], point, inner, c, count, true);
        else move(coefficients[value].values, 0, coefficients[value], point, inner, c, count, true);
      }
      for (let port = 0; port < outputs.length; port++) {
        move(y, to, targets[port], point, inner, outputs[port] * CHUNK, count, false);
      }
    });
}

/** A port, and the column of an index table that adds to it. */
interface Place extends Affine {
  readonly indices?: Tabulated;
  readonly column: number;
}

/** Loads a chunk into the registers from `register` on, or stores it. */
function move(
  data: Floats,
  start: number,
  { offset, steps, indices, column }: Place,
  point: readonly number[],
  inner: number,
  register: number,
  count: number,
  load: boolean,
): void {
  const r = registers;
  const [first, step] = [start + offset + displacement(steps, point), steps[inner]];
  const row = indices ? column + displacement(indices.steps, point) : 0;
  for (let i = 0; i < count; i++) {
    const at = first + i * step +
      (indices ? indices.values[row + i * indices.steps[inner]] | 0 : 0);
    if (load) r[register + i] = data[at];
    else data[at] = r[register + i];
  }
}
