/** Transpose, conjugate and inverse, which all go term by term and keep shared terms shared. */

import { checkUnary } from "../../core/arguments.ts";
import { reversed } from "../../core/lists.ts";
import { modulus } from "../../core/roots.ts";
import { invertIndices } from "../recipes/indices.ts";
import { compose, scale, withParts } from "../terms/combinators.ts";
import { checkPlan } from "../terms/is_plan.ts";
import { endsOf, makeTerm } from "../terms/make.ts";
import { dft, diagonal, permutation, ramp, stride, twiddle } from "../terms/operators.ts";
import { embed, periodOf, realPart } from "../terms/real_operators.ts";
import type { Complex, Plan, Sign } from "../terms/term.ts";
import { memoized } from "../terms/walk.ts";
import { derivedAdjoint, derivedConjugate, type DerivedTerm } from "./flip_derived.ts";
import { flippedMatrix, invertedMatrix, singular } from "./flip_matrices.ts";

/** Which of the three are done. The inverse is never done with another. */
interface Flip {
  readonly invert: boolean;
  readonly transpose: boolean;
  readonly conjugate: boolean;
}

/** Types 2 and 3 undo each other, and types 1 and 4 undo themselves. */
const INVERSE_TYPES = { 1: 1, 2: 3, 3: 2, 4: 4 } as const;

const NO_FLIP: Flip = { invert: false, transpose: false, conjugate: false };

function flipNumber([re, im]: Complex, { invert, conjugate }: Flip, part: Plan): Complex {
  if (!invert) return [re, conjugate ? -im : im];
  const size = modulus(re, im);
  if (!Number.isFinite(1 / size)) singular(part, "multiplies by zero");
  return [re / size / size, -im / size / size];
}

/** One level of a flip. `recur` does the same to a part. */
function flipTerm(term: Plan, how: Flip, recur: (part: Plan) => Plan): Plan {
  const { invert, transpose, conjugate } = how;
  const reverses = invert || transpose;
  const turn = (sign: Sign): Sign => invert || conjugate ? -sign as Sign : sign;
  const unscaled = (fourier: Plan): Plan => invert ? scale(1 / term.rows, fourier) : fourier;
  const [from, to] = reverses ? endsOf(term).reverse() : endsOf(term);
  switch (term.kind) {
    case "identity":
    case "bitReversal":
      return term;
    case "dft":
      return unscaled(dft(term.rows, turn(term.sign)));
    case "rader":
    case "bluestein": {
      // W is symmetric, and W⁻¹ = W̄/n.
      if (turn(term.sign) === term.sign) return term;
      const formula = flip(term.formula, { conjugate: true });
      return unscaled(makeTerm({ ...term, sign: turn(term.sign), formula }, from));
    }
    case "stride":
      return reverses ? stride(term.b, term.a) : term;
    case "twiddle":
      return twiddle(term.a, term.b, turn(term.sign));
    case "ramp":
      return ramp(term.rows, term.order, turn(1) * term.step);
    case "residues":
      return makeTerm({ ...term, transposed: term.transposed !== reverses }, from);
    case "permutation":
      return reverses ? permutation(invertIndices(term.indices)) : term;
    case "diagonal":
      return diagonal(term.entries.map((entry) => flipNumber(entry, how, term)));
    case "resize":
      if (invert && term.rows !== term.columns) singular(term, "is not square");
      return makeTerm(term, from, to);
    case "embed":
    case "realPart":
      return !reverses ? term : term.kind === "embed" ? realPart(term.rows) : embed(term.rows);
    case "cosineTransform":
    case "sineTransform":
      if (!invert) return makeTerm({ ...term, transposed: term.transposed !== transpose }, from);
      return scale(1 / periodOf(term), makeTerm({ ...term, type: INVERSE_TYPES[term.type] }, from));
    case "gather":
      if (invert && !(term.rows === term.columns && new Set(term.indices).size === term.rows)) {
        singular(term, "repeats or omits an element");
      }
      return makeTerm({ ...term, transposed: term.transposed !== reverses }, from, to);
    case "frames":
      if (invert && term.count > 1 && term.hop !== term.size) {
        singular(term, "repeats or omits an element");
      }
      return makeTerm({ ...term, transposed: term.transposed !== reverses }, from, to);
    case "banded":
      if (invert) return invertedMatrix(term);
      return makeTerm({ ...term, transposed: term.transposed !== transpose }, from, to);
    case "matrix":
    case "toeplitz":
    case "circulant":
      return invert ? invertedMatrix(term) : flippedMatrix(term, transpose, conjugate);
    case "realDft":
    case "realPass": {
      const [inverted, transposed] = [term.inverted !== invert, term.transposed !== transpose];
      // On a complex side, the transpose of the real matrix is the adjoint.
      const mirrored = term.layout === "half" && transpose !== conjugate &&
        { sign: -term.sign as Sign };
      return makeTerm({ ...term, inverted, transposed, ...mirrored }, from, to);
    }
    case "reorder":
    case "weights":
    case "parameter":
    case "cast":
    case "sweep": {
      if (invert) singular(term, "is given by a rule, and has no inverse of its own");
      const turned = transpose ? derivedAdjoint(term) as DerivedTerm : term;
      return transpose === conjugate ? turned : derivedConjugate(turned);
    }
    case "compose":
      return compose(...(reverses ? reversed(term.terms) : term.terms).map(recur));
    case "kron":
    case "directSum":
      return withParts(term, term.terms.map(recur));
    case "scale":
      return scale(flipNumber(term.factor, how, term), recur(term.term));
  }
}

function flip(plan: Plan, some: Partial<Flip>): Plan {
  const how = { ...NO_FLIP, ...some };
  return memoized<Plan>((term, recur) => flipTerm(term, how, recur))(checkPlan("plan", plan));
}

/** Each part inverted, in reverse. `inverse` says when that is the inverse of the whole. */
export function invertParts(plan: Plan): Plan {
  return flip(plan, { invert: true });
}

/** The transpose. It turns a decimation in frequency into one in time, and the reverse. */
export function transpose(plan: Plan): Plan {
  checkUnary(arguments);
  return flip(plan, { transpose: true });
}

/** The complex conjugate. It turns a forward transform into the unscaled backward one. */
export function conjugate(plan: Plan): Plan {
  checkUnary(arguments);
  return flip(plan, { conjugate: true });
}

/** The conjugate transpose: A* with Re ⟨Ax, y⟩ = Re ⟨x, A*y⟩, whatever the fields of A's sides. */
export function adjoint(plan: Plan): Plan {
  checkUnary(arguments);
  return flip(plan, { transpose: true, conjugate: true });
}
