import { once } from "../../core/cache.ts";
import { SIMD_128 } from "../../core/machine.ts";
import { buildWasm } from "../compiler/targets/wasm/build.ts";
import { type Probed, probeModule } from "../compiler/targets/wasm/probe.ts";
import type { WasmProgram } from "../program/wasm.ts";
import { compileModule, instantiate } from "../runtime/wasm/host.ts";
import { loadWasm } from "../runtime/wasm/kernel.ts";
import { wasmWorkspace } from "../runtime/wasm/workspace.ts";
import type { BackEnd } from "./back_end.ts";

/**
 * An operation of the host's on some numbers, or nothing if it has no such thing. Only running it
 * tells: a policy may allow validation and still refuse to compile.
 */
function tryOut(operation: Probed, ...operands: number[]): number | undefined {
  try {
    const module = compileModule(probeModule(operation, operands.length));
    return instantiate<(...operands: number[]) => number>(module).run(...operands);
  } catch {
    return undefined;
  }
}

/** Whether WebAssembly SIMD works here. It is probed once, so a process keeps its back end. */
const hasSimd = once(() => tryOut("add", 1, 2) === 3);

/**
 * Whether relaxed SIMD's multiply-add is there, and rounds once, which it need not: only then is
 * (1 + ε)(1 - ε) - 1 not 0.
 */
const hasFusedMultiplyAdd = once(() => {
  const ε = 2 ** -30;
  return tryOut("multiplyAdd", 1 + ε, 1 - ε, -1) === -ε * ε;
});

/** The WebAssembly back end. The package writes each module's bytes itself. */
export const wasm: BackEnd<WasmProgram> = Object.freeze<BackEnd<WasmProgram>>({
  name: "wasm",
  title: "wasm (WebAssembly SIMD)",
  machine: SIMD_128,
  obstacle: () => hasSimd() ? undefined : "this host allows no WebAssembly SIMD",
  build: (routine, setup, use) =>
    buildWasm(routine, { ...setup, machine: { ...SIMD_128, fused: hasFusedMultiplyAdd() } }, use),
  load: loadWasm,
  workspace: wasmWorkspace,
});
