/** Every window: its names, its parameters, and the lengths and forms that it comes in. */

import { refuse } from "../../core/error.ts";
import { chebyshev } from "./chebyshev.ts";
import { cosineSum, taylor } from "./cosine_sums.ts";
import {
  bartlett,
  bartlettHann,
  bohman,
  exponential,
  gaussian,
  generalGaussian,
  halfCosine,
  lanczos,
  parzen,
  triangle,
  tukey,
} from "./formulas.ts";
import { kaiser, kaiserBesselDerived } from "./kaiser.ts";
import {
  BOOLEAN,
  COEFFICIENTS,
  FINITE,
  FINITE_OR_NULL,
  numberRule,
  type Parameters,
  POSITIVE,
  type Rule,
} from "./parameters.ts";
import { slepian } from "./slepian.ts";
import type { Fill } from "./span.ts";

/** What a caller asks of a window. */
export interface Request {
  /** The next parameter. */
  readonly next: Parameters["next"];
  readonly n: number;
  readonly symmetric: boolean;
}

/** One window. */
export interface Entry {
  /** SciPy's name for it, and then its aliases. */
  readonly names: readonly string[];
  /** Checks a request, and gives what writes the weights. */
  readonly make: (request: Request) => Fill;
}

/** Taylor's coefficients take nbar² steps, so a slip must not ask for millions. */
const MOST_NBAR = 1000;

function checkedTaylor({ next }: Request): Fill {
  const count = numberRule(
    `an integer from 1 to ${MOST_NBAR}`,
    (nbar) => Number.isInteger(nbar) && nbar >= 1 && nbar <= MOST_NBAR,
  );
  const level = numberRule("a number of dB from 0 up", (sll) => sll >= 0);
  return taylor(next("nbar", count, 4), next("sll", level, 30), next("norm", BOOLEAN, true));
}

function checkedSlepian({ next, n }: Request): Fill {
  const belowHalf = numberRule(
    `a positive number below ${n / 2}, which is half its length`,
    (nw) => nw > 0 && nw < n / 2,
  );
  return slepian(next("NW", n === 1 ? POSITIVE : belowHalf));
}

function checkedExponential({ next, symmetric }: Request): Fill {
  const middle: Rule<null> = {
    needed: "null, as the window is symmetric",
    holds: (value) => value === null,
  };
  return exponential(
    next("center", symmetric ? middle : FINITE_OR_NULL, null),
    next("τ", numberRule("a finite number other than 0", (tau) => tau !== 0), 1),
  );
}

function checkedKaiserBesselDerived({ next, n, symmetric }: Request): Fill {
  const [kind, beta] = ["kaiser_bessel_derived", next("β", FINITE)];
  if (!symmetric) {
    refuse("invalid-option", kind, `symmetric, as in ["${kind}_symmetric", ${beta}]`, "periodic");
  }
  if (n % 2) refuse("invalid-length", `the length of ${kind}`, "even", n);
  return kaiserBesselDerived(beta);
}

function checkedHamming({ next }: Request): Fill {
  const alpha = next("α", FINITE);
  return cosineSum([alpha, 1 - alpha]);
}

/** The windows of `scipy.signal.get_window`. They are searched in order, so the common ones lead. */
export const CATALOG: readonly Entry[] = [
  { names: ["hann", "han"], make: () => cosineSum([0.5, 0.5]) },
  { names: ["hamming", "hamm", "ham"], make: () => cosineSum([0.54, 0.46]) },
  { names: ["blackman", "black", "blk"], make: () => cosineSum([0.42, 0.5, 0.08]) },
  {
    names: ["blackmanharris", "blackharr", "bkh"],
    make: () => cosineSum([0.35875, 0.48829, 0.14128, 0.01168]),
  },
  {
    names: ["flattop", "flat", "flt"],
    make: () => cosineSum([0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368]),
  },
  {
    names: ["boxcar", "box", "ones", "rect", "rectangular"],
    make: () => (weights) => weights.fill(1),
  },
  { names: ["bartlett", "bart", "brt"], make: bartlett },
  { names: ["kaiser", "ksr"], make: ({ next }) => kaiser(next("β", FINITE)) },
  { names: ["tukey", "tuk"], make: ({ next }) => tukey(next("α", FINITE, 0.5)) },
  { names: ["gaussian", "gauss", "gss"], make: ({ next }) => gaussian(next("σ", POSITIVE)) },
  { names: ["barthann", "brthan", "bth"], make: bartlettHann },
  { names: ["bohman", "bman", "bmn"], make: bohman },
  { names: ["chebwin", "cheb"], make: ({ next }) => chebyshev(next("attenuation", FINITE)) },
  { names: ["cosine", "halfcosine"], make: halfCosine },
  { names: ["dpss"], make: checkedSlepian },
  { names: ["exponential", "poisson"], make: checkedExponential },
  {
    names: ["general_cosine", "general cosine"],
    make: ({ next }) => cosineSum(next("coefficients", COEFFICIENTS)),
  },
  {
    names: ["general_gaussian", "general gaussian", "general_gauss", "general gauss", "ggs"],
    make: ({ next }) => generalGaussian(next("p", FINITE), next("σ", POSITIVE)),
  },
  { names: ["general_hamming", "general hamming"], make: checkedHamming },
  {
    names: ["kaiser_bessel_derived", "kaiser bessel derived", "kbd"],
    make: checkedKaiserBesselDerived,
  },
  { names: ["lanczos", "sinc"], make: lanczos },
  {
    names: ["nuttall", "nutl", "nut"],
    make: () => cosineSum([0.3635819, 0.4891775, 0.1365995, 0.0106411]),
  },
  { names: ["parzen", "parz", "par"], make: parzen },
  { names: ["taylor", "taylorwin"], make: checkedTaylor },
  { names: ["triang", "triangle", "tri"], make: triangle },
];
