import { formula, type Notation } from "./formula.ts";
import type { Plan } from "./term.ts";

const COMMANDS: Readonly<Record<string, string>> = {
  "Ω": "\\Omega",
  "Λ": "\\Lambda",
  "′": "'",
  "×": "\\times ",
};

// Words come from this package alone: a caller puts nothing but checked numbers into a plan.
const spelt = (text: string): string => [...text].map((sign) => COMMANDS[sign] ?? sign).join("");

/** The notation of {@linkcode toLatex}. */
export const LATEX: Notation = {
  symbol: (letter, above, below, barred) =>
    `${barred ? `\\overline{${letter}}` : spelt(letter)}${above && `^{${above}}`}_{${below}}`,
  word: (text) => text && `\\mathrm{${spelt(text)}}`,
  bracket: (text) => `(${text})`,
  marked: (text, mark) => mark ? `{${text}}^{${mark}}` : text,
  joints: { kron: " \\otimes ", compose: " ", directSum: " \\oplus ", scale: " \\cdot " },
  ellipsis: "\\ldots",
  arrow: " \\to ",
};

/** A plan's formula in LaTeX. */
export function toLatex(plan: Plan): string {
  return formula(plan, undefined, LATEX);
}
