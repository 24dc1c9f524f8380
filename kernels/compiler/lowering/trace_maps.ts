/** Maps as the operations of vector code. */

import { remembered } from "../../../core/cache.ts";
import type { Precision } from "../../../core/floats.ts";
import { tabulate } from "../../../core/integers.ts";
import {
  type Elementary,
  exp,
  leastNormal,
  log,
  logOfNormal,
  magnitude,
  power,
} from "../../../plan/modules/elementary.ts";
import type { Operation, Trace } from "../../../plan/modules/trace.ts";
import type { Elementwise } from "../../program/maps.ts";

/** One map on the parts of an element, given the map before it, if there is one. */
function mapped<T>(
  on: Elementary<T>,
  [x, im]: readonly T[],
  { name, value }: Elementwise,
  before?: Elementwise,
): T {
  switch (name) {
    case "power":
      return power(on, x, im);
    case "magnitude":
      return magnitude(on, x, im);
    case "log": {
      const hasFloor = before?.name === "max" && before.value >= leastNormal(on.precision);
      return hasFloor ? logOfNormal(on, x) : log(on, x);
    }
    case "exp":
      return exp(on, x);
    case "sqrt":
      return on.sqrt(x);
    case "add":
      return on.add(x, on.constant(value));
    case "times":
      return on.multiply(x, on.constant(value));
    case "min":
      return on.min(x, on.constant(value));
    case "max": {
      // To `Math`, 0 is larger than -0, and -0 + 0 is 0.
      const larger = on.max(x, on.constant(value));
      return value === 0 ? on.add(larger, on.constant(0)) : larger;
    }
  }
}

/**
 * The operations of some maps on elements of `width` numbers, just as they are written. With several
 * elements a value is a step for each, so that their operations alternate, and none waits for the one before it.
 */
export function traceMaps(
  steps: readonly Elementwise[],
  width: number,
  elements: number,
  precision: Precision,
  fused: boolean,
): Trace {
  type Value = readonly number[];
  const operations: Operation[] = [];
  const append = (code: Operation["code"], operands: number[], value = 0): number =>
    operations.push({ code, operands, value }) - 1;
  const step = (code: Operation["code"], ...operands: Value[]): Value =>
    tabulate(elements, (at) => append(code, operands.map((operand) => operand[at])));
  const unary = (code: Operation["code"]) => (a: Value): Value => step(code, a);
  const binary = (code: Operation["code"]) => (a: Value, b: Value): Value => step(code, a, b);
  const constants = new Map<number, Value>();
  const recording: Elementary<Value> = {
    precision,
    constant: (value) =>
      remembered(constants, value, () => Array(elements).fill(append("constant", [], value))),
    negate: unary("negate"),
    add: binary("add"),
    subtract: binary("subtract"),
    multiply: binary("multiply"),
    multiplyAdd: (a, b, c) =>
      fused ? step("multiplyAdd", a, b, c) : step("add", step("multiply", a, b), c),
    divide: binary("divide"),
    sqrt: unary("sqrt"),
    max: binary("max"),
    min: binary("min"),
    less: binary("less"),
    and: binary("and"),
    or: binary("or"),
    xor: binary("xor"),
    addBits: binary("addBits"),
    toExponent: unary("toExponent"),
    fromExponent: unary("fromExponent"),
  };
  const parts = tabulate(
    width,
    (part): Value => tabulate(elements, (at) => append("input", [], at * width + part)),
  );
  const [outputs] = steps.reduce(
    (x, map, at, all) => [mapped(recording, x, map, all[at - 1])],
    parts,
  );
  return { operations, outputs };
}
