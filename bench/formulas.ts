/** The FFTs of the textbooks at n = 2^bits, or near it: the exported ones, and others typed by hand. */

import * as P from "@kron/fft/plan";
import { isPrime, tabulate } from "../core/integers.ts";

const { bitReversal, compose, dft, identity, kron, stride, twiddle } = P;

/** The self-sorting FFT as someone with the paper open would type it. */
export function stockham(factors: readonly number[]): P.Plan {
  const n = factors.reduce((a, b) => a * b);
  let [plan, p] = [identity(n), 1];
  for (const f of factors) {
    const q = n / (p * f);
    const shuffle = kron(compose(stride(f, q), twiddle(f, q)), identity(p));
    plan = compose(shuffle, kron(dft(f), identity(n / f)), plan);
    p *= f;
  }
  return plan;
}

/** Constant geometry: every pass has the same butterflies and the same shuffle. */
function pease(n: number): P.Plan {
  const passes = tabulate(Math.log2(n), (level) =>
    compose(
      stride(2, n / 2),
      kron(twiddle(2, n / 2 ** (level + 1)), identity(2 ** level)),
      kron(dft(2), identity(n / 2)),
    ));
  return compose(bitReversal(n), ...passes.reverse());
}

/** Two factors of a power of two, as near to each other as can be. */
function halves(n: number): [number, number] {
  const a = 2 ** Math.floor(Math.log2(n) / 2);
  return [a, n / a];
}

function fourStep(n: number): P.Plan {
  const [a, b] = halves(n);
  return compose(stride(a, b), kron(identity(a), dft(b)), twiddle(a, b), kron(dft(a), identity(b)));
}

function sixStep(n: number): P.Plan {
  const [a, b] = halves(n);
  const [first, second] = [kron(identity(b), dft(a)), kron(identity(a), dft(b))];
  return compose(stride(a, b), second, stride(b, a), twiddle(b, a), first, stride(a, b));
}

/** The first prime after a multiple of 64 from n on, so that Rader's convolution is not slow. */
function raderPrime(n: number): number {
  return isPrime(n + 1) ? n + 1 : raderPrime(n + 64);
}

/** Each formula, for a power of two from 64 up. */
export const FORMULAS: Readonly<Record<string, (n: number) => P.Plan>> = {
  cooleyTukey: (n) => P.cooleyTukey(...halves(n)),
  mixedRadix: (n) => P.mixedRadix(P.factorize(n / 16 * 15)),
  digitReversed: (n) => P.digitReversed(P.factorize(n / 16 * 15)),
  primeFactor: (n) => P.primeFactor([n / 64, 7, 9]),
  radix2: (n) => P.radix2(n),
  "radix2 in frequency": (n) => P.radix2(n, { decimation: "frequency" }),
  splitRadix: (n) => P.splitRadix(n),
  rader: (n) => P.rader(raderPrime(n)),
  bluestein: (n) => P.bluestein(n + 3),
  realRadix2: P.realRadix2,
  realMixedRadix: (n) => P.realMixedRadix(P.factorize(n / 16 * 15)),
  Pease: pease,
  "Korn-Lambiotte": (n) => P.transpose(pease(n)),
  Stockham: (n) => stockham(tabulate(Math.log2(n), () => 2)),
  "four-step": fourStep,
  "six-step": sixStep,
};

/** The planner's plan for the same transform, in the same layout. */
export function plannersLike(plan: P.Plan): P.Plan {
  if (plan.input !== "real") return dft(plan.columns);
  return P.realDft(plan.columns, `${plan}`.includes("radix2") ? "radix2" : "fftpack");
}
