import { optional } from "../../core/arguments.ts";
import { checkChoice, checkOptions } from "../../core/check.ts";
import { allocating, FftError, refuse } from "../../core/error.ts";
import { type Precision, PRECISIONS } from "../../core/floats.ts";
import { checkLimit } from "../../core/limits.ts";
import { stepOf } from "../../plan/pipelines/framed.ts";
import { checkRunnable } from "../../plan/pipelines/make.ts";
import { isJob, type Job, partsOfJob, type Pipeline } from "../../plan/pipelines/values.ts";
import { isAbovePlans, isPlan } from "../../plan/terms/is_plan.ts";
import type { Plan } from "../../plan/terms/term.ts";
import { isTooLarge } from "../program/wasm.ts";
import { javaScriptWriter } from "./javascript.ts";
import { moduleOf, type Named } from "./module.ts";
import { typesOf } from "./types.ts";
import { wasmWriter } from "./wasm.ts";

/** The options of {@linkcode emit}. */
export interface EmitOptions {
  /** `"f64"` by default. */
  readonly precision?: Precision;
  /** `"wasm"`, the default, is WebAssembly SIMD. `"javascript"` is ES2017, with no WebAssembly and no `eval`. */
  readonly target?: "wasm" | "javascript";
  /**
   * A relative path, such as `"fft.wasm"`. The module then imports its WebAssembly from there, as a
   * `WebAssembly.Module`, which is what Cloudflare's Workers require. For Vercel's edge it ends in
   * `?module`, which is no part of the file's name.
   */
  readonly wasmFile?: string;
  /**
   * Whether to use relaxed SIMD's multiply-add, which is a little faster. It is `false` by default, so
   * that the module runs wherever SIMD does, with the same bits everywhere.
   */
  readonly fusedMultiplyAdd?: boolean;
}

/** The files of a module. */
export interface Emitted {
  /** An ES module. */
  readonly code: string;
  /** Its `.d.ts`. */
  readonly types: string;
  /** With `wasmFile`, the bytes of that file. */
  readonly wasm?: Uint8Array;
}

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

/** Only what means the same in a URL, in a string and on any disk. */
const WASM_PATH = /^([\p{L}\p{N}_.@+-]+\/)*[\p{L}\p{N}_.@+-]+\.wasm(\?module)?$/u;

function checkPlans(plans: Readonly<Record<string, Plan | Pipeline | Job>>): Named[] {
  if (isPlan(plans) || isAbovePlans(plans)) {
    throw new FftError(
      "invalid-argument",
      "plans must be named plans, but got one plan: write { name: plan }",
    );
  }
  const isRecord = typeof plans === "object" && plans !== null &&
    !(Symbol.iterator in plans);
  const named = isRecord ? Object.entries(plans) : [];
  if (named.length === 0) {
    refuse(
      "invalid-argument",
      "plans",
      "an object of named plans, such as { spectrum: realDft(1024) }",
      plans,
    );
  }
  return named.map(([name, plan]) => {
    if (!IDENTIFIER.test(name)) {
      refuse("invalid-argument", "the name of a plan", "an identifier", name);
    }
    // `import()` would take a module with such an export for a promise.
    if (name === "then") {
      refuse("invalid-argument", "the name of a plan", 'other than "then"', name);
    }
    checkRunnable(`plans.${name}`, plan);
    for (const { rows, columns } of isJob(plan) ? partsOfJob(plan).map(stepOf) : [plan]) {
      checkLimit(`the size of plans.${name}`, Math.max(rows, columns), "length");
    }
    return [name, plan];
  });
}

/** The `wasmFile` option as the path of an import. */
function checkWasmFile(path: unknown): string | undefined {
  if (path === undefined) return undefined;
  if (typeof path !== "string" || !WASM_PATH.test(path)) {
    refuse(
      "invalid-option",
      "wasmFile",
      'a relative path of letters and digits, such as "fft.wasm" or "fft.wasm?module"',
      path,
    );
  }
  return /^\.\.?\//.test(path) ? path : `./${path}`;
}

/** Where WebAssembly is too small, the compiler advises a `backend`. `emit` has a `target` in its place. */
function withAdviceOnSize<T>(work: () => T): T {
  try {
    return work();
  } catch (failure) {
    if (!isTooLarge(failure)) throw failure;
    throw new FftError(
      "limit-exceeded",
      'target must be "javascript", but got "wasm": the plans are too large for one module of WebAssembly',
    );
  }
}

/**
 * Compiles some plans, pipelines or jobs ahead of time, into a module that needs nothing else. It has an export for each:
 * a function such as `compile` gives. The same plans give the same text in every host.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { emit } from "@kron/fft/emit";
 * import { realDft } from "@kron/fft/plan";
 *
 * const { code } = emit({ spectrum: realDft(4) }, { precision: "f32" });
 * // Saved as fft.js, this is: import { spectrum } from "./fft.js";
 * const { spectrum } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
 * assert.deepEqual([...spectrum(Float32Array.of(1, 2, 3, 4))], [10, 0, -2, 2, -2, 0]);
 * ```
 */
export function emit(
  plans: Readonly<Record<string, Plan | Pipeline | Job>>,
  options?: EmitOptions,
): Emitted {
  const named = checkPlans(plans);
  const given = checkOptions<EmitOptions>(optional(options, arguments, 2), [
    "precision",
    "target",
    "wasmFile",
    "fusedMultiplyAdd",
  ]);
  const precision = checkChoice("precision", given.precision, PRECISIONS, "f64");
  const target = checkChoice("target", given.target, ["wasm", "javascript"], "wasm");
  const fused = checkChoice("fusedMultiplyAdd", given.fusedMultiplyAdd, [false, true], false);
  const path = checkWasmFile(given.wasmFile);
  if (target === "javascript" && (fused || path)) {
    const option = fused ? "fusedMultiplyAdd" : "wasmFile";
    throw new FftError("invalid-option", `${option} needs the target "wasm", but got "javascript"`);
  }
  const files = allocating(() =>
    target === "wasm"
      ? withAdviceOnSize(() => moduleOf(named, precision, wasmWriter(fused, path)))
      : moduleOf(named, precision, javaScriptWriter)
  );
  return Object.freeze({ ...files, types: typesOf(named, precision) });
}
