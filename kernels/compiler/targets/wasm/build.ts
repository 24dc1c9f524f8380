import { bytesOf } from "../../../../core/floats.ts";
import type { VectorMachine } from "../../../../core/machine.ts";
import { arrange, LARGEST_MEMORY, tooLarge, type WasmProgram } from "../../../program/wasm.ts";
import type { Setup } from "../../stages/setup.ts";
import type { Routine } from "../../stages/stage.ts";
import { vectorize } from "../../vector/vectorize.ts";
import { type Built, builtFrom, type Use } from "../common/built.ts";
import { encodeModule, type WasmCode } from "./encode.ts";
import { inSections, tileLoopsAt, withOneTileAt } from "./tilewise.ts";

/** The code of a kernel, which copies its data a tile at a time where that pays. */
function kernelCode(routine: Routine, setup: Setup<VectorMachine>): WasmCode {
  const input = tileLoopsAt(routine, "reads", bytesOf(setup.precision));
  const output = tileLoopsAt(routine, "writes", bytesOf(setup.precision));
  const onTiles = withOneTileAt(withOneTileAt(routine, "reads", input), "writes", output);
  const whole = vectorize(onTiles, setup);
  if (input.length === 0 && output.length === 0) return whole;
  const byTile = { reads: input.length > 0, writes: output.length > 0 };
  const { vectorCode, turns } = inSections(whole, byTile);
  return { ...vectorCode, tilewise: { input, output, turns } };
}

/** The vector code of a routine for WebAssembly. */
export function vectorizeForWasm(
  routine: Routine,
  setup: Setup<VectorMachine>,
  use: Use,
): WasmCode {
  const code = use === "kernel" ? kernelCode(routine, setup) : vectorize(routine, setup);
  if (arrange(code).end + code.bytes.tables > LARGEST_MEMORY) throw tooLarge();
  return code;
}

/** The WebAssembly program of a routine. */
export function buildWasm(
  routine: Routine,
  setup: Setup<VectorMachine>,
  use: Use,
): Built<WasmProgram> {
  const code = vectorizeForWasm(routine, setup, use);
  return builtFrom(code, setup.machine, {
    code: encodeModule({ run: code }),
    tilewise: code.tilewise,
  });
}
