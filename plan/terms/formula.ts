/** Writes a plan's formula in any notation, and shortens it when it is long. */

import { checkLength, checkOptions } from "../../core/check.ts";
import { checkPlan, isPlan } from "./is_plan.ts";
import type { Complex, Plan } from "./term.ts";

/** The options of `show` and `toLatex`. */
export interface FormulaOptions {
  /** The most operators to write out: 48 by default. Deeper parts appear as their size. */
  readonly maxOperators?: number;
}

/** The signs of a notation. */
export interface Notation {
  /** A letter with a superscript and a subscript, and a bar if conjugated. */
  readonly symbol: (letter: string, above: string, below: string, barred: boolean) => string;
  /** A word, set upright. */
  readonly word: (text: string) => string;
  readonly bracket: (text: string) => string;
  /** A term with a mark such as -1 or T. */
  readonly marked: (text: string, mark: string) => string;
  readonly joints: Readonly<Record<"kron" | "compose" | "directSum" | "scale", string>>;
  readonly ellipsis: string;
  /** What stands between two steps of a pipeline. */
  readonly arrow: string;
}

/** The entries of a table that are written out. */
const LISTED = 8;

/** A number to four digits. */
export function numberText([re, im]: Complex): string {
  const digits = (x: number): string => `${Number(x.toPrecision(4))}`;
  if (im === 0) return digits(re);
  const imaginary = `${im < 0 ? "-" : re ? "+" : ""}${
    Math.abs(im) === 1 ? "" : digits(Math.abs(im))
  }i`;
  return re ? digits(re) + imaginary : imaginary;
}

function operator(term: Plan, { symbol, word, bracket, marked, ellipsis }: Notation): string {
  const { rows, columns } = term;
  const letter = (name: string, below: unknown = rows, above: unknown = "", sign = -1): string =>
    symbol(name, `${above}`, `${below}`, sign > 0);
  const listed = <T>(name: string, items: readonly T[], text: (item: T) => string): string =>
    word(name) +
    bracket(
      [...items.slice(0, LISTED).map(text), ...items.length > LISTED ? [ellipsis] : []].join(", "),
    );
  switch (term.kind) {
    case "identity":
      return letter("I");
    case "dft":
      return letter("W", rows, "", term.sign);
    case "stride":
      return letter("P", term.b, term.a);
    case "twiddle":
      return letter("D", term.b, term.a, term.sign);
    case "ramp":
      return letter("Ω", `${rows}/${term.order}`, term.step === 1 ? "" : term.step);
    case "bitReversal":
      return letter("B");
    case "residues":
      return marked(
        letter(term.map === "good" ? "G" : "C", term.factors),
        term.transposed ? "T" : "",
      );
    case "permutation":
      return listed("perm", term.indices, String);
    case "diagonal":
      return listed("diag", term.entries, numberText);
    case "resize":
      return letter("I", [rows, columns]);
    case "gather":
      return marked(listed("gather", term.indices, String), term.transposed ? "T" : "");
    case "frames":
      return marked(
        listed("frames", [term.count, term.size, term.hop], String),
        term.transposed ? "T" : "",
      );
    case "banded": {
      const size = term.transposed ? [columns, rows] : [rows, columns];
      return marked(letter(word("band"), size), term.transposed ? "T" : "");
    }
    case "matrix":
      return letter(word("mat"), [rows, columns]) + listed("", term.entries.flat(), numberText);
    case "circulant":
      return marked(listed("circ", term.column, numberText), term.inverted ? "-1" : "");
    case "toeplitz":
      return listed("toep", term.column, numberText) + listed("", term.row, numberText);
    case "embed":
      return letter("J");
    case "realPart":
      return letter(word("Re"));
    case "cosineTransform":
    case "sineTransform": {
      const name = word(term.kind === "cosineTransform" ? "DCT" : "DST");
      return marked(
        letter(name, rows, term.type) + word(term.orthogonal ? "[ortho]" : ""),
        term.transposed ? "T" : "",
      );
    }
    case "realDft":
    case "realPass": {
      const name = term.kind === "realDft"
        ? letter("F", term.n, "", term.sign)
        : letter("R", term.p, term.f);
      const mark = term.transposed ? term.inverted ? "-T" : "T" : term.inverted ? "-1" : "";
      return marked(name + word(`[${term.layout}]`), mark);
    }
    case "reorder":
    case "weights":
    case "parameter":
    case "sweep":
      return letter(word(term.label));
    default:
      return word(`[${rows}×${columns}]`);
  }
}

/** The formula to the greatest depth at which it has few enough operators. */
export function formula(
  plan: Plan,
  options: FormulaOptions | undefined,
  notation: Notation,
): string {
  const { maxOperators = 48 } = checkOptions(options, ["maxOperators"]);
  checkLength("maxOperators", maxOperators, "matrixEntries");
  if (!isPlan(plan)) checkPlan("plan", plan);
  const { bracket, joints, ellipsis } = notation;
  let [left, collapsed] = [0, false];

  /** Products bind tightest, and a product in a product needs no brackets. */
  function write(term: Plan, depth: number, within?: Plan["kind"]): string {
    if ("formula" in term) return write(term.formula, depth, within);
    const flat = term.kind === within && within === "compose";
    if (!("terms" in term || "term" in term) || (depth === 0 && !flat)) {
      collapsed ||= term.depth > 1;
      left--;
      return operator(term, notation);
    }
    const parts: string[] = [];
    if (term.kind === "scale") {
      const [re, im] = term.factor;
      parts.push(re && im ? bracket(numberText(term.factor)) : numberText(term.factor));
    }
    for (const part of "terms" in term ? term.terms : [term.term]) {
      if (left <= 0) {
        if (left-- === 0) parts.push(ellipsis);
        break;
      }
      parts.push(write(part, flat ? depth : depth - 1, term.kind));
    }
    const text = parts.join(joints[term.kind]);
    const bare = !within || term.kind === "compose";
    return bare ? text : bracket(text);
  }

  let best = "";
  for (let depth = 1;; depth++) {
    [left, collapsed] = [maxOperators, false];
    const text = write(plan, depth);
    if (left < 0) return depth <= 2 ? text : best;
    if (!collapsed) return text;
    best = text;
  }
}
