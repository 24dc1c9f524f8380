// A user's program, written against commit e148794. It is never edited: see docs/contributing.md.

import * as F from "@kron/fft";
import * as fp from "@kron/fft/fp";
import * as P from "@kron/fft/plan";

type Floats = Float32Array | Float64Array;
type Complex = F.Interleaved | F.Split;
type Half = F.Grid<Floats, "half">;

const x = [3, 1, 4, 1, 5, 9, 2, 6];
const single = Float32Array.from(x);
const [z, h, shape] = [F.split(x, [2, 7, 1, 8, 2, 8, 1, 8]), F.rfft(x), [2, 4]];
const rows = [x.slice(0, 4), x.slice(4)];

/** Generic code: each result must have the type that the release named. */
const generic = {
  fft: <X extends F.Numbers | F.Spectrum>(x: X): F.Transformed<X> => F.fft(x),
  ifft: <X extends F.Spectrum>(x: X): F.Transformed<X> => F.ifft(x),
  rfft: <X extends F.Numbers>(x: X): F.RealSpectrum<F.ResultFor<X>, "half"> => F.rfft(x),
  irfft: <X extends F.RealSpectrum>(x: X): F.ResultFor<X> => F.irfft(x),
  dct: <X extends F.Numbers>(x: X, o: F.TrigonometricOptions<F.ResultFor<X>>): F.ResultFor<X>[] => [
    F.dct(x, o),
    F.idct(x, o),
    F.dst(x, o),
    F.idst(x, o),
  ],
  convolve: <A extends F.Numbers, B extends F.Numbers>(
    a: A,
    b: B,
    options?: F.ConvolveOptions,
  ): F.ResultForBoth<A, B>[] => [F.convolve(a, b), F.correlate(a, b, options)],
  convolvedLength: <X extends Floats>(x: X): number => F.convolve(x, x).length,
  bins: <X extends F.Spectrum | F.Grid>(x: X, options: F.AmplitudeOptions): F.ResultFor<X>[] => [
    F.magnitude(x),
    F.power(x),
    F.amplitude(x, options),
  ],
  phase: <X extends F.Spectrum>(x: X): F.ResultFor<X> => F.phase(x),
  shift: <X extends F.Numbers | F.Spectrum | F.Grid>(x: X, o?: F.ShiftOptions): F.Shifted<X>[] => [
    F.fftshift(x, o),
    F.ifftshift(x, o),
  ],
  convert: <X extends F.Spectrum, L extends F.Layout>(x: X, to: L): F.InLayout<L, F.ResultFor<X>> =>
    F.convert(x, to),
  fftn: <X extends Complex>(
    x: X,
    options: F.GridOptions<F.ResultFor<X>>,
  ): F.Grid<F.ResultFor<X>, "interleaved">[] => [F.fftn(x, options), F.ifftn(x, options)],
  irfftn: <X extends Half>(x: X): F.ResultFor<X> => F.irfftn(x),
  rfft2: <X extends readonly F.Numbers[]>(x: X): F.Grid<F.ResultFor2<X>, "half"> => F.rfft2(x),
  irfft2: <X extends Half>(x: X): F.ResultFor2<X> => F.irfft2(x),
  frames: <X extends Floats>(x: X, options: F.StftOptions): number =>
    F.istft(F.stft(x, options)).length,
  compile: <Q extends F.Precision>(options: F.RunOptions<Q>): F.Compiled<F.FloatsOf<Q>> =>
    F.compile(P.dft(4), options),
};

function codeOf(call: () => unknown): F.FftErrorCode | "none" {
  try {
    call();
    return "none";
  } catch (error) {
    if (error instanceof F.FftError) return error.code;
    throw error;
  }
}

/** What a plan does to some numbers. */
function applied(plan: P.Plan): F.Floats {
  const { length }: P.Side = P.sides(plan).input;
  return F.compile(plan)(Float64Array.from({ length }, (_, j) => x[j % 8] + j));
}

