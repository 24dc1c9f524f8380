/** The names that can be typed, for the list on the page and for completion. */

import type * as P from "@kron/fft/plan";

type Entry = readonly [parameters: string, meaning: string];

const TERMS = {
  dft: ["n, sign?", "Wₙ, the discrete Fourier transform. A sign of 1 conjugates it."],
  identity: ["n, field?", 'Iₙ. The field may be "real" or "complex".'],
  stride: ["a, b", "P, the permutation y[ra + s] = x[sb + r]."],
  twiddle: ["a, b, sign?", "D, the diagonal of twiddle factors for a × b points."],
  ramp: ["n, order, step?", "Ω, the diagonal of the powers of a root of unity."],
  bitReversal: ["n", "Bₙ, the bit reversal."],
  residues: ["factors, map", 'G or C: the index map "good" or "crt".'],
  permutation: ["indices", "perm: y[j] = x[indices[j]]."],
  gather: ["indices, columns", "Like a permutation, with repeats and omissions."],
  diagonal: ["entries", "diag. Each entry is a number or [re, im]."],
  resize: ["rows, columns", "An I with two sizes, which crops or pads with zeros."],
  frames: ["count, size, hop", "Cuts a vector into frames. Its transpose is overlap-add."],
  banded: ["rows, columns", "A matrix whose rows are each { start, weights }."],
  matrix: ["rows", "mat, a dense matrix of up to 128 × 128."],
  circulant: ["column", "circ, a cyclic convolution."],
  toeplitz: ["column, row?", "toep, a matrix that is constant along its diagonals."],
  embed: ["n", "Jₙ, real numbers as complex ones."],
  realPart: ["n", "Reₙ, the real parts."],
  realDft: ["n, layout?", 'Fₙ, the DFT of real samples: "half", "fftpack" or "radix2".'],
  realPass: ["f, p, layout", "R, which joins f real spectra of length p."],
  cosineTransform: ["n, type, options?", "DCT, of a type from 1 to 4."],
  sineTransform: ["n, type, options?", "DST, of a type from 1 to 4."],
} as const;

const COMBINATIONS = {
  compose: ["...terms", "A B, the product. The last acts first."],
  kron: ["...terms", "A ⊗ B: each term along its own axis."],
  directSum: ["...terms", "A ⊕ B: each term on its own stretch."],
  scale: ["factor, term", "c · A. The factor is a number or [re, im]."],
} as const;

const ALGORITHMS = {
  cooleyTukey: ["a, b, options?", "The DFT of a × b points, split once."],
  mixedRadix: ["factors, options?", "The self-sorting FFT."],
  digitReversed: ["factors, options?", "Sorts in its first pass, then works in place."],
  radix2: ["n, options?", "The radix-2 FFT, in place."],
  splitRadix: ["n, options?", "The split-radix FFT of a power of two."],
  primeFactor: ["factors, options?", "For coprime factors, with no twiddles."],
  rader: ["p, options?", "The DFT of a prime, as a convolution."],
  bluestein: ["n, options?", "The DFT of any length, as a convolution."],
  realRadix2: ["n", "The radix-2 FFT of real samples."],
  realMixedRadix: ["factors", "The mixed-radix FFT of real samples."],
  choose: ["n, options?", "The formula that the planner picks for dft(n)."],
  factorize: ["n, preferred?", "A list of factors for these algorithms."],
} as const;

const ALGEBRA = {
  inverse: ["plan", "A⁻¹, part by part."],
  transpose: ["plan", "Aᵀ, part by part."],
  conjugate: ["plan", "The complex conjugate, shown by a bar."],
  adjoint: ["plan", "The conjugate transpose."],
  simplify: ["plan", "The same operator, after the rewriting rules."],
} as const;

const PIPELINES = {
  pipeline: ["...steps", "Steps in the order in which they act. Of plans alone, it is a plan."],
  map: ["name, value?", 'A step that is not linear, such as "power" or "log".'],
  framed: ["step, options", "A job: the step on each frame of a signal of any length."],
  whole: ["name, ...values", 'A job on all of a signal: "resize", "clamp" or "standardize".'],
} as const;

const INSPECTION = {
  equivalent: ["a, b", "Whether two plans agree on random vectors."],
  isPlan: ["value", "Whether a value is a plan."],
  sides: ["plan", "The size and field of the input and the output."],
  cost: ["plan", "The real additions and multiplications."],
  toMatrix: ["plan", "Rows of [re, im]."],
  trace: ["plan, input", "The vector after each factor."],
  show: ["plan, options?", "The formula as text."],
  toLatex: ["plan, options?", "The formula as LaTeX."],
  toSvg: ["plan, options?", "The butterfly diagram as SVG."],
  sparsity: ["plan", "The matrix as a picture in text."],
} as const;

/** Its type makes the type check fail when the library gains a name that is missing here. */
export const NAMES: Readonly<Record<keyof typeof P, Entry>> = {
  ...TERMS,
  ...COMBINATIONS,
  ...ALGORITHMS,
  ...ALGEBRA,
  ...PIPELINES,
  ...INSPECTION,
};

/** The same names under headings. */
export const GROUPS: Readonly<Record<string, Readonly<Record<string, Entry>>>> = {
  "Ways to combine": COMBINATIONS,
  "Terms": TERMS,
  "Algorithms": ALGORITHMS,
  "Algebra": ALGEBRA,
  "Pipelines and jobs": PIPELINES,
  "Inspection, which gives no plan": INSPECTION,
};
