/** A routine, and all that it calls, as one WebAssembly module that can run at any address. */

import { ARRAYS, type Precision } from "../../core/floats.ts";
import { CACHE } from "../../plan/planner/cost_model.ts";
import { assignBuffers, OUTPUT, SCRATCH } from "../buffers.ts";
import { type Call, type Routine, routinesOf } from "../lowering/stage.ts";
import { traceOf } from "../traces.ts";
import {
  type Address,
  type Assembler,
  createAssembler,
  FROM,
  TABLES,
  TO,
  WORK,
} from "./assembler.ts";
import { emitNest, type Pools } from "./emit_nest.ts";
import { encodeModule, type FunctionBody, PAGE_BYTES, VECTOR_BYTES } from "./encoder.ts";
import { vectorize } from "./vectorize.ts";

/** A module, and what it needs in memory. Its export is `run(from, to, tables, work)`. */
export interface Emitted {
  readonly binary: Uint8Array<ArrayBuffer>;
  /** The bytes of the four regions. It writes only `output` and `work`. */
  readonly bytes: Readonly<Record<"input" | "output" | "tables" | "work", number>>;
  /** The region that may lie over the input, if the input need not be kept, to save memory. */
  readonly overlay: "output" | "work" | undefined;
  /** Works out the tables, into zeroed memory. */
  readonly writeTables: (buffer: ArrayBufferLike, at: number) => void;
}

/** Buffers that lie a multiple of 4 KiB apart compete for the same cache sets; this parts them. */
const PADDING = 21 * CACHE.line;

/** The room that a buffer of some bytes takes. */
export function padded(bytes: number): number {
  return bytes && Math.ceil(bytes / CACHE.line) * CACHE.line + PADDING;
}

/** Emits a routine. `fused` allows relaxed SIMD's multiply-add. */
export function emit(main: Routine, precision: Precision, fused: boolean): Emitted {
  const Floats = ARRAYS[precision];
  const size = Floats.BYTES_PER_ELEMENT;
  const lanes = VECTOR_BYTES / size;
  const functions: FunctionBody[] = [];
  const indexOf = new Map<object, number>();
  const constants = new Map<number | string, number>();
  const splats: number[][] = [];
  const vectorBytes = new Uint8Array(VECTOR_BYTES);
  const vector = new Floats(vectorBytes.buffer);
  const writers: Emitted["writeTables"][] = [];
  let [tables, work] = [0, 0];
  let overlay: Emitted["overlay"];

  const pools: Pools = {
    constant(value): number {
      if (!constants.has(value)) {
        for (let lane = 0; lane < lanes; lane++) {
          vector[lane] = value === "alternating" ? lane % 2 * 2 - 1 : value;
        }
        constants.set(value, splats.push([...vectorBytes]) - 1);
      }
      return constants.get(value)!;
    },
    table({ length, write }, of): number {
      const [start, Numbers, factor] = of === "floats"
        ? [tables, Floats, 1]
        : [tables, Uint32Array, size];
      writers.push((buffer, at) => write(new Numbers(buffer, at + start, length), factor));
      tables += Math.ceil(length * Numbers.BYTES_PER_ELEMENT / CACHE.line) * CACHE.line;
      return start;
    },
  };

  function emitCall(code: Assembler, call: Call, loop: number, from: Address, to: Address): void {
    if (loop === call.counts.length) {
      const at = (
        [pointer, start]: Address,
        { offset }: Call["to"],
      ): Address => [pointer, start + offset * size];
      return code.call(indexOf.get(call.callee)!, [at(from, call.from), at(to, call.to), [
        TABLES,
        0,
      ], [WORK, 0]]);
    }
    code.loop(call.counts[loop], (turn) => {
      const next = ([pointer, start]: Address, { steps }: Call["to"]): Address => [
        code.advance(pointer, turn, steps[loop] * size),
        start,
      ];
      emitCall(code, call, loop + 1, next(from, call.from), next(to, call.to));
    });
  }

  for (const routine of routinesOf(main)) {
    const { stages } = routine;
    const vectorized = vectorize(routine, lanes);
    const { targets, sizes } = assignBuffers(routine, (index) => vectorized[index].inPlace);
    const buffers = sizes.map((numbers, buffer): Address =>
      buffer === OUTPUT
        ? [TO, 0]
        : [WORK, (work += padded(numbers * size)) - padded(numbers * size)]
    );
    const loops = stages.flatMap(({ parts }) =>
      parts.flatMap((part) => part.kind === "call" ? part.counts : [])
    );
    const code = createAssembler(3 * loops.length);
    stages.forEach((stage, index) => {
      const [from, to] = [
        index ? buffers[targets[index - 1]] : [FROM, 0] as const,
        buffers[targets[index]],
      ];
      for (const part of stage.parts) {
        if (part.kind === "call") {
          emitCall(code, part, 0, from, to);
          continue;
        }
        const job = vectorized[index].nests.get(part)!;
        const module = job.vectors.packed ? part.packed! : part.module;
        functions.push(emitNest(part, job, traceOf(module, fused), from === to, pools));
        code.call(functions.length - 1, [from, to, [TABLES, 0], [WORK, 0]]);
      }
    });
    indexOf.set(routine, functions.push(code.body()) - 1);
    // Only the first stage reads the input, so whichever region it leaves alone may lie over it.
    const calls = stages[0].parts.some(({ kind }) => kind === "call");
    overlay = targets[0] >= SCRATCH ? "output" : calls ? undefined : "work";
  }

  const bytes = {
    input: main.stages[0].from * size,
    output: main.stages.at(-1)!.to * size,
    tables,
    work,
  };
  return {
    binary: encodeModule(
      functions,
      splats,
      Math.ceil(Math.max(...Object.values(bytes)) / PAGE_BYTES),
    ),
    bytes,
    overlay,
    writeTables: (buffer, at) => writers.forEach((write) => write(buffer, at)),
  };
}
