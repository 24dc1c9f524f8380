// Random calls that can be made on any release of the library.
//
// Each kind of call has `cases`, which are plain data so that a failure prints them, and `run`, which
// takes a library's entries, a case and a back end. `scale` gives the size of the numbers that a case
// works on: a result that cancels is only as exact as those. `count` is the cases to try,
// where that is not the usual number.

import * as fc from "npm:fast-check@5.0.1";
import { PlanCodec } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { nested } from "./helpers.ts";
import { noise } from "./oracle.ts";
import { terms } from "./terms.ts";

/** Each precision's array, its unit of rounding, and the exponent of 2 at which it overflows. */
export const FORMATS = {
  f32: { Floats: Float32Array, eps: 2 ** -24, range: 128 },
  f64: { Floats: Float64Array, eps: 2 ** -53, range: 1024 },
};

const oneOf = (...values) => fc.constantFrom(...values);
const between = (min, max) => fc.noBias(fc.integer({ min, max }));
const some = (options) => fc.record(options, { requiredKeys: [], noNullPrototype: true });
const all = (fields) => fc.record(fields, { noNullPrototype: true });

const precision = oneOf("f32", "f64");
const length = fc.oneof(between(1, 40), between(1, 1500), between(0, 12).map((bits) => 2 ** bits));
const norm = oneOf("backward", "ortho", "forward");
const mode = oneOf("full", "same", "valid");
const form = oneOf("real", "split", "interleaved");

const PATTERNS = {
  noise: (n) => noise(n),
  constant: (n) => new Float64Array(n).fill(1),
  alternating: (n) => new Float64Array(n).map((_, j) => j % 2 ? -1 : 1),
  impulse: (n) => new Float64Array(n).fill(1, n - 1),
};

/** Samples are near 1, or some bits from the largest or the smallest number of their precision. */
const SAMPLES = {
  precision,
  pattern: oneOf(...Object.keys(PATTERNS)),
  near: oneOf("one", "largest", "largest", "smallest"),
  bits: between(3, 14),
};

function magnitudeOf({ precision, near, bits }) {
  const { range } = FORMATS[precision];
  return 0.6 * 2 ** { one: 0, largest: range - bits, smallest: 16 + bits - range }[near];
}

function realsOf(given, n) {
  const magnitude = magnitudeOf(given);
  return FORMATS[given.precision].Floats.from(PATTERNS[given.pattern](n), (x) => magnitude * x);
}

function signalOf(F, given, n) {
  if (given.form === "interleaved") return F.interleaved(realsOf(given, 2 * n));
  const reals = realsOf(given, n);
  return given.form === "split" ? F.split(reals, reals.toReversed()) : reals;
}

const transforms = {
  cases: all({
    name: oneOf("fft", "ifft", "ifft", "rfft", "ihfft", "dct", "idct", "dst", "idst"),
    ...SAMPLES,
    form,
    length,
    type: between(1, 4),
    options: some({ n: length, norm }),
  }),
  run: ({ F }, given, backend) =>
    F[given.name]?.(signalOf(F, given, given.length), {
      ...given.options,
      .../d[cs]t/.test(given.name) && { type: given.type },
      backend,
    }),
  scale: magnitudeOf,
};

/** Their sums overflow unless they are scaled first. Among all transforms, such cases are too rare. */
const hugeInverses = {
  ...transforms,
  cases: all({
    name: oneOf("ifft", "ifft", "idct"),
    precision,
    pattern: oneOf("constant", "alternating"),
    bits: between(3, 5),
    form: oneOf("split", "split", "interleaved", "real"),
    length: fc.oneof(length, between(6, 12).map((bits) => 2 ** bits)),
    type: between(1, 4),
  }).map((given) => ({ ...given, near: "largest" })),
};

const realInverses = {
  cases: all({
    name: oneOf("irfft", "hfft"),
    ...SAMPLES,
    layout: oneOf("half", "fftpack", "radix2"),
    length,
    options: some({ norm }),
  }),
  run: ({ F }, given, backend) =>
    F[given.name]?.(F.convert(F.fftpack(realsOf(given, given.length)), given.layout), {
      ...given.options,
      backend,
    }),
  scale: magnitudeOf,
};

const grids = {
  cases: all({
    name: oneOf("fftn", "ifftn", "rfftn", "ihfftn", "dctn", "idstn"),
    ...SAMPLES,
    form,
    shape: fc.array(between(1, 18), { minLength: 1, maxLength: 3 }),
    options: some({ norm, axes: oneOf([0], [-1], [1, 0]) }),
  }),
  run: ({ F }, { shape, ...given }, backend) =>
    F[given.name]?.(signalOf(F, given, shape.reduce((a, b) => a * b)), {
      ...given.options,
      shape,
      backend,
    }),
  scale: magnitudeOf,
};

const convolutions = {
  cases: all({
    name: oneOf("convolve", "correlate"),
    ...SAMPLES,
    form,
    lengths: fc.tuple(length, between(1, 300)),
    options: fc.oneof(some({ mode }), some({ mode, method: oneOf("auto", "direct", "fft") })),
  }),
  run({ F }, given, backend) {
    const taps = realsOf({ ...given, near: "one", pattern: "noise" }, given.lengths[1]);
    return F[given.name]?.(signalOf(F, given, given.lengths[0]), taps, {
      ...given.options,
      backend,
    });
  },
  scale: magnitudeOf,
};

