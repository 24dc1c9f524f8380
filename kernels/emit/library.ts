/** The library's own code that an emitted module takes along: its checks, its loader and its table code. */

import * as ENTRIES from "../../plan/recipes/entries.ts";
import * as INDICES from "../../plan/recipes/indices.ts";
import type { Lines } from "../compiler/targets/javascript/statements.ts";
import { DECLARATIONS } from "./declarations.generated.ts";

/** Whether some data is a recipe. */
export function isRecipe(data: object): data is { readonly kind: string } {
  return "kind" in data && (`${data.kind}` in INDICES || `${data.kind}` in ENTRIES);
}

/** The text of some declarations, of the functions for some kinds of recipe, and of all that they use. */
export function libraryFor(names: readonly string[], kinds: readonly string[]): Lines {
  const [indices, entries] = [INDICES, ENTRIES].map((all) => kinds.filter((kind) => kind in all));
  const needed = new Set([...names, ...indices, ...entries]);
  // A set's loop also visits what is added meanwhile.
  for (const name of needed) DECLARATIONS[name][0].forEach((used) => needed.add(used));
  return [
    ...Object.entries(DECLARATIONS).flatMap(([name, [, text]]) => needed.has(name) ? [text] : []),
    // `createLists` finds the function of a recipe in these two.
    `const INDICES = {${indices.join(", ")}}, ENTRIES = {${entries.join(", ")}};`,
    // And `outletOf` finds this here.
    ...needed.has("interpolating") ? ["const OPTIONAL = {interpolating};"] : [],
  ];
}
