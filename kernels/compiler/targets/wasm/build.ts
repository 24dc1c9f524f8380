import type { VectorMachine } from "../../../../core/machine.ts";
import { arrange, LARGEST_MEMORY, tooLarge, type WasmProgram } from "../../../program/wasm.ts";
import { oneRowOf } from "../../passes/tile.ts";
import type { Setup } from "../../stages/setup.ts";
import type { Routine } from "../../stages/stage.ts";
import type { VectorCode } from "../../vector/code.ts";
import { vectorize } from "../../vector/vectorize.ts";
import { type Built, builtFrom, type Use } from "../common/built.ts";
import { encodeModule } from "./encode.ts";

/** The vector code of a routine for WebAssembly, and how many rows it must be run on. */
export function vectorizeForWasm(
  routine: Routine,
  setup: Setup<VectorMachine>,
  use: Use,
): { readonly vectorCode: VectorCode; readonly rows: number } {
  // A kernel copies its data in and out. Row by row, those copies stay in the cache too.
  const row = use === "kernel" && oneRowOf(routine) || routine;
  const vectorCode = vectorize(row, setup);
  if (arrange(vectorCode).end + vectorCode.bytes.tables > LARGEST_MEMORY) throw tooLarge();
  return { vectorCode, rows: routine.stages[0].from / row.stages[0].from };
}

/** The WebAssembly program of a routine. */
export function buildWasm(
  routine: Routine,
  setup: Setup<VectorMachine>,
  use: Use,
): Built<WasmProgram> {
  const { vectorCode, rows } = vectorizeForWasm(routine, setup, use);
  return builtFrom(vectorCode, setup.machine, { code: encodeModule({ run: vectorCode }), rows });
}
