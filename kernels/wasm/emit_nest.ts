/** One nest as one function: its loops, and the pointers that they move. */

import { remembered } from "../../core/cache.ts";
import { sum, tabulate } from "../../core/integers.ts";
import { VECTOR_BYTES } from "../../core/machine.ts";
import type { Table } from "../lowering/stage.ts";
import { layOut } from "../tables.ts";
import { traceOf } from "../traces.ts";
import { type Address, createAssembler, FROM, TABLES, TO } from "./assembler.ts";
import type { Bundle } from "./bundles.ts";
import type { FunctionBody } from "./encoder.ts";
import * as OP from "./opcodes.ts";
import type { Pools } from "./pools.ts";
import { emitTrace } from "./schedule.ts";
import { type Transfer, transferOf } from "./transfer.ts";
import type { VectorNest } from "./vectorize.ts";

/** An address that moves with the loops, in bytes. Data moves by the point, a table by the turn. */
interface Pointer {
  local: number;
  readonly start: number;
  readonly steps: readonly number[];
  readonly byTurn: boolean;
}

/** The address of each column of a table, for each point of the current vector. */
type Entries = (column: number, point: number) => Address;

const ADDRESS_BYTES = 4;

/** The function of a nest. In place, it writes through the pointers that it reads through. */
export function emitNest(
  job: VectorNest,
  fused: boolean,
  inPlace: boolean,
  pools: Pools,
): FunctionBody {
  const { nest, vectors } = job;
  const { counts } = nest;
  const { lanes, points, active } = vectors;
  const laneBytes = VECTOR_BYTES / lanes;
  const code = createAssembler();
  const pointers = new Map<unknown, Pointer>();

  function place(table: Table, ofIndices = false): [perPoint: boolean, Entries] {
    const layout = layOut(table, counts, vectors.loop, points);
    const { spread } = layout;
    const size = ofIndices ? ADDRESS_BYTES : laneBytes;
    const steps = layout.steps.map((step) => step * size);
    const pointer = { local: TABLES, start: pools.table(layout, ofIndices), steps, byTurn: true };
    pointers.set(table, pointer);
    return [
      spread > 1,
      (column, point) => [pointer.local, size * (column * spread + point % spread)],
    ];
  }

  /** An offset in an instruction is never negative, so a pointer that runs backwards starts high. */
  function dataPointer(base: number, steps: readonly number[]): Pointer {
    return remembered(pointers, `${base} ${steps}`, () => {
      const reaches = steps.map((step, loop) =>
        Math.max(-step, 0) * (counts[loop] - (loop === vectors.loop ? active : 1))
      );
      return {
        local: base,
        start: sum(reaches) * laneBytes,
        steps: steps.map((step) => step * laneBytes),
        byTurn: false,
      };
    });
  }

  function transfers(bundles: readonly Bundle[], base: number, table?: Table): Transfer[] {
    const [perPoint, indexAt] = table ? place(table, true) : [];
    return bundles.map((bundle) => {
      const pointer = dataPointer(base, bundle.steps);
      let lookedUp: number | undefined;
      const addressOf = (lane: number): Address => {
        if (indexAt && (perPoint || !lookedUp)) {
          lookedUp = code.displace(
            pointer.local,
            indexAt(bundle.column, Math.floor(lane * points / lanes)),
          );
        }
        return [
          lookedUp ?? pointer.local,
          (bundle.offset + bundle.lanes[lane]) * laneBytes - pointer.start,
        ];
      };
      return transferOf(code, bundle, lanes, addressOf);
    });
  }

  const reads = transfers(job.reads, FROM, nest.reads.table);
  const writes = transfers(job.writes, inPlace ? FROM : TO, nest.writes.table);
  const coefficients = nest.tables.flatMap((table) => {
    const [perPoint, entry] = place(table);
    const opcode = perPoint ? OP.LOAD : OP.LOAD_SPLAT[laneBytes];
    return tabulate(table.width, (column) => () => code.load(opcode, entry(column, 0)));
  });

  function loops(loop: number): void {
    if (loop === counts.length) {
      const trace = traceOf(vectors.packed ? nest.packed! : nest.module, fused);
      const { constant } = pools;
      return emitTrace(code, trace, laneBytes, reads, writes, coefficients, constant, inPlace);
    }
    const [count, across] = [counts[loop], loop === vectors.loop];
    const turns = across ? Math.ceil(count / points) : count;
    code.loop(turns, (turn) => {
      const overlaps = across && count % active !== 0;
      const point = overlaps ? code.clamp(turn, points, count - points) : turn;
      for (const pointer of pointers.values()) {
        const { local, steps, byTurn } = pointer;
        const step = turns === 1 ? 0 : steps[loop] * (across && !overlaps && !byTurn ? points : 1);
        pointer.local = code.advance(local, byTurn ? turn : point, step);
      }
      loops(loop + 1);
    });
  }

  for (const pointer of pointers.values()) {
    pointer.local = code.offset(pointer.local, pointer.start);
  }
  loops(0);
  return code.body();
}
