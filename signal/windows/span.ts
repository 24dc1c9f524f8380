/**
 * A window runs from sample 0 to sample `span`, which is its mirror image. A symmetric window of n
 * weights has a span of n - 1. A periodic one has a span of n, and leaves that last sample out.
 */

/** Writes all the weights of a window, of which there are at least two. */
export type Fill = (weights: Float64Array, span: number) => void;

/** Copies the weights up to the middle into the places after it. */
export function mirror(weights: Float64Array, span: number): void {
  for (let j = Math.floor(span / 2) + 1; j < weights.length; j++) weights[j] = weights[span - j];
}

/** The window whose weight at each sample j up to the middle is `weightAt(j, span)`. */
export function mirrored(weightAt: (j: number, span: number) => number): Fill {
  return (weights, span) => {
    for (let j = 0; 2 * j <= span; j++) weights[j] = weightAt(j, span);
    mirror(weights, span);
  };
}
