import { createCache } from "../../core/cache.ts";
import { OPERATION_BYTES } from "../../core/tuning.ts";
import type { Module } from "../../plan/modules/arithmetic.ts";
import { type Trace, trace } from "../../plan/modules/trace.ts";

/** Kept small: the collector lets the heap grow to several times what stays alive in it. */
const traces = createCache<string, Trace>(
  2 ** 23,
  ({ operations }) => OPERATION_BYTES * operations.length,
);

/** The trace of a module. Plans of different lengths mostly share their modules. */
export function traceOf(module: Module, fused: boolean): Trace {
  if (module.singleUse) return trace(module, fused);
  return traces.obtain(`${fused} ${module.name}`, () => trace(module, fused));
}
