/** How a signal goes on past its ends. */

import { checkChoice } from "./check.ts";
import { FftError } from "./error.ts";

/**
 * For the samples 1 2 4, what comes before and after them:
 *
 * - `"zeros"`: 0 0 and 0 0.
 * - `"edge"`: 1 1 and 4 4.
 * - `"reflect"`, also called `"even"`: 4 2 and 2 1.
 * - `"symmetric"`: 2 1 and 4 2.
 * - `"wrap"`: 2 4 and 1 2.
 * - `"odd"`: -2 0 and 6 7.
 */
export type Boundary = "zeros" | "edge" | "reflect" | "even" | "symmetric" | "wrap" | "odd";

const BOUNDARIES: readonly Boundary[] = [
  "zeros",
  "edge",
  "reflect",
  "even",
  "symmetric",
  "wrap",
  "odd",
];

/** The `boundary` option, which may also be one of some more. */
export function checkBoundary<const More extends string = never>(
  value: unknown,
  ...more: More[]
): Boundary | More {
  if (value === "constant") {
    throw new FftError(
      "invalid-option",
      'boundary must not be "constant", which means zeros in numpy and the edge in scipy.signal: write "zeros" or "edge"',
    );
  }
  return checkChoice("boundary", value, [...BOUNDARIES, ...more], "zeros");
}

/** A sample of the signal, and what it counts for. */
export type Share = readonly [place: number, weight: number];

const modulo = (a: number, b: number): number => a - b * Math.floor(a / b);

/** An odd extension turns about each end. It so repeats, but climbs by twice last - first in each period. */
function oddShares(place: number, last: number): Share[] {
  if (place < 0) {
    return [[0, 2], ...oddShares(-place, last).map(([at, weight]): Share => [at, -weight])];
  }
  const [periods, rest] = [Math.floor(place / (2 * last)), place % (2 * last)];
  const within: Share[] = rest <= last ? [[rest, 1]] : [[last, 2], [2 * last - rest, -1]];
  return periods === 0 ? within : [...within, [last, 2 * periods], [0, -2 * periods]];
}

/** The samples whose weighted sum stands at a place, inside or outside a signal of n. */
export function sharesAt(boundary: Boundary, place: number, n: number): readonly Share[] {
  if (place >= 0 && place < n) return [[place, 1]];
  if (boundary === "zeros") return [];
  if (boundary === "edge" || n === 1) return [[place < 0 ? 0 : n - 1, 1]];
  if (boundary === "odd") return oddShares(place, n - 1);
  if (boundary === "wrap") return [[modulo(place, n), 1]];
  const period = boundary === "symmetric" ? 2 * n : 2 * n - 2;
  const rest = modulo(place, period);
  return [[rest < n ? rest : period - rest - (boundary === "symmetric" ? 1 : 0), 1]];
}
