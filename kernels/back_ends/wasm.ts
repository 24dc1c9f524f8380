import { once } from "../../core/cache.ts";
import type { Floats, Precision } from "../../core/floats.ts";
import { lastOf } from "../../core/lists.ts";
import { SIMD_128 } from "../../core/machine.ts";
import { guarded } from "../compiler/stages/buffers.ts";
import type { Engine, Kernel, Program } from "./back_end.ts";
import type { Routine } from "../compiler/stages/stage.ts";
import { oneStretchOf } from "../compiler/passes/tile.ts";
import { printCode } from "../compiler/vector/print.ts";
import { vectorize } from "../compiler/vector/vectorize.ts";
import { encodeModule } from "../compiler/targets/wasm/encode.ts";
import { hasFusedMultiplyAdd, hasSimd, LARGEST_MEMORY, tooLarge } from "../runtime/wasm/host.ts";
import { arrange, wasmKernels } from "../runtime/wasm/kernel.ts";
import { wasmWorkspace } from "../runtime/wasm/workspace.ts";

/** Chrome's main thread compiles at most 8 MB at once. */
const LARGEST_BINARY = 8e6;

/** A large batch is copied in and out a stretch at a time, so that the copies stay in the cache too. */
function byStretches(stretch: Routine, precision: Precision): Kernel {
  const [from, to] = [stretch.stages[0].from, lastOf(stretch.stages).to];
  const { run, bytes } = build(stretch, precision).kernel();
  function runEach(x: Floats, y: Floats, values?: Floats): void {
    for (let at = 0; at * from < x.length; at++) {
      run(x.subarray(at * from, (at + 1) * from), y.subarray(at * to, (at + 1) * to), values);
    }
  }
  return { run: guarded(runEach, precision, from >= to), bytes };
}

function build(routine: Routine, precision: Precision): Program {
  const fused = hasFusedMultiplyAdd();
  const code = vectorize(routine, { machine: { ...SIMD_128, fused }, precision });
  if (arrange(code).end + code.bytes.tables > LARGEST_MEMORY) throw tooLarge();
  const binary = encodeModule(code);
  if (binary.length > LARGEST_BINARY) throw tooLarge();
  const kernels = once(() => wasmKernels(code, binary));
  return {
    kernel(): Kernel {
      const stretch = oneStretchOf(routine);
      return stretch ? byStretches(stretch, precision) : kernels()();
    },
    workspace: (values) => wasmWorkspace(code, binary, values),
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
