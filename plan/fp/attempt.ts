import { left, right } from "npm:fp-ts@^2.16.11/lib/Either.js";
import { checkUnary } from "../../core/arguments.ts";
import { FftError, refuse } from "../../core/error.ts";
import type { Either } from "./foreign_types.ts";

/**
 * Lifts a function of this package into `Either`: a refusal becomes a `Left`. Any other exception
 * is a fault, and is thrown on.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { attempt } from "@kron/fft/fp";
 * import { rader } from "@kron/fft/plan";
 *
 * assert.equal(attempt(rader)(7)._tag, "Right");
 * assert.equal(attempt(rader)(8)._tag, "Left");
 * ```
 */
export function attempt<Arguments extends readonly unknown[], Result>(
  run: (...given: Arguments) => Result,
): (...given: Arguments) => Either<FftError, Result> {
  checkUnary(arguments);
  if (typeof run !== "function") {
    refuse("invalid-argument", "run", "a function, not yet called", run);
  }
  return (...given) => {
    try {
      return right(run(...given));
    } catch (error) {
      if (error instanceof FftError) return left(error);
      throw error;
    }
  };
}
