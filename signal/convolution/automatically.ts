/**
 * The method `"auto"`. Its result is that of the direct sums, up to rounding: that of each sum where
 * sums are faster, and else that of the largest values in a block. A transform alone would spread a
 * NaN over its block, overflow where the sums do not, and turn integers into fractions.
 *
 * An ordinary job is done whole. One with outliers, or of extreme numbers, goes down these steps, so
 * that only the awkward parts of it pay for the slower ones:
 *
 * 1. It is cut into large patches. In each, a few outliers are summed apart from the transforms.
 * 2. A patch that has more is cut into small ones, in which more are worth summing apart.
 * 3. A small patch that is still awkward is rescaled, or summed directly if it may overflow.
 */

import { precisionOf } from "../../core/floats.ts";
import { sum } from "../../core/integers.ts";
import {
  BLOCK_ELEMENTS,
  CHEAP_OUTLIER_TERMS,
  MOST_OUTLIER_TERMS,
  OUTLIER_SLOWNESS,
  PART_ELEMENTS,
  TRANSFORM_TIMES,
} from "../../core/tuning.ts";
import { byTransforms } from "./by_transforms.ts";
import { loopsTime, slidingTime, transformsTime, unblockedTime } from "./costs.ts";
import { directly, hasFiniteTaps } from "./directly.ts";
import { exactMethodFor } from "./exactly.ts";
import { type Convolving, type Method, termsOf } from "./job.ts";
import { apartFromOutliers } from "./outliers.ts";
import { inPatches } from "./patches.ts";
import { mayOverflow, rescaled } from "./rescaled.ts";
import { HUGE, limitFor, type Survey, surveyOf } from "./survey.ts";

/**
 * Inputs survive two transforms of any length if the magnitudes of each add up to 2^bits, with bits
 * within these, and so does the product of the two totals.
 */
const ORDINARY_BITS = { f32: [-60, 96], f64: [-800, 800] } as const;

/** Whether the direct sums are faster than transforms, or than those that are `exact` on integers. */
export function isFasterSummed(job: Convolving, exact = false): boolean {
  const inLoops = loopsTime(job);
  if (job.axes.length === 0 || inLoops <= TRANSFORM_TIMES.start) return true;
  const transformed = transformsTime(job, exact);
  const sliding = Math.min(slidingTime(job), unblockedTime(job));
  // Sliding sums take only finite taps. It is quicker to leave the others out than to do without.
  return Math.min(inLoops, sliding) <= transformed && (inLoops <= sliding || hasFiniteTaps(job));
}

/** Whether all numbers are finite, and of a size that transforms can take as they are. */
function isOrdinary({ signal }: Convolving, { magnitudes }: Survey): boolean {
  const [least, most] = ORDINARY_BITS[precisionOf(signal.data)!];
  const bits = magnitudes.map((total) => total === 0 ? 0 : Math.log2(total));
  return [...bits, sum(bits)].every((own) => own >= least && own <= most);
}

/**
 * The faster method, for an ordinary job. The outliers that a `survey` lists are summed apart, unless
 * there is a method `forOutliers`. Any other job is left to `otherwise`.
 */
function choosing(
  survey: (job: Convolving) => Survey,
  otherwise: Method,
  forOutliers?: Method,
): Method {
  return (job, y) => {
    if (isFasterSummed(job)) return directly(job, y);
    const seen = survey(job);
    if (seen.outliers) return (forOutliers ?? apartFromOutliers(seen.outliers, forTheRest))(job, y);
    if (!isOrdinary(job, seen)) return otherwise(job, y);
    const exactly = exactMethodFor(job);
    if (!exactly) return byTransforms(job, y);
    return (isFasterSummed(job, true) ? directly : exactly)(job, y);
  };
}

/** For what is left of a job without its outliers. It is too small to overflow. */
const forTheRest: Method = choosing((job) => surveyOf(job, HUGE, 0), rescaled);

/** Step 3: for a patch with many outliers, or of extreme numbers throughout. */
const atAnyCost: Method = (job, y) => {
  if (!mayOverflow(job)) return rescaled(job, y);
  const { outliers } = surveyOf(job, HUGE, termsOf(job) / OUTLIER_SLOWNESS);
  return (outliers ? apartFromOutliers(outliers, forTheRest) : directly)(job, y);
};

/** The surveys of steps 1 and 2, which list the outliers only if there are few enough for that step. */
const forFew = (job: Convolving): Survey => surveyOf(job, limitFor(job), CHEAP_OUTLIER_TERMS);
const forMore = (job: Convolving): Survey => surveyOf(job, HUGE, MOST_OUTLIER_TERMS);

/** Large patches cost little, and serve for a few outliers. Small ones keep the cost of many near to them. */
const inSmallPatches = inPatches(BLOCK_ELEMENTS, choosing(forMore, atAnyCost));
const inLargePatches = inPatches(PART_ELEMENTS, choosing(forFew, inSmallPatches));

/** By the faster method. Even one outlier goes to patches, so that only its patch is copied. */
export const automatically: Method = choosing(forFew, inLargePatches, inLargePatches);
