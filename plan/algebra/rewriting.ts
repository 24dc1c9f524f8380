/** What rules are made of. */

import { FftError } from "../../core/error.ts";
import { limits } from "../../core/limits.ts";
import { lastOf } from "../../core/lists.ts";
import { withParts } from "../terms/combinators.ts";
import { partsOf, type Plan } from "../terms/term.ts";

/** A rule. What it gives is the same operator. */
export type Rewrite = (term: Plan) => Plan | undefined;

/** What a rule gives, unless that cannot be built: a regrouping may clash in fields or pass a limit. */
export function tryRule(rule: Rewrite, term: Plan): Plan | undefined {
  try {
    return rule(term);
  } catch (error) {
    if (error instanceof FftError) return undefined;
    throw error;
  }
}

/** Goes along the parts of a term of some kind, and rewrites the neighbours that a function can. */
export function onNeighbours(
  kinds: readonly string[],
  join: (left: Plan, right: Plan) => Plan[] | false,
): Rewrite {
  return (term) => {
    if (!kinds.includes(term.kind)) return undefined;
    const parts: Plan[] = [];
    let changed = false;
    for (const right of partsOf(term)) {
      const joined = parts.length > 0 && join(lastOf(parts), right);
      if (joined) parts.splice(-1, 1, ...joined);
      else parts.push(right);
      changed ||= !!joined;
    }
    return changed ? withParts(term, parts) : undefined;
  };
}

/** (A B) C = A B C, and likewise for ⊗ and ⊕. Very long products stay nested, and so shared. */
export const flatten: Rewrite = (term) => {
  if (!("terms" in term) || !term.terms.some(({ kind }) => kind === term.kind)) return undefined;
  const parts = term.terms.flatMap((part) => part.kind === term.kind ? partsOf(part) : [part]);
  return parts.length <= limits.steps ? withParts(term, parts) : undefined;
};
