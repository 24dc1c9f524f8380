import type { VectorMachine } from "../../../../core/machine.ts";
import { arrange, LARGEST_MEMORY, tooLarge, type WasmProgram } from "../../../program/wasm.ts";
import { oneRowOf } from "../../passes/tile.ts";
import type { Job } from "../../stages/job.ts";
import type { Routine } from "../../stages/stage.ts";
import { vectorize } from "../../vector/vectorize.ts";
import { type Built, builtFrom, type Use } from "../common/built.ts";
import { encodeModule } from "./encode.ts";

/** Chrome's main thread compiles at most 8 MB at once. */
const LARGEST_BINARY = 8e6;

/** The WebAssembly program of a routine. */
export function buildWasm(routine: Routine, job: Job<VectorMachine>, use: Use): Built<WasmProgram> {
  // A kernel copies its data in and out. Row by row, those copies stay in the cache too.
  const row = use === "kernel" && oneRowOf(routine) || routine;
  const vectorCode = vectorize(row, job);
  if (arrange(vectorCode).end + vectorCode.bytes.tables > LARGEST_MEMORY) throw tooLarge();
  const code = encodeModule(vectorCode);
  if (code.length > LARGEST_BINARY) throw tooLarge();
  const rows = routine.stages[0].from / row.stages[0].from;
  return builtFrom(vectorCode, job.machine, { code, rows });
}
