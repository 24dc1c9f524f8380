/** From a plan to something that runs: lowering, and the choice of a back end. */

import { createCache } from "../core/cache.ts";
import { allocating, FftError } from "../core/error.ts";
import type { Floats, Precision } from "../core/floats.ts";
import { checkLimit, LENGTH } from "../core/limits.ts";
import type { Backend } from "../core/options.ts";
import { dft } from "../plan/build.ts";
import { targetOf } from "../plan/planner/choose.ts";
import type { Plan } from "../plan/term.ts";
import { lower } from "./lowering/lower.ts";
import type { Routine } from "./lowering/stage.ts";
import { emit, type Emitted } from "./wasm/emit.ts";
import { support } from "./wasm/host.ts";
import { arrange, wasmKernel } from "./wasm/kernel.ts";
// Last, so that in a bundle the long generated passes do not part code that compresses together.
import { closuresKernel } from "./closures/kernel.ts";

/** A plan made ready to run. It checks nothing: its callers have. */
export interface Kernel {
  /**
   * Applies the plan. Both arrays have exactly the lengths of the plan's sides and the kernel's
   * precision; they may overlap in any way.
   */
  readonly run: (input: Floats, output: Floats) => void;
  /** The memory that it keeps alive, for the cache to count. */
  readonly bytes: number;
}

/** The stages of a plan, and their module if they run as WebAssembly. */
export interface Prepared {
  readonly routine: Routine;
  readonly emitted?: Emitted;
}

/** WebAssembly addresses 4 GiB, and Chrome's main thread compiles at most 8 MB at once. */
const LARGEST_MEMORY = 2 ** 32, LARGEST_BINARY = 8e6;

const ADVICE = 'backend must be "auto" or "closures", but got "wasm"';

/** Refuses a back end that the host does not allow. */
export function checkAvailable(backend: Backend): Backend {
  if (backend !== "wasm" || support() !== "none") return backend;
  throw new FftError("backend-unavailable", `${ADVICE}: this host allows no WebAssembly SIMD`);
}

/** Many lengths convolve at the same few sizes. */
const spectrumKernels = createCache<Kernel>(2 ** 21, ({ bytes }) => bytes);

/** The spectrum that a convolution multiplies by. Closures are quickest to build for one run. */
function transform(z: Float64Array): Float64Array {
  // Not through `prepare`: a convolution may be longer than the limit on what callers run.
  const build = (): Kernel =>
    closuresKernel(lower(dft(z.length / 2), targetOf("closures", "f64"), transform), "f64");
  spectrumKernels.obtain(z.length, build).run(z, z);
  return z;
}

/**
 * Lowers a plan for the back end that will run it; `memoryOf` says how much memory its module would
 * need. Refuses a plan past a limit, and a back end that cannot run it.
 */
export function prepare(
  plan: Plan,
  precision: Precision,
  backend: Backend,
  memoryOf = (emitted: Emitted): number => arrange(emitted).end + emitted.bytes.tables,
): Prepared {
  checkLimit("the size of plan", Math.max(plan.rows, plan.columns), LENGTH);

  if (checkAvailable(backend) !== "closures" && support() !== "none") {
    const routine = lower(plan, targetOf("wasm", precision), transform);
    const emitted = emit(routine, precision, support() === "fused");
    const fits = memoryOf(emitted) <= LARGEST_MEMORY && emitted.binary.length <= LARGEST_BINARY;
    if (fits) return { routine, emitted };
    if (backend === "wasm") {
      throw new FftError("limit-exceeded", `${ADVICE}: the plan is too large for WebAssembly`);
    }
  }
  return { routine: lower(plan, targetOf("closures", precision), transform) };
}

/** Compiles a plan. */
export function buildKernel(plan: Plan, precision: Precision, backend: Backend): Kernel {
  const { routine, emitted } = prepare(plan, precision, backend);
  return allocating(() =>
    emitted ? wasmKernel(emitted, precision) : closuresKernel(routine, precision)
  );
}
