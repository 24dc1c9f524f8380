/** The formulas behind the operators that are too large or too rich to run as one module. */

import type { RealLayout } from "../../core/bins.ts";
import { cheapest, isPrime, leastCost } from "../../core/integers.ts";
import { adjoint } from "../algebra/flip.ts";
import { circulantFormula, toeplitzFormula } from "../algorithms/circulant.ts";
import { denseFormula } from "../algorithms/dense.ts";
import { halfLength } from "../algorithms/half_length.ts";
import { realPasses } from "../algorithms/real_mixed_radix.ts";
import { largePass, type Pass, smallPass } from "../algorithms/real_pass.ts";
import { realRader } from "../algorithms/real_rader.ts";
import { trigonometricFormula } from "../algorithms/trigonometric.ts";
import { DEFAULT_SITUATION, type Situation, untangleCost } from "../costs/passes.ts";
import { hasPass, isSmooth, paddedLength, realRadices } from "../costs/radices.ts";
import { compose, scale } from "../terms/combinators.ts";
import { conjugation } from "../terms/conversions.ts";
import type { Field, Plan, Term } from "../terms/term.ts";
import { bestCandidate } from "./choose.ts";

/** The terms that stand for a formula. */
export type Expandable = Term<
  | "dft"
  | "realDft"
  | "realPass"
  | "rader"
  | "bluestein"
  | "cosineTransform"
  | "sineTransform"
  | "matrix"
  | "circulant"
  | "toeplitz"
>;

/** One level of a term's formula, on data of a field. A `dft` stays one where a module is best. */
export function expand(
  term: Expandable,
  field: Field,
  situation: Situation = DEFAULT_SITUATION,
): Plan {
  switch (term.kind) {
    case "dft":
      return bestCandidate(term.rows, situation).build(term.sign);
    case "rader":
    case "bluestein":
      return term.formula;
    case "realDft":
    case "realPass":
      return expandReal(term, situation);
    case "cosineTransform":
    case "sineTransform":
      return trigonometricFormula(term);
    case "matrix":
      return denseFormula(term, field);
    case "circulant":
      return circulantFormula(term, field);
    case "toeplitz":
      return toeplitzFormula(term, field, situation);
  }
}

function expandReal(term: Term<"realDft" | "realPass">, situation: Situation): Plan {
  // A real operator is orthogonal once each bin is weighted by how many bins it stands for. So its
  // inverse is the adjoint of the weighted forward formula, divided by a norm.
  const { layout, inverted, transposed } = term;
  const weight = inverted ? 2 : 1;
  let [norm, formula] = term.kind === "realPass"
    ? [term.f, choosePass({ ...term, from: term.layout, to: layout, weight }, situation)]
    : chooseReal(term.n, layout, weight, situation);
  if ("sign" in term && term.sign > 0) formula = compose(conjugation(formula.rows), formula);
  if (inverted !== transposed) formula = adjoint(formula);
  return inverted ? scale(1 / norm, formula) : formula;
}

/** A real pass as one sweep, as several smaller ones, or around transforms of a large prime size. */
function choosePass(pass: Pass, situation: Situation): Plan {
  const { f, p, from } = pass;
  const { machine } = situation;
  if (isPrime(f)) return (hasPass(machine, f) ? smallPass : largePass)(pass);
  const splits = from === "fftpack" && f > 1 && !machine.favourites.includes(f);
  if (!splits) return smallPass(pass);
  return realPasses(
    realRadices(f, situation).radices,
    (g, before) => choosePass({ ...pass, f: g, p: p * before }, situation),
  );
}

function chooseReal(
  n: number,
  layout: RealLayout,
  weight: number,
  situation: Situation,
): [norm: number, forward: Plan] {
  const pass = (f: number, p: number): Plan =>
    choosePass({ f, p, from: "fftpack", to: f * p === n ? layout : "fftpack", weight }, situation);
  if (n === 1) return [n, pass(n, 1)];
  const { radices } = realChoice(n, situation);
  if (!radices) return [n / 2, halfLength(n, layout, 1 / weight)];
  if (hasPass(situation.machine, n) || !isPrime(n)) return [n, realPasses(radices, pass)];
  const sizes = [n - 1, 2 * paddedLength(n - 1, situation)].filter((m) => isSmooth(m, situation));
  return [n, realRader(n, cheapest(sizes, (m) => realChoice(m, situation).cost), layout, weight)];
}

/** The radices of real passes for n, or none if a complex transform of n/2 wins; and the cost. */
function realChoice(
  n: number,
  situation: Situation,
): { readonly radices?: readonly number[]; readonly cost: number } {
  if (n % 2) return realRadices(n, situation);
  const byHalves = { cost: bestCandidate(n / 2, situation).cost + untangleCost(n, situation) };
  // Complex passes can work in place, and real ones cannot.
  if (!isSmooth(n, situation) || situation.machine.prefersInPlace) return byHalves;
  return leastCost([byHalves, realRadices(n, situation)]);
}
