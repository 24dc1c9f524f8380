/** A module as JavaScript. Emitted code and the generated codelets are both written with this. */

import type { Trace } from "../../../../plan/modules/trace.ts";

/** Lines of code. */
export type Lines = readonly string[];

const OPERATORS: Readonly<Record<string, string>> = { add: "+", subtract: "-", multiply: "*" };

/** Some lines, one level further in. */
export function indented(lines: Lines): Lines {
  return lines.map((line) => `  ${line}`);
}

/** Some lines in braces, after a head such as that of a loop. */
export function block(head: string, body: Lines): Lines {
  return [`${head} {`, ...indented(body), "}"];
}

/** An expression without the parentheses around it. */
export function bare(expression: string): string {
  return expression.replace(/^\((.*)\)$/, "$1");
}

/**
 * A trace without multiply-adds, given an expression for each input and coefficient: the statements that
 * name the values it uses twice, and an expression for each output.
 */
export function statementsOf(
  { operations, outputs }: Trace,
  inputs: Lines,
  coefficients: Lines,
): [statements: Lines, results: Lines] {
  const uses = operations.map(() => 0);
  for (const step of [...operations.flatMap(({ operands }) => operands), ...outputs]) uses[step]++;
  const names = new Map<number, string>();
  const statements: string[] = [];
  function valueOf(step: number): string {
    const { code, operands, value } = operations[step];
    if (code === "constant") return `${value}`;
    if (code === "input") return inputs[value];
    if (names.has(step)) return names.get(step)!;
    const [a, b] = operands.map(valueOf);
    const expression = code === "coefficient"
      ? coefficients[value]
      : code === "negate"
      ? `-${a}`
      : `${a} ${OPERATORS[code]} ${b}`;
    if (uses[step] === 1) return code === "coefficient" ? expression : `(${expression})`;
    names.set(step, `t${names.size}`);
    statements.push(`const ${names.get(step)} = ${expression};`);
    return names.get(step)!;
  }
  return [statements, outputs.map(valueOf)];
}
