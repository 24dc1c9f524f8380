/** A job on a signal of a known length, as one pipeline. Many short signals are then the frames of a job. */

import { sourceOf } from "../../core/boundaries.ts";
import { framesIn, type Framing, rowsOf, spanOf, trailOf } from "../../core/framing.ts";
import { tabulate } from "../../core/integers.ts";
import { transpose } from "../algebra/flip.ts";
import { banded, frames } from "../terms/bands.ts";
import { repeat } from "../terms/combinators.ts";
import { identity, resize } from "../terms/operators.ts";
import { fieldBefore } from "../terms/sides.ts";
import type { Plan } from "../terms/term.ts";
import { framingOf } from "./framed.ts";
import { pipeline } from "./pipeline.ts";
import { type Framed, type Pipeline, stepsIn } from "./values.ts";

/**
 * From a signal of n elements to the `length` that start at `first`, which may be negative. The boundary
 * gives those before the signal, and `trail` after it. Zeros follow.
 */
function stretchOf(
  first: number,
  length: number,
  n: number,
  boundary: Framing["boundary"] = "none",
  trail = 0,
): Plan {
  if (first === 0 && (boundary === "none" || trail === 0)) return resize(length, n);
  const rows = tabulate(length, (at) => {
    const place = first + at, isExtended = boundary !== "none" && place < n + trail;
    const source = sourceOf(isExtended ? boundary : "zeros", place, n);
    return source === undefined ? { start: 0, weights: [] } : { start: source, weights: [1] };
  });
  return banded(rows, n);
}

/** The first `length` results of a job on n elements. Its boundary is not `"odd"`, which copies no element. */
export function unrolled(job: Framed, n: number, length: number): Plan | Pipeline {
  const framing = framingOf(job);
  const { size, hop, lead, boundary, rows, resultHop, resultLead } = framing;
  const count = framesIn(framing, n);
  return pipeline(
    identity(n, fieldBefore(job)),
    stretchOf(-lead, spanOf(framing, count), n, boundary, trailOf(framing)),
    frames(count, size, hop),
    ...stepsIn(job.step).map((step) => step.kind === "map" ? step : repeat(count, step)),
    transpose(frames(count, rows, resultHop)),
    stretchOf(resultLead, length, rowsOf(framing, count)),
  );
}
