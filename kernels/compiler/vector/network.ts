/**
 * The shuffles between a bundle's values, a vector for each port, and the order that its numbers have
 * in memory. They are a merge sort: two vectors at a time, within blocks and then of whole blocks.
 */

import { remembered } from "../../../core/cache.ts";
import { tabulate } from "../../../core/integers.ts";
import { reversed } from "../../../core/lists.ts";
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
  readonly picks: readonly [low: readonly number[], high: readonly number[]];
}

/** The way from values to memory, and the way back. */
export interface Network {
  readonly toMemory: readonly Exchange[];
  readonly fromMemory: readonly Exchange[];
  /** In memory, the first number of each piece of each vector, unless its lanes are idle. */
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

/** Does an exchange on the slots of some vectors. */
function apply(vectors: Slot[][], { vectors: [u, v], picks }: Exchange): void {
  const both = [...vectors[u], ...vectors[v]];
  [vectors[u], vectors[v]] = picks.map((side) => side.map((pick) => both[pick]));
}

/** The exchanges that undo some others. */
function undoing(exchanges: readonly Exchange[]): Exchange[] {
  return reversed(exchanges).map(({ vectors: [u, v], picks: [low, high] }) => {
    const all = [...low, ...high];
    const back = (first: number): number[] => low.map((_, lane) => all.indexOf(first + lane));
    return { vectors: [u, v], picks: [back(0), back(u === v ? 0 : low.length)] };
  });
}

/** Whether doing some exchanges twice changes nothing, as when they transpose a square. */
function undoThemselves(exchanges: readonly Exchange[], vectors: readonly Slot[][]): boolean {
  const moved = [...vectors];
  for (const exchange of [...exchanges, ...exchanges]) apply(moved, exchange);
  return moved.every((slots, at) => slots.every((slot, lane) => slot === vectors[at][lane]));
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
  const exchange: Exchange = { vectors: [u, v], picks: [low, high] };
  apply(vectors, exchange);
  return exchange;
}

/** The merges that put each `span` lanes in order, given that each `step` lanes are. */
function sorting(vectors: Slot[][], span: number, step: number): Exchange[] {
  if (vectors.length === 1) {
    const sorted = merge(vectors, 0, 0, span, step);
    return sorted.picks[0].every((pick, lane) => pick === lane) ? [] : [sorted];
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
  const within = sorting(slots, blockLanes, 1), across = sorting(slots, lanes, blockLanes);
  // A merge takes blocks from its two vectors in turn, for which AVX-512 must load a list of indices.
  // Undoing one takes every other block, which needs no list. So that is used wherever it does the same.
  const toMemory = [...within, ...undoThemselves(across, slots) ? undoing(across) : across];
  const piece = shape.density ? lanes : shape.size * shape.unit;
  const pieces = slots.map((vector) =>
    vector.filter((_, lane) => lane % piece === 0).map((slot) =>
      slot.point < active ? slot : undefined
    )
  );
  return { toMemory, fromMemory: undoing([...within, ...across]), pieces };
}

/** There are only some hundreds of shapes. */
const networks = new Map<string, Network>();

/** The network of a bundle. */
export function networkOf({ ports, unit, density }: Bundle, vectors: Vectors): Network {
  const { lanes, blockLanes, width, active } = vectors;
  const key = `${ports.length} ${unit} ${density} ${lanes} ${blockLanes} ${width} ${active}`;
  return remembered(networks, key, () => build({ size: ports.length, unit, density }, vectors));
}
