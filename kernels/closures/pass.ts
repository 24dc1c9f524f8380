import type { Floats } from "../../core/floats.ts";

/**
 * Two loops around one module. It reads x from `from` on, writes y from `to` on, and takes
 * coefficients from v at `vAt` and from w at `wAt`. `places` holds, in this order:
 *
 * - the turns of the inner loop and of the outer one;
 * - what each inner turn adds to `from`, `to`, `vAt` and `wAt`, then what each outer turn adds;
 * - for a pass on pairs, the distances between the two parts of a number, between the legs in x and
 *   between those in y; for a loose pass, an offset and an inner step for each port.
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
