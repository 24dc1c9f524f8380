/** Ways through a term that visit a shared subterm once. */

import { remembered } from "../core/cache.ts";
import { partsOf } from "./build.ts";
import { compose, directSum, kron, scale } from "./combinators.ts";
import type { Plan } from "./term.ts";

/** A term with other parts; the term itself if they are the same. */
export function withParts(term: Plan, parts: readonly Plan[]): Plan {
  const old = partsOf(term);
  if (parts.length === old.length && parts.every((part, at) => part === old[at])) return term;
  if (term.kind === "scale") return scale(term.factor, parts[0]);
  return { kron, compose, directSum }[term.kind as "kron"](...parts);
}

/** A recursive function of terms that works each one out once. */
export function memoized<T>(step: (term: Plan, recur: (term: Plan) => T) => T): (term: Plan) => T {
  const done = new Map<Plan, T>();
  return function recur(term: Plan): T {
    return remembered(done, term, () => step(term, recur));
  };
}

/** A function that gives two terms the same number exactly when they are written alike. */
export function numbering(): (term: Plan) => number {
  const numbers = new Map<string, number>();
  return memoized((term, recur) => {
    const fields = Object.entries(term).filter(([name]) => name !== "terms" && name !== "term");
    let key = JSON.stringify([
      fields.sort(([a], [b]) => a < b ? -1 : 1),
      partsOf(term).map(recur),
    ]);
    // Terms given by a rule may look alike and differ, so each counts as a term of its own.
    if ("label" in term) key += numbers.size;
    return remembered(numbers, key, () => numbers.size);
  });
}
