/**
 * The Hankel transform of samples that are evenly spaced in ln r, by Hamilton's FFTLog (2000). In that
 * variable it is a convolution, whose spectrum is a quotient of gamma functions.
 */

import { checkArity, checkUnary } from "../core/arguments.ts";
import { binCount } from "../core/bins.ts";
import { checkLength, checkOptions } from "../core/check.ts";
import { FftError, refuse } from "../core/error.ts";
import { type Floats, zeros } from "../core/floats.ts";
import { isPole, logGamma } from "../core/gamma.ts";
import type { Numbers } from "../core/numbers.ts";
import { checkBackend } from "../core/options.ts";
import { cachedValues, keyOf } from "../kernels/runtime/common/cache.ts";
import type { ResultFor, ShapedSamples } from "../layouts/types.ts";
import { filter } from "../plan/algorithms/circulant.ts";
import { compose } from "../plan/terms/combinators.ts";
import { parameter, reorder } from "../plan/terms/derived.ts";
import { realDft } from "../plan/terms/real_operators.ts";
import type { Plan } from "../plan/terms/term.ts";
import { runOnChannels } from "./channel_plans.ts";
import {
  CHANNEL_OPTION_NAMES,
  type ChannelOptions,
  countOf,
  type IfChannels,
  inShape,
  type OneOrRows,
  realChannelsOf,
  type ResultForChannels,
  type Shaped,
} from "./channels.ts";
import { outputFor } from "./runner.ts";
import type { PlainOptions } from "./samples.ts";

/** The options of {@linkcode fhtOffset}. */
export interface OffsetOptions {
  /** The step in ln r from one sample to the next. */
  readonly dln: number;
  /** The order of the Bessel function. */
  readonly mu: number;
  /** The offset to stay near: 0 by default. */
  readonly initial?: number;
  /** The power of r that is divided out before the transform, and put back after it: 0 by default. */
  readonly bias?: number;
}

/** The options of {@linkcode fht} and {@linkcode ifht}. */
export interface HankelOptions<F extends Floats = Floats, S = undefined>
  extends PlainOptions<F>, ChannelOptions<S>, Omit<OffsetOptions, "initial"> {
  /** ln(k·r) at the middles of the two grids: 0 by default. */
  readonly offset?: number;
}

type Hankel = Readonly<Record<"dln" | "mu" | "offset" | "bias", number>>;

/** Past this, the gamma functions take long, and a Bessel function is nothing on any grid. */
const LARGEST_ORDER = 1e4;

function checkHankel(
  { dln, mu, bias = 0 }: Partial<OffsetOptions>,
  offsetName: string,
  offset = 0,
): Hankel {
  if (!Number.isFinite(dln) || dln === 0) {
    refuse("invalid-option", "dln", "a finite number other than 0", dln);
  }
  if (!Number.isFinite(offset)) refuse("invalid-option", offsetName, "a finite number", offset);
  for (const [name, value] of Object.entries({ mu, bias })) {
    if (typeof value === "number" && Math.abs(value) <= LARGEST_ORDER) continue;
    refuse("invalid-option", name, `a number from ${-LARGEST_ORDER} to ${LARGEST_ORDER}`, value);
  }
  return { dln: dln!, mu: mu!, offset, bias };
}

/** The convolution's spectrum at y: 2^(bias + 2iy) e^(-2iy·offset) Γ(a + iy) / Γ(b - iy), as its ln and angle. */
function logGain({ mu, offset, bias }: Hankel, y: number): [number, number] {
  const [a, b] = [(mu + 1 + bias) / 2, (mu + 1 - bias) / 2];
  const quotient = (above: number, below: number, angle: number): [number, number] => {
    const [top, bottom] = [logGamma(above, y), logGamma(below, y)];
    return [top[0] - bottom[0] + bias * Math.LN2, top[1] + bottom[1] + angle];
  };
  if (y !== 0 || (!isPole(a) && !isPole(b))) return quotient(a, b, 2 * y * (Math.LN2 - offset));
  // At two poles, Γ(a) / Γ(b) tends to (-1)^(a - b) Γ(1 - b) / Γ(1 - a).
  if (isPole(a) && isPole(b)) return quotient(1 - b, 1 - a, Math.PI * (a - b));
  return [isPole(a) ? Infinity : -Infinity, 0];
}

