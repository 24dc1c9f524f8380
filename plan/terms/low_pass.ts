/** The filter of a change of rate, as a diagonal on the bins of a real transform. */

import { checkCount, checkLength } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import type { Recipe } from "../recipes/recipe.ts";
import { weights } from "./derived.ts";
import type { Plan } from "./term.ts";

/** Kaiser's series would overflow far beyond this β, and no filter needs as much. */
const LARGEST_BETA = 100;

/** The diagonal of the recipe `lowPass`, for the bins up to `stop`. */
export function lowPass(fields: Omit<Recipe<"lowPass">, "kind">): Plan {
  const { n, pass, stop, beta, lead, interpolated } = fields;
  // The codec opens one too, so nothing is taken on trust.
  checkLength("n", n);
  checkLength("lead", lead);
  if (!(pass >= 0 && pass + 2 <= stop && stop <= n / 2)) {
    refuse("invalid-argument", "stop", `from pass + 2 to ${n / 2}`, stop);
  }
  if (!(beta >= 1 && beta <= LARGEST_BETA)) {
    refuse("invalid-argument", "beta", `from 1 to ${LARGEST_BETA}`, beta);
  }
  if (checkCount("interpolated", interpolated, 0) > 0 && interpolated < 2 * stop) {
    refuse("invalid-argument", "interpolated", `0, or at least ${2 * stop}`, interpolated);
  }
  const recipe = { kind: "lowPass", n, pass, stop, beta, lead, interpolated } as const;
  return weights("lowPass", Math.floor(stop) + 1, recipe);
}
