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

/** The sample at each place inside a signal. */
export type SampleAt = (place: number) => number;

const modulo = (a: number, b: number): number => a - b * Math.floor(a / b);

/** A sample turned about an end. It is not written as 2 end - sample, since 2 end may overflow. */
const turned = (sample: number, end: number): number => end + (end - sample);

/** An odd extension turns about each end. It so repeats, but climbs by twice last - first in each period. */
function oddAt(place: number, last: number, sampleAt: SampleAt): number {
  if (place < 0) return turned(oddAt(-place, last, sampleAt), sampleAt(0));
  const [periods, rest] = [Math.floor(place / (2 * last)), place % (2 * last)];
  const within = rest <= last ? sampleAt(rest) : turned(sampleAt(2 * last - rest), sampleAt(last));
  return periods === 0 ? within : within + 2 * periods * (sampleAt(last) - sampleAt(0));
}

/** The place whose sample stands at another, inside or outside a signal of n. Zeros and odd ends have none. */
export function sourceOf(boundary: Boundary, place: number, n: number): number | undefined {
  if (place >= 0 && place < n) return place;
  if (boundary === "zeros") return undefined;
  if (boundary === "edge" || n === 1) return place < 0 ? 0 : n - 1;
  if (boundary === "odd") return undefined;
  if (boundary === "wrap") return modulo(place, n);
  const period = boundary === "symmetric" ? 2 * n : 2 * n - 2;
  const rest = modulo(place, period);
  return rest < n ? rest : period - rest - (boundary === "symmetric" ? 1 : 0);
}

/** The value at any place, inside or outside a signal of n samples. */
export function extendedAt(
  boundary: Boundary,
  place: number,
  n: number,
  sampleAt: SampleAt,
): number {
  const source = sourceOf(boundary, place, n);
  if (source !== undefined) return sampleAt(source);
  return boundary === "odd" ? oddAt(place, n - 1, sampleAt) : 0;
}
