/** Inverse, transpose and conjugate, which all go term by term and keep shared terms shared. */

import { FftError } from "../../core/error.ts";
import { signedBluestein } from "../algorithms/bluestein.ts";
import { signedRader } from "../algorithms/rader.ts";
import { withSidesExchanged } from "../build.ts";
import { compose, directSum, kron, scale } from "../combinators.ts";
import { backwards } from "../derived.ts";
import { show } from "../inspect/show.ts";
import { checkPlan } from "../is_plan.ts";
import { dft, diagonal, permutation, ramp, resize, stride, twiddle } from "../operators.ts";
import { seal } from "../seal.ts";
import { invertIndices } from "../tables.ts";
import type { Complex, Plan, Sign, Term } from "../term.ts";
import { memoized } from "../walk.ts";

interface Flip {
  readonly invert?: true;
  readonly transpose?: true;
  readonly conjugate?: true;
}

function singular(part: Plan, reason: string): never {
  throw new FftError("singular", `plan must be invertible, but its part ${show(part)} ${reason}`);
}

function flip(plan: Plan, { invert, transpose, conjugate }: Flip): Plan {
  const reverses = invert !== transpose;
  const turn = (sign: Sign): Sign => invert === conjugate ? sign : sign < 0 ? 1 : -1;
  const fourier = (term: Plan): Plan => invert ? scale(1 / term.rows, term) : term;
  const facing = (term: Plan): Plan => seal(reverses ? withSidesExchanged(term) : term);

  function number([re, im]: Complex, part: Plan): Complex {
    if (!invert) return [re, conjugate ? -im : im];
    const size = Math.hypot(re, im);
    if (!Number.isFinite(1 / size)) singular(part, "multiplies by zero");
    return [re / size / size, -im / size / size];
  }

  function flipped(term: Plan): Plan {
    switch (term.kind) {
      case "identity":
      case "bitReversal":
        return term;
      case "dft":
        return fourier(dft(term.rows, turn(term.sign)));
      case "rader":
        return fourier(signedRader(term.rows, turn(term.sign)));
      case "bluestein":
        return fourier(signedBluestein(term.rows, turn(term.sign), term.size));
      case "stride":
        return reverses ? stride(term.b, term.a) : term;
      case "twiddle":
        return twiddle(term.a, term.b, turn(term.sign));
      case "ramp":
        return ramp(term.rows, term.order, turn(1) * term.step);
      case "residues":
        return facing({ ...term, transposed: term.transposed !== reverses });
      case "permutation":
        return reverses ? permutation(invertIndices(term.indices)) : term;
      case "diagonal":
        return diagonal(term.entries.map((entry) => number(entry, term)));
      case "resize":
        if (invert && term.rows !== term.columns) singular(term, "is not square");
        return reverses ? resize(term.columns, term.rows) : term;
      case "realDft":
      case "realPass": {
        const inverted = term.inverted !== !!invert;
        const transposed = term.transposed !== !!transpose;
        // On a complex side, the transpose of the real matrix is the adjoint.
        const mirrored = term.layout === "half" && transpose !== conjugate;
        const sign = mirrored && { sign: -(term as Term<"realDft">).sign as Sign };
        return facing({ ...term, inverted, transposed, ...sign });
      }
      case "kron":
        return kron(...term.terms.map(visit));
      case "directSum":
        return directSum(...term.terms.map(visit));
      case "compose":
        return compose(...(reverses ? term.terms.toReversed() : term.terms).map(visit));
      case "scale":
        return scale(number(term.factor, term), visit(term.term));
      default:
        if (transpose && conjugate) return seal(backwards(term));
        throw new FftError("invalid-plan", `plan must not be a part of a formula: ${show(term)}`);
    }
  }

  const visit: (term: Plan) => Plan = memoized(flipped);
  return visit(checkPlan("plan", plan));
}

/**
 * The inverse, part by part. A part with no inverse of its own (a zero on a diagonal or in a scale,
 * a `resize` that is not square) is refused with the code `singular`, and named.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compose, equivalent, identity, inverse, mixedRadix } from "@kron/fft/plan";
 *
 * const plan = mixedRadix([4, 3]);
 * assert.ok(equivalent(compose(inverse(plan), plan), identity(12)));
 * ```
 */
export function inverse(plan: Plan): Plan {
  return flip(plan, { invert: true });
}

/** The transpose. It turns a decimation in frequency into one in time, and the reverse. */
export function transpose(plan: Plan): Plan {
  return flip(plan, { transpose: true });
}

/** The complex conjugate. It turns a forward transform into the unscaled backward one. */
export function conjugate(plan: Plan): Plan {
  return flip(plan, { conjugate: true });
}

/** The conjugate transpose. */
export function adjoint(plan: Plan): Plan {
  return flip(plan, { transpose: true, conjugate: true });
}
