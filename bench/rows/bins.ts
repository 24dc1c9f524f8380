/**
 * The functions on bins, beside the transform that made the bins. A loop may be fast until it has seen
 * other callers, so all the functions first run on every layout, in both precisions.
 */

import * as F from "@kron/fft";
import { PRECISIONS, zeros } from "../../core/floats.ts";
import { fillWithNoise } from "../../core/noise.ts";
import type { Contender } from "../contender.ts";
import type { Row } from "./row.ts";

type Bins = Exclude<F.Spectrum, F.Split> | F.Grid;
type Options = { readonly out?: never };
type OnBins = (x: Bins, options: Options) => F.Floats;

const FUNCTIONS: Readonly<Record<string, OnBins>> = {
  magnitude: F.magnitude,
  power: F.power,
  phase: F.phase,
  amplitude: F.amplitude,
  conjugate: (x, options) => F.conjugate(x, options).data,
  fftshift: (x, options) => F.fftshift(x, options).data,
};

interface Transform {
  readonly name: string;
  readonly samples: number;
  readonly run: (x: F.Floats, options: Options) => Bins;
}

const RFFT: Transform = { name: "rfft 2,048", samples: 2048, run: F.rfft };
const RFFTN: Transform = {
  name: "rfftn 256×1,024",
  samples: 256 * 1024,
  run: (x, options) => F.rfftn(x, { ...options, shape: [256, 1024] }),
};
const STFT: Transform = {
  name: "stft 48,000",
  samples: 48_000,
  run: (x, options) => F.stft(x, { ...options, size: 1024 }),
};

type Case = readonly [Transform, F.Precision];

const casesOf = (...transforms: Transform[]): Case[] =>
  transforms.flatMap((transform) => PRECISIONS.map((precision): Case => [transform, precision]));

function noise(precision: F.Precision, length: number): F.Floats {
  const x = zeros(precision, length);
  fillWithNoise(x, length);
  return x;
}

function useThemAll(): void {
  const all = [F.magnitude, F.power, F.phase, F.amplitude, F.conjugate, F.fftshift];
  for (const x of PRECISIONS.map((precision) => noise(precision, 1024))) {
    const spectra = [
      ...(["half", "fftpack", "radix2"] as const).map((layout) => F.rfft(x, { layout })),
      F.fft(x),
      F.fft(F.split(x, x)),
      F.stft(x, { size: 64 }),
    ];
    for (let turn = 0; turn < 20; turn++) {
      for (const spectrum of spectra) {
        all.forEach((use: (x: F.Spectrum | F.Grid) => unknown) => use(spectrum));
      }
    }
  }
}

/** A call that writes into `out`. */
function repeated(input: F.Floats, call: (options: Options) => F.Floats): Contender {
  const output = call({});
  const options = { out: output as never };
  return { input, output, run: () => void call(options) };
}

function onBins(use: OnBins, [{ samples, run }, precision]: Case): Contender {
  useThemAll();
  const bins = run(noise(precision, samples), {});
  return repeated(bins.data, (options) => use(bins, options));
}

function transforming([{ samples, run }, precision]: Case): Contender {
  const x = noise(precision, samples);
  return repeated(x, (options) => run(x, options).data);
}

/** A copy of as many numbers as a shift of the bins gives. */
function copying([{ samples }, precision]: Case): Contender {
  const [input, output] = [noise(precision, 2 * samples), zeros(precision, 2 * samples)];
  return { input, output, run: () => output.set(input) };
}

function rowOf(name: string, peer: string, cases: Case[], theirs: (of: Case) => Contender): Row {
  return {
    name,
    peer,
    sizes: [...cases.keys()],
    label: (at) => `${cases[at][0].name} ${cases[at][1]}`,
    ours: (at) => onBins(FUNCTIONS[name], cases[at]),
    theirs: (at) => theirs(cases[at]),
    jobs: () => 1,
  };
}

/** The rows of the functions on bins. */
export const BIN_ROWS: readonly Row[] = [
  ...Object.keys(FUNCTIONS).map((name) =>
    rowOf(name, "our transform", casesOf(RFFT, RFFTN, STFT), transforming)
  ),
  rowOf("fftshift", "our copy of its result", casesOf(RFFTN), copying),
];