function transforms() {
  const norm: F.Norm = "ortho";
  const common: F.CommonOptions<Float64Array> = { norm, backend: "closures" };
  const padded: F.TransformOptions<Float64Array> = { ...common, n: 10, out: new Float64Array(20) };
  const layouts: F.RealLayout[] = ["half", "fftpack", "radix2"];
  const packed: F.RfftOptions<Float64Array, "fftpack"> = { layout: "fftpack" };
  const window: F.WindowName = "hamming";
  const frames: F.Frames<Float32Array> = F.stft(single, { size: 4, hop: 2, window });
  const back: Float32Array = F.istft(frames, { backend: "wasm" });
  const cube = F.fftn(x, { shape: [2, 2, 2] });
  return {
    fft: [generic.fft(x), generic.fft(z), generic.ifft(h), F.fft(x, padded), F.fft(single).data],
    real: [generic.rfft(single), generic.irfft(h), F.rfft(x, packed)],
    layouts: layouts.map((layout) => generic.convert(h, layout)),
    wrapped: [F.half(x, 7), F.fftpack(x), F.radix2(x)].map((each) => F.irfft(each)),
    interleaved: F.interleaved(x),
    dct: ([1, 2, 3, 4] as const).map((type) => generic.dct(x, { type, norm })),
    convolve: [generic.convolve(x, [1, 2], { mode: "same" }), generic.convolvedLength(single)],
    bins: [generic.bins(h, {}), generic.phase(z)],
    shift: [generic.shift(x), generic.shift(z), generic.shift(cube, { axes: [0] })],
    frequencies: [F.fftfreq(5, 0.5), F.rfftfreq(6), F.nextFastLength(97, { real: true })],
    grids: [generic.fftn(z, { shape }), generic.irfftn(F.rfftn(x, { shape, axes: [0] }))],
    rows: [F.fft2(rows), generic.irfft2(generic.rfft2(rows)), F.ifft2([z, z])],
    lastTwoAxes: [F.ifft2(cube), F.fft2(F.fftn(x, { shape, axes: [1] }))],
    frames: [
      frames.data,
      frames.times,
      frames.frequencies,
      back,
      generic.frames(single, { size: 4 }),
    ],
  };
}

function callbacks() {
  const plans = [P.stride(2, 3), P.twiddle(2, 2)];
  return {
    map: [rows.map((row) => F.rfft(row)).map(F.magnitude), plans.map(P.inverse).map(applied)],
    from: [
      Array.from([11, 97], F.nextFastLength as (n: number) => number),
      Array.from([5, 7], P.rader).map(applied),
      Array.from([3, 5], P.bluestein).map(applied),
      Array.from([4, 8], P.splitRadix).map(applied),
      Array.from([[2, 3], [3, 4]], P.primeFactor).map(applied),
      Array.from(rows, F.interleaved),
    ],
    iterator: [...[4, 8].values().map(P.bitReversal)].map(applied),
    reduce: applied(plans.reduce(fp.kronMonoid.concat)),
  };
}

function running() {
  const backends: F.Backend[] = ["auto", "wasm", "closures"];
  const explanation: F.Explanation = F.explain(P.mixedRadix([16, 8, 8]));
  const backend: "wasm" | "closures" = F.explain(P.dft(4)).backend;
  const stage: F.ExplainedStage = explanation.stages[0];
  const space: F.Workspace<Float32Array> = F.workspace(P.realDft(8), { precision: "f32" });
  space.input.set(x);
  space.run();
  const options: F.MeasureOptions = { milliseconds: 1 };
  const limits: F.Limits = F.limits;
  return {
    compiled: backends.map((backend) => generic.compile({ precision: "f32", backend })(single)),
    explained: [backend, explanation.precision, stage.steps, stage.indexing],
    workspace: space.output,
    measured: applied(F.measure(12, options)),
    limit: limits.length >= 2 ** 26,
  };
}

