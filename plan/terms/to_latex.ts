import { unlessIndex } from "../../core/arguments.ts";
import type { OptionsOrIndex } from "../../core/check.ts";
import { formula, type FormulaOptions, type Notation } from "./formula.ts";
import type { Plan } from "./term.ts";

const COMMANDS: Readonly<Record<string, string>> = {
  "Ω": "\\Omega",
  "Λ": "\\Lambda",
  "′": "'",
  "×": "\\times ",
};

// Words come from this package alone: a caller puts nothing but checked numbers into a plan.
const spelt = (text: string): string => [...text].map((sign) => COMMANDS[sign] ?? sign).join("");

const LATEX: Notation = {
  symbol: (letter, above, below, barred) =>
    `${barred ? `\\overline{${letter}}` : spelt(letter)}${above && `^{${above}}`}_{${below}}`,
  word: (text) => text && `\\mathrm{${spelt(text)}}`,
  bracket: (text) => `(${text})`,
  marked: (text, mark) => mark ? `{${text}}^{${mark}}` : text,
  joints: { kron: " \\otimes ", compose: " ", directSum: " \\oplus ", scale: " \\cdot " },
  ellipsis: "\\ldots",
};

/**
 * A plan's formula in LaTeX, without delimiters. Deno's Jupyter kernel displays plans this way.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { dft, identity, kron, toLatex } from "@kron/fft/plan";
 *
 * assert.equal(toLatex(kron(dft(4), identity(3))), "W_{4} \\otimes I_{3}");
 * ```
 */
export function toLatex<I extends number = number>(
  plan: Plan,
  options?: OptionsOrIndex<FormulaOptions, I>,
): string {
  return formula(plan, unlessIndex(options, arguments), LATEX);
}
