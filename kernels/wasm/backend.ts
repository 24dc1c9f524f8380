import type { Precision } from "../../core/floats.ts";
import { SIMD_128 } from "../../core/machine.ts";
import type { Engine, Program } from "../backend/engine.ts";
import type { Routine } from "../lowering/stage.ts";
import { printCode } from "../vector/print.ts";
import { vectorize } from "../vector/vectorize.ts";
import { encodeModule } from "./encode.ts";
import { hasFusedMultiplyAdd, hasSimd, LARGEST_MEMORY, tooLarge } from "./host.ts";
import { arrange, wasmKernel } from "./kernel.ts";
import { wasmWorkspace } from "./workspace.ts";

/** Chrome's main thread compiles at most 8 MB at once. */
const LARGEST_BINARY = 8e6;

function build(routine: Routine, precision: Precision): Program {
  const fused = hasFusedMultiplyAdd();
  const code = vectorize(routine, { machine: { ...SIMD_128, fused }, precision });
  if (arrange(code).end + code.bytes.tables > LARGEST_MEMORY) throw tooLarge();
  const binary = encodeModule(code);
  if (binary.length > LARGEST_BINARY) throw tooLarge();
  return {
    kernel: () => wasmKernel(code, binary),
    workspace: () => wasmWorkspace(code, binary),
    codeBytes: () => binary.length,
    fused,
    listing: () => printCode(code),
    interprets: () => false,
  };
}

/** The WebAssembly back end. The package writes each module's bytes itself. */
export const wasm: Engine = Object.freeze({
  name: "wasm",
  title: "wasm (WebAssembly SIMD)",
  machine: SIMD_128,
  obstacle: () => hasSimd() ? undefined : "this host allows no WebAssembly SIMD",
  build,
});
