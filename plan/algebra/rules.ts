/** Identities as rewrite rules. Each looks at the top of a term, and gives nothing if it does not apply. */

import { gcd, product, sum } from "../../core/integers.ts";
import { spliced } from "../../core/lists.ts";
import { complex, NUMBERS, pairs } from "../modules/arithmetic.ts";
import { createLists } from "../recipes/lists.ts";
import { compose, directSum, kron, scale, withParts } from "../terms/combinators.ts";
import { diagonal, identity, ramp, stride, twiddle } from "../terms/operators.ts";
import { entriesOf, isIdentity } from "../terms/tables.ts";
import { type Complex, partsOf, type Plan } from "../terms/term.ts";
import { numbering } from "../terms/walk.ts";
import { invertParts } from "./flip.ts";
import { onNeighbours, type Rewrite, tryRule } from "./rewriting.ts";

/** The identity on a term's input, which keeps a real field. */
function identityBefore({ columns, input }: Plan): Plan {
  return identity(columns, input === "real" ? input : undefined);
}

/** Operators that do nothing become I; I A = A I = A; I_1 ⊗ A = A ⊗ I_1 = A; and 1 · A = A. */
export const dropIdentities: Rewrite = (term) => {
  if (term.kind === "scale") {
    return term.factor[0] === 1 && term.factor[1] === 0 ? term.term : undefined;
  }
  if (term.kind !== "compose" && term.kind !== "kron") {
    return doesNothing(term) ? identity(term.rows) : undefined;
  }
  const idle = (part: Plan): boolean =>
    part.kind === "identity" && (term.kind === "compose" || part.rows === 1);
  const busy = term.terms.filter((part) => !idle(part));
  // A real identity may be all that makes the term real. It goes last, out of the others' way.
  const marker = busy.some(({ viaReal }) => viaReal)
    ? undefined
    : term.terms.find(({ viaReal }) => viaReal);
  const kept = marker ? [...busy, marker] : busy;
  if (term.terms.every((part, at) => part === kept[at])) return undefined;
  return kept.length ? withParts(term, kept) : identity(term.rows);
};

function doesNothing(term: Plan): boolean {
  switch (term.kind) {
    case "identity":
      return false;
    case "ramp":
      return term.rows === 1 || term.step % term.order === 0;
    case "bitReversal":
      return term.rows <= 2;
    case "permutation":
      return term.indices.every((index, at) => index === at);
    case "diagonal":
      return term.entries.every(([re, im]) => re === 1 && im === 0);
    default:
      return isIdentity(term);
  }
}

/** I_a ⊗ I_b = I_ab, and I_a ⊕ I_b = I_{a+b}. */
export const mergeIdentities: Rewrite = (term) =>
  onNeighbours(
    ["kron", "directSum"],
    (left, right) =>
      left.kind === "identity" && right.kind === "identity" &&
      [identityBefore(withParts(term, [left, right]))],
  )(term);

/** D^a_b P^b_a = P^b_a D^b_a: a twiddle moves to the right of its stride permutation. */
export const commuteTwiddle: Rewrite = onNeighbours(
  ["compose"],
  (left, right) =>
    left.kind === "twiddle" && right.kind === "stride" && left.a === right.b &&
    left.b === right.a &&
    [right, twiddle(right.a, right.b, left.sign)],
);

/** A⁻¹ A = I for an operator A. That covers P^a_b P^b_a = I, and W̄_n W_n = n I. */
export const cancelInverses: Rewrite = onNeighbours(["compose"], (left, right) => {
  if (left.kind === "realPart" && right.kind === "embed") return [identityBefore(right)];
  if (left.kind !== right.kind || left.depth > 1 || left.kind === "identity") return false;
  if (left.kind === "dft" || "formula" in left) {
    return "sign" in right && left.sign !== right.sign && [scale(left.rows, identityBefore(right))];
  }
  // Going to the samples and back forgets the imaginary parts of the edge bins.
  if (right.viaReal && right.input === "complex") return false;
  return (undoes(left, right) || undoes(right, left)) && [identityBefore(right)];
});

function undoes(a: Plan, b: Plan): boolean {
  const [numberOf, undone] = [numbering(), tryRule(invertParts, b)];
  return !!undone && numberOf(a) === numberOf(undone);
}

/** (A ⊗ B)(C ⊗ D) = AC ⊗ BD, and (A ⊕ B)(C ⊕ D) = AC ⊕ BD, where the sizes fit. */
export const mixedProduct: Rewrite = onNeighbours(["compose"], (left, right) => {
  const [lefts, rights] = [partsOf(left), partsOf(right)];
  if (left.kind === "directSum" && right.kind === "directSum") {
    const fits = lefts.length === rights.length &&
      lefts.every((part, at) => part.columns === rights[at].rows);
    return fits && [directSum(...lefts.map((part, at) => compose(part, rights[at])))];
  }
  if (left.kind !== "kron" || right.kind !== "kron") return false;
  // Across a change of field, the order of the axes matters.
  if ([left, right].some(({ input, output }) => input !== output) && !cancelsAxes(lefts, rights)) {
    return false;
  }
  for (let i = 1; i < lefts.length; i++) {
    const size = product(lefts.slice(0, i).map(({ columns }) => columns));
    const j = rights.findIndex((_, j) =>
      j > 0 && product(rights.slice(0, j).map(({ rows }) => rows)) === size
    );
    if (j < 0) continue;
    const halves = [[0, i, 0, j], [i, Infinity, j, Infinity]].map(([a, b, c, d]) =>
      compose(kron(...lefts.slice(a, b)), kron(...rights.slice(c, d)))
    );
    return [kron(...halves)];
  }
  return false;
});

