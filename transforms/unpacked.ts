/** Any input as flat samples, beside what it says of its own shape. */

import { lastOf } from "../core/lists.ts";
import { interleaved } from "../layouts/constructors.ts";
import { checkGrid, fullGrid, isGrid } from "../layouts/grid.ts";
import { checkAxis, checkShaped, isShaped } from "../layouts/shaped.ts";
import type { Grid } from "../layouts/types.ts";
import { isFrames } from "./frames.ts";
import { flattened, isRows } from "./rows.ts";
import { type Samples, samplesOf } from "./samples.ts";

/** A checked input. */
export interface Unpacked {
  /** All its elements. */
  readonly samples: Samples;
  /** Rows and results have one; a flat signal has none. */
  readonly shape?: readonly number[];
  /** The axis along which its channels run, if it says so. */
  readonly axis?: number;
}

/**
 * A grid's channels run along the axis that was transformed. If there were several, they run along
 * the one that it names, or else the last of them.
 */
function axisOf(name: string, x: Grid, { shape, axes }: Grid): number | undefined {
  // The `axis` of frames is that of the signal that they came from.
  if (!("axis" in x) || isFrames(x)) return lastOf(axes);
  return checkAxis(`${name}.axis`, x.axis, shape);
}

/** Checks a signal, an array of rows, numbers with a shape, or a grid. A half grid is filled in. */
export function unpacked(name: string, x: unknown): Unpacked {
  if (isRows(x)) {
    const [flat, shape] = flattened(name, x, "interleaved");
    return { samples: samplesOf(name, isGrid(flat) ? interleaved(flat.data) : flat), shape };
  }
  if (isShaped(x)) {
    const { shape, axis, data } = checkShaped(name, x);
    return { samples: samplesOf(name, data), shape, axis };
  }
  if (!isGrid(x)) return { samples: samplesOf(name, x) };
  const full = fullGrid(checkGrid(name, x));
  const samples = samplesOf(name, interleaved(full.data));
  return { samples, shape: full.shape, axis: axisOf(name, x, full) };
}
