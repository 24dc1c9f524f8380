import { checkArity, optional } from "../../core/arguments.ts";
import { checkChoice } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { makeStep } from "./make.ts";
import type { Mapping, PlainMapName, ValuedMapName } from "./values.ts";

const ON_COMPLEX: readonly Mapping["name"][] = ["power", "magnitude"];
const WITH_VALUE: readonly Mapping["name"][] = ["add", "max", "min"];
const NAMES: readonly Mapping["name"][] = [...ON_COMPLEX, "log", "exp", "sqrt", ...WITH_VALUE];

/**
 * A step of a pipeline that works on each element by itself. `"power"` and `"magnitude"` take complex
 * numbers to real ones, and `"log"`, `"exp"` and `"sqrt"` take real ones. Zero, negative numbers, NaN
 * and infinities give what `Math` gives.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compile } from "@kron/fft";
 * import { map, pipeline, realDft } from "@kron/fft/plan";
 *
 * const run = compile(pipeline(realDft(4), map("power"), map("max", 5)));
 * assert.deepEqual([...run(Float64Array.of(1, 2, 3, 4))], [100, 8, 5]);
 * ```
 */
export function map(name: PlainMapName): Mapping;
/** The step that adds a value to each real number, or takes the larger or the smaller of the two. */
export function map(name: ValuedMapName, value: number): Mapping;
/** Either of them, for a name that is known only as the program runs. */
export function map(name: PlainMapName | ValuedMapName, value: number | undefined): Mapping;
export function map(name: Mapping["name"], value?: number): Mapping {
  checkChoice("name", name, NAMES);
  const input = ON_COMPLEX.includes(name) ? "complex" : "real";
  if (!WITH_VALUE.includes(name)) {
    if (optional(value, arguments, 2) !== undefined) {
      refuse("invalid-argument", "value", `left out, as "${name}" takes none`, value);
    }
    return makeStep({ kind: "map", name, input, output: "real" });
  }
  checkArity(arguments, 2);
  if (!Number.isFinite(value)) refuse("invalid-argument", "value", "a finite number", value);
  return makeStep({ kind: "map", name, value: value! + 0, input, output: "real" });
}
