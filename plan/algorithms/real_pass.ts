/** The formula of a real pass. The letters are those of `realPass`. */

import { edgeBins, isEdgeBin, type RealLayout } from "../../core/bins.ts";
import { tabulate } from "../../core/integers.ts";
import { adjoint } from "../algebra/flip.ts";
import {
  complex,
  type ComplexArithmetic,
  type Module,
  type OddForm,
  type Pair,
  pairs,
  TIMES_COMPLEX,
  type Wire,
} from "../modules/arithmetic.ts";
import { paddedDft, smallDft } from "../modules/small_dft.ts";
import { compose, directSum, kron } from "../terms/combinators.ts";
import { sweep, toComplex } from "../terms/derived.ts";
import { dft, identity } from "../terms/operators.ts";
import { type Affine, affine, byRoots, complexAt, moving, type Piece } from "../terms/piece.ts";
import { binAt, edgeParts, spectrumEnd } from "../terms/ports.ts";
import { realDft } from "../terms/real_operators.ts";
import type { Plan } from "../terms/term.ts";

/** A forward real pass. */
export interface Pass {
  readonly f: number;
  readonly p: number;
  readonly from: "fftpack" | "radix2";
  readonly to: RealLayout;
  /**
   * Multiplies the bins that come from edge bins but are not edge bins, and so gain a mirror image.
   * With the weight 2, the transpose of the pass is f times its inverse.
   */
  readonly weight: number;
  /** Set if it stands for log₂ f passes of radix 2, and so must do their arithmetic. */
  readonly inTwos?: boolean;
}

/** W_f on twiddled legs by radix-2 butterflies. `turn` multiplies bin j of half of `size` legs. */
function byTwos<T>(
  on: ComplexArithmetic<T>,
  x: readonly Pair<T>[],
  turn: (bin: Pair<T>, j: number, size: number) => Pair<T>,
): readonly Pair<T>[] {
  if (x.length === 1) return x;
  const [even, odd] = [0, 1].map((first) => byTwos(on, x.filter((_, j) => j % 2 === first), turn));
  const butterflies = odd.map((bin, j) => smallDft(on, [even[j], turn(bin, j, x.length)]));
  return [0, 1].flatMap((half) => butterflies.map((bins) => bins[half]));
}

function nameOf({ f, inTwos }: Pass): string {
  return inTwos ? Array(Math.log2(f)).fill("R2").join(", ") : `R${f}`;
}

/** A pass whose factor has a module, as one sweep. */
export function smallPass(pass: Pass): Plan {
  const { f, p, to } = pass;
  const pieces = [...edgeBins(p).map((mu) => edgePiece(pass, mu)), innerPiece(pass)];
  return sweep(nameOf(pass), [f * p, "real"], spectrumEnd(to, f * p), pieces);
}

/** The parts of Y_λ[μ], where loops move μ and λ by the given steps. */
function inputAt(
  { f, p, from }: Pass,
  lambda: number,
  mu: number,
  ...loops: (readonly [mu: number, lambda: number])[]
): Affine[] {
  const [perBin, perSpectrum] = from === "radix2" ? [1, p] : [f, 1];
  return binAt(from, p, mu, ...loops.map(([step]) => step)).map(({ offset, steps }) =>
    affine(
      offset * perBin + lambda * perSpectrum,
      ...steps.map((step, loop) => step * perBin + loops[loop][1] * perSpectrum),
    )
  );
}

/** μ = 0 or p/2, where the inputs are real and half of the outputs mirror the rest. */
function edgePiece(pass: Pass, mu: number): Piece {
  const { f, p, to, weight } = pass;
  const bins = tabulate(f, (kappa) => mu + kappa * p).filter((k) => 2 * k <= f * p);
  const module: Module = {
    name: `${nameOf(pass)} at ${mu > 0 ? "p/2" : "0"} times ${weight}${
      to === "half" ? " with zeros" : ""
    }`,
    inputs: f,
    coefficients: 0,
    odd: f % 2 ? edgeForm(pass, mu) : undefined,
    apply(on, x) {
      const z = complex(on);
      const X = edgeSums(z, x.map((re) => [re, on.zero] as const), pass, mu);
      return bins.flatMap((k, kappa) =>
        isEdgeBin(k, f * p) ? edgeParts(to, X[kappa][0], on.zero) : z.scale(weight, X[kappa])
      );
    },
  };
  return {
    counts: [],
    reads: tabulate(f, (lambda) => inputAt(pass, lambda, mu)).flat(),
    writes: bins.flatMap((k) => binAt(to, f * p, k)),
    module,
  };
}

/** X[μ + κp] for each κ, at an edge. */
function edgeSums<T>(
  on: ComplexArithmetic<T>,
  x: readonly Pair<T>[],
  { inTwos }: Pass,
  mu: number,
): readonly Pair<T>[] {
  if (inTwos) {
    return byTwos(on, x, (bin, j, size) => on.rotate(bin, 2 * j + Math.sign(mu), 2 * size));
  }
  // At μ = p/2 they are the odd bins of a transform of twice the size, padded with zeros.
  return mu ? paddedDft(on, x).filter((_, k) => k % 2) : smallDft(on, x);
}

