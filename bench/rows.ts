/** What is measured. A row's ratio is the peer's time over ours, so more is better. */

import { fft, interleaved, type Precision, stft, workspace } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { ARRAYS } from "../core/floats.ts";
import { tabulate } from "../core/integers.ts";
import { fillWithNoise } from "../core/noise.ts";
import type { Contender } from "./contender.ts";
import { fftJs, fourierTransformStft, HAS_PFFFT, ndarrayFft2, pffft } from "./peers/javascript.ts";
import { fftw, gsl, NATIVE_VERSIONS } from "./peers/native.ts";

/** One comparison over some sizes. */
export interface Row {
  readonly name: string;
  readonly peer: string;
  readonly sizes: readonly number[];
  /** The geometric mean that the project aims for. */
  readonly target?: number;
  readonly ours: (n: number) => Contender;
  readonly theirs: (n: number) => Contender;
  /** How many of the peer's jobs one of ours is. If it is set, the outputs are not compared. */
  readonly jobs?: (n: number) => number;
}

const powers = (first: number, last: number): number[] =>
  tabulate(last - first + 1, (bits) => 2 ** (first + bits));
const AUDIO = [...powers(6, 16), 480, 1920, 48000];
const RAGGED = [243, 625, 1000, 1001, 2187, 3125, 44100];
const PRIMES = [101, 257, 509, 1009, 2039, 4099, 10007, 65537, 99991];

const complex = (precision: Precision) => (n: number): Contender =>
  workspace(P.dft(n), { precision });
const real = (precision: Precision) => (n: number): Contender =>
  workspace(P.realDft(n), { precision });
const one = (): number => 1;

function withOut(precision: Precision, n: number): Contender {
  const [input, output] = [new ARRAYS[precision](2 * n), new ARRAYS[precision](2 * n)];
  const x = interleaved(input);
  return { input, output, run: () => void fft(x, { out: output as Float64Array }) };
}

/** The self-sorting FFT as someone with the paper open would type it. */
function byHand(factors: readonly number[], n: number): P.Plan {
  const { compose, dft, identity, kron, stride, twiddle } = P;
  let [plan, p] = [identity(n), 1];
  for (const f of factors) {
    const q = n / (p * f);
    plan = compose(
      kron(compose(stride(f, q), twiddle(f, q)), identity(p)),
      kron(dft(f), identity(n / f)),
      plan,
    );
    p *= f;
  }
  return plan;
}

function spectrogram(run: (signal: Float64Array) => unknown): Contender {
  const input = new Float64Array(96_000);
  return { input, output: input, run: () => void run(input) };
}

