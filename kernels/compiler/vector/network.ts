/**
 * The shuffles between a bundle's values, a vector for each port, and the order that its numbers have
 * in memory. They are a merge sort: two vectors at a time, within blocks and then of whole blocks.
 */

import { remembered } from "../../../core/cache.ts";
import { tabulate } from "../../../core/integers.ts";
import type { Bundle, Vectors } from "./bundles.ts";

/** One number of a bundle. Its position is only for sorting: what is not adjacent is far apart. */
export interface Slot {
  readonly port: number;
  readonly point: number;
  readonly part: number;
  readonly position: number;
}

/** Two vectors, which may be one, become two others. Each list picks from the lanes of both. */
export interface Exchange {
  readonly vectors: readonly [number, number];
  readonly toMemory: readonly [low: readonly number[], high: readonly number[]];
  readonly fromMemory: readonly [low: readonly number[], high: readonly number[]];
}

/** The way from values to memory. Backwards, it is the way from memory to values. */
export interface Network {
  readonly exchanges: readonly Exchange[];
  /** After them, the first number of each piece of each vector, unless its lanes are idle. */
  readonly pieces: readonly (readonly (Slot | undefined)[])[];
}

type Shape = Pick<Bundle, "unit" | "density"> & { readonly size: number };

function slotsOf({ size, unit, density }: Shape, { lanes, width }: Vectors): Slot[][] {
  const [perPart, perPoint] = [
    unit === 2 ? 1 : 2 * lanes,
    density ? density * size * unit : 8 * lanes,
  ];
  return tabulate(size, (port) =>
    tabulate(lanes, (lane) => {
      const [point, part] = [Math.floor(lane / width), lane % width];
      return { port, point, part, position: port * unit + part * perPart + point * perPoint };
    }));
}

/**
 * Sorts the runs of `step` lanes within each `span` lanes of two vectors, and gives the lower half
 * to the first. A vector that is merged with itself is only sorted.
 */
function merge(vectors: Slot[][], u: number, v: number, span: number, step: number): Exchange {
  const lanes = vectors[u].length;
  const both = [...vectors[u], ...vectors[v]];
  const [low, high]: number[][] = [[], []];
  for (let start = 0; start < lanes; start += span) {
    const runs = (u === v ? [start] : [start, lanes + start])
      .flatMap((first) => tabulate(span / step, (run) => first + run * step))
      .sort((a, b) => both[a].position - both[b].position);
    const picks = runs.flatMap((first) => tabulate(step, (lane) => first + lane));
    low.push(...picks.slice(0, span));
    high.push(...picks.slice(-span));
  }
  [vectors[u], vectors[v]] = [low, high].map((picks) => picks.map((pick) => both[pick]));
  const all = [...low, ...high];
  const back = (first: number): number[] => tabulate(lanes, (lane) => all.indexOf(first + lane));
  return {
    vectors: [u, v],
    toMemory: [low, high],
    fromMemory: [back(0), back(u === v ? 0 : lanes)],
  };
}

/** The merges that put each `span` lanes in order, given that each `step` lanes are. */
function sorting(vectors: Slot[][], span: number, step: number): Exchange[] {
  if (vectors.length === 1) {
    const sorted = merge(vectors, 0, 0, span, step);
    return sorted.toMemory[0].every((pick, lane) => pick === lane) ? [] : [sorted];
  }
  const exchanges: Exchange[] = [];
  for (let distance = span / 2; distance >= step; distance /= 2) {
    const starts = vectors.map((slots) => Math.min(...slots.map(({ position }) => position)));
    const waiting = new Set([...starts.keys()].sort((a, b) => starts[a] - starts[b]));
    for (const u of waiting) {
      const v = starts.indexOf(starts[u] + distance);
      if (waiting.delete(v)) exchanges.push(merge(vectors, u, v, span, step));
    }
  }
  return exchanges;
}

function build(shape: Shape, vectors: Vectors): Network {
  const { lanes, blockLanes, active } = vectors;
  const slots = slotsOf(shape, vectors);
  const exchanges = [...sorting(slots, blockLanes, 1), ...sorting(slots, lanes, blockLanes)];
  const piece = shape.density ? lanes : shape.size * shape.unit;
  const pieces = slots.map((vector) =>
    vector.filter((_, lane) => lane % piece === 0).map((slot) =>
      slot.point < active ? slot : undefined
    )
  );
  return { exchanges, pieces };
}

/** There are only some hundreds of shapes. */
const networks = new Map<string, Network>();

/** The network of a bundle. */
export function networkOf({ ports, unit, density }: Bundle, vectors: Vectors): Network {
  const { lanes, blockLanes, width, active } = vectors;
  const key = `${ports.length} ${unit} ${density} ${lanes} ${blockLanes} ${width} ${active}`;
  return remembered(networks, key, () => build({ size: ports.length, unit, density }, vectors));
}
