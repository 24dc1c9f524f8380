/** Groups a nest's ports into the bundles that move between memory and vectors together. */

import { sum, tabulate } from "../../core/integers.ts";
import { CACHE_LINE, CACHE_PERIOD, VECTOR_BYTES } from "../../core/machine.ts";
import { columnOf, type Ports, variesAlong } from "../lowering/stage.ts";

/**
 * How pairs of numbers lie in a buffer: so many first halves, then as many second halves, and so
 * on. 1 is interleaved, as the stages count them. Half the buffer is planar. One vector is blocked:
 * like planar it needs no shuffles, and it has half as many streams, but every access must be
 * aligned.
 */
export type Format = number;

/** A loop of a nest, run across the lanes. */
export interface Vectors {
  readonly loop: number;
  readonly lanes: number;
  /** Whether each point takes two lanes, for the two parts of a complex number. */
  readonly packed: boolean;
  /** The points in a vector, and those in use: fewer only if the loop has fewer turns. */
  readonly points: number;
  readonly active: number;
}

/** The vectors of a module whose first lanes lie at consecutive positions. */
export interface Bundle {
  /** The module's inputs or outputs. */
  readonly ports: readonly number[];
  /** The first one's position in the buffer, and the steps of the loops. */
  readonly offset: number;
  readonly steps: readonly number[];
  /** How far each lane in use lies from the first. */
  readonly lanes: readonly number[];
  /** The column of the index table. */
  readonly column: number;
  /** 1 if the lanes fill whole vectors in memory, -1 if they do so backwards, else 0. */
  readonly density: number;
}

/** The bundles of some ports in a buffer of `length` numbers, if the format can serve them. */
export function bundlesOf(
  ports: Ports,
  counts: readonly number[],
  { loop, lanes, packed, active }: Vectors,
  format: Format,
  length: number,
): Bundle[] | undefined {
  const { at, table } = ports;
  const planar = format > 1 && 2 * format === length;
  const unit = planar ? 2 : format > 1 ? 2 * lanes : 1;
  // Planes that fall on the same cache sets would halve the ways.
  const apart = format * VECTOR_BYTES / lanes;
  const collide = apart >= CACHE_PERIOD && apart % CACHE_PERIOD < CACHE_LINE;
  if ((table && unit > 1) || length % unit || collide) return;

  const width = packed ? 2 : 1;
  /** Whether the loop across the lanes goes through whole blocks. */
  const byBlocks = (steps: readonly number[]): boolean =>
    unit > 2 && !packed && steps[loop] === 2 && counts[loop] % lanes === 0;
  // Ports that move alike are of one kind.
  const kinds: (readonly number[])[] = [];
  const singles: { port: number; offset: number; kind: number; column: number }[] = [];
  for (let port = 0; port < at.length; port += width) {
    const { steps } = at[port];
    let kind = kinds.findIndex((other) =>
      other === steps || other.every((step, l) => step === steps[l])
    );
    if (kind < 0) {
      if (steps.some((step, l) => step % unit && !(l === loop && byBlocks(steps)))) return;
      kind = kinds.push(steps) - 1;
    }
    const place = Math.min(at[port].offset, at[port + width - 1].offset);
    const inBlock = (place >> 1) % format;
    if (inBlock && byBlocks(steps)) return;
    const offset = place - inBlock + place % 2 * (format - 1);
    singles.push({ port: port / width, offset, kind, column: columnOf(ports, port) });
  }
  singles.sort((a, b) => a.column - b.column || a.kind - b.kind || a.offset - b.offset);

  const scattered = table && active > 1 && variesAlong(table, loop);
  const moves = kinds.map((given) => {
    const steps = planar ? given.map((step) => step / 2) : given;
    const stride = byBlocks(given) ? 1 : steps[loop];
    return [
      steps,
      tabulate(active * width, (lane) => Math.floor(lane / width) * stride + lane % width * format),
    ];
  });
  const bundles: Bundle[] = [];
  for (let first = 0, size = 1; first < singles.length; first += size) {
    const { offset, kind, column } = singles[first];
    for (size = active * width === 1 ? 1 : lanes; size > 1; size /= 2) {
      const last = singles[first + size - 1];
      if (last?.kind === kind && last.column === column && last.offset === offset + size - 1) break;
    }
    const [steps, places] = moves[kind];
    // Lanes are evenly spaced, or are so in pairs: the second and the last tell.
    const dense = !scattered && Math.abs(places[1]) === size &&
      places[lanes - 1] === (lanes - 1) * places[1];
    bundles.push({
      ports: tabulate(size, (at) => singles[first + at].port),
      offset,
      steps,
      lanes: places,
      column,
      density: dense ? Math.sign(places[1]) : 0,
    });
  }
  return bundles;
}

/** What an access to memory costs with its bounds check, where a shuffle costs 1. */
const ACCESS_COST = 2.5;

/** The cost of moving some bundles once. */
export function costOf(bundles: readonly Bundle[] | undefined, lookedUp: boolean): number {
  if (!bundles) return Infinity;
  return sum(bundles.map(({ ports: { length: size }, lanes, density }) => {
    const accesses = density ? size : lanes.length * (lookedUp ? 2 : 1);
    return ACCESS_COST * accesses + (size > 1 ? size * Math.log2(size) : density > 0 ? 0 : 1);
  }));
}
