import type { RealLayout } from "../../core/bins.ts";
import { root } from "../../core/roots.ts";
import { adjoint } from "../algebra/flip.ts";
import { SUM_AND_DIFFERENCE } from "../modules/arithmetic.ts";
import { compose, directSum } from "../terms/combinators.ts";
import { sweep, weights } from "../terms/derived.ts";
import { resize } from "../terms/operators.ts";
import { affine, moving } from "../terms/piece.ts";
import { binAt, spectrumEnd } from "../terms/ports.ts";
import { embed, realDft, realPart } from "../terms/real_operators.ts";
import type { Plan } from "../terms/term.ts";
import { byPowers, constantBlock, powers } from "./rader.ts";

/**
 * The real DFT of an odd prime length p at half the complex cost. Rader's reordering turns the
 * Hartley transform H = Re X + Im X into a real cyclic convolution, and
 * X[k] = (H[k] + H[-k])/2 + i (H[k] - H[-k])/2.
 *
 * The convolution runs at the even length m: p - 1 itself, or at least 2p - 3 with zeros as
 * padding. Every bin but 0 is multiplied by `weight`. All constant factors ride on Λ and E.
 */
export function realRader(p: number, m: number, layout: RealLayout, weight: number): Plan {
  const [period, w] = [p - 1, weight / 2];
  const exponents = powers(p, true);
  const spectrum = weights("Λ", m / 2, { kind: "hartleySpectrum", exponents, m, weight: w });
  // One period of the kernel sums to -1; padding repeats all but its first entry.
  const [re, im] = root(1, p);
  const kernelSum = m === period ? -1 : -2 - re - im;
  const fromHartley = sweep("unfold", [p, "real"], spectrumEnd(layout, p), [
    moving([], [affine(0)], binAt(layout, p, 0)),
    {
      counts: [period / 2],
      reads: [affine(1, 1), affine(period, -1)],
      writes: binAt(layout, p, 1, 1),
      module: SUM_AND_DIFFERENCE,
    },
  ]);
  const hartley = byPowers(
    p,
    resize(p, m + 1),
    directSum(realPart(1), adjoint(realDft(m))),
    directSum(constantBlock(w, w * kernelSum / m), spectrum),
    directSum(embed(1), realDft(m)),
    resize(m + 1, p),
  );
  return compose(fromHartley, hartley);
}