const JOBS = {
  stft: ({ F }, x, { size, hop }, backend) => F.stft?.(x, { size, hop, backend }),
  istft: ({ F }, x, { size }, backend) => F.istft?.(F.stft(x, { size }), { backend }),
  welch: ({ S }, x, { size, hop }, backend) => S.welch?.(x, { size, hop, backend }),
  spectrogram: ({ S }, x, { size, hop }, backend) => S.spectrogram?.(x, { size, hop, backend }),
  hilbert: ({ S }, x, _, backend) => S.hilbert?.(x, { backend }),
  czt: ({ S }, x, { size }, backend) => S.czt?.(x, { m: size, backend }),
  resample: ({ S }, x, { size }, backend) => S.resample?.(x, size, { backend }),
  resamplePoly: ({ S }, x, { size, hop }, backend) => S.resamplePoly?.(x, hop, size, { backend }),
  melSpectrogram: ({ A }, x, { size, hop }, backend) =>
    A.melSpectrogram?.(x, { sampleRate: 8000, bands: 5, size, hop, backend }),
  magnitude: ({ F }, x) => F.magnitude(x),
  power: ({ F }, x) => F.power(x),
  fftshift: ({ F }, x) => F.fftshift(x),
};

const SQUARING = ["welch", "spectrogram", "melSpectrogram", "power"];

const jobs = {
  cases: all({
    name: oneOf(...Object.keys(JOBS)),
    ...SAMPLES,
    form,
    length: between(1, 600),
    size: between(1, 70),
    hop: between(1, 20),
  }).map((given) => SQUARING.includes(given.name) ? { ...given, near: "one" } : given),
  run: (library, given, backend) =>
    JOBS[given.name](library, signalOf(library.F, given, given.length), given, backend),
  scale: magnitudeOf,
};

/** Each makes a plan one level deeper, and leaves its value alone. */
const WRAPPERS = {
  scale: (P, plan) => P.scale(1, plan),
  kron: (P, plan) => P.kron(P.identity(1), plan),
  compose: (P, plan) => P.compose(P.identity(plan.rows), plan),
};

const deepPlans = {
  count: 40,
  cases: all({
    name: oneOf("fft", "ifft", "rfft", "compile"),
    precision,
    form,
    length: oneOf(1, 4, 8),
    wrapper: oneOf(...Object.keys(WRAPPERS)),
    levels: between(250, 257),
  }).map((given) => ({ ...given, pattern: "noise", near: "one" })),
  run({ F, P }, given, backend) {
    const { name, precision, length, wrapper, levels } = given;
    const inner = name === "rfft" ? P.realDft(length) : P.dft(length);
    const plan = nested(levels, (plan) => WRAPPERS[wrapper](P, plan), inner);
    return name === "compile"
      ? F.compile(plan, { precision, backend })(realsOf(given, 2 * length))
      : F[name](signalOf(F, given, length), { plan, backend });
  },
  scale: magnitudeOf,
};

/** What may follow a term. Zeros, and factors that are real or imaginary, take routes of their own. */
const sequel = fc.oneof(
  oneOf(0, -1, 2, [0, 1], [0, -2], [1, 1]).map((factor) => (plan) => P.scale(factor, plan)),
  between(-2, 3).map((more) => (plan) => P.compose(P.resize(plan.rows + more, plan.rows), plan)),
  oneOf(
    (plan) => P.compose(P.ramp(plan.rows, 4, 1), plan),
    (plan) => P.compose(P.dft(plan.rows), plan),
    (plan) => P.kron(plan, P.identity(2)),
    (plan) => P.directSum(plan, P.resize(2, 1)),
    P.transpose,
  ),
);

/** A sequel that does not fit its term is left out. */
function followed(plan, next) {
  try {
    return next(plan);
  } catch (error) {
    if (error.name !== "FftError") throw error;
    return plan;
  }
}

/** A plan goes to each release as JSON, so the case is left out of one that lacks a kind of its terms. */
const formulas = {
  count: 500,
  cases: all({
    precision,
    stored: fc.tuple(
      fc.oneof(terms(4), terms(48)),
      fc.array(sequel, { minLength: 2, maxLength: 5 }),
    )
      .map(([plan, sequels]) => PlanCodec.encode(sequels.reduce(followed, plan))),
  }),
  run({ F, P, fp }, { precision, stored }, backend) {
    const plan = fp.PlanCodec.decode(stored).right;
    if (!plan) return undefined;
    const x = FORMATS[precision].Floats.from(noise(P.sides(plan).input.length));
    return F.compile(plan, { precision, backend })(x);
  },
  scale({ stored }) {
    const plan = PlanCodec.decode(stored).right;
    const steps = P.trace(plan, noise(P.sides(plan).input.length));
    return Math.max(1, ...steps.map(({ vector }) => Math.hypot(...vector)));
  },
};

/** The kinds of call. A `run` gives `undefined` in a release that lacks the function. */
export const KINDS = {
  "transforms": transforms,
  "inverses near overflow": hugeInverses,
  "inverses of real spectra": realInverses,
  "transforms of grids": grids,
  "convolutions": convolutions,
  "jobs on signals": jobs,
  "plans near the limit of depth": deepPlans,
  "formulas": formulas,
};
