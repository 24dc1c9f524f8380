/** The formulas behind the operators that are too large or too rich to run as one module. */

import type { RealLayout } from "../../core/bins.ts";
import { cheapest, isPrime, leastCost } from "../../core/integers.ts";
import { realPasses } from "../algorithms/real_mixed_radix.ts";
import { compose, scale } from "../build.ts";
import { backwards } from "../derived.ts";
import { hasModule } from "../modules/small_dft.ts";
import { conjugation } from "../real/conversions.ts";
import { halfLength } from "../real/half_length.ts";
import { passFormula } from "../real/pass.ts";
import { realRader } from "../real/real_rader.ts";
import type { Plan, Term } from "../term.ts";
import { bestCandidate } from "./choose.ts";
import { DEFAULT_TARGET, type Target, untangleCost } from "./cost_model.ts";
import { isSmooth, paddedLength, realRadices } from "./radices.ts";

/** The terms that stand for a formula. */
export type Expandable = Term<"dft" | "realDft" | "realPass" | "rader" | "bluestein">;

/** One level of a term's formula. A `dft` comes back as a `dft` where one module is best. */
export function expand(term: Expandable, target: Target = DEFAULT_TARGET): Plan {
  if ("formula" in term) return term.formula;
  if (term.kind === "dft") return bestCandidate(term.rows, target).build(term.sign);
  // A real operator is orthogonal once each bin is weighted by how many bins it stands for. So its
  // inverse is the adjoint of the weighted forward formula, divided by a norm.
  const { layout, inverted, transposed } = term;
  const weight = inverted ? 2 : 1;
  let [norm, formula] = term.kind === "realPass"
    ? [term.f, passFormula({ ...term, from: term.layout, to: layout, weight })]
    : chooseReal(term.n, layout, weight, target);
  if ("sign" in term && term.sign > 0) formula = compose(conjugation(formula.rows), formula);
  if (inverted !== transposed) formula = backwards(formula);
  return inverted ? scale(1 / norm, formula) : formula;
}

function chooseReal(
  n: number,
  layout: RealLayout,
  weight: number,
  target: Target,
): [norm: number, forward: Plan] {
  const pass = (f: number, p: number): Plan =>
    passFormula({ f, p, from: "fftpack", to: f * p === n ? layout : "fftpack", weight });
  if (n === 1) return [n, pass(n, 1)];
  const { radices } = realChoice(n, target);
  if (!radices) return [n / 2, halfLength(n, layout, 1 / weight)];
  if (hasModule(n) || !isPrime(n)) return [n, realPasses(radices, pass)];
  const sizes = [n - 1, 2 * paddedLength(n - 1, target)].filter(isSmooth);
  return [n, realRader(n, cheapest(sizes, (m) => realChoice(m, target).cost), layout, weight)];
}

/** The radices of real passes for n, or none if a complex transform of n/2 wins; and the cost. */
function realChoice(
  n: number,
  target: Target,
): { readonly radices?: readonly number[]; readonly cost: number } {
  if (n % 2) return realRadices(n, target);
  const byHalves = { cost: bestCandidate(n / 2, target).cost + untangleCost(n, target) };
  // Scalar code has no ready-made real passes.
  if (!isSmooth(n) || target.lanes === 1) return byHalves;
  return leastCost([byHalves, realRadices(n, target)]);
}
