/** Ways through a term that visit a shared subterm once. */

import { remembered } from "../../core/cache.ts";
import { type Field, partsOf, type Plan } from "./term.ts";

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
    // The library's own terms may look alike and differ, so each counts as a term of its own, unless its
    // recipe tells all.
    if ("label" in term && term.kind !== "weights") {
      return remembered(numbers, `${numbers.size}`, () => numbers.size);
    }
    const fields = Object.entries(term).filter(([name]) => name !== "terms" && name !== "term");
    const key = JSON.stringify([
      fields.sort(([a], [b]) => a < b ? -1 : 1),
      partsOf(term).map(recur),
    ]);
    return remembered(numbers, key, () => numbers.size);
  });
}

/** {@linkcode memoized}, for a function that also depends on the field of a term's input. */
export function memoizedByField<T>(
  step: (term: Plan, field: Field, recur: (term: Plan, field: Field) => T) => T,
): (term: Plan, field: Field) => T {
  const done = { real: new Map<Plan, T>(), complex: new Map<Plan, T>() };
  return function recur(term: Plan, field: Field): T {
    return remembered(done[field], term, () => step(term, field, recur));
  };
}
