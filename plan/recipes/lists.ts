import { remembered } from "../../core/cache.ts";
import * as ENTRIES from "./entries.ts";
import * as INDICES from "./indices.ts";
import type { EntryRecipe, IndexRecipe, Lists, SpectrumOf } from "./recipe.ts";

/** The function of a recipe's kind, which the type checker cannot match to the recipe by itself. */
type Maker<R, List> = (recipe: R, lists: Lists) => List;

/** Works out recipes, and holds their lists for as long as it is itself held. */
export function createLists(transform: SpectrumOf): Lists {
  const [indices, entries] = [new Map<object, Int32Array>(), new Map<object, Float64Array>()];
  const lists: Lists = {
    indices(recipe) {
      const make = INDICES[recipe.kind] as Maker<IndexRecipe, Int32Array>;
      return remembered(indices, recipe, () => make(recipe, lists));
    },
    entries: (recipe) => remembered(entries, recipe, () => lists.newEntries(recipe)),
    newEntries: (recipe) =>
      (ENTRIES[recipe.kind] as Maker<EntryRecipe, Float64Array>)(recipe, lists),
    transform,
  };
  return lists;
}

/** The list of one recipe of indices. None of those takes a transform. */
export function listIndices(recipe: IndexRecipe): Int32Array {
  return createLists((z) => z).indices(recipe);
}
