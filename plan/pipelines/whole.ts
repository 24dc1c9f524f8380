import { checkArity, optional } from "../../core/arguments.ts";
import { checkChoice, checkLength } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { makeStep } from "./make.ts";
import type { Whole } from "./values.ts";

function checkAmount(name: string, value: unknown): number {
  if (typeof value === "number" && value >= 0 && value < Infinity) return value + 0;
  return refuse("invalid-argument", name, "a finite number from 0 up", value);
}

/**
 * A job that needs all of a real signal at once, and so cannot stream. `"resize"` crops the signal to a
 * length, or pads it with zeros. The plans after it can then take the signal whole.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compile } from "@kron/fft";
 * import { pipeline, whole } from "@kron/fft/plan";
 *
 * const run = compile(pipeline(whole("resize", 4), whole("clamp", 5)));
 * assert.deepEqual([...run(Float64Array.of(7, 1, 4))], [7, 2, 4, 2]);
 * ```
 */
export function whole(name: "resize", length: number): Whole;
/** Raises each number that is more than `range` below the largest to that level. One NaN makes all NaN. */
export function whole(name: "clamp", range: number): Whole;
/**
 * Reads the signal as rows of some columns, and gives (x - mean) / (deviation + epsilon), by the mean and
 * the standard deviation of each column. The variance divides by one less than the rows, so a signal of
 * fewer than two is refused. `epsilon` is 0 by default.
 */
export function whole(name: "standardize", columns: number, epsilon?: number): Whole;
export function whole(name: Whole["name"], value: number, epsilon?: number): Whole {
  checkChoice("name", name, ["resize", "clamp", "standardize"]);
  const withValues = (...values: number[]): Whole =>
    makeStep({ kind: "whole", name, values, input: "real", output: "real" });
  if (name === "standardize") {
    const given = optional(epsilon, arguments, 3);
    return withValues(
      checkLength("columns", value),
      given === undefined ? 0 : checkAmount("epsilon", given),
    );
  }
  checkArity(arguments, 2);
  return withValues(name === "resize" ? checkLength("length", value) : checkAmount("range", value));
}
