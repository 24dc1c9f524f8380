import {
  fft,
  type Floats,
  interleaved,
  type Precision,
  type Spectrum,
  split,
  stft,
  workspace,
} from "@kron/fft";
import * as P from "@kron/fft/plan";
import { ARRAYS } from "../../core/floats.ts";
import type { Contender } from "../contender.ts";
import { stockham } from "../formulas.ts";
import { fftJs, fourierTransformStft, ndarrayFft2, pffft } from "../peers/javascript.ts";
import { fftw, gsl } from "../peers/native.ts";
import { powers, PRIMES, type Row } from "./row.ts";

const AUDIO = [...powers(6, 16), 480, 1920, 48000];
const RAGGED = [243, 625, 1000, 1001, 2187, 3125, 44100];

const complex = (precision: Precision) => (n: number): Contender =>
  workspace(P.dft(n), { precision });
const real = (precision: Precision) => (n: number): Contender =>
  workspace(P.realDft(n), { precision });
const one = (): number => 1;

function withOut(
  precision: Precision,
  n: number,
  tagged: (all: Floats) => Spectrum = interleaved,
): Contender {
  const [input, output] = [new ARRAYS[precision](2 * n), new ARRAYS[precision](2 * n)];
  const x = tagged(input);
  return { input, output, run: () => void fft(x, { out: output as Float64Array }) };
}

const asSplit = (all: Floats): Spectrum =>
  split(all.subarray(0, all.length / 2), all.subarray(all.length / 2));

function spectrogram(run: (signal: Float64Array) => unknown): Contender {
  const input = new Float64Array(96_000);
  return { input, output: input, run: () => void run(input) };
}

/** The rows of the default back end beside other libraries, and beside itself. */
export const WASM_ROWS: readonly Row[] = [
  {
    name: "complex f32",
    peer: "PFFFT",
    sizes: AUDIO,
    ours: complex("f32"),
    theirs: (n) => pffft(n, "complex"),
  },
  {
    name: "complex f64",
    peer: "fft.js",
    sizes: powers(6, 16),
    ours: complex("f64"),
    theirs: (n) => fftJs(n, "complex"),
  },
  {
    name: "real f32",
    peer: "PFFFT",
    sizes: AUDIO,
    ours: real("f32"),
    theirs: (n) => pffft(n, "real"),
  },
  {
    name: "real f64",
    peer: "fft.js",
    sizes: powers(6, 16),
    ours: real("f64"),
    theirs: (n) => fftJs(n, "real"),
  },
  {
    name: "complex f64, closures",
    peer: "fft.js",
    sizes: powers(6, 16),
    ours: (n) => workspace(P.dft(n), { backend: "closures" }),
    theirs: (n) => fftJs(n, "complex"),
  },
  {
    name: "complex f64, smooth",
    peer: "GSL",
    sizes: [480, 1000, 1920, 6000, 48000],
    ours: complex("f64"),
    theirs: gsl,
  },
  {
    name: "complex f64, powers of two",
    peer: "FFTW",
    sizes: powers(6, 14),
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
    ours: complex("f64"),
    theirs: (n) => fftw([n], "f64"),
  },
  {
    name: "complex f32, lanes not filled",
    peer: "FFTW",
    sizes: RAGGED,
    ours: complex("f32"),
    theirs: (n) => fftw([n], "f32"),
  },
  {
    name: "complex f64, primes",
    peer: "FFTW",
    sizes: PRIMES,
    ours: complex("f64"),
    theirs: (n) => fftw([n], "f64"),
  },
  {
    name: "square f64",
    peer: "FFTW",
    sizes: [512],
    ours: (n) => workspace(P.kron(P.dft(n), P.dft(n))),
    theirs: (n) => fftw([n, n], "f64"),
  },
  {
    name: "square f64",
    peer: "ndarray-fft",
    sizes: [512],
    ours: (n) => workspace(P.kron(P.dft(n), P.dft(n))),
    theirs: ndarrayFft2,
  },
  {
    name: "stft of 96,000 samples",
    peer: "fourier-transform",
    sizes: [256, 1024, 4096],
    ours: (size) => spectrogram((x) => stft(x, { size, hop: size / 4 })),
    theirs: (size) => spectrogram((x) => fourierTransformStft(x, size, size / 4)),
    jobs: one,
  },
  {
    name: "real f64, odd",
    peer: "our complex",
    sizes: [105, 243, 625, 1001, 3375, 11025],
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
      ours: (n) => withOut(precision, n),
      theirs: complex(precision),
    },
    {
      name: `fft(x, { out }) ${precision}, past the cache`,
      peer: "our workspace",
      sizes: [2 ** 18, 2 ** 20, 2 ** 22],
      ours: (n) => withOut(precision, n),
      theirs: complex(precision),
    },
    {
      name: `fft of split data ${precision}`,
      peer: "our interleaved",
      sizes: [256, 4096, 65536],
      ours: (n) => withOut(precision, n, asSplit),
      theirs: (n) => withOut(precision, n),
      jobs: one,
    },
    ...[[8, 8, 8, 8], [16, 16, 16]].map((factors): Row => ({
      name: `${factors.join("·")} by hand ${precision}`,
      peer: "our planner",
      sizes: [4096],
      ours: () => workspace(stockham(factors), { precision }),
      theirs: complex(precision),
    })),
    {
      name: `batch of 256 ${precision}`,
      peer: "our single",
      sizes: [15, 16],
      ours: (n) => workspace(P.kron(P.identity(256), P.dft(n)), { precision }),
      theirs: complex(precision),
      jobs: () => 256,
    },
  ]),
  {
    name: "complex f64, for each n log n",
    peer: "our 4,096",
    sizes: [2 ** 22],
    ours: complex("f64"),
    theirs: () => complex("f64")(4096),
    jobs: (n) => n * Math.log2(n) / (4096 * 12),
  },
];
