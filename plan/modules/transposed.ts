import { once } from "../../core/cache.ts";
import { tabulate } from "../../core/integers.ts";
import type { Module } from "./arithmetic.ts";
import { trace } from "./trace.ts";

/**
 * The transpose of a module with some number of outputs: its operations in reverse, with sums and
 * fan-outs exchanged. This is how each backward real module follows from the forward one.
 */
export function transposedModule(module: Module, outputCount: number): Module {
  const traced = once(() => trace(module, false));
  return {
    name: `${module.name}ᵀ`,
    inputs: outputCount,
    coefficients: module.coefficients,
    odd: module.odd && { ...module.odd, transposed: !module.odd.transposed },
    apply({ zero, add, scale, multiply }, y, coefficients) {
      const { operations, outputs } = traced();
      const totals = operations.map(() => zero);
      const x = tabulate(module.inputs, () => zero);
      function give(step: number, share: typeof zero): void {
        totals[step] = add(totals[step], share);
      }
      outputs.forEach((step, index) => give(step, y[index]));
      for (let at = operations.length - 1; at >= 0; at--) {
        const { code, operands, value } = operations[at];
        if (code === "input") x[value] = totals[at];
        if (code === "multiply") {
          const { code, value } = operations[operands[0]];
          give(
            operands[1],
            code === "constant"
              ? scale(value, totals[at])
              : multiply(coefficients[value], totals[at]),
          );
        } else {
          // The last operand of a subtraction or a negation counts negatively.
          operands.forEach((step, index) =>
            give(step, scale(code === "add" || index < operands.length - 1 ? 1 : -1, totals[at]))
          );
        }
      }
      return x;
    },
  };
}
