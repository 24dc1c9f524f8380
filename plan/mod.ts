/**
 * The plan language: linear operators as frozen formulas, the FFT algorithms written in it, its
 * algebra, and ways to look at a plan. Pipelines and jobs add the steps that are not linear, and signals
 * of any length. Run any of them with `compile` from `@kron/fft`.
 *
 * @module
 */

export type {
  Band,
  Combination,
  Complex,
  Convolution,
  Derived,
  Direction,
  Field,
  Operator,
  Plan,
  Shape,
  Sign,
  TermBody,
  Trigonometric,
} from "./terms/term.ts";
export type { OptionsOrIndex } from "../core/check.ts";
export type { RealLayout } from "../core/bins.ts";
export type { Spectrum } from "../layouts/types.ts";
export type { Arithmetic, Module, OddForm, Wire } from "./modules/arithmetic.ts";
export type { SpectrumOf } from "./recipes/recipe.ts";
export type { Affine, Piece } from "./terms/piece.ts";
export {
  bitReversal,
  dft,
  diagonal,
  type Entries,
  identity,
  permutation,
  ramp,
  residues,
  resize,
  stride,
  twiddle,
} from "./terms/operators.ts";
export { banded, frames } from "./terms/bands.ts";
export { circulant, gather, matrix, toeplitz } from "./terms/matrices.ts";
export {
  cosineTransform,
  embed,
  type OrthogonalizeOptions,
  realDft,
  realPart,
  realPass,
  sineTransform,
} from "./terms/real_operators.ts";
export { compose, directSum, kron, scale } from "./terms/combinators.ts";
export { isPlan } from "./terms/is_plan.ts";
export type { Side } from "./terms/sides.ts";

export type { Boundary } from "../core/boundaries.ts";
export { framed, type FramedOptions } from "./pipelines/framed.ts";
export { map } from "./pipelines/map.ts";
export { pipeline } from "./pipelines/pipeline.ts";
export { sides } from "./pipelines/sides.ts";
export type {
  Chain,
  Framed,
  Job,
  Mapping,
  Pipeline,
  PlainMapName,
  Step,
  ValuedMapName,
  Whole,
} from "./pipelines/values.ts";
export { whole } from "./pipelines/whole.ts";

export { bluestein, type BluesteinOptions } from "./algorithms/bluestein.ts";
export { cooleyTukey } from "./algorithms/cooley_tukey.ts";
export { digitReversed } from "./algorithms/digit_reversed.ts";
export { mixedRadix } from "./algorithms/mixed_radix.ts";
export type { DecimationOptions, SignOptions } from "./algorithms/options.ts";
export { primeFactor } from "./algorithms/prime_factor.ts";
export { rader } from "./algorithms/rader.ts";
export { radix2 } from "./algorithms/radix2.ts";
export { realMixedRadix } from "./algorithms/real_mixed_radix.ts";
export { realRadix2 } from "./algorithms/real_radix2.ts";
export { splitRadix } from "./algorithms/split_radix.ts";
export { choose, type ChooseOptions } from "./planner/choose.ts";
export { factorize } from "./planner/factorize.ts";

export { equivalent } from "./semantics/equivalent.ts";
export { inverse } from "./semantics/inverse.ts";
export { adjoint, conjugate, transpose } from "./algebra/flip.ts";
export { simplify } from "./algebra/simplify.ts";

export { type Cost, cost } from "./inspect/cost.ts";
export type { FormulaOptions } from "./terms/formula.ts";
export { show, toLatex } from "./pipelines/show.ts";
export { sparsity } from "./inspect/sparsity.ts";
export { toMatrix } from "./inspect/to_matrix.ts";
export { type SvgOptions, toSvg } from "./inspect/to_svg.ts";
export { trace, type TraceStep } from "./inspect/trace.ts";
