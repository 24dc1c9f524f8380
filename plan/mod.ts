/**
 * The plan language: linear operators as frozen formulas, the FFT algorithms written in it, its
 * algebra, and ways to look at a plan. Run a plan with `compile` from `@kron/fft`.
 *
 * @module
 */

export type {
  Combination,
  Complex,
  Convolution,
  Direction,
  Field,
  Operator,
  Plan,
  Shape,
  Sign,
} from "./term.ts";
export {
  bitReversal,
  dft,
  diagonal,
  identity,
  permutation,
  ramp,
  resize,
  stride,
  twiddle,
} from "./operators.ts";
export { realDft, realPass } from "./real/operators.ts";
export { compose, directSum, kron, scale } from "./combinators.ts";
export { isPlan } from "./is_plan.ts";
export { type Side, sides } from "./sides.ts";

export { bluestein } from "./algorithms/bluestein.ts";
export { cooleyTukey } from "./algorithms/cooley_tukey.ts";
export { digitReversed } from "./algorithms/digit_reversed.ts";
export { type DecimationOptions, mixedRadix } from "./algorithms/mixed_radix.ts";
export { primeFactor, residues } from "./algorithms/prime_factor.ts";
export { rader } from "./algorithms/rader.ts";
export { radix2 } from "./algorithms/radix2.ts";
export { realMixedRadix } from "./algorithms/real_mixed_radix.ts";
export { realRadix2 } from "./algorithms/real_radix2.ts";
export { splitRadix } from "./algorithms/split_radix.ts";
export { choose, type ChooseOptions } from "./planner/choose.ts";
export { factorize } from "./planner/factorize.ts";

export { equivalent } from "./algebra/equivalent.ts";
export { adjoint, conjugate, inverse, transpose } from "./algebra/flip.ts";
export { simplify } from "./algebra/simplify.ts";

export { type Cost, cost } from "./inspect/cost.ts";
export type { FormulaOptions } from "./inspect/formula.ts";
export { show } from "./inspect/show.ts";
export { sparsity } from "./inspect/sparsity.ts";
export { toLatex } from "./inspect/to_latex.ts";
export { toMatrix } from "./inspect/to_matrix.ts";
export { type SvgOptions, toSvg } from "./inspect/to_svg.ts";
export { trace, type TraceStep } from "./inspect/trace.ts";
