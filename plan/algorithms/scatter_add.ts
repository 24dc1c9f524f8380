import { tabulate } from "../../core/integers.ts";
import { FAN_IN } from "../../core/tuning.ts";
import { compose, interleave } from "../terms/combinators.ts";
import { gather, matrix } from "../terms/matrices.ts";
import { resize } from "../terms/operators.ts";
import type { Plan } from "../terms/term.ts";

/**
 * The transpose of a gather, y[k] = Σ x[j] over the j with targets[j] = k, from gathers alone. A round
 * lines up a few terms of each sum, with zeros for those that are missing, and adds them.
 */
export function scatterAdd(targets: readonly number[], rows: number): Plan {
  const zero = targets.length;
  const sums = tabulate(rows, (): number[] => []);
  targets.forEach((target, j) => sums[target].push(j));
  const longest = sums.reduce((most, { length }) => Math.max(most, length), 1);
  const count = Math.min(longest, FAN_IN);
  const groups = sums.flatMap((terms, target) =>
    tabulate(
      Math.max(1, Math.ceil(terms.length / count)),
      (at) => ({ target, terms: terms.slice(at * count, (at + 1) * count) }),
    )
  );
  const lined = tabulate(count, (place) => groups.map(({ terms }) => terms[place] ?? zero)).flat();
  const round = compose(
    interleave(matrix([tabulate(count, () => 1)]), groups.length),
    gather(lined, zero + 1),
    resize(zero + 1, zero),
  );
  return longest <= FAN_IN
    ? round
    : compose(scatterAdd(groups.map(({ target }) => target), rows), round);
}
