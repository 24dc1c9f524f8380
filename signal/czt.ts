/** The z-transform at points along a spiral, by Bluestein's formula. */

import { optional } from "../core/arguments.ts";
import { checkChoice, checkLength, checkOptions, isList } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { type Floats, peakOf, powerOfTwoNear, zeros } from "../core/floats.ts";
import { checkLimit } from "../core/limits.ts";
import { type Backend, checkBackend } from "../core/options.ts";
import { cachedValues, keyOf } from "../kernels/runtime/common/cache.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import type { Grid, Interleaved, ResultFor, ShapedSamples } from "../layouts/types.ts";
import { filter } from "../plan/algorithms/circulant.ts";
import { fastLength } from "../plan/costs/radices.ts";
import { complex, NUMBERS } from "../plan/modules/arithmetic.ts";
import { pipeline } from "../plan/pipelines/pipeline.ts";
import { parameter } from "../plan/terms/derived.ts";
import { checkComplex, dft, identity, resize } from "../plan/terms/operators.ts";
import { embed } from "../plan/terms/real_operators.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Complex, Field, Plan } from "../plan/terms/term.ts";
import { runOnChannels } from "../transforms/channel_plans.ts";
import {
  arrangementOf,
  CHANNEL_OPTION_NAMES,
  type ChannelOptions,
  type Channels,
  channelsOf,
  countOf,
  type IfChannels,
  inShape,
  type OneOrRows,
  type ResultForChannels,
} from "../transforms/channels.ts";
import { inRows, rowByRow } from "../transforms/each_channel.ts";
import { runnerFor } from "../transforms/one_dimension.ts";
import { apply, outputFor } from "../transforms/runner.ts";
import { type PlainOptions, type Samples, type Signal, widenedTo } from "../transforms/samples.ts";
import { checkSampleRate } from "./spectra/windowing.ts";

/** The options of {@linkcode czt}. */
export interface CztOptions<F extends Floats = Floats, S = undefined>
  extends PlainOptions<F>, ChannelOptions<S> {
  /** How many points: by default, as many as there are samples. */
  readonly m?: number;
  /** The ratio of each point to the next: by default exp(-2πi/m), which goes once around the circle. */
  readonly w?: number | readonly number[];
  /** The first point: 1 by default. */
  readonly a?: number | readonly number[];
}

/** The options of {@linkcode zoomFft}. */
export interface ZoomOptions<F extends Floats = Floats, S = undefined>
  extends PlainOptions<F>, ChannelOptions<S> {
  /** How many frequencies: by default, as many as there are samples. */
  readonly m?: number;
  /** 2 by default, as in SciPy, so that the frequencies are shares of the highest. */
  readonly sampleRate?: number;
  /** Whether the last frequency is `to` itself. By default it is one step short of that. */
  readonly endpoint?: boolean;
}

/** exp(growth + 2πi · turns/per). The quotient stays apart, so that a whole root of unity is exact. */
interface Polar {
  readonly growth: number;
  readonly turns: number;
  readonly per: number;
}

/** Rounding leaves a number of the unit circle this far off it. */
const ON_THE_CIRCLE = 2 * Number.EPSILON;

function checkPolar(name: string, value: unknown): Polar {
  const [re, im] = checkComplex(name, value);
  if (re === 0 && im === 0) refuse("invalid-option", name, "other than 0", 0);
  const size = Math.hypot(re, im);
  const growth = size < Infinity ? Math.log(size) : Math.log(Math.hypot(re / 2, im / 2)) + Math.LN2;
  return {
    growth: Math.abs(growth) <= ON_THE_CIRCLE ? 0 : growth,
    turns: Math.atan2(im, re),
    per: 2 * Math.PI,
  };
}

/** z^(j·k/2). Whole turns are dropped from the leading digits before the second product, which keeps the rest. */
function halfPower({ growth, turns, per }: Polar, j: number, k: number): Complex {
  const leading = Math.fround(turns);
  const angle = Math.PI * (leading * j % (2 * per) * k % (2 * per) + (turns - leading) * j * k) /
    per;
  const size = Math.exp(growth * j * k / 2);
  return [size * Math.cos(angle), size * Math.sin(angle)];
}

/** The diagonals: A is a^-j w^(j²/2), Λ is the spectrum of w^(-j²/2), and Z is w^(k²/2). */
function diagonalsOf(
  n: number,
  m: number,
  w: Polar,
  a: Polar,
  backend: Backend,
): Record<"A" | "Λ" | "Z", Floats> {
  const [{ multiply }, size] = [complex(NUMBERS), fastLength(n + m - 1)];
  const [A, Z, wrapped] = [n, m, size].map((length) => zeros("f64", 2 * length));
  for (let j = 0; j < Math.max(n, m); j++) {
    const [chirp, undone] = [halfPower(w, j, j), halfPower(w, -j, j)];
    if (j < n) A.set(multiply(halfPower(a, -j, 2), chirp), 2 * j);
    if (j < n && j > 0) wrapped.set(undone, 2 * (size - j));
    if (j < m) Z.set(chirp, 2 * j);
    if (j < m) wrapped.set(undone, 2 * j);
  }
  const forward = runnerFor("complex", "forward", size, "f64", { backend });
  return { A, Λ: apply(forward, wrapped, undefined), Z };
}

