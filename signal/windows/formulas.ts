/** Windows with a short formula for each weight. All but `exponential` give it up to the middle. */

import { root } from "../../core/roots.ts";
import { type Fill, mirrored } from "./span.ts";

/** cos(πk/n). */
const cosine = (k: number, n: number): number => root(k, 2 * n)[0];

/** sin(πk/n). */
const sine = (k: number, n: number): number => root(-k, 2 * n)[1];

/** A triangle whose ends are 0. */
export function bartlett(): Fill {
  return mirrored((j, span) => 2 * j / span);
}

/** A triangle whose ends are above 0. */
export function triangle(): Fill {
  return mirrored((j, span) => span % 2 ? (2 * j + 1) / (span + 1) : (2 * j + 2) / (span + 2));
}

/** A blend of Bartlett's window and Hann's. */
export function bartlettHann(): Fill {
  return mirrored((j, span) => 0.48 * j / span + 0.38 * (1 - cosine(2 * j, span)));
}

/** An arch of a cosine, convolved with itself. */
export function bohman(): Fill {
  return mirrored((j, span) => sine(2 * j, span) / Math.PI - 2 * j / span * cosine(2 * j, span));
}

/** An arch of a cosine, whose zeros lie half a sample beyond the ends. */
export function halfCosine(): Fill {
  return mirrored((j, span) => sine(2 * j + 1, 2 * (span + 1)));
}

/** The main lobe of sin(πx)/πx. */
export function lanczos(): Fill {
  return mirrored((j, span) => {
    const k = span - 2 * j;
    return k === 0 ? 1 : sine(k, span) / (Math.PI * k / span);
  });
}

/** A cubic spline. */
export function parzen(): Fill {
  return mirrored((j, span) => {
    const x = (span - 2 * j) / (span + 1);
    return 4 * j >= span ? 1 - 6 * x * x * (1 - x) : 2 * (1 - x) ** 3;
  });
}

/** Flat, but for a share α that tapers as Hann's window does. */
export function tukey(alpha: number): Fill {
  const taper = Math.min(alpha, 1) / 2;
  return mirrored((j, span) => {
    const fromEnd = j / span;
    return fromEnd < taper ? (1 - Math.cos(Math.PI * fromEnd / taper)) / 2 : 1;
  });
}

/** exp(-x²/2), at x times σ samples from the middle. */
export function gaussian(sigma: number): Fill {
  return mirrored((j, span) => Math.exp(-(((span / 2 - j) / sigma) ** 2) / 2));
}

/** The same with the power 2p in place of the square. */
export function generalGaussian(p: number, sigma: number): Fill {
  return mirrored((j, span) => Math.exp(-(((span / 2 - j) / sigma) ** (2 * p)) / 2));
}

/** Falls by a factor of e in each τ samples from `center`, or from the middle. */
export function exponential(center: number | null, tau: number): Fill {
  return (weights, span) => {
    const peak = center ?? span / 2;
    for (let j = 0; j < weights.length; j++) weights[j] = Math.exp(-Math.abs(j - peak) / tau);
  };
}