/** The diagonals: R for the input, U for its spectrum, and K for the output. */
function diagonalsOf(n: number, hankel: Hankel, inverse: boolean): Record<"R" | "U" | "K", Floats> {
  const { dln, offset, bias } = hankel;
  const [R, U, K] = [n, 2 * binCount(n), n].map((length) => zeros("f64", length));
  for (let j = 0; j < n; j++) {
    const place = (j - (n - 1) / 2) * dln;
    const [ofR, ofK] = [bias * place, bias * (place + offset)];
    R[j] = Math.exp(inverse ? ofK : -ofR);
    K[j] = Math.exp(inverse ? ofR : -ofK);
  }
  for (let k = 0; 2 * k <= n; k++) {
    const [log, angle] = logGain(hankel, Math.PI * k / (n * dln));
    // The inverse divides by the conjugate, which has the same angle. The last bin of an even n is real.
    const [size, isLast] = [Math.exp(inverse ? -log : log), 2 * k === n];
    U[2 * k] = isLast && inverse ? size / Math.cos(angle) : size * Math.cos(angle);
    U[2 * k + 1] = isLast ? 0 : size * Math.sin(angle);
  }
  if ([R, U, K].every((entries) => entries.every(Number.isFinite))) return { R, U, K };
  const which = inverse ? "the inverse transform" : "the transform";
  throw new FftError("singular", `${which} is infinite at this mu and bias: choose another bias`);
}

function formulaOf(n: number): Plan {
  return compose(
    parameter("K", n, "real"),
    reorder("J", n, { kind: "runs", runs: [{ first: n - 1, step: -1, count: n }] }),
    filter(realDft(n), parameter("U", binCount(n), "complex")),
    parameter("R", n, "real"),
  );
}

function transformed(
  a: unknown,
  options: HankelOptions<Floats, unknown>,
  inverse: boolean,
): unknown {
  const given = checkOptions(options, [
    "dln",
    "mu",
    "offset",
    "bias",
    "out",
    "backend",
    ...CHANNEL_OPTION_NAMES,
  ]);
  const channels = realChannelsOf("a", a, given);
  const [{ precision }, n] = [channels, checkLength("the length of a", channels.n)];
  const hankel = checkHankel(given, "offset", given.offset);
  const out = outputFor(given.out, precision, n * countOf(channels));
  const backend = checkBackend(given.backend);
  const values = cachedValues(
    keyOf("hankel diagonals", [n, hankel, inverse]),
    () => diagonalsOf(n, hankel, inverse),
  );
  const formula = { name: "hankel", planOf: formulaOf };
  runOnChannels(formula, { settings: n, backend, values }, channels, "real", out);
  return inShape(channels, n, out, "real");
}

/**
 * A(k) = ∫ a(r) J_mu(kr) k dr, as `scipy.fft.fht` gives it. Both grids are evenly spaced in their
 * logarithm, and k[j] = e^offset / r[n - 1 - j].
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { fht, fhtOffset, ifht } from "@kron/fft";
 *
 * const options = { dln: 0.1, mu: 0, offset: fhtOffset({ dln: 0.1, mu: 0 }) };
 * assert.equal(ifht(fht([1, 2, 3, 4], options), options)[2].toFixed(9), "3.000000000");
 * ```
 */
export function fht<X extends Numbers | ShapedSamples, R = number, S = undefined>(
  a: OneOrRows<X, R>,
  options: HankelOptions<ResultForChannels<X, R>, S>,
): IfChannels<R, S, Shaped<ResultForChannels<X, R>>, ResultFor<X>> {
  checkArity(arguments, 2);
  return transformed(a, options, false) as ReturnType<typeof fht<X, R, S>>;
}

/** The inverse of {@linkcode fht}, given the same options. */
export function ifht<X extends Numbers | ShapedSamples, R = number, S = undefined>(
  a: OneOrRows<X, R>,
  options: HankelOptions<ResultForChannels<X, R>, S>,
): IfChannels<R, S, Shaped<ResultForChannels<X, R>>, ResultFor<X>> {
  checkArity(arguments, 2);
  return transformed(a, options, true) as ReturnType<typeof ifht<X, R, S>>;
}

/** The offset nearest to `initial` at which {@linkcode fht} rings least, as `scipy.fft.fhtoffset` gives it. */
export function fhtOffset(options: OffsetOptions): number {
  checkUnary(arguments);
  const given = checkOptions(options, ["dln", "mu", "initial", "bias"]);
  const hankel = checkHankel(given, "initial", given.initial);
  // There the gain at the highest frequency is real.
  const halfTurns = logGain(hankel, Math.PI / (2 * hankel.dln))[1] / Math.PI;
  return hankel.offset + (halfTurns - Math.round(halfTurns)) * hankel.dln;
}
