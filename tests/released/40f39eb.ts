// A user's program, written against commit 40f39eb. It is never edited: see docs/contributing.md.
// It uses what that commit added or widened. The program for e148794 uses the rest.

import * as F from "@kron/fft";
import * as fp from "@kron/fft/fp";
import * as N from "@kron/fft/native";
import * as P from "@kron/fft/plan";
import * as S from "@kron/fft/signal";

const x = [3, 1, 4, 1, 5, 9, 2, 6];
const single = Float32Array.from(x);
const [z, h, shape] = [F.split(x, [2, 7, 1, 8, 2, 8, 1, 8]), F.rfft(x), [2, 4]];
const rows = [x.slice(0, 4), x.slice(4)];

/** Generic code: each result must have the type that the release named. */
const generic = {
  dct: <X extends F.Signal>(x: X): F.LikeSignal<X>[] => [F.dct(x), F.idst(x), S.resample(x, 5)],
  realDct: <X extends F.Floats>(x: X): S.LikeSignal<X>[] => [F.idct(x), F.dst(x)],
  dctn: <X extends S.Signal | F.Grid>(
    x: X,
    options: F.TrigonometricGridOptions<F.ResultFor<X>>,
  ): F.LikeArray<X>[] => [
    F.dctn(x, options),
    F.idctn(x, options),
    F.dstn(x, options),
    F.idstn(x, options),
  ],
  convolve: <A extends S.Convolvable, B extends S.Convolvable, O extends S.ConvolveOptions>(
    a: A,
    b: B,
    options: O,
  ): S.Convolved<A, B, O>[] => [S.convolve(a, b, options), S.correlate(a, b, options)],
  stft: <X extends F.Signal>(x: X, options: S.StftOptions<F.ResultFor<X>>): S.FramesOf<X> =>
    S.stft(x, options),
  welch: <X extends F.Signal>(x: X, o: S.WelchOptions<F.ResultFor<X>>): S.Density<F.ResultFor<X>> =>
    S.welch(x, o),
  csd: <X extends F.Signal>(x: X): S.Density<S.ResultForBoth<X, X>> => S.csd(x, x, { size: 4 }),
  czt: <X extends F.Signal>(x: X, o: S.CztOptions<F.ResultFor<X>>): F.Interleaved<F.ResultFor<X>> =>
    S.czt(x, o),
  hfft: <X extends F.RealSpectrum>(x: X): F.ResultFor<X> => F.hfft(x),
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
function applied(plan: P.Plan): F.Owned<Float64Array> {
  const { length } = P.sides(plan).input;
  const input: F.OverAnyBuffer<Float64Array> = Float64Array.from(
    { length },
    (_, j) => x[j % 8] + j,
  );
  return F.compile(plan)(input);
}

function transforms() {
  const kind: F.TrigonometricKind<Float64Array> = { type: 1, norm: "ortho", orthogonalize: false };
  const extent: F.ExtentOptions = { shape, axes: [-1], s: [6] };
  const buffer: ArrayBuffer = F.irfft(h).buffer;
  return {
    dct: [generic.dct(z), generic.dct(x), generic.realDct(single), buffer.byteLength],
    dctn: [generic.dctn(x, { ...kind, ...extent }), generic.dctn(F.fftn(x, { shape }), {})],
    hermitian: [generic.hfft(h), F.ihfft(x), F.hfftn(F.ihfftn(x, extent)), F.hfft2(F.ihfft2(rows))],
    ownAxis: F.ifft2(F.fftn(x, { shape, axes: [1] })),
    empty: F.fft([], { n: 2 }),
  };
}

async function signals() {
  const mode: S.Mode = "valid";
  const [name, kaiser]: [S.WindowName, S.WindowKind] = ["blackman", ["kaiser", 3]];
  const symmetric: S.WindowOptions = { symmetric: true };
  const framing: S.FrameOptions = { size: 4, hop: 1, window: kaiser, n: 6, sampleRate: 8 };
  const spectrogram: S.SpectrogramOptions = { ...framing, boundary: "even", scaling: "psd" };
  const plain: S.PlainOptions<Float64Array> = { backend: "closures" };
  const analytic: S.HilbertOptions<Float64Array> = { ...plain, n: 6 };
  const zoom: S.ZoomOptions<Float64Array> = { m: 3, sampleRate: 8 };
  const frames: S.Frames<Float64Array> = generic.stft(x, spectrogram);
  const picture: S.Shaped<Float64Array> = S.convolve(rows, [[1, 2]]);
  const flat: S.Shaped = F.convolve(x, [1, 2], { shapes: [shape, [2, 1]] });
  const row: S.RowOf<number[][]> = rows[0];
  const blocks: S.ConvolverOptions = { block: 4 };
  const running: S.Convolver = S.convolver([1, 2, 3], blocks);
  const processed = rows.map((block) => running.process(Float64Array.from(block)));
  running.reset();
  const stream = ReadableStream.from(rows).pipeThrough(S.stftStream(spectrogram));
  return {
    convolve: [picture, flat, generic.convolve(z, row, { mode, method: "fft" })],
    lags: S.correlationLags(8, 3, { mode }),
    convolver: [processed, running.process(Float64Array.from(row))],
    windows: [S.getWindow(name, 5), S.getWindow(kaiser, 5, symmetric)],
    frames: [frames.data, frames.times, frames.frequencies, S.istft(frames, plain)],
    complexFrames: S.istft(generic.stft(z, { size: 4 })),
    streamed: (await Array.fromAsync(stream)).flatMap(({ data }) => [...data]),
    densities: [
      generic.welch(x, { size: 4, detrend: "linear", average: "median" }),
      generic.csd(z),
    ],
    spirals: [generic.czt(x, { m: 3, a: [0, 1] }), S.zoomFft(x, [1, 2], zoom)],
    hilbert: S.hilbert(x, analytic),
  };
}

function plans() {
  const entries: P.Entries = [1, [2, 3], 4];
  const orthogonal: P.OrthogonalizeOptions = { orthogonalize: true };
  const backward: P.OptionsOrIndex<P.SignOptions> = { sign: 1 };
  const padded: P.BluesteinOptions = { size: 12 };
  const [layout, spectrum]: [P.RealLayout, P.Spectrum] = ["half", z];
  const derivation: fp.Derivation = fp.derivation(P.dft(4), { split: fp.splitDft(2) });
  const steps: readonly fp.DerivationStep[] = derivation.steps;
  const rules = [fp.commuteKron, fp.mergeDiagonals, fp.mergeStrides];
  const products = [
    P.kron(P.dft(2), P.dft(3)),
    P.compose(P.diagonal(entries), P.diagonal(entries)),
    P.compose(P.stride(2, 4), P.stride(2, 4)),
  ];
  return {
    terms: [
      P.circulant(entries),
      P.toeplitz([1, 2], entries),
      P.matrix([entries, x.slice(0, 3)]),
      P.gather([2, 2, 0], 4),
      P.compose(P.realPart(3), P.dft(3), P.embed(3)),
      P.cosineTransform(5, 3, orthogonal),
      P.sineTransform(5),
      P.diagonal(spectrum),
      P.realDft(5, layout),
    ].map(applied),
    signs: [
      P.rader(5, backward),
      P.bluestein(5, padded),
      P.cooleyTukey(2, 3, { sign: 1 }),
      P.splitRadix(8, backward),
      P.primeFactor([2, 3], backward),
    ].map(applied),
    callbacks: [[5, 7].map(P.rader).map(applied), [2, 3].map(P.embed).map(applied)],
    rewritten: rules.map((rule, at) => P.show(fp.rewrite(rule)(products[at]))),
    derivation: steps.length,
    factors: P.factorize(360),
    measured: applied(F.measure(P.realDft(6), { milliseconds: 1 })),
  };
}

function running() {
  const options: N.NativeOptions = { threads: 1 };
  const backend: N.BackendValue | F.Backend = N.hasNative() ? N.native(options) : "auto";
  const machineOf = ({ machine }: F.BackendValue): F.Machine => machine;
  const bytesOf = (machine: F.ScalarMachine | F.VectorMachine): number =>
    machine.kind === "vector" ? machine.vectorBytes : 0;
  const explanation = F.explain(P.dft(8), { backend });
  const name: string = explanation.backend;
  return {
    anyBackend: [F.fft(x, { backend }), name.length > 0, explanation.listing().length > 0],
    vectors: typeof backend === "string" || bytesOf(machineOf(backend)) >= 32,
    interpreted: explanation.stages.some(({ interpreted }) => interpreted),
  };
}

/** The types for code that looks inside a plan. */
export type Inside = [
  P.TermBody["kind"],
  Extract<P.Derived, { kind: "reorder" }>["indices"],
  P.Trigonometric,
  P.SpectrumOf,
  P.Piece["counts"],
  P.Affine["steps"],
  P.Module["inputs"],
  P.Arithmetic<number>,
  P.OddForm,
  P.Wire,
];

function refusals() {
  return [
    () => F.fft(x, JSON.parse("8")),
    () => F.fft(single, { out: new Float64Array(16) as never }),
    () => S.getWindow(JSON.parse('"square"'), 4),
    () => S.convolve(rows, [[1], [2, 3]]),
    () => S.istft(S.stft(x, { size: 2, hop: 2 })),
    () => P.gather([4], 4),
  ].map(codeOf);
}

export const results = {
  ...transforms(),
  ...await signals(),
  ...plans(),
  ...running(),
  refusals: refusals(),
};
