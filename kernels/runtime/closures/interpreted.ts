/**
 * Runs a nest that has no codelet by interpreting its module's trace. Each operation is done for a
 * chunk of points at a time, which spreads the cost of interpreting it.
 */

import type { Floats } from "../../../core/floats.ts";
import { tabulate } from "../../../core/integers.ts";
import { withItem } from "../../../core/lists.ts";
import { displacement, forEachPoint } from "../../../core/loops.ts";
import { INTERPRETED_POINTS } from "../../../core/tuning.ts";
import type { Trace } from "../../../plan/modules/trace.ts";
import type { Affine } from "../../../plan/terms/piece.ts";
import { layOut } from "../../program/layout.ts";
import type { NestOf } from "../../program/nest.ts";
import { rowLengthOf, type Table } from "../../program/table.ts";
import type { Loading, Task } from "./codelet.ts";
import { innerLoop, loadTable } from "./loops.ts";

/** Some numbers, and where a nest finds one of them at each point. */
interface Column extends Affine {
  readonly values: Float64Array;
}

function columnsOf(table: Table, counts: readonly number[], loading: Loading): Column[] {
  const layout = layOut(table, counts);
  const values = loadTable(layout, loading);
  return tabulate(rowLengthOf(table), (offset) => ({ values, offset, steps: layout.steps }));
}

/** The task of a nest that has no lookups. */
export function interpreting(
  { operations, outputs }: Trace,
  { counts, reads, writes, tables, gain }: NestOf<unknown>,
  loading: Loading,
): Task {
  const coefficients = tables.flatMap((table) => columnsOf(table, counts, loading));
  const chunks = operations.map(() => new Float64Array(INTERPRETED_POINTS));
  const inner = innerLoop(counts);

  return (x, from, y, to) =>
    forEachPoint(withItem(counts, inner, Math.ceil(counts[inner] / INTERPRETED_POINTS)), (turn) => {
      const point = withItem(turn, inner, turn[inner] * INTERPRETED_POINTS);
      const count = Math.min(INTERPRETED_POINTS, counts[inner] - point[inner]);
      const load = (
        chunk: Float64Array,
        data: Floats,
        start: number,
        { offset, steps }: Affine,
        factor = 1,
      ): void => {
        const first = start + offset + displacement(steps, point);
        for (let i = 0; i < count; i++) chunk[i] = factor * data[first + i * steps[inner]];
      };
      operations.forEach(({ code, operands, value }, step) => {
        const [c, a, b] = [chunks[step], chunks[operands[0]], chunks[operands[1]]];
        switch (code) {
          case "input":
            return load(c, x, from, reads.at[value], gain);
          case "coefficient":
            return load(c, coefficients[value].values, 0, coefficients[value]);
          case "constant":
            return c.fill(value);
          case "negate":
            for (let i = 0; i < count; i++) c[i] = -a[i];
            return;
          case "add":
            for (let i = 0; i < count; i++) c[i] = a[i] + b[i];
            return;
          case "subtract":
            for (let i = 0; i < count; i++) c[i] = a[i] - b[i];
            return;
          case "multiply":
            for (let i = 0; i < count; i++) c[i] = a[i] * b[i];
            return;
          default:
            throw new Error(`the compiler is at fault: ${code} is not interpreted`);
        }
      });
      writes.at.forEach(({ offset, steps }, port) => {
        const [first, chunk] = [to + offset + displacement(steps, point), chunks[outputs[port]]];
        for (let i = 0; i < count; i++) y[first + i * steps[inner]] = chunk[i];
      });
    });
}