/** Off the circle, the formula loses as many digits as its chirp spans. It may span e to this power. */
const WIDEST_CHIRP = { f32: 4, f64: 12 } as const;

/** value · e^power, also where e^power alone would overflow or vanish. */
function timesExp(value: number, power: number): number {
  if (value === 0) return value;
  const third = Math.exp(power / 3);
  return value * third * third * third;
}

/**
 * Sizes from e to minus this power up to e to this power leave room for every step. The precisions
 * reach e^88 and e^709, and two transforms and a chirp may take e^50 of that.
 */
const SAFE_POWER = { f32: 30, f64: 600 } as const;

/** Σ x[j] (e^growth · turn)^j by Horner's rule, in multiples of `unit`. `turn` is on the unit circle. */
function polynomialAt(x: Floats, growth: number, turn: Complex, unit: number): Complex {
  const safe = Math.max(-SAFE_POWER.f64, Math.min(growth, SAFE_POWER.f64));
  const [c, s] = turn.map((part) => part * Math.exp(safe));
  let re = 0, im = 0;
  for (let at = x.length - 2; at >= 0; at -= 2) {
    if (safe !== growth) [re, im] = [timesExp(re, growth - safe), timesExp(im, growth - safe)];
    [re, im] = [c * re - s * im + x[at] / unit, c * im + s * re + x[at + 1] / unit];
  }
  return [re * unit, im * unit];
}

/** The sums one by one, for a spiral that is too steep for the formula. */
function bySums({ data: x, n }: Samples, w: Polar, a: Polar, out: Floats): Floats {
  checkLimit(
    "the terms of a czt so far off the unit circle",
    n * out.length / 2,
    "interpretedWork",
  );
  // A partial sum may be n times the largest sample.
  const unit = peakOf(x) * n > Number.MAX_VALUE / 2 ? 4 * powerOfTwoNear(n) : 1;
  const [start, step] = [halfPower({ ...a, growth: 0 }, -1, 2), { ...w, growth: 0 }];
  for (let k = 0; 2 * k < out.length; k++) {
    const turn = complex(NUMBERS).multiply(start, halfPower(step, k, 2));
    out.set(polynomialAt(x, k * w.growth - a.growth, turn, unit), 2 * k);
  }
  return out;
}

/** Z · crop · F⁻¹ Λ F · pad · A, from n samples of a field to m points. */
function chirpZ([n, field, m]: readonly [number, Field, number]): Plan {
  const size = fastLength(n + m - 1);
  return pipeline(
    field === "real" ? embed(n) : identity(n),
    parameter("A", n, "complex"),
    resize(size, n),
    filter(dft(size), parameter("Λ", size, "complex")),
    resize(m, size),
    parameter("Z", m, "complex"),
  );
}

function byFormula(channels: Channels, w: Polar, a: Polar, backend: Backend, out: Floats): Floats {
  const [{ field, n }, m] = [channels, out.length / 2 / countOf(channels)];
  // Their sines take longer than the transform, and calls mostly repeat their spiral.
  const values = cachedValues(
    { ...keyOf("czt diagonals", [n, m, w, a]), backend },
    () => diagonalsOf(n, m, w, a, backend),
  );
  const call = { settings: [n, field, m], backend, values } as const;
  return runOnChannels({ name: "czt", planOf: chirpZ }, call, channels, "complex", out);
}

/** The formula on the terms x[j] |a|^-j over the largest of them, where it would else overflow. */
function byScaledFormula(
  signal: Channels,
  w: Polar,
  a: Polar,
  backend: Backend,
  out: Floats,
): Floats {
  const { data, field, precision } = signal;
  const powerAt = (at: number): number => -a.growth * Math.floor(at / widthOf(field));
  let top = -Infinity;
  for (let at = 0; at < data.length; at++) {
    if (Number.isFinite(data[at])) top = Math.max(top, Math.log(Math.abs(data[at])) + powerAt(at));
  }
  withScratch(precision, data.length, (scaled) => {
    for (let at = 0; at < data.length; at++) scaled[at] = timesExp(data[at], powerAt(at) - top);
    byFormula({ ...signal, data: scaled }, w, { ...a, growth: 0 }, backend, out);
  });
  for (let at = 0; at < out.length; at++) out[at] = timesExp(out[at], top);
  return out;
}

