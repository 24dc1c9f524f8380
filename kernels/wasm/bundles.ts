/** Groups a nest's ports into the bundles that move between memory and vectors together. */

import { sum, tabulate } from "../../core/integers.ts";
import { CACHE_LINE, CACHE_PERIOD, VECTOR_BYTES } from "../../core/machine.ts";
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

interface Single {
  readonly port: number;
  readonly offset: number;
  readonly kind: number;
  readonly column: number;
}

/** Whether planes this many bytes apart fall on the same cache sets, which halves the ways. */
function planesCollide(distance: number): boolean {
  return distance >= CACHE_PERIOD && distance % CACHE_PERIOD < CACHE_LINE;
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
  const unit = { interleaved: 1, planar: 2, blocked: 2 * lanes }[format];
  if ((table && unit > 1) || length % unit) return;
  const width = packed ? 2 : 1;
  if (format === "planar" && planesCollide(length / 2 * VECTOR_BYTES / lanes)) return;
  const partDistance = { interleaved: 1, planar: length / 2, blocked: lanes }[format];
  const singles: Single[] = [];
  // Ports that move alike are of one kind.
  const kinds: {
    readonly steps: readonly number[];
    readonly stride: number;
    readonly whole: boolean;
  }[] = [];
  const moves: (readonly number[])[] = [];
  for (let port = 0; port < at.length; port += width) {
    const { steps } = at[port];
    let kind = moves.findIndex((other) =>
      other === steps || other.every((step, l) => step === steps[l])
    );
    if (kind < 0) {
      const whole = format === "blocked" && !packed && steps[loop] === 2 &&
        counts[loop] % lanes === 0;
      if (steps.some((step, l) => step % unit && !(whole && l === loop))) return;
      const moved = format === "planar" ? steps.map((step) => step / 2) : steps;
      kind = moves.push(steps) - 1;
      kinds.push({ steps: moved, stride: whole ? 1 : moved[loop], whole });
    }
    const place = packed ? Math.min(at[port].offset, at[port + 1].offset) : at[port].offset;
    const [pair, half] = [place >> 1, place & 1];
    if (kinds[kind].whole && pair % lanes) return;
    const first = format === "planar"
      ? pair
      : format === "blocked"
      ? 2 * pair - pair % lanes
      : 2 * pair;
    singles.push({
      port: port / width,
      offset: first + half * partDistance,
      kind,
      column: columnOf(ports, port),
    });
  }
  singles.sort((a, b) => a.column - b.column || a.kind - b.kind || a.offset - b.offset);

  const scattered = table && active > 1 && variesAlong(table, loop);
  const lanesOf = kinds.map(({ stride }) =>
    tabulate(
      active * width,
      (lane) => Math.floor(lane / width) * stride + lane % width * partDistance,
    )
  );
  const bundles: Bundle[] = [];
  for (let first = 0, size = 1; first < singles.length; first += size) {
    const { offset, kind, column } = singles[first];
    for (size = active * width === 1 ? 1 : lanes; size > 1; size /= 2) {
      const last = singles[first + size - 1];
      if (last?.kind === kind && last.column === column && last.offset === offset + size - 1) break;
    }
    const places = lanesOf[kind];
    // Lanes are evenly spaced, or are so in pairs: the second and the last tell.
    const dense = !scattered && Math.abs(places[1]) === size &&
      places[lanes - 1] === (lanes - 1) * places[1];
    const members = tabulate(size, (at) => singles[first + at].port);
    bundles.push({
      ports: members,
      offset,
      steps: kinds[kind].steps,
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