/** Whether each of two Kronecker products has just one term with a field, on the same axis. */
function cancelsAxes(lefts: readonly Plan[], rights: readonly Plan[]): boolean {
  const typed = (parts: readonly Plan[]): string =>
    parts.map(({ input }) => +(input !== "either")).join("");
  return typed(lefts) === typed(rights) && /^0*10*$/.test(typed(lefts)) &&
    lefts.every((part, at) => part.columns === rights[at].rows);
}

/** A factor this close to 1 is the rounding of n · (1/n). */
const ROUNDING = 8 * Number.EPSILON;

/** The product of some numbers, unless it overflows or vanishes. */
function multiplied(factors: readonly Complex[]): Complex | undefined {
  const [re, im] = factors.reduce(complex(NUMBERS).multiply);
  const size = Math.hypot(re, im);
  const representable = size < Infinity && (size > 1e-300 || factors.some(([a, b]) => !a && !b));
  if (!representable) return undefined;
  return Math.hypot(re - 1, im) <= ROUNDING ? [1, 0] : [re, im];
}

/** (a A)(b B) = ab · A B, and likewise in a Kronecker product or another scale. */
export const hoistScales: Rewrite = (term) => {
  if (term.kind === "directSum") return undefined;
  const moves = (part: Plan): boolean =>
    part.kind === "scale" && (!term.viaReal || part.factor[1] === 0);
  const parts = partsOf(term);
  if (!parts.some(moves)) return undefined;
  const factors = [term, ...parts.filter(moves)].flatMap((part) =>
    part.kind === "scale" ? [part.factor] : []
  );
  const factor = multiplied(factors);
  if (!factor) return undefined;
  const bare = parts.map((part) => moves(part) ? partsOf(part)[0] : part);
  return scale(factor, term.kind === "scale" ? bare[0] : withParts(term, bare));
};

/** The commutation theorem: P^a_b (A ⊗ B) P^d_c = B ⊗ A, where A is a × c and B is b × d. */
export const commuteKron: Rewrite = (term) => {
  if (term.kind !== "compose") return undefined;
  for (let at = 0; at + 2 < term.terms.length; at++) {
    const [left, middle, right] = term.terms.slice(at, at + 3);
    if (left.kind !== "stride" || middle.kind !== "kron" || right.kind !== "stride") continue;
    const cut = middle.terms.findIndex((_, count) => {
      const A = middle.terms.slice(0, count);
      return count > 0 && product(A.map(({ rows }) => rows)) === left.a &&
        product(A.map(({ columns }) => columns)) === right.b;
    });
    if (cut < 0) continue;
    const exchanged = withParts(middle, [
      ...middle.terms.slice(cut),
      ...middle.terms.slice(0, cut),
    ]);
    return compose(...spliced(term.terms, at, 3, exchanged));
  }
  return undefined;
};

/** P^a_b reads x[j · b mod (n - 1)], so strides multiply: the product is one if its stride divides n. */
export const mergeStrides: Rewrite = onNeighbours(["compose"], (left, right) => {
  if (left.kind !== "stride" || right.kind !== "stride") return false;
  const [n, both] = [left.rows, left.b * right.b];
  const step = both % n === 0 ? both / n : both;
  return n % step === 0 && [stride(n / step, step)];
});

/** Two ramps are one ramp, and a `diagonal` takes in any diagonal beside it. */
export const mergeDiagonals: Rewrite = onNeighbours(["compose"], (left, right) => {
  if (left.kind === "ramp" && right.kind === "ramp") {
    const order = left.order / gcd(left.order, right.order) * right.order;
    const step = sum([left, right].map((term) => term.step % term.order * (order / term.order)));
    return [ramp(left.rows, order, step)];
  }
  if (left.kind !== "diagonal" && right.kind !== "diagonal") return false;
  const [lefts, rights] = [listedEntries(left), listedEntries(right)];
  const entries = lefts && rights && lefts.map((entry, at) => multiplied([entry, rights[at]]));
  return !!entries?.every(Boolean) && [diagonal(entries as Complex[])];
});

function listedEntries(term: Plan): readonly Complex[] | undefined {
  if (term.kind === "diagonal") return term.entries;
  if (term.kind !== "twiddle" && term.kind !== "ramp") return undefined;
  return pairs([...createLists((z) => z).entries(entriesOf(term))]);
}
