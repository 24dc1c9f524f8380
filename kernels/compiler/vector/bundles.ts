/** Groups a nest's ports into the bundles that move between memory and vectors together. */

import { sameNumbers } from "../../../core/integers.ts";
import { ACCESS_SHUFFLES } from "../../../core/tuning.ts";
import { columnOf, type Ports } from "../../program/nest.ts";
import { variesAlong } from "../../program/table.ts";
import { type Format, positionIn, stepIn } from "./formats.ts";

/** A loop of a nest, run across the lanes. */
export interface Vectors {
  readonly loop: number;
  readonly lanes: number;
  /** The lanes in one of the machine's blocks. */
  readonly blockLanes: number;
  /** The lanes that a point takes: 2 where they hold both parts of a complex number. */
  readonly width: 1 | 2;
  /** The points in a vector, and those in use: fewer only if the loop has fewer turns. */
  readonly points: number;
  readonly active: number;
}

/** How some ports move through a buffer, in its format. */
export interface Motion {
  /** What each point of each loop adds; along the vector loop, on average. */
  readonly steps: readonly number[];
  /** How far a point lies from the one before it in its vector. */
  readonly stride: number;
}

/** Values of a module that lie next to one another in memory. Their number is a power of two. */
export interface Bundle {
  /** The module's inputs or outputs. */
  readonly ports: readonly number[];
  /** The first one's position in the buffer. */
  readonly offset: number;
  readonly motion: Motion;
  /** The column of the table of positions. */
  readonly column: number;
  /** The consecutive numbers of one value: 2 if it is packed and interleaved. */
  readonly unit: number;
  /** 1 if each point goes on in memory where the one before ends, -1 if backwards, else 0. */
  readonly density: number;
}

/** A value's place, before it has joined a bundle. */
interface Single extends Pick<Bundle, "offset" | "column"> {
  readonly port: number;
  /** Its motion's place in the list of distinct ones. */
  readonly motion: number;
}

function motionOf(
  given: readonly number[],
  counts: readonly number[],
  { loop, lanes, width }: Vectors,
  format: Format,
): Motion | undefined {
  const byBlocks = format.kind === "blocked" && format.run === lanes && width === 1 &&
    given[loop] === 2 && counts[loop] % lanes === 0;
  const steps = given.map((step, l) => byBlocks && l === loop ? step : stepIn(format, step));
  if (!steps.every((step) => step !== undefined)) return undefined;
  return { steps, stride: byBlocks ? 1 : steps[loop] };
}

/** The bundles of some ports in a buffer, if its format can serve them. */
export function bundlesOf(
  ports: Ports,
  counts: readonly number[],
  vectors: Vectors,
  format: Format,
): Bundle[] | undefined {
  const { at, table } = ports;
  const { loop, width, active } = vectors;
  if (table && format.kind !== "interleaved") return undefined;
  const seen: (readonly number[])[] = [];
  const motions: Motion[] = [];
  const singles: Single[] = [];
  for (let port = 0; port < at.length; port += width) {
    const { steps } = at[port];
    let motion = seen.findIndex((other) => sameNumbers(other, steps));
    if (motion < 0) {
      const found = motionOf(steps, counts, vectors, format);
      if (!found) return undefined;
      seen.push(steps);
      motion = motions.push(found) - 1;
    }
    const place = Math.min(at[port].offset, at[port + width - 1].offset);
    const offset = positionIn(format, place);
    const byBlocks = motions[motion].stride !== motions[motion].steps[loop];
    if (byBlocks && offset % format.run !== 0) return undefined;
    if (width === 2 && place % 2 === 1 && format.kind !== "interleaved") return undefined;
    singles.push({ port: port / width, offset, motion, column: columnOf(ports, port) });
  }
  singles.sort((a, b) => a.column - b.column || a.motion - b.motion || a.offset - b.offset);
  const scattered = table !== undefined && active > 1 && variesAlong(table, loop);
  return grouped(singles, motions, vectors, format.kind === "interleaved" ? width : 1, scattered);
}

/** Cuts sorted values into the longest runs that a vector can take. */
function grouped(
  singles: readonly Single[],
  motions: readonly Motion[],
  { lanes, width, points, active }: Vectors,
  unit: number,
  scattered: boolean,
): Bundle[] {
  const bundles: Bundle[] = [];
  let first = 0;
  while (first < singles.length) {
    const { offset, motion, column } = singles[first];
    const continues = (count: number): boolean => {
      const next = singles[first + count];
      return next?.motion === motion && next.column === column &&
        next.offset === offset + count * unit;
    };
    // A lone number gains nothing from a transposition, nor does a port whose points are neighbours.
    const { stride } = motions[motion];
    const most = active * width === 1 || (active > 1 && stride === unit) ? 1 : lanes / unit;
    let run = 1;
    while (run < most && continues(run)) run++;
    const size = 2 ** Math.floor(Math.log2(run));
    const dense = !scattered && unit === width && active === points &&
      Math.abs(stride) === size * unit;
    bundles.push({
      ports: singles.slice(first, first + size).map(({ port }) => port),
      offset,
      motion: motions[motion],
      column,
      unit,
      density: dense ? Math.sign(stride) : 0,
    });
    first += size;
  }
  return bundles;
}

/** The cost of moving some bundles once. */
export function transferCost(
  bundles: readonly Bundle[],
  vectors: Vectors,
  lookedUp: boolean,
): number {
  const { lanes, blockLanes, width, active } = vectors;
  let cost = 0;
  for (const { ports: { length: size }, unit, density } of bundles) {
    const accesses = density ? size : active * width / unit * (lookedUp ? 2 : 1);
    const crossesBlocks = density !== 0 && lanes > blockLanes && size * unit < lanes;
    const rounds = size > 1 ? Math.log2(size) + (crossesBlocks ? 1 : 0) : density > 0 ? 0 : 1;
    cost += ACCESS_SHUFFLES * accesses + size * rounds;
  }
  return cost;
}
