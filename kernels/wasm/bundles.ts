/** Groups a nest's ports into the bundles that move between memory and vectors together. */

import { sum, tabulate } from "../../core/integers.ts";
import { CACHE } from "../../plan/planner/cost_model.ts";
import { VECTOR_BYTES } from "./encoder.ts";
import { columnOf, type Ports, variesAlong } from "../lowering/stage.ts";

/**
 * How pairs of numbers lie in a buffer. `interleaved` is as the stages count them. `planar` has all
 * the first halves, then all the second. `blocked` alternates a vector of each: like `planar` it
 * needs no shuffles, and it has half as many streams, but every access must be aligned.
 */
export type Format = "blocked" | "planar" | "interleaved";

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

/** Whether planes this many bytes apart fall on the same cache sets, which halves the ways. */
function planesCollide(distance: number): boolean {
  return distance >= CACHE.period && distance % CACHE.period < CACHE.line;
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
  if (format !== "interleaved" && (table || length % (format === "planar" ? 2 : 2 * lanes))) return;
  const width = packed ? 2 : 1;
  if (format === "planar" && planesCollide(length / 2 * VECTOR_BYTES / lanes)) return;
  const partDistance = { interleaved: 1, planar: length / 2, blocked: lanes }[format];
  const singles = [];
  for (let port = 0; port < at.length; port += width) {
    let { offset, steps } = at[port];
    if (packed) offset = Math.min(offset, at[port + 1].offset);
    let stride = steps[loop];
    const [pair, half] = [offset >> 1, offset & 1];
    if (format === "planar") {
      if (steps.some((step) => step % 2)) return;
      [offset, steps, stride] = [
        pair + half * partDistance,
        steps.map((step) => step / 2),
        stride / 2,
      ];
    } else if (format === "blocked") {
      const whole = !packed && stride === 2 && counts[loop] % lanes === 0 && pair % lanes === 0;
      if (steps.some((step, l) => step % (2 * lanes) && !(whole && l === loop))) return;
      [offset, stride] = [2 * pair - pair % lanes + half * partDistance, whole ? 1 : stride];
    }
    const column = columnOf(ports, port);
    singles.push({
      port: port / width,
      offset,
      steps,
      stride,
      column,
      group: `${column} ${steps}`,
    });
  }
  singles.sort((a, b) => a.group === b.group ? a.offset - b.offset : a.group < b.group ? -1 : 1);

  const scattered = table && active > 1 && variesAlong(table, loop);
  const bundles: Bundle[] = [];
  for (let first = 0, size = 1; first < singles.length; first += size) {
    const { offset, steps, stride, column, group } = singles[first];
    size = active * width === 1 ? 1 : lanes;
    for (; size > 1; size /= 2) {
      const last = singles[first + size - 1];
      if (last?.group === group && last.offset === offset + size - 1) break;
    }
    const places = tabulate(
      active * width,
      (lane) => Math.floor(lane / width) * stride + lane % width * partDistance,
    );
    const runs = (direction: number): boolean =>
      !scattered && places.length === lanes &&
      places.every((place, lane) => place === direction * lane * size);
    const density = runs(1) ? 1 : runs(-1) ? -1 : 0;
    const members = singles.slice(first, first + size).map(({ port }) => port);
    bundles.push({ ports: members, offset, steps, lanes: places, column, density });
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
