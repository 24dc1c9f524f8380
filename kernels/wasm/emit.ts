/** A routine, and all that it calls, as one WebAssembly module that can run at any address. */

import { ARRAYS, type Precision } from "../../core/floats.ts";
import { CACHE_LINE, VECTOR_BYTES } from "../../core/machine.ts";
import { assignBuffers, OUTPUT, SCRATCH } from "../buffers.ts";
import { type Call, type Routine, routinesOf } from "../lowering/stage.ts";
import { type Address, type Assembler, createAssembler, FROM, TO, WORK } from "./assembler.ts";
import { emitNest } from "./emit_nest.ts";
import { encodeModule, type FunctionBody, PAGE_BYTES } from "./encoder.ts";
import { aligned, createPools, type Pools } from "./pools.ts";
import { vectorize } from "./vectorize.ts";

/** A module, and what it needs in memory. Its export is `run(from, to, tables, work)`. */
export interface Emitted {
  readonly binary: Uint8Array<ArrayBuffer>;
  /** The bytes of the four regions. It writes only `output` and `work`. */
  readonly bytes: Readonly<Record<"input" | "output" | "tables" | "work", number>>;
  /** The region that may lie over the input, if the input need not be kept, to save memory. */
  readonly overlay: "output" | "work" | undefined;
  readonly writeTables: Pools["writeTables"];
}

/** Buffers that lie a multiple of 4 KiB apart compete for the same cache sets; this parts them. */
const PADDING = 21 * CACHE_LINE;

/** The room that a buffer of some bytes takes. */
export function padded(bytes: number): number {
  return bytes && aligned(bytes) + PADDING;
}

/** The loops around a call of a function, on numbers of `size` bytes. */
function emitCall(
  code: Assembler,
  call: Call,
  callee: number,
  size: number,
  buffers: readonly Address[],
): void {
  const sides = [...call.reads.at, ...call.writes.at];
  function loops(loop: number, addresses: readonly Address[]): void {
    if (loop === call.counts.length) return code.call(callee, addresses);
    code.loop(call.counts[loop], (turn) => {
      const moved = addresses.map(([pointer, start], side): Address => [
        code.advance(pointer, turn, sides[side].steps[loop] * size),
        start,
      ]);
      loops(loop + 1, moved);
    });
  }
  loops(0, buffers.map(([pointer, start], side) => [pointer, start + sides[side].offset * size]));
}

/** Emits a routine. `fused` allows relaxed SIMD's multiply-add. */
export function emit(main: Routine, precision: Precision, fused: boolean): Emitted {
  const size = ARRAYS[precision].BYTES_PER_ELEMENT;
  const pools = createPools(precision);
  const functions: FunctionBody[] = [];
  const functionOf = new Map<object, number>();
  let work = 0;
  let overlay: Emitted["overlay"];

  function scratch(numbers: number): Address {
    const start = work;
    work += padded(numbers * size);
    return [WORK, start];
  }

  for (const routine of routinesOf(main)) {
    const { stages } = routine;
    const vectorized = vectorize(routine, VECTOR_BYTES / size);
    const { targets, sizes } = assignBuffers(routine, (index) => vectorized[index].inPlace);
    const buffers = sizes.map((numbers, at): Address => at === OUTPUT ? [TO, 0] : scratch(numbers));
    const code = createAssembler();
    let from: Address = [FROM, 0];
    stages.forEach(({ parts }, index) => {
      const to = buffers[targets[index]];
      // The parts of a stage do not depend on one another, so any order will do.
      for (const part of parts) {
        if (part.kind === "call") {
          emitCall(code, part, functionOf.get(part.callee)!, size, [from, to]);
        }
      }
      for (const job of vectorized[index].nests) {
        functions.push(emitNest(job, fused, from === to, pools));
        code.call(functions.length - 1, [from, to]);
      }
      from = to;
    });
    functionOf.set(routine, functions.push(code.body()) - 1);
    // Only the first stage reads the input, so whichever region it leaves alone may lie over it.
    const callsFirst = stages[0].parts.some(({ kind }) => kind === "call");
    overlay = targets[0] >= SCRATCH ? "output" : callsFirst ? undefined : "work";
  }

  const bytes = {
    input: main.stages[0].from * size,
    output: main.stages.at(-1)!.to * size,
    tables: pools.tableBytes(),
    work,
  };
  const pages = Math.ceil(Math.max(...Object.values(bytes)) / PAGE_BYTES);
  const binary = encodeModule(functions, pools.globals, pages);
  return { binary, bytes, overlay, writeTables: pools.writeTables };
}