/** For an odd f, the twiddle factors at μ = p/2 reduce to signs, as in {@linkcode largePass}. */
function edgeForm({ f, to, weight }: Pass, mu: number): OddForm {
  const sign = mu ? -1 : 1;
  const bins = tabulate(
    (f + 1) / 2,
    (k): Wire[] =>
      k === 0 ? edgeParts(to, [0, 1], [1, 1]) : [[2 * k, weight], [2 * k + 1, sign * weight]],
  );
  const samples = tabulate(f, (lambda): Wire => [lambda, sign ** lambda]);
  return { f, width: 1, samples, bins: (mu ? bins.reverse() : bins).flat() };
}

/**
 * The f - 1 twiddle factors at μ = i + 1, which are ω_pf^(μλ) for λ from 1 on. In twos they are
 * ω_2hp^(μ + jp), for butterfly j of those that join two halves of h legs: h = 1 first, then 2, 4, ….
 */
function innerTwiddles({ f, p, inTwos }: Pass): Pick<Piece, "coefficients" | "roots"> {
  const legs = tabulate(f - 1, (at) => at + 1);
  const halves = legs.map((leg) => 2 ** Math.floor(Math.log2(leg)));
  const [firsts, factors] = inTwos
    ? [legs.map((leg, at) => 1 + (leg - halves[at]) * p), halves.map((h) => f / (2 * h))]
    : [legs.map(() => 1), legs];
  return byRoots(f * p, { offsets: firsts, steps: [1] }, { offsets: factors, steps: [0] });
}

/** 0 < μ < p/2: complex butterflies, whose bins past the middle are stored as their mirrors. */
function innerPiece(pass: Pass): Piece {
  const { f, p, to, inTwos } = pass;
  const n = f * p;
  const samples = tabulate(2 * f, (at): Wire => [at, 1]);
  const bins = samples.map(([at]): Wire => [at, at > f && at % 2 ? -1 : 1]);
  const module: Module = {
    name: nameOf(pass),
    inputs: 2 * f,
    coefficients: 2 * (f - 1),
    odd: f % 2 ? { f, width: 2, samples, bins } : undefined,
    apply(on, x, coefficients) {
      const z = complex(on);
      const twiddles = pairs(coefficients);
      const X = inTwos
        ? byTwos(z, pairs(x), (bin, j, size) => z.multiply(twiddles[size / 2 - 1 + j], bin))
        : smallDft(z, pairs(x).map((y, at) => at ? z.multiply(twiddles[at - 1], y) : y));
      return X.flatMap((bin, kappa) => 2 * kappa < f ? bin : z.conjugate(bin));
    },
  };
  return {
    counts: [(p - 1) >> 1],
    reads: tabulate(f, (lambda) => inputAt(pass, lambda, 1, [1, 0])).flat(),
    writes: tabulate(
      f,
      (kappa) =>
        2 * kappa < f ? binAt(to, n, kappa * p + 1, 1) : binAt(to, n, n - kappa * p - 1, -1),
    ).flat(),
    module,
    ...innerTwiddles(pass),
  };
}

/**
 * A pass whose factor is a large odd prime: gather and twiddle, then a complex W_f for each inner
 * μ and a real one for each edge, then scatter. At μ = p/2 the twiddle factors reduce to signs:
 * X[p/2 + κp] is the conjugate of bin (f - 1)/2 - κ of the transform of (-1)^λ Y_λ.
 */
export function largePass(pass: Pass): Plan {
  const { f, p, to, weight } = pass;
  const [n, inner, half] = [f * p, (p - 1) >> 1, (f - 1) / 2];
  const gather: Piece[] = [{
    counts: [inner, f],
    reads: inputAt(pass, 0, 1, [1, 0], [0, 1]),
    writes: complexAt(0, f, 1),
    module: TIMES_COMPLEX,
    ...byRoots(n, { offsets: [1], steps: [1, 0] }, { offsets: [0], steps: [0, 1] }),
  }];
  const scatter: Piece[] = [
    moving([inner, half + 1], complexAt(0, f, 1), binAt(to, n, 1, 1, p), 1, 1),
    moving([inner, half], complexAt(f - 1, f, -1), binAt(to, n, p - 1, -1, p), 1, -1),
  ];
  edgeBins(p).forEach((mu, index) => {
    const start = (2 * inner + index) * f;
    const [edge, direction] = mu ? [n / 2, -1] : [0, 1];
    const bins = [affine(start + 1, 2), affine(start + 2, 2)];
    for (const odd of [0, 1]) {
      const reads = inputAt(pass, odd, mu, [0, 2]);
      gather.push(moving([half + 1 - odd], reads, [affine(start + odd, 2)], direction ** odd));
    }
    const places = binAt(to, n, edge + direction * p, direction * p);
    scatter.push(
      moving([], [affine(start)], binAt(to, n, edge), 1, 0),
      moving([half], bins, places, weight, direction * weight),
    );
  });
  const onPairs = (term: Plan): Plan =>
    compose(adjoint(toComplex(term.rows)), term, toComplex(term.columns));
  const complexPart = inner > 0 ? [onPairs(kron(identity(inner), dft(f)))] : [];
  return compose(
    sweep("scatter", [n, "real"], spectrumEnd(to, n), scatter),
    directSum(...complexPart, ...edgeBins(p).map(() => realDft(f, "fftpack"))),
    sweep("gather", [n, "real"], [n, "real"], gather),
  );
}
