/** Leaves out of a product the work whose result is dropped, and that whose input is known. */

import { tabulate } from "../../core/integers.ts";
import { lastOf, spliced } from "../../core/lists.ts";
import { type Machine, SIMD_128 } from "../../core/machine.ts";
import { LARGEST_PRUNED_SUM } from "../../core/tuning.ts";
import { conjugate, transpose } from "../algebra/flip.ts";
import { flatten, onNeighbours, tryRule } from "../algebra/rewriting.ts";
import { compose, directSum, interleave, repeat, scale } from "../terms/combinators.ts";
import { weights } from "../terms/derived.ts";
import { matrix } from "../terms/matrices.ts";
import { dft, identity, resize } from "../terms/operators.ts";
import { realDft } from "../terms/real_operators.ts";
import type { Plan, Term } from "../terms/term.ts";

/**
 * The first k bins of a transform of length n. Those of its f interleaved parts are twiddled and
 * added up: the two-factor step with one row of W_f.
 */
function firstBins(k: number, n: number, transformOf: (n: number) => Plan, machine: Machine): Plan {
  const f = tabulate(LARGEST_PRUNED_SUM - 1, (at) => LARGEST_PRUNED_SUM - at)
    .find((f) => n % f === 0 && transformOf(n / f).rows >= k);
  if (!f) return compose(resize(k, transformOf(n).rows), transformOf(n));
  // There is a codelet for W_f, and none for a row of it.
  const sum = machine.makesCode ? matrix([Array(f).fill(1)]) : compose(resize(1, f), dft(f));
  return compose(
    repeat(k, sum),
    weights("T", k * f, { kind: "twiddle", a: k, b: f, order: n, sign: -1 }),
    interleave(firstBins(k, n / f, transformOf, machine), f),
  );
}

/** The first k rows of a transform, if that saves work. */
function cropped(k: number, term: Plan, machine: Machine): Plan | false {
  if (k * machine.pruningRatio > term.rows) return false;
  if (term.kind === "scale") {
    const bare = cropped(k, term.term, machine);
    return bare && scale(term.factor, bare);
  }
  // In place, the real transform is a complex one of half the length, which is faster whole.
  const isReal = !machine.prefersInPlace && term.kind === "realDft" &&
    term.output === "complex" && !term.transposed;
  if (term.kind !== "dft" && !isReal) return false;
  const formula = firstBins(k, term.columns, isReal ? realDft : dft, machine);
  // A length with no small factor stays as it is.
  if ((formula as Term<"compose">).terms[0].kind === "resize") return false;
  return term.sign < 0 ? formula : conjugate(formula);
}

/** A resize takes rows from the transform after it, or columns from the one before it. */
function pruneResize(left: Plan, right: Plan, machine: Machine): Plan[] | false {
  if (left.kind === "resize") {
    const formula = cropped(left.rows, right, machine);
    return formula && [formula];
  }
  if (right.kind !== "resize" || (left.kind === "scale" ? left.term : left).kind !== "dft") {
    return false;
  }
  const formula = cropped(right.columns, transpose(left), machine);
  return formula && [transpose(formula)];
}

/** (A ⊕ I)(B ⊕ I) = AB ⊕ I for as much of I as both have, and likewise where I comes first. */
function shareIdentity(left: Plan, right: Plan): Plan[] | false {
  if (left.kind !== "directSum" || right.kind !== "directSum") return false;
  for (const end of [0, -1]) {
    const idle = [left, right].map(({ terms }) => end === 0 ? terms[0] : lastOf(terms));
    if (!idle.every((term) => term.kind === "identity" && term.input === "either")) continue;
    const shared = Math.min(...idle.map(({ rows }) => rows));
    const busy = compose(...[left, right].map(({ terms }, at) => {
      const rest = idle[at].rows > shared ? [identity(idle[at].rows - shared)] : [];
      return directSum(...spliced(terms, end, 1, ...rest));
    }));
    return [end === 0 ? directSum(identity(shared), busy) : directSum(busy, identity(shared))];
  }
  return false;
}

/** A product with less work in it, or nothing if there is none to save. */
export function pruned(term: Plan, machine: Machine = SIMD_128): Plan | undefined {
  if (term.kind !== "compose") return undefined;
  // Every product that is compiled comes here, and few are worth flattening.
  const factors = term.terms.flatMap((part) => part.kind === "compose" ? part.terms : [part]);
  if (!factors.some(({ kind }) => kind === "resize" || kind === "directSum")) return undefined;
  const rule = onNeighbours(
    ["compose"],
    (left, right) => pruneResize(left, right, machine) || shareIdentity(left, right),
  );
  return tryRule(rule, tryRule(flatten, term) ?? term);
}
