import { optional } from "../../core/arguments.ts";
import { formula, type FormulaOptions, type Notation } from "./formula.ts";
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
};

/**
 * A plan's formula on one line, as the REPL prints it. Products bind tighter than ⊗ and ⊕.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { cooleyTukey, show } from "@kron/fft/plan";
 *
 * assert.equal(show(cooleyTukey(3, 4)), "(W₄ ⊗ I₃) P³₄ D³₄ (W₃ ⊗ I₄)");
 * ```
 */
export function show(plan: Plan, options?: FormulaOptions): string {
  return formula(plan, optional(options, arguments, 2), UNICODE);
}