const ALL: readonly Row[] = [
  {
    name: "complex f32",
    peer: "PFFFT",
    sizes: AUDIO,
    target: 2,
    ours: complex("f32"),
    theirs: (n) => pffft(n, "complex"),
  },
  {
    name: "complex f64",
    peer: "fft.js",
    sizes: powers(6, 16),
    target: 3,
    ours: complex("f64"),
    theirs: (n) => fftJs(n, "complex"),
  },
  {
    name: "real f32",
    peer: "PFFFT",
    sizes: AUDIO,
    target: 1.6,
    ours: real("f32"),
    theirs: (n) => pffft(n, "real"),
  },
  {
    name: "real f64",
    peer: "fft.js",
    sizes: powers(6, 16),
    target: 3,
    ours: real("f64"),
    theirs: (n) => fftJs(n, "real"),
  },
  {
    name: "complex f64, closures",
    peer: "fft.js",
    sizes: powers(6, 16),
    target: 1,
    ours: (n) => workspace(P.dft(n), { backend: "closures" }),
    theirs: (n) => fftJs(n, "complex"),
  },
  {
    name: "complex f64, smooth",
    peer: "GSL",
    sizes: [480, 1000, 1920, 6000, 48000],
    target: 2,
    ours: complex("f64"),
    theirs: gsl,
  },
  {
    name: "complex f64, powers of two",
    peer: "FFTW",
    sizes: powers(6, 14),
    target: 0.6,
    ours: complex("f64"),
    theirs: (n) => fftw([n], "f64"),
  },
  {
    name: "complex f32, powers of two",
    peer: "FFTW",
    sizes: powers(6, 14),
    ours: complex("f32"),
    theirs: (n) => fftw([n], "f32"),
  },
  {
    name: "complex f64, lanes not filled",
    peer: "FFTW",
    sizes: RAGGED,
    target: 0.5,
    ours: complex("f64"),
    theirs: (n) => fftw([n], "f64"),
  },
  {
    name: "complex f32, lanes not filled",
    peer: "FFTW",
    sizes: RAGGED,
    target: 0.45,
    ours: complex("f32"),
    theirs: (n) => fftw([n], "f32"),
  },
  {
    name: "complex f64, primes",
    peer: "FFTW",
    sizes: PRIMES,
    target: 0.6,
    ours: complex("f64"),
    theirs: (n) => fftw([n], "f64"),
  },
  {
    name: "square f64",
    peer: "FFTW",
    sizes: [512],
    target: 0.5,
    ours: (n) => workspace(P.kron(P.dft(n), P.dft(n))),
    theirs: (n) => fftw([n, n], "f64"),
  },
  {
    name: "square f64",
    peer: "ndarray-fft",
    sizes: [512],
    target: 5,
    ours: (n) => workspace(P.kron(P.dft(n), P.dft(n))),
    theirs: ndarrayFft2,
  },
  {
    name: "stft of 96,000 samples",
    peer: "fourier-transform",
    sizes: [256, 1024, 4096],
    target: 2,
    ours: (size) => spectrogram((x) => stft(x, { size, hop: size / 4 })),
    theirs: (size) => spectrogram((x) => fourierTransformStft(x, size, size / 4)),
    jobs: one,
  },
  {
    name: "real f64, odd",
    peer: "our complex",
    sizes: [105, 243, 625, 1001, 3375, 11025],
    target: 1.33,
    ours: real("f64"),
    theirs: complex("f64"),
    jobs: one,
  },
  {
    name: "complex f64, inverse",
    peer: "our forward",
    sizes: [64, 1000, 1009, 4096],
    ours: (n) => workspace(P.inverse(P.dft(n))),
    theirs: complex("f64"),
    jobs: one,
  },
  {
    name: "real f64, inverse",
    peer: "our forward",
    sizes: [64, 1000, 1009, 4096],
    ours: (n) => workspace(P.inverse(P.realDft(n))),
    theirs: real("f64"),
    jobs: one,
  },
  ...(["f64", "f32"] as const).flatMap((precision): Row[] => [
    {
      name: `fft(x, { out }) ${precision}`,
      peer: "our workspace",
      sizes: powers(8, 12),
      target: 0.75,
      ours: (n) => withOut(precision, n),
      theirs: complex(precision),
    },
    ...[[8, 8, 8, 8], [16, 16, 16]].map((factors): Row => ({
      name: `${factors.join("·")} by hand ${precision}`,
      peer: "our planner",
      sizes: [4096],
      target: 0.85,
      ours: (n) => workspace(byHand(factors, n), { precision }),
      theirs: complex(precision),
    })),
    {
      name: `batch of 256 ${precision}`,
      peer: "our single",
      sizes: [15, 16],
      target: 1,
      ours: (n) => workspace(P.kron(P.identity(256), P.dft(n)), { precision }),
      theirs: complex(precision),
      jobs: () => 256,
    },
  ]),
  {
    name: "radix2 f64",
    peer: "our planner",
    sizes: [4096],
    ours: (n) => workspace(P.radix2(n)),
    theirs: complex("f64"),
  },
  {
    name: "splitRadix f64",
    peer: "our planner",
    sizes: [4096],
    ours: (n) => workspace(P.splitRadix(n)),
    theirs: complex("f64"),
  },
  {
    name: "complex f64, for each n log n",
    peer: "our 4,096",
    sizes: [2 ** 22],
    target: 0.4,
    ours: complex("f64"),
    theirs: () => complex("f64")(4096),
    jobs: (n) => n * Math.log2(n) / (4096 * 12),
  },
];

const MISSING = Object.entries({ ...NATIVE_VERSIONS, PFFFT: HAS_PFFFT }).filter(([, found]) =>
  !found
).map(([peer]) => peer);

/** The rows whose peers are at hand. */
export const ROWS: readonly Row[] = ALL.filter(({ peer }) => !MISSING.includes(peer));

/** A line for each peer that is not. */
export const SKIPPED: readonly string[] = MISSING.map((peer) =>
  `${peer} is skipped: it is not installed, or needs -A.`
);

/** Both contenders of a row on the same noise, once their results are seen to agree. */
export function contenders(
  { name, peer, ours, theirs, jobs }: Row,
  n: number,
): [Contender, Contender] {
  const pair: [Contender, Contender] = [ours(n), theirs(n)];
  const [a, b] = pair.map(({ input, output, run, result }) => {
    fillWithNoise(input, n);
    run();
    return result?.() ?? output;
  });
  const tolerance = (pair[0].input instanceof Float32Array ? 1e-5 : 1e-9) * Math.sqrt(a.length);
  for (let at = 0; !jobs && at < a.length; at++) {
    if (!(Math.abs(a[at] - b[at]) <= tolerance)) {
      throw new Error(`${name} and ${peer} differ at n = ${n}`);
    }
  }
  return pair;
}
