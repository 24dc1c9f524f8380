/** Kaiser's window, and the one derived from it. */

import { zeros } from "../../core/floats.ts";
import { type Fill, mirror, mirrored } from "./span.ts";

/** The Bessel function I₀(x), over e^x so that it never overflows. */
function scaledBessel(x: number): number {
  // Its series, or where that grows too large, its asymptotic one.
  const near = x < 50;
  let total = 1;
  for (let k = 1, term = 1; term > Number.EPSILON * total; k++) {
    term *= near ? (x / 2 / k) ** 2 : (2 * k - 1) ** 2 / (8 * k * x);
    total += term;
  }
  return near ? total * Math.exp(-x) : total / Math.sqrt(2 * Math.PI * x);
}

/** I₀(β√(1 - t²)) / I₀(β), for t from -1 to 1. */
export function kaiser(beta: number): Fill {
  const top = Math.abs(beta);
  const peak = scaledBessel(top);
  return mirrored((j, span) => {
    const x = top * Math.sqrt(1 - (2 * j / span - 1) ** 2);
    return scaledBessel(x) / peak * Math.exp(x - top);
  });
}

/** The roots of the running sum of Kaiser's window. It is symmetric, and of an even length. */
export function kaiserBesselDerived(beta: number): Fill {
  return (weights, span) => {
    const half = weights.length / 2;
    const sums = zeros("f64", half + 1) as Float64Array;
    kaiser(beta)(sums, half);
    for (let j = 1; j <= half; j++) sums[j] += sums[j - 1];
    for (let j = 0; j < half; j++) weights[j] = Math.sqrt(sums[j] / sums[half]);
    mirror(weights, span);
  };
}
