import type { Floats } from "../../core/floats.ts";

/**
 * One loop around one module. `places` holds the number of turns, the steps of the two tables, and
 * then an offset and a step for each input and each output. The loop reads x from `from` on, writes
 * y from `to` on, and takes coefficients from v at `vAt` and from w at `wAt`.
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
