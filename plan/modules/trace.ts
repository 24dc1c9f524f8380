/** Runs a module on an arithmetic that writes down each operation, and simplifies as it goes. */

import { remembered } from "../../core/cache.ts";
import { tabulate } from "../../core/integers.ts";
import { lastOf } from "../../core/lists.ts";
import { type Arithmetic, type Module, notLinear } from "./arithmetic.ts";

/** The operations that only maps use. `Elementary` says what each does. */
export type MapCode =
  | "divide"
  | "sqrt"
  | "max"
  | "min"
  | "less"
  | "and"
  | "or"
  | "xor"
  | "addBits"
  | "toExponent"
  | "fromExponent";

/** One step of a trace. Its operands are the positions of earlier steps. */
export interface Operation {
  /**
   * `input` and `coefficient` fetch the one numbered `value`, and `constant` is `value` itself.
   * `multiplyAdd` is a·b + c and `multiplySubtract` is c - a·b. A product's data operand is b.
   */
  readonly code:
    | "input"
    | "coefficient"
    | "constant"
    | "negate"
    | "add"
    | "subtract"
    | "multiply"
    | "multiplyAdd"
    | "multiplySubtract"
    | MapCode;
  readonly operands: readonly number[];
  readonly value: number;
}

/** A module as straight-line code, with nothing unused and nothing done twice. */
export interface Trace {
  readonly operations: readonly Operation[];
  /** The step that holds each output. */
  readonly outputs: readonly number[];
}

/** A step times a constant that has not been applied yet. Signs and zeros cost nothing so. */
interface Scaled {
  readonly step: number;
  readonly by: number;
}

const ZERO: Scaled = { step: -1, by: 0 };

const rank = ({ by }: Scaled): number => Math.abs(by) === 1 ? Infinity : Math.abs(by);

/**
 * The operations of a module. Zero inputs and conjugate pairs simplify away, which turns a complex
 * module into its real variant.
 *
 * When `fused`, constants wait until an addition can absorb them, by αa + βb = α(a + (β/α) b), so
 * that almost every multiplication becomes part of a fused multiply-add.
 */
export function trace(module: Module, fused: boolean): Trace {
  const operations: Operation[] = [];
  // The steps whose last operand is each step. Few share one, so looking through them is quick.
  const users: number[][] = [];
  const constants = new Map<number, number>();

  function append(code: Operation["code"], operands: number[], value = 0): number {
    users.push([]);
    return operations.push({ code, operands, value }) - 1;
  }
  function find(code: Operation["code"], operands: readonly number[]): number | undefined {
    return users[lastOf(operands)].find((at) => {
      const other = operations[at];
      return other.code === code && other.operands[0] === operands[0] &&
        other.operands[1] === operands[1];
    });
  }
  function step(code: Operation["code"], operands: number[]): number {
    const known = find(code, operands);
    if (known !== undefined) return known;
    users[lastOf(operands)].push(operations.length);
    return append(code, operands);
  }
  const constant = (value: number): number =>
    remembered(constants, value, () => append("constant", [], value));

  function applied({ step: a, by }: Scaled): Scaled {
    if (by === 0 || Math.abs(by) === 1) return { step: a, by };
    return { step: step("multiply", [constant(Math.abs(by)), a]), by: Math.sign(by) };
  }

  function add(a: Scaled, b: Scaled): Scaled {
    if (a.by === 0 || b.by === 0) return a.by === 0 ? b : a;
    // Record αa + βb as α(a + (β/α)b). Take α = ±1 if there is one, as it is free; else the larger, so
    // that the ratio is at most 1.
    if (rank(b) > rank(a) || (rank(b) === rank(a) && b.by > a.by)) return add(b, a);
    const ratio = b.by / a.by;
    const fuse = (x: number, y: number): Scaled => ({
      step: step(ratio > 0 ? "multiplyAdd" : "multiplySubtract", [x, y, a.step]),
      by: a.by,
    });
    if (Math.abs(ratio) !== 1) return fuse(constant(Math.abs(ratio)), b.step);
    const { code, operands } = operations[b.step];
    if (fused && code === "multiply") return fuse(operands[0], operands[1]);
    if (ratio > 0) {
      return { step: step("add", [Math.min(a.step, b.step), Math.max(a.step, b.step)]), by: a.by };
    }
    const opposite = find("subtract", [b.step, a.step]);
    if (opposite !== undefined) return { step: opposite, by: b.by };
    return { step: step("subtract", [a.step, b.step]), by: a.by };
  }

  const recording: Arithmetic<Scaled> = {
    zero: ZERO,
    add,
    scale(factor, a): Scaled {
      const scaled = { step: a.step, by: a.by * factor };
      return fused ? scaled : applied(scaled);
    },
    multiply(w, a): Scaled {
      if (operations[w.step]?.code !== "coefficient") throw notLinear(module);
      return a.by === 0 ? ZERO : { step: step("multiply", [w.step, a.step]), by: a.by };
    },
  };
  const fetch = (code: "input" | "coefficient", count: number): Scaled[] =>
    tabulate(count, (index) => ({ step: append(code, [], index), by: 1 }));
  const outputs = module
    .apply(recording, fetch("input", module.inputs), fetch("coefficient", module.coefficients))
    .map(({ step: a, by }) => {
      if (by === 0) return constant(0);
      return by === 1 ? a : by === -1 ? step("negate", [a]) : step("multiply", [constant(by), a]);
    });
  return pruned(operations, outputs);
}

function pruned(operations: readonly Operation[], outputs: readonly number[]): Trace {
  const needed = new Uint8Array(operations.length);
  const need = (step: number): number => needed[step] = 1;
  outputs.forEach(need);
  for (let at = operations.length - 1; at >= 0; at--) {
    if (needed[at]) operations[at].operands.forEach(need);
  }
  const kept: Operation[] = [];
  const moved = new Int32Array(operations.length);
  const renumbered = (step: number): number => moved[step];
  operations.forEach(({ code, operands, value }, at) => {
    if (needed[at]) moved[at] = kept.push({ code, operands: operands.map(renumbered), value }) - 1;
  });
  return { operations: kept, outputs: outputs.map(renumbered) };
}
