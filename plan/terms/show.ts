import { formula, type Notation } from "./formula.ts";
import type { Plan } from "./term.ts";

const PLAIN = "0123456789-T";
const [RAISED, LOWERED] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ", "₀₁₂₃₄₅₆₇₈₉"];
const COMBINING_BAR = "\u0304";

function restyled(text: string, letters: string): string {
  return [...text].map((letter) => letters[PLAIN.indexOf(letter)] ?? letter).join("");
}

/** The notation of {@linkcode show}. */
export const UNICODE: Notation = {
  symbol: (letter, above, below, barred) =>
    letter + (barred ? COMBINING_BAR : "") + restyled(above, RAISED) + restyled(below, LOWERED),
  word: (text) => text,
  bracket: (text) => `(${text})`,
  marked: (text, mark) => text + restyled(mark, RAISED),
  joints: { kron: " ⊗ ", compose: " ", directSum: " ⊕ ", scale: " · " },
  ellipsis: "…",
  arrow: " → ",
};

/** A plan's formula on one line. */
export function show(plan: Plan): string {
  return formula(plan, undefined, UNICODE);
}
