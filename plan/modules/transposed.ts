import { tabulate } from "../../core/integers.ts";
import type { Arithmetic, Module } from "./arithmetic.ts";
import { trace } from "./trace.ts";

/**
 * The transpose of a module with some number of outputs: its operations in reverse, with sums and
 * fan-outs exchanged. This is how each backward real module follows from the forward one.
 */
export function transposedModule(module: Module, outputCount: number): Module {
  function apply<T>(on: Arithmetic<T>, y: readonly T[], coefficients: readonly T[]): T[] {
    const { operations, outputs } = trace(module, false);
    const totals = operations.map(() => on.zero);
    const x = tabulate(module.inputs, () => on.zero);
    const give = (step: number, share: T): void =>
      void (totals[step] = on.add(totals[step], share));
    outputs.forEach((step, index) => give(step, y[index]));
    for (let at = operations.length - 1; at >= 0; at--) {
      const { code, operands: [a, b], value } = operations[at];
      const total = totals[at];
      if (code === "input") x[value] = total;
      if (code === "negate") give(a, on.scale(-1, total));
      if (code === "add" || code === "subtract") {
        give(a, total);
        give(b, on.scale(code === "add" ? 1 : -1, total));
      }
      if (code === "multiply") {
        const { code, value } = operations[a];
        give(
          b,
          code === "constant" ? on.scale(value, total) : on.multiply(coefficients[value], total),
        );
      }
    }
    return x;
  }
  return { name: `${module.name}ᵀ`, inputs: outputCount, coefficients: module.coefficients, apply };
}
