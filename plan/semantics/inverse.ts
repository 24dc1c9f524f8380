/**
 * A half spectrum has room for numbers that no real signal gives: the imaginary parts of its edge
 * bins. The way back to the samples drops them, as `realPart` drops all. So each has an inverse on one
 * side only.
 */

import { checkUnary } from "../../core/arguments.ts";
import { edgeBins } from "../../core/bins.ts";
import { allocating, FftError } from "../../core/error.ts";
import { tabulate } from "../../core/integers.ts";
import { fillWithNoise } from "../../core/noise.ts";
import { invertParts } from "../algebra/flip.ts";
import { singular } from "../algebra/flip_matrices.ts";
import { dft } from "../terms/operators.ts";
import { show } from "../terms/show.ts";
import { fieldBefore, lengthsOf } from "../terms/sides.ts";
import { partsOf, type Plan } from "../terms/term.ts";
import { memoized } from "../terms/walk.ts";
import { evaluator } from "./evaluate.ts";

/** Beside the real parts of an edge bin, an imaginary part this small is rounding. */
const ROUNDING = 1e-11;

function dropsParts(term: Plan): boolean {
  return term.kind === "realPart" || (term.kind === "realDft" && term.input === "complex");
}

/** Whether the imaginary parts that I ⊗ term ⊗ I_inner drops from its input are zero. */
function dropsOnlyZeros(term: Plan, x: Float64Array, within: number): boolean {
  // To `realPart`, its whole input is one edge bin.
  const [bins, columns, inner] = term.kind === "realDft"
    ? [edgeBins(term.n), term.columns, within]
    : [[0], 1, x.length / 2];
  return bins.every((k) => {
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
  const mayLose = memoized<boolean>((term, recur) => dropsParts(term) || partsOf(term).some(recur));
  if (!mayLose(plan)) return undefined;
  let lossy: Plan | undefined;
  const act = evaluator(plan, 1, fieldBefore(plan), (term, x, inner) => {
    if (dropsParts(term) && !dropsOnlyZeros(term, x, inner)) lossy ??= term;
  });
  allocating(() => act(fillWithNoise(new Float64Array(lengthsOf(plan)[0]), 0)));
  return lossy;
}

/** Refuses the inverse of a circulant that has a bin no larger than the rounding of its largest. */
function checkCirculants(plan: Plan): void {
  memoized<boolean>((term, recur) => {
    if (term.kind !== "circulant" || !term.inverted) return partsOf(term).every(recur);
    const spectrum = evaluator(dft(term.rows), 1)(Float64Array.from(term.column.flat()));
    const sizes = tabulate(term.rows, (k) => Math.hypot(spectrum[2 * k], spectrum[2 * k + 1]));
    const least = 8 * Number.EPSILON * sizes.reduce((a, b) => Math.max(a, b));
    return sizes.every((size) => size > least) || singular(term, "has a zero in its spectrum");
  })(plan);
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
  checkCirculants(undone);
  const [from, to] = lengthsOf(plan);
  const lossy = lossyPart(from <= to ? plan : undone);
  if (!lossy) return undone;
  throw new FftError(
    "singular",
    `plan must be invertible part by part, but ${show(lossy)} loses the imaginary parts of ` +
      (lossy.kind === "realPart" ? "its input" : "the edge bins"),
  );
}