/** Whether each channel is safe, by its own peak. */
function areAllSafe(channels: Channels, isSafe: (peak: number) => boolean): boolean {
  const length = channels.n * widthOf(channels.field);
  let all = true;
  inRows(channels, (rows) => {
    for (let at = 0; at < rows.length; at += length) {
      all &&= isSafe(peakOf(rows.subarray(at, at + length)));
    }
  });
  return all;
}

function alongSpiral(
  channels: Channels,
  m: number,
  w: Polar,
  a: Polar,
  options: PlainOptions,
): unknown {
  const { n, precision } = channels;
  const [backend, length] = [checkBackend(options.backend), 2 * m * countOf(channels)];
  const isSteep = Math.abs(w.growth) * Math.max(n, m) ** 2 / 2 > WIDEST_CHIRP[precision];
  if (!isSteep) checkLimit("the length of x, plus m - 1,", n + m - 1, "length");
  const out = outputFor(options.out, precision, length);
  const isSafe = (peak: number): boolean =>
    Math.abs(a.growth) * n + Math.abs(Math.log(peak || 1)) <= SAFE_POWER[precision];
  function transformOne(data: Floats, row: Floats): void {
    const signal = { ...channels, ...arrangementOf(undefined), data };
    if (isSteep) bySums(widenedTo(signal, "complex", precision), w, a, row);
    else (isSafe(peakOf(data)) ? byFormula : byScaledFormula)(signal, w, a, backend, row);
  }
  if (!isSteep && areAllSafe(channels, isSafe)) byFormula(channels, w, a, backend, out);
  else rowByRow(channels, "complex", out, transformOne);
  return inShape(channels, m, out, "complex");
}

function pointsFor({ n }: Samples, m: unknown): number {
  checkLength("the length of x", n);
  return m === undefined ? n : checkLength("m", m);
}

/**
 * The chirp z-transform X[k] = Σ x[j] a^-j w^jk for k < m. By default it is the DFT.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { czt } from "@kron/fft/signal";
 *
 * assert.equal(czt([1, 2, 3], { m: 1, a: 0.1 }).data[0].toFixed(6), "321.000000");
 * ```
 */
export function czt<X extends Signal | ShapedSamples | Grid, R = number, S = undefined>(
  x: OneOrRows<X, R>,
  options?: CztOptions<ResultForChannels<X, R>, S>,
): IfChannels<R, S, Grid<ResultForChannels<X, R>, "interleaved">, Interleaved<ResultFor<X>>> {
  const given = checkOptions(optional(options, arguments, 2), [
    "m",
    "w",
    "a",
    "out",
    "backend",
    ...CHANNEL_OPTION_NAMES,
  ]);
  const signal = channelsOf("x", x, given);
  const m = pointsFor(signal, given.m);
  const w = given.w === undefined ? { growth: 0, turns: -1, per: m } : checkPolar("w", given.w);
  const a = checkPolar("a", given.a === undefined ? 1 : given.a);
  return alongSpiral(signal, m, w, a, given) as ReturnType<typeof czt<X, R, S>>;
}

/** The DFT at m frequencies that are evenly spaced from `from` up to `to`. */
export function zoomFft<X extends Signal | ShapedSamples | Grid, R = number, S = undefined>(
  x: OneOrRows<X, R>,
  band: readonly number[],
  options?: ZoomOptions<ResultForChannels<X, R>, S>,
): IfChannels<R, S, Grid<ResultForChannels<X, R>, "interleaved">, Interleaved<ResultFor<X>>> {
  const given = checkOptions(optional(options, arguments, 3), [
    "m",
    "sampleRate",
    "endpoint",
    "out",
    "backend",
    ...CHANNEL_OPTION_NAMES,
  ]);
  const signal = channelsOf("x", x, given);
  if (!isList(band) || band.length !== 2 || ![band[0], band[1]].every(Number.isFinite)) {
    refuse("invalid-argument", "band", "two finite frequencies, [from, to]", band);
  }
  const [from, to] = [band[0], band[1]];
  const [m, rate] = [pointsFor(signal, given.m), checkSampleRate(given.sampleRate, 2)];
  const steps = checkChoice("endpoint", given.endpoint, [true, false], false)
    ? Math.max(1, m - 1)
    : m;
  // Whole turns are dropped and the rate is brought near 1, so that no frequency is too large.
  const unit = powerOfTwoNear(rate);
  const [first, last] = [from, to].map((frequency) => frequency % (rate * steps) / unit);
  const w = { growth: 0, turns: first - last, per: rate / unit * steps };
  const a = { growth: 0, turns: from % rate / unit, per: rate / unit };
  return alongSpiral(signal, m, w, a, given) as ReturnType<typeof zoomFft<X, R, S>>;
}
