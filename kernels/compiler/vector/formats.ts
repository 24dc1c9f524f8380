import { CACHE_LINE, CACHE_PERIOD } from "../../../core/machine.ts";

/**
 * How pairs of numbers lie in a buffer: `run` first halves, then as many second halves, and so on.
 *
 * - Interleaved is how the stages count them.
 * - Planar has all the first halves first, and needs no shuffles.
 * - Blocked has runs of one vector. It needs no shuffles either and has half as many streams, but
 *   every access must be aligned.
 */
export interface Format {
  readonly kind: "interleaved" | "planar" | "blocked";
  readonly run: number;
}

/** The format of a plan's input and output. */
export const INTERLEAVED: Format = { kind: "interleaved", run: 1 };

/** The formats that a buffer of some numbers can have, for vectors of some numbers of lanes. */
export function formatsFor(
  length: number,
  lanes: readonly number[],
  numberBytes: number,
): Format[] {
  const blocked = lanes.map((run): Format => ({ kind: "blocked", run }));
  const all: Format[] = [...blocked, { kind: "planar", run: length / 2 }];
  // Planes that fall on the same cache sets would halve the ways.
  const collide = (bytes: number): boolean =>
    bytes >= CACHE_PERIOD && bytes % CACHE_PERIOD < CACHE_LINE;
  const fits = ({ run }: Format): boolean =>
    run > 1 && Number.isInteger(run) && length % (2 * run) === 0 && !collide(run * numberBytes);
  return [...all.filter(fits), INTERLEAVED];
}

/** Where a number of the interleaved data lies. */
export function positionIn({ run }: Format, place: number): number {
  const [pair, half] = [Math.floor(place / 2), place % 2];
  return 2 * (pair - pair % run) + half * run + pair % run;
}

/** What a step through the interleaved data becomes, if it is the same from every place. */
export function stepIn({ kind, run }: Format, step: number): number | undefined {
  if (kind === "interleaved") return step;
  if (kind === "planar") return step % 2 === 0 ? step / 2 : undefined;
  return step % (2 * run) === 0 ? step : undefined;
}
