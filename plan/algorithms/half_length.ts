import type { RealLayout } from "../../core/bins.ts";
import { complex, matrixModule, type Module, pairs } from "../modules/arithmetic.ts";
import { compose } from "../terms/combinators.ts";
import { sweep, toComplex } from "../terms/derived.ts";
import { dft } from "../terms/operators.ts";
import { byRoot, complexAt, moving, type Piece } from "../terms/piece.ts";
import { binAt, edgeParts, spectrumEnd } from "../terms/ports.ts";
import type { Plan } from "../terms/term.ts";

/** Bins k and m - k of X from those of Z, with the coefficient (1 - iω_n^k)/2. */
export const UNTANGLE: Module = {
  name: "untangle",
  inputs: 4,
  coefficients: 2,
  apply(on, x, coefficients) {
    const { add, subtract, conjugate, multiply } = complex(on);
    const [low, high] = pairs(x);
    const t = multiply(pairs(coefficients)[0], subtract(low, conjugate(high)));
    return [...add(conjugate(high), t), ...subtract(conjugate(low), conjugate(t))];
  },
};

/**
 * The real DFT of an even length n = 2m through Z, the complex transform of x[2j] + i x[2j + 1]:
 *
 * X[k] = Z̄[m - k] + t and X̄[m - k] = Z[k] - t, with t = (1 - iω_n^k)/2 · (Z[k] - Z̄[m - k]).
 *
 * Bins 0 and m are multiplied by `edgeWeight`. With 1/2, the transpose is m times the inverse.
 */
export function halfLength(n: number, layout: RealLayout, edgeWeight: number): Plan {
  const m = n / 2;
  const edgeRows = [1, -1].flatMap((s) => edgeParts(layout, [edgeWeight, s * edgeWeight], [0, 0]));
  const pieces: Piece[] = [{
    counts: [],
    reads: complexAt(0),
    writes: [...binAt(layout, n, 0), ...binAt(layout, n, m)],
    module: matrixModule(edgeRows, 2),
  }, {
    counts: [(m - 1) >> 1],
    reads: [...complexAt(1, 1), ...complexAt(m - 1, -1)],
    writes: [...binAt(layout, n, 1, 1), ...binAt(layout, n, m - 1, -1)],
    module: UNTANGLE,
    // With k = i + 1, -iω_n^k is ω_4n^(n + 4k).
    ...byRoot(4 * n, n + 4, 4, 1 / 2, 1 / 2),
  }, moving([1 - m % 2], complexAt(m / 2, 0), binAt(layout, n, m / 2, 0), 1, -1)];
  const untangle = sweep("untangle", [m, "complex"], spectrumEnd(layout, n), pieces);
  return compose(untangle, dft(m), toComplex(m));
}
