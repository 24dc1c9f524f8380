import { checkChoice, checkOptions } from "./check.ts";
import { type Precision, PRECISIONS } from "./floats.ts";

/**
 * What runs a plan. `"auto"` takes WebAssembly wherever the host allows it; `"wasm"` throws where
 * it does not; `"closures"` is plain JavaScript and runs everywhere.
 */
export type Backend = "auto" | "wasm" | "closures";

/** The names of the back ends. */
export const BACKENDS: readonly Backend[] = ["auto", "wasm", "closures"];

/** How a plan is run. */
export interface RunOptions<P extends Precision = Precision> {
  /** `"f64"` by default. */
  readonly precision?: P;
  /** `"auto"` by default. */
  readonly backend?: Backend;
}

/** The `backend` option of any function. */
export function checkBackend(value: unknown): Backend {
  return checkChoice("backend", value, BACKENDS, "auto");
}

/** Checks {@linkcode RunOptions} and fills in the defaults. */
export function checkRunOptions(options: RunOptions | undefined): Required<RunOptions> {
  const { precision, backend } = checkOptions(options, ["precision", "backend"]);
  return {
    precision: checkChoice("precision", precision, PRECISIONS, "f64"),
    backend: checkBackend(backend),
  };
}
