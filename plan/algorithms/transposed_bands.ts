import { tabulate } from "../../core/integers.ts";
import { banded } from "../terms/bands.ts";
import { compose } from "../terms/combinators.ts";
import { gather } from "../terms/matrices.ts";
import type { Band, Plan, Term } from "../terms/term.ts";

/**
 * The transpose of a banded matrix, without a transpose. The rows that have a weight in one column need
 * not be neighbours, so a gather first lines them up, column after column. Each column is then a band.
 */
export function transposedBands({ bands, rows, columns }: Term<"banded">): Plan {
  const byColumn = tabulate(rows, () => ({ sources: [] as number[], weights: [] as number[] }));
  bands.forEach(({ start, weights }, source) =>
    weights.forEach((weight, j) => {
      byColumn[start + j].sources.push(source);
      byColumn[start + j].weights.push(weight);
    })
  );
  let used = 0;
  const lined = byColumn.map(({ weights }): Band => {
    used += weights.length;
    return { start: used - weights.length, weights };
  });
  if (used === 0) return banded(lined, columns);
  return compose(banded(lined, used), gather(byColumn.flatMap(({ sources }) => sources), columns));
}