function plans() {
  const [sign, field, factor]: [P.Sign, P.Field, P.Complex] = [1, "real", [0, 2]];
  const decimation: P.DecimationOptions = { decimation: "time", sign };
  const choice: P.ChooseOptions = { precision: "f32", backend: "closures" };
  const formula = P.cooleyTukey(2, 3);
  const [ascii, picture]: [P.FormulaOptions, P.SvgOptions] = [{}, {}];
  const cost: P.Cost = P.cost(P.dft(2));
  const steps: readonly P.TraceStep[] = P.trace(P.stride(2, 2), x);
  const { rows, columns }: P.Shape = P.resize(2, 3);
  const parts: P.Operator | P.Combination | P.Convolution = formula.kind === "compose"
    ? formula
    : { kind: "identity" };
  const directions: P.Direction[] = [];
  return {
    terms: [
      P.dft(3, sign),
      P.identity(3, field),
      P.ramp(4, 8, 3),
      P.resize(2, 3),
      P.permutation([2, 0, 1]),
      P.diagonal([1, factor]),
      P.residues([2, 3], "crt"),
      P.realDft(6, "fftpack"),
      P.realPass(2, 3, "fftpack"),
      P.scale(factor, P.directSum(P.dft(2), P.compose(P.kron(P.dft(2), P.identity(2)), P.dft(4)))),
    ].map(applied),
    algorithms: [
      formula,
      P.radix2(8, decimation),
      P.mixedRadix([2, 3], decimation),
      P.digitReversed([2, 3], { sign }),
      P.realRadix2(8),
      P.realMixedRadix([3, 2]),
      P.choose(12, choice),
    ].map(applied),
    algebra: [P.transpose, P.conjugate, P.adjoint, P.inverse, P.simplify].map((change) =>
      applied(change(P.compose(P.twiddle(2, 3), P.stride(2, 3))))
    ),
    facts: [P.equivalent(formula, P.dft(6)), P.isPlan(formula), P.isPlan({}), P.factorize(12, [4])],
    shapes: [rows, columns, parts.kind, directions, P.sides(P.realDft(6)), cost, steps.length],
    printed: [P.show(formula, ascii), P.toLatex(formula), P.sparsity(P.dft(2)), `${formula}`],
    pictures: [P.toMatrix(P.dft(2)), P.toSvg(formula, picture).startsWith("<svg")],
  };
}

function rewriting() {
  const rules: fp.Rule[] = [
    fp.cancelInverses,
    fp.commuteTwiddle,
    fp.dropIdentities,
    fp.flatten,
    fp.hoistScales,
    fp.mergeIdentities,
    fp.mixedProduct,
    fp.topDown(fp.splitDft(2)),
    fp.repeat(fp.bottomUp(fp.orElse(fp.flatten)(fp.splitDft(3)))),
    fp.andThen(fp.flatten)(fp.splitDft(2)),
  ];
  const plan = P.compose(P.scale(2, P.dft(6)), P.identity(6), P.cooleyTukey(2, 3));
  const stored: fp.StoredPlan = fp.PlanCodec.encode(plan);
  const opened = fp.PlanCodec.decode(JSON.parse(JSON.stringify(stored)));
  return {
    rewritten: rules.map((rule) => fp.Show.show(fp.rewrite(rule)(plan))),
    opened: opened._tag === "Right" && fp.Eq.equals(opened.right, plan),
    sum: applied(fp.directSumMonoid.concat(P.dft(2), fp.directSumMonoid.empty)),
    attempts: [4, -1].map((n) => fp.attempt(P.dft)(n)._tag),
  };
}

function refusals() {
  return [
    () => F.fft([]),
    () => F.fft(JSON.parse('[1, "2"]')),
    () => F.fft(x, JSON.parse('{ "norm": "unit" }')),
    () => F.fftn(x, { shape: [3, 3] }),
    () => F.irfftn(F.half([]), { shape }),
    () => F.ifft(JSON.parse("[1, 2]")),
    () => F.convert(z, "half"),
    () => F.compile(JSON.parse("{}")),
    () => P.compose(P.dft(2), P.dft(3)),
    () => P.compose(P.realDft(2), P.dft(2)),
    () => P.inverse(P.diagonal([0, 1])),
    () => P.radix2(6),
    () => P.toMatrix(P.dft(2 ** 20)),
  ].map(codeOf);
}

export const results = {
  ...transforms(),
  ...callbacks(),
  ...running(),
  ...plans(),
  ...rewriting(),
  refusals: refusals(),
};
