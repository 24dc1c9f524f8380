// A user's program, written against commit 0ccc7b7. It is never edited: see docs/contributing.md.
// It uses every entry, and what that commit added or widened. The earlier programs use the rest.

import * as F from "@kron/fft";
import * as A from "@kron/fft/audio";
import * as E from "@kron/fft/emit";
import * as fp from "@kron/fft/fp";
import * as N from "@kron/fft/native";
import * as P from "@kron/fft/plan";
import * as S from "@kron/fft/signal";

const x = [3, 1, 4, 1, 5, 9, 2, 6];
const y = [2, 7, 1, 8, 2, 8, 1, 8];
const single = Float32Array.from(x);
const [z, h, stereo] = [F.split(x, y), F.rfft(x), [x, y]];
const columns = { shape: [4, 2], axis: 0 };
const sound = Float64Array.from({ length: 48 }, (_, j) => x[j % 8] - y[j % 7]);

/** Plans that the release stored, with every kind of term that it could store. */
const STORED = [
  `{"version":1,"terms":[
    {"kind":"identity","n":2,"field":"either"},
    {"kind":"dft","n":2,"sign":1},
    {"kind":"kron","terms":[0,1]},
    {"kind":"stride","a":2,"b":3},
    {"kind":"twiddle","a":2,"b":3,"sign":-1},
    {"kind":"residues","factors":[2,3],"map":"good","transposed":true},
    {"kind":"compose","terms":[3,4,5]},
    {"kind":"ramp","n":3,"order":8,"step":1},
    {"kind":"scale","factor":[1,2],"term":7},
    {"kind":"bitReversal","n":4},
    {"kind":"permutation","indices":[2,0,1]},
    {"kind":"diagonal","entries":[[2,0],[0,1]]},
    {"kind":"resize","rows":3,"columns":2},
    {"kind":"gather","indices":[1,1,0],"columns":2,"transposed":true},
    {"kind":"matrix","entries":[[1,0],[2,0],[3,0],[0,4]],"columns":2},
    {"kind":"circulant","column":[[3,0],[1,0]],"inverted":true},
    {"kind":"toeplitz","column":[[1,0],[2,0]],"row":[[1,0],[3,0]]},
    {"kind":"rader","n":5,"sign":-1},
    {"kind":"bluestein","n":3,"sign":-1,"size":8},
    {"kind":"directSum","terms":[2,6,8,9,10,11,12,13,14,15,16,17,18]}
  ]}`,
  `{"version":1,"terms":[
    {"kind":"realPart","n":2},
    {"kind":"embed","n":2},
    {"kind":"compose","terms":[0,1]},
    {"kind":"cosineTransform","n":3,"type":2,"orthogonal":false,"transposed":false},
    {"kind":"sineTransform","n":3,"type":1,"orthogonal":false,"transposed":false},
    {"kind":"realDft","n":4,"layout":"fftpack","sign":-1,"inverted":true,"transposed":false},
    {"kind":"realPass","f":2,"p":3,"layout":"fftpack","inverted":false,"transposed":false},
    {"kind":"directSum","terms":[2,3,4,5,6]}
  ]}`,
];

