/** Complex transforms of `split` data, whose parts are joined and split again by stages of the plan. */

import type { Floats } from "../core/floats.ts";
import { copyInto } from "../core/numbers.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import type { Split } from "../layouts/types.ts";
import { compose } from "../plan/terms/combinators.ts";
import { sweep } from "../plan/terms/derived.ts";
import type { End } from "../plan/terms/make.ts";
import { affine, complexAt, moving } from "../plan/terms/piece.ts";
import type { Plan } from "../plan/terms/term.ts";
import type { Runner } from "./runner.ts";

/**
 * A plan of n complex points, on all their real parts and then all their imaginary ones. Its ends are
 * declared as n complex elements, as 2n real ones would pass `limits.length` for the longest transforms.
 * The algebra would be misled by that, so this plan is only for running.
 */
export function onSplit(plan: Plan): Plan {
  const n = plan.rows;
  const [apart, together] = [[affine(0, 1), affine(n, 1)], complexAt(0, 1)];
  const end: End = [n, "complex"];
  return compose(
    sweep("split", end, end, [moving([n], together, apart)]),
    plan,
    sweep("join", end, end, [moving([n], apart, together)]),
  );
}

/** Runs such a plan on checked data, cropped or padded to fit, into `out` or two new arrays. */
export function applyToSplit(
  { run, precision, to }: Runner,
  x: Split,
  out: Floats | undefined,
): Split {
  const n = to / 2;
  const [re, im] = withScratch(precision, to, (parts) => {
    copyInto(parts.subarray(0, n), x.re);
    copyInto(parts.subarray(n), x.im);
    run(parts, out ?? parts);
    return out ? [out.subarray(0, n), out.subarray(n)] : [parts.slice(0, n), parts.slice(n)];
  });
  return Object.freeze({ layout: "split", n, re, im });
}
