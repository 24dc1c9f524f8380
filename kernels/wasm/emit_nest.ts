/** One nest as one function: its loops, and the trace of its module on vectors. */

import { tabulate } from "../../core/integers.ts";
import type { Nest, Table } from "../lowering/stage.ts";
import type { Trace } from "../../plan/modules/trace.ts";
import { type Address, type Assembler, createAssembler, FROM, TABLES, TO } from "./assembler.ts";
import { type FunctionBody, VECTOR, VECTOR_BYTES } from "./encoder.ts";
import { layOut, type TableLayout } from "./tables.ts";
import { loadBundle, storeBundle, type Transfer } from "./transfer.ts";
import type { Bundle } from "./bundles.ts";
import type { VectorNest } from "./vectorize.ts";

/** What the functions of a module share. */
export interface Pools {
  /** The global that holds a constant in each lane, or two in turn. */
  readonly constant: (even: number, odd?: number) => number;
  /** Finds room for a table, and gives its offset in bytes. */
  readonly table: (layout: TableLayout, of: "floats" | "addresses") => number;
}

/** An address that moves with the loops. Data moves by the point; a table moves by the turn. */
interface Pointer {
  local: number;
  readonly steps: readonly number[];
  readonly byTurn: boolean;
}

const ADDRESS_BYTES = 4;

/** The function of a nest. */
export function emitNest(
  nest: Nest,
  job: VectorNest,
  trace: Trace,
  inPlace: boolean,
  pools: Pools,
): FunctionBody {
  const { vectors } = job;
  const { counts } = nest;
  const { lanes, points, active } = vectors;
  const bytes = VECTOR_BYTES / lanes as 4 | 8;
  const pointers = new Map<unknown, Pointer>();

  function pointerTo(key: unknown, local: number, steps: readonly number[], size: number): Pointer {
    const byTurn = local === TABLES;
    if (!pointers.has(key)) pointers.set(key, { local, steps: steps.map((s) => s * size), byTurn });
    return pointers.get(key)!;
  }

  function place(table: Table, of: "floats" | "addresses") {
    const layout = layOut(table, counts, vectors);
    const size = of === "floats" ? bytes : ADDRESS_BYTES;
    const start = pools.table(layout, of);
    const pointer = pointerTo(table, TABLES, layout.steps, size);
    const entry = (column: number, lane: number): Address => [
      pointer.local,
      start + size * (column * layout.spread + lane % layout.spread),
    ];
    return { ...layout, entry };
  }

  /**
   * An offset in an instruction cannot be negative, nor wrap around. So a pointer that runs
   * backwards starts from the lowest place that its bundles ever reach.
   */
  function transfers(
    bundles: readonly Bundle[],
    base: number,
    table: Table | undefined,
  ): Transfer[] {
    const indices = table && place(table, "addresses");
    return bundles.map((bundle) => {
      const { offset, steps, column } = bundle;
      const pointer = pointerTo(`${base} ${steps}`, base, steps, bytes);
      const back = steps.reduce(
        (total, step, l) =>
          total + Math.min(step, 0) * (counts[l] - (l === vectors.loop ? active : 1)),
        0,
      );
      if (back) origins.set(pointer, -back * bytes);
      let lookedUp: number | undefined;
      const addressOf = (lane: number): Address => {
        if (indices && (indices.spread > 1 || !lookedUp)) {
          lookedUp = code.displace(
            pointer.local,
            indices.entry(column, Math.floor(lane * points / lanes)),
          );
        }
        return [lookedUp ?? pointer.local, (offset + back + bundle.lanes[lane]) * bytes];
      };
      return { bundle, vectors, addressOf };
    });
  }

  const origins = new Map<Pointer, number>();
  const reads = transfers(job.reads, FROM, nest.reads.table);
  const writes = transfers(job.writes, inPlace ? FROM : TO, nest.writes.table);
  const tables = nest.tables.map((table) => ({ ...place(table, "floats"), width: table.width }));
  const lookups = (nest.reads.table ? reads.length : 0) + (nest.writes.table ? writes.length : 0);
  const code = createAssembler((counts.length + 1) * (pointers.size + 2) + lookups * lanes);
  for (const [pointer, origin] of origins) pointer.local = code.offset(pointer.local, origin);

  const coefficients = tables.flatMap(({ width, spread, entry }) => {
    const opcode = spread > 1 ? VECTOR.load[16] : VECTOR.loadSplat[bytes];
    return tabulate(width, (column) => () => code.load(opcode, entry(column, 0)));
  });

  function loops(loop: number): void {
    if (loop === counts.length) {
      return emitTrace(
        code,
        trace,
        bytes,
        vectors.packed,
        inPlace,
        reads,
        writes,
        coefficients,
        pools,
      );
    }
    const across = loop === vectors.loop;
    const count = counts[loop];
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
  loops(0);
  return code.body();
}

/**
 * The engine keeps instructions in the order given, so the order decides how many values spill.
 * The module's sums go in its own order. Loads and twiddle multiplications wait until their value
 * is needed, and each result is stored as soon as its sums are done.
 */
function emitTrace(
  code: Assembler,
  { operations, outputs }: Trace,
  bytes: 4 | 8,
  packed: boolean,
  inPlace: boolean,
  reads: readonly Transfer[],
  writes: readonly Transfer[],
  coefficients: readonly (() => number)[],
  pools: Pools,
): void {
  const readOf: Transfer[] = [];
  for (const read of reads) for (const port of read.bundle.ports) readOf[port] = read;
  const inputs: number[] = [];
  const swapped: number[] = [];
  const locals = new Int32Array(operations.length);

  function valueOf(step: number): number {
    const { code: kind, operands, value } = operations[step];
    if (kind === "constant") return code.global(pools.constant(value));
    if (locals[step]) return locals[step];
    if (kind === "coefficient") return locals[step] = coefficients[value]();
    if (kind === "input") {
      const read = readOf[value];
      if (!inputs[value]) {
        loadBundle(code, read).forEach((v, at) => inputs[read.bundle.ports[at]] = v);
      }
      return inputs[value];
    }
    // Data first: a constant or coefficient is then fetched right before its use.
    if (packed && operations[operands[0]].code === "coefficient") {
      const b = swapped[operands[1]] ??= code.shuffle(
        valueOf(operands[1]),
        valueOf(operands[1]),
        bytes,
        [1, 0, 3, 2],
      );
      const rest = operands.slice(2).map(valueOf);
      return locals[step] = code.operate(VECTOR[kind][bytes], [
        code.global(pools.constant(-1, 1)),
        b,
        ...rest,
      ]);
    }
    const values = operands.toReversed().map(valueOf).reverse();
    return locals[step] = code.operate(VECTOR[kind][bytes], values);
  }

  // For each step, the last sum that it waits for: the step itself if it is one.
  const ready: number[] = [];
  operations.forEach(({ operands }, step) => {
    const waits = operands.length === 0 || operations[operands[0]].code === "coefficient";
    ready.push(waits ? Math.max(0, ...operands.map((operand) => ready[operand])) : step);
  });
  const due = operations.map((): Transfer[] => []);
  for (const write of writes) {
    due[Math.max(...write.bundle.ports.map((port) => ready[outputs[port]]))].push(write);
  }
  due.forEach((stores, step) => {
    if (step && ready[step] === step) valueOf(step);
    for (const write of stores) {
      if (inPlace) operations.forEach(({ code }, step) => code === "input" && valueOf(step));
      storeBundle(code, write, write.bundle.ports.map((port) => valueOf(outputs[port])));
    }
  });
}