/** Generic code: each result must have the type that the release named. */
const generic = {
  bins: <X extends F.Spectrum | F.Grid>(
    a: X,
    options: F.BinOptions<F.ResultFor<X>>,
  ): F.LikeSpectrum<X>[] => [F.conjugate(a, options), F.multiply(a, a, options)],
  values: <X extends F.Spectrum | F.Grid>(a: X): F.ResultFor<X>[] => [
    F.magnitude(a),
    F.power(a),
    F.amplitude(a),
  ],
  hankel: <X extends F.Numbers>(a: X, o: F.HankelOptions<F.ResultFor<X>>): F.ResultFor<X>[] => [
    F.fht(a, o),
    F.ifht(a, o),
  ],
  rows: <X extends F.Numbers, R>(
    a: F.OneOrRows<X, R>,
  ): F.IfChannels<R, undefined, F.Shaped<F.ResultForChannels<X, R>>, F.ResultFor<X>> =>
    F.fht<X, R>(a, { dln: 0.5, mu: 1 }),
  resamplePoly: <X extends S.Signal>(
    a: X,
    options: S.PolyphaseOptions<F.ResultFor<X>>,
  ): S.LikeSignal<X> => S.resamplePoly(a, 3, 2, options),
  channels: <X extends S.Signal, R>(
    a: S.OneOrRows<X, R>,
  ): S.IfChannels<R, undefined, S.LikeChannels<S.OneOf<X, R>>, S.LikeSignal<X>> =>
    S.resample<X, R>(a, 5),
  periodogram: <X extends S.Signal>(
    a: X,
    options: S.PeriodogramOptions<F.ResultFor<X>>,
  ): S.Density<F.ResultFor<X>> => S.periodogram(a, options),
  coherence: <X extends S.Signal>(
    a: X,
    b: X,
  ): S.DensityOf<S.ResultForPair<X, number, X, number>, number, undefined> =>
    S.coherence<X, X>(a, b, { size: 4 }),
  spectrogram: <X extends S.Signal>(
    a: X,
    options: S.PowerFramesOptions<F.ResultFor<X>>,
  ): S.Spectrogram<F.ResultFor<X>> => S.spectrogram(a, options),
  mel: <X extends F.Numbers>(
    a: X,
    o: A.MelOptions<F.ResultFor<X>>,
  ): A.Spectrogram<F.ResultFor<X>> => A.melSpectrogram(a, o),
  mfcc: <X extends F.Numbers>(a: X, o: A.MfccOptions<F.ResultFor<X>>): A.Cepstra<F.ResultFor<X>> =>
    A.mfcc(a, o),
  decibels: <X extends number | F.Numbers | A.Shaped>(
    power: X,
    options: A.DecibelsOptions<F.ResultFor<X>>,
  ): A.Decibels<X> => A.decibels(power, options),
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
function applied(plan: P.Plan, options?: Pick<F.RunOptions, "backend">): Float64Array {
  const { length } = P.sides(plan).input;
  return F.compile(plan, options)(Float64Array.from({ length }, (_, j) => x[j % 8] + j));
}

function transforms() {
  const near: F.OffsetOptions = { dln: 0.5, mu: 1, initial: 0.1, bias: 0.25 };
  const offset = F.fhtOffset(near);
  const flat: F.ChannelOptions<number[]> = columns;
  const alongColumns: F.Shaped<Float64Array> = F.fht(x, {
    dln: 0.5,
    mu: 0,
    ...flat,
    shape: [4, 2],
  });
  const passes: readonly F.ExplainedPass[] = F.explain(P.dft(8)).passes();
  return {
    bins: [generic.bins(z, {}), generic.bins(F.rfft2(stereo), {}), generic.values(h)],
    gains: F.multiply(h, [1, 2, 3, 4, 5], { out: new Float64Array(10) }),
    hankel: [
      Float64Array.of(offset),
      generic.hankel(single, { dln: 0.5, mu: 1, offset, bias: 0.25 }),
      generic.rows<number[], number[]>(stereo),
      alongColumns,
    ],
    lengths: [[13, 101].map(F.prevFastLength), F.prevFastLength(29, { real: true })],
    callbacks: [[h, z].map(F.magnitude), Array.from([h, z], F.power), Array.from([z], F.phase)],
    passes: passes.every(({ name, text }) => name.length > 0 && text.length > 0),
  };
}

function frames() {
  const boundaries: S.Boundary[] = ["zeros", "edge", "reflect", "even", "symmetric", "wrap", "odd"];
  const usual: F.UsualBoundary = "even";
  const librosa: S.AsFramesOptions = { size: 4, hop: 2, scaling: "none", padded: false };
  const weighted: S.SizedByWindow<S.SpectrogramOptions> = { window: [1, 2, 2, 1], boundary: usual };
  const reflected: F.Frames<Float64Array, "half", F.FrameBoundary> = F.stft(x, {
    size: 4,
    boundary: "reflect",
  });
  const both: S.Frames<Float64Array> & S.OfChannels = S.stft(stereo, weighted);
  const channels: S.Shaped<Float64Array> = S.istft(both);
  const { data } = S.stft(x, librosa);
  const kinds: S.WindowKind[] = [
    "triang_symmetric",
    "flattop",
    ["tukey", 0.5],
    ["chebwin", 50],
    ["dpss", 1.5],
    ["gaussian", 2],
    ["exponential", null, 2],
    ["general_cosine", [0.6, 0.4]],
    ["taylor", 3, 30, true],
  ];
  return {
    boundaries: boundaries.map((boundary) => [
      S.stft(x, { size: 4, boundary }).data,
      S.convolve(x, [1, 2, 3], { mode: "same", boundary }),
    ]),
    reflected: S.istft(reflected),
    channels: [
      both.shape,
      both.axis,
      both.data,
      channels,
      S.istft(S.stft(x, { size: 2, hop: 1, ...columns })),
    ],
    foreign: [
      S.istft(S.asFrames(data, librosa)),
      S.istft(S.asFrames(data, { ...librosa, length: 8 })),
    ],
    windows: kinds.map((kind) => S.getWindow(kind, 6, { out: new Float64Array(6) })),
  };
}

function signals() {
  const segments: S.SegmentOptions<Float64Array, undefined> = { size: 4, onesided: false };
  const coherent: S.CoherenceOptions<Float64Array> = { size: 4, hop: 1, detrend: "none" };
  const tapered: S.ResampleOptions<Float64Array> = { window: "hann" };
  const densities: S.Density<Float64Array> & S.Shaped<Float64Array> = S.welch(stereo, { size: 4 });
  return {
    densities: [
      densities,
      S.welch(x, segments),
      S.csd(stereo, stereo, { size: 4 }),
      generic.periodogram(single, { n: 6, scaling: "spectrum" }),
      generic.coherence(x, y),
      S.coherence(x, y, coherent),
      generic.spectrogram(x, { size: 4, mode: "magnitude" }),
      S.spectrogram(stereo, { size: 4, sampleRate: 8 }),
    ],
    resampled: [
      generic.resamplePoly(z, { window: ["kaiser", 4] }),
      generic.channels<number[], number[]>(stereo),
      S.resamplePoly(x, 1, 2, columns),
      S.resample(x, 6, tapered),
    ],
    alongChannels: [
      S.hilbert(stereo),
      S.czt(x, { m: 3, ...columns }),
      S.zoomFft(stereo, [0.25, 0.5], { m: 3, endpoint: true }),
      S.convolve(stereo, [[1, 2]], { axes: [1] }),
    ],
    lags: S.correlationLags(3, 2, { out: new Float64Array(4) }),
  };
}

function streams() {
  const rates: S.ResamplerOptions = { from: 3, to: 2 };
  const rate: S.Resampler = S.resampler(rates);
  const resampled: F.Floats[] = [rate.process(sound), rate.process(x), rate.flush()];
  rate.reset();
  const first: Float32Array = rate.process(Float32Array.from(sound));
  const framing: S.ProcessorOptions<"f64"> = { size: 4, hop: 1, precision: "f64" };
  const lowPass: S.SpectralProcessor<Float64Array> = S.spectralProcessor(
    framing,
    ({ data }) => data.fill(0, 4),
  );
  const filtered = [lowPass.process(x), lowPass.process(y, new Float64Array(8))];
  lowPass.reset();
  const means: number[] = [];
  const watcher = S.spectralProcessor({ window: [1, 1] }, ({ data }) => means.push(data[0] / 2));
  const watched: Float32Array = watcher.process(single);
  return {
    resampler: [resampled, first],
    processor: [filtered, lowPass.process(x), lowPass.latency, watched, Float32Array.from(means)],
  };
}

function audio() {
  const bands: A.BandOptions = { sampleRate: 8000, bands: 3, from: 100, to: 3500 };
  const htk: A.FilterOptions = { ...bands, n: 16, scale: "htk", norm: "none" };
  const filters: A.MelFilters = A.melFilters(htk);
  const framing = { ...bands, size: 12, n: 16, hop: 16 };
  const mel = generic.mel(sound, { ...framing, window: "hamming", boundary: "reflect", power: 1 });
  return {
    filters,
    mel: [mel, A.melSpectrogram([sound, sound.toReversed()], framing)],
    mfcc: generic.mfcc(sound, { ...framing, count: 2, lifter: 4 }),
    decibels: [
      Float64Array.of(generic.decibels(100, { reference: 10 })),
      generic.decibels(x, { reference: "max", range: 6 }),
      generic.decibels(mel, { floor: 0.01 }),
      A.decibels(single, { out: new Float32Array(8) }),
    ],
  };
}

function plans() {
  const backend = N.hasNative() ? N.native({ instructions: "avx2", threads: 2 }) : "auto";
  return {
    stored: STORED.map((text) => {
      const stored: fp.StoredPlan = JSON.parse(text);
      const opened = fp.PlanCodec.decode(stored);
      return opened._tag === "Right" && applied(opened.right, { backend });
    }),
  };
}

/** An export of an emitted module. */
type Transform = (input: F.Floats, output?: F.Floats) => F.Floats;

function load(code: string): Promise<Record<string, Transform>> {
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

async function emitted() {
  const named = { spectrum: P.realDft(8), default: P.dft(4) };
  const precision: E.Precision = "f32";
  const plain: E.EmitOptions = { precision, target: "javascript" };
  const apart: E.Emitted = E.emit(named, { wasmFile: "fft.wasm", fusedMultiplyAdd: true });
  const [wasm, script] = [await load(E.emit(named).code), await load(E.emit(named, plain).code)];
  return {
    emitted: [
      wasm.spectrum(Float64Array.from(x)),
      wasm.default(Float64Array.from(x), new Float64Array(8)),
      script.spectrum(single),
    ],
    apart: [apart.code.includes('"./fft.wasm"'), apart.wasm?.slice(0, 4), typeof apart.types],
  };
}

/** A build script, which runs the command again over what it wrote before. */
async function command() {
  const folder = Deno.makeTempDirSync();
  const kronFft = (...args: string[]): number =>
    new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", import.meta.resolve("@kron/fft/cli"), ...args],
      cwd: folder,
    }).outputSync().code;
  try {
    Deno.writeTextFileSync(
      `${folder}/plans.mjs`,
      `import { realDft } from "${import.meta.resolve("@kron/fft/plan")}";
      export const size = 8, spectrum = realDft(size);`,
    );
    const statuses = [
      kronFft("plans.mjs", "-o", "made/fft.mjs", "--wasm-file", "fft.wasm", "--fused-multiply-add"),
      kronFft("plans.mjs", "--out", "made/fft.mjs", "--precision", "f32", "--target", "javascript"),
      kronFft("plans.mjs", "--out", "plans.mjs"),
    ];
    const files = [...Deno.readDirSync(`${folder}/made`)].map(({ name }) => name).sort();
    const { spectrum } = await load(Deno.readTextFileSync(`${folder}/made/fft.mjs`));
    return { command: [statuses, files, spectrum(single)] };
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

function refusals() {
  return [
    () => F.multiply(h, [1, 2]),
    () => F.conjugate(h, { out: new Float32Array(10) as never }),
    () => F.fht(x, JSON.parse("{}")),
    () => S.welch([x, [1, 2]], { size: 2 }),
    () => S.stft(x, { size: 4, shape: [3, 3] }),
    () => S.asFrames([1, 2, 3], { size: 4 }),
    () => S.resamplePoly(x, 0, 1),
    () => A.melFilters({ sampleRate: 8000, n: 16, scale: JSON.parse('"bark"') }),
    () => A.mfcc(sound, { sampleRate: 8000, size: 16, bands: 3, count: 4 }),
    () => E.emit({}),
    () => E.emit({ then: P.dft(2) }),
    () => E.emit({ a: P.dft(2) }, { target: "javascript", wasmFile: "fft.wasm" }),
    () => N.native(JSON.parse('{ "cores": 2 }')),
  ].map(codeOf);
}

export const results = {
  ...transforms(),
  ...frames(),
  ...signals(),
  ...streams(),
  ...audio(),
  ...plans(),
  ...await emitted(),
  ...await command(),
  refusals: refusals(),
};
