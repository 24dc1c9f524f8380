/**
 * Looks for cliffs: `deno task bench:cliffs [seed] [jobs] [words…]`. It draws jobs at random from all
 * that the library does, times repeated whole calls, and lists the worst on each back end by time over
 * n log₂ n. Only jobs whose names hold all the words are run.
 */

import * as F from "@kron/fft";
import { hasNative, native } from "@kron/fft/native";
import * as P from "@kron/fft/plan";
import * as S from "@kron/fft/signal";
import { zeros } from "../core/floats.ts";
import { isPrime, product, tabulate } from "../core/integers.ts";
import { fillWithNoise } from "../core/noise.ts";
import { FORMULAS } from "./formulas.ts";
import { race } from "./race.ts";

const [seed = "1", count = "200", ...words] = Deno.args;
const [FEWEST_BITS, MOST_BITS, LISTED] = [6, 23, 12];

const draws = fillWithNoise(new Float64Array(2 ** 20), Number(seed)).values();
const uniform = (): number => draws.next().value! + 0.5;
const pick = <T>(items: readonly T[]): T => items[Math.floor(uniform() * items.length)];

/** Factors whose product is near n. */
function factorsNear(n: number, among: readonly number[]): number[] {
  const f = pick(among);
  return n < 1.5 * f ? [f] : [f, ...factorsNear(n / f, among)];
}

const primeFrom = (n: number): number => isPrime(n) ? n : primeFrom(n + 1);

/** A power of two, a smooth length, a prime or any length. */
function lengthNear(n: number): number {
  return pick([
    () => 2 ** Math.round(Math.log2(n)),
    () => product(factorsNear(n / 2, [2, 2, 2, 3, 3, 5, 7, 11])),
    () => primeFrom(Math.ceil(n)),
    () => Math.ceil(n),
  ])();
}

interface Setting {
  readonly n: number;
  readonly precision: F.Precision;
  readonly backend: F.Backend;
}

/** A job's name, its points, and how to set it up. */
type Job = readonly [name: string, points: number, prepare: () => () => unknown];

const noise = (precision: F.Precision, length: number): F.Floats =>
  fillWithNoise(zeros(precision, length), 0);

/** A call that is repeated with its first result as `out`. */
function withOut<X>(
  make: () => X,
  transform: (x: X, options: never) => unknown,
  options: object,
): Job[2] {
  return () => {
    const x = make();
    const first = transform(x, options as never) as F.Floats | F.Spectrum;
    const out = "re" in first
      ? noise(first.re instanceof Float32Array ? "f32" : "f64", 2 * first.n)
      : "data" in first
      ? first.data
      : first;
    const again = { ...options, out } as never;
    return () => transform(x, again);
  };
}

function inOneDimension({ n: near, precision, backend }: Setting): Job {
  const n = lengthNear(near);
  const real = (): F.Floats => noise(precision, n);
  const complex = (): F.Spectrum => F.interleaved(noise(precision, 2 * n));
  const [layout, type] = [pick(["half", "fftpack", "radix2"] as const), pick([1, 2, 3, 4])];
  const [name, prepare] = pick<[string, Job[2]]>([
    ["fft", withOut(complex, F.fft, { backend })],
    ["ifft", withOut(complex, F.ifft, { backend })],
    ["fft of split data", withOut(() => F.split(real(), real()), F.fft, { backend })],
    ["fft of samples", withOut(real, F.fft, { backend })],
    [`rfft ${layout}`, withOut(real, F.rfft, { backend, layout })],
    [`irfft ${layout}`, withOut(() => F.rfft(real(), { layout }), F.irfft, { backend })],
    [`dct ${type}`, withOut(real, F.dct, { backend, type })],
    [`idst ${type}`, withOut(real, F.idst, { backend, type })],
  ]);
  return [`${name}, ${n}`, n, prepare];
}

