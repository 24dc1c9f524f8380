import { checkChoice, checkOptions } from "./check.ts";
import { type Precision, PRECISIONS } from "./floats.ts";
import type { Machine } from "./machine.ts";

/** A back end as a value. Only this package makes them. */
export interface BackendValue {
  /** What `explain` calls it. */
  readonly name: string;
  /** What plans are chosen and compiled for. */
  readonly machine: Machine;
}

/**
 * What runs a plan: a value, or the name of one. `"wasm"` is WebAssembly SIMD, `"closures"` is plain
 * JavaScript and runs everywhere, and `"auto"` is the first of those two that works.
 */
export type Backend = "auto" | "wasm" | "closures" | BackendValue;

/** How a plan is run. */
export interface RunOptions<P extends Precision = Precision> {
  /** `"f64"` by default. */
  readonly precision?: P;
  /** `"auto"` by default. */
  readonly backend?: Backend;
}

const NAMES = ["auto", "wasm", "closures"] as const;

/** The `backend` option of any function. */
export function checkBackend(value: unknown): Backend {
  if (typeof value === "object" && typeof Object(value).build === "function") {
    return value as Backend;
  }
  return checkChoice("backend", value, NAMES, "auto");
}

/** Checks {@linkcode RunOptions} and fills in the defaults. */
export function checkRunOptions(options: RunOptions | undefined): Required<RunOptions> {
  const { precision, backend } = checkOptions(options, ["precision", "backend"]);
  return {
    precision: checkChoice("precision", precision, PRECISIONS, "f64"),
    backend: checkBackend(backend),
  };
}
