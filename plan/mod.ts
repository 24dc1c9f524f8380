/**
 * The plan language: linear operators as frozen formulas, the FFT algorithms written in it, its
 * algebra, and ways to look at a plan. Run a plan with `compile` from `@kron/fft`.
 *
 * @module
 */

export type { Complex, Field, Plan, Sign } from "./term.ts";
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
export { isPlan } from "./make.ts";
export { type Side, sides } from "./sides.ts";

export { bluestein } from "./algorithms/bluestein.ts";
export { type DecimationOptions, mixedRadix } from "./algorithms/mixed_radix.ts";
export { primeFactor, residues } from "./algorithms/prime_factor.ts";
export { rader } from "./algorithms/rader.ts";
export { realMixedRadix } from "./algorithms/real_mixed_radix.ts";
export { choose, type ChooseOptions } from "./planner/choose.ts";

export { adjoint, conjugate, inverse, transpose } from "./algebra/flip.ts";

export { show } from "./inspect/show.ts";
export { digitReversed } from "./algorithms/digit_reversed.ts";
