import { unlessIndex } from "../../core/arguments.ts";
import type { OptionsOrIndex } from "../../core/check.ts";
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
export function show<I extends number = number>(
  plan: Plan,
  options?: OptionsOrIndex<FormulaOptions, I>,
): string {
  return formula(plan, unlessIndex(options, arguments), UNICODE);
}
