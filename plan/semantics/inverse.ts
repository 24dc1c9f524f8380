/**
 * A half spectrum has room for numbers that no real signal gives: the imaginary parts of its edge
 * bins. The way back to the samples drops them, and so has an inverse on one side only.
 */

import { checkUnary } from "../../core/arguments.ts";
import { edgeBins } from "../../core/bins.ts";
import { allocating, FftError } from "../../core/error.ts";
import { fillWithNoise } from "../../core/noise.ts";
import { invertParts } from "../algebra/flip.ts";
import { show } from "../terms/show.ts";
import { fieldBefore, lengthsOf } from "../terms/sides.ts";
import { partsOf, type Plan, type Term } from "../terms/term.ts";
import { memoized } from "../terms/walk.ts";
import { evaluator } from "./evaluate.ts";

/** Beside the real parts of an edge bin, an imaginary part this small is rounding. */
const ROUNDING = 1e-11;

function dropsEdges(term: Plan): term is Term<"realDft"> {
  return term.kind === "realDft" && term.input === "complex";
}

/** Whether the edge bins of the half spectra in I ⊗ term ⊗ I_inner's input are real. */
function hasRealEdges({ n, columns }: Term<"realDft">, x: Float64Array, inner: number): boolean {
  return edgeBins(n).every((k) => {
    const largest = [0, 0];
    for (let start = 2 * k * inner; start < x.length; start += 2 * columns * inner) {
      for (let at = 0; at < 2 * inner; at++) {
        largest[at % 2] = Math.max(largest[at % 2], Math.abs(x[start + at]));
      }
    }
    return largest[1] <= ROUNDING * largest[0];
  });
}

/** A part that loses something of a random vector, and so of almost any. */
function lossyPart(plan: Plan): Plan | undefined {
  const mayLose = memoized<boolean>((term, recur) => dropsEdges(term) || partsOf(term).some(recur));
  if (!mayLose(plan)) return undefined;
  let lossy: Plan | undefined;
  const act = evaluator(plan, 1, fieldBefore(plan), (term, x, inner) => {
    if (dropsEdges(term) && !hasRealEdges(term, x, inner)) lossy ??= term;
  });
  allocating(() => act(fillWithNoise(new Float64Array(lengthsOf(plan)[0]), 0)));
  return lossy;
}

/**
 * The inverse, part by part. Where one side holds more numbers than the other, as in `realDft`, it
 * is the inverse from the shorter side there and back.
 *
 * It is refused with the code `singular`, and the part named, where a part has no inverse (a zero on
 * a diagonal or in a scale, a `resize` that is not square), or where a return from a half spectrum
 * to its samples loses something. To tell that, a plan that goes both ways is run once.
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
  checkUnary(arguments);
  const undone = invertParts(plan);
  const [from, to] = lengthsOf(plan);
  const lossy = lossyPart(from <= to ? plan : undone);
  if (!lossy) return undone;
  throw new FftError(
    "singular",
    `plan must be invertible part by part, but the edge bins at ${show(lossy)} are not real, ` +
      "and their imaginary parts are lost there",
  );
}