function overAxes({ n, precision, backend }: Setting): Job {
  const weights = tabulate(pick([2, 2, 3]), () => 0.2 + uniform());
  const total = weights.reduce((a, b) => a + b);
  const shape = weights.map((weight) => lengthNear(Math.max(2, n ** (weight / total))));
  const axes = pick([[...shape.keys()], [...shape.keys()], [0], [shape.length - 1]]);
  const [points, options] = [product(shape), { shape, axes, backend }];
  const real = (): F.Floats => noise(precision, points);
  const [name, prepare] = pick<[string, Job[2]]>([
    ["fftn", withOut(() => F.interleaved(noise(precision, 2 * points)), F.fftn, options)],
    ["fftn of samples", withOut(real, F.fftn, options)],
    ["rfftn", withOut(real, F.rfftn, options)],
    ["dctn", withOut(real, F.dctn, options)],
    ["irfftn", withOut(() => F.rfftn(real(), { shape, axes }), F.irfftn, options)],
  ]);
  return [`${name}, ${shape.join(" × ")} along ${axes}`, points, prepare];
}

function onSignals({ n: near, precision, backend }: Setting): Job {
  const [n, size] = [Math.ceil(near), lengthNear(Math.max(4, near ** uniform() / 2))];
  const real = (): F.Floats => noise(precision, n);
  const taps = noise(precision, size);
  const [name, prepare] = pick<[string, Job[2]]>([
    ["convolve", withOut(real, (x, options) => S.convolve(x, taps, options), { backend })],
    ["stft", withOut(real, S.stft, { size, backend })],
    ["istft", withOut(() => S.stft(real(), { size }), S.istft, { backend })],
    ["welch", withOut(real, S.welch, { size, backend })],
    ["hilbert", withOut(real, S.hilbert, { backend })],
    ["resample", withOut(real, (x, options) => S.resample(x, size, options), { backend })],
    ["czt", withOut(real, S.czt, { m: size, backend })],
  ]);
  return [`${name}, ${n} by ${size}`, n, prepare];
}

function byFormula({ n, precision, backend }: Setting): Job {
  const factors = factorsNear(n / 4, [2, 3, 4, 5, 6, 7, 8, 9, 12, 13, 16, 25, 31, 64]);
  const [name, formula] = pick([
    ...Object.entries(FORMULAS),
    ...[P.mixedRadix, P.digitReversed, P.realMixedRadix].flatMap((algorithm) =>
      tabulate(
        3,
        () => [`${algorithm.name} ${factors.join("·")}`, () => algorithm(factors)] as const,
      )
    ),
  ]);
  const flip = pick([P.conjugate, P.inverse, P.transpose]);
  const plan = flip(formula(2 ** Math.round(Math.log2(n))));
  return [`${flip.name} of ${name}, ${plan.rows}`, plan.rows, () => {
    const run = F.compile(plan, { precision, backend });
    const x = noise(precision, P.sides(plan).input.length);
    const y = run(x);
    return () => run(x, y);
  }];
}

const backends: Readonly<Record<string, F.Backend>> = {
  wasm: "wasm",
  closures: "closures",
  ...hasNative() && { native: native() },
};
const results: { engine: string; name: string; time: number; slope: number }[] = [];
while (results.length < Number(count)) {
  const [[engine, backend], precision] = [
    pick(Object.entries(backends)),
    pick(["f32", "f64"] as const),
  ];
  const n = 2 ** (FEWEST_BITS + uniform() * (MOST_BITS - FEWEST_BITS));
  const [job, points, prepare] = pick([
    inOneDimension,
    inOneDimension,
    overAxes,
    overAxes,
    onSignals,
    byFormula,
  ])({ n, precision, backend });
  const name = `${job}, ${precision}`;
  if (points > 2 ** MOST_BITS || !words.every((word) => `${name} ${engine}`.includes(word))) {
    continue;
  }
  // The engine takes longer to optimise JavaScript than WebAssembly.
  const [time] = race([prepare()], 8, engine === "closures" ? 100 : 30, 50);
  results.push({ engine, name, time, slope: time / (points * Math.log2(points)) });
}

for (const [engine, all] of Map.groupBy(results, ({ engine }) => engine)) {
  all.sort((a, b) => b.slope - a.slope);
  console.log(
    `${engine}: ${all.length} jobs, median ${
      all[all.length >> 1].slope.toFixed(2)
    } ns / (n log₂ n)`,
  );
  for (const { name, time, slope } of all.slice(0, LISTED)) {
    console.log(
      `${slope.toFixed(2).padStart(8)}  ${(time / 1e6).toPrecision(3).padStart(9)} ms  ${name}`,
    );
  }
}
