import type { Floats } from "../../core/floats.ts";

/**
 * Two loops around one module. It reads x from `from` on, writes y from `to` on, and takes
 * coefficients from v at `vAt` and from w at `wAt`. `places` holds, in this order:
 *
 * - the turns of the inner loop, and its steps in v and w;
 * - the turns of the outer loop, and what it adds to `from`, `to`, `vAt` and `wAt` after each;
 * - an offset and an inner step for each input, then for each output.
 */
export type Pass = (
  places: Int32Array,
  x: Floats,
  from: number,
  y: Floats,
  to: number,
  v: Float64Array,
  vAt: number,
  w: Float64Array,
  wAt: number,
) => void;
