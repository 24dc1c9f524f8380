/**
 * Decides how stages become vector code: which loop of each nest runs across the lanes, how the
 * data lies between two stages, and which ports are loaded or stored together.
 */

import { product, sum } from "../../core/integers.ts";
import { columnOf, type Nest, type Ports, type Routine, variesAlong } from "../lowering/stage.ts";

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
  /** The lanes in use: fewer than all only if the loop has fewer turns. */
  readonly active: number;
}

/** Ports at consecutive positions, which move between memory and vectors together. */
export interface Bundle {
  readonly ports: readonly number[];
  /** The first one's position in the buffer, and the steps of the loops. */
  readonly offset: number;
  readonly steps: readonly number[];
  /** The distance from one lane to the next; `undefined` if each lane's place is looked up. */
  readonly stride: number | undefined;
  /** The column of the index table. */
  readonly column: number;
}

/** The bundles of some ports in a buffer of `length` numbers, if the format can serve them. */
export function bundlesOf(
  ports: Ports,
  counts: readonly number[],
  { loop, lanes, active }: Vectors,
  format: Format,
  length: number,
): Bundle[] | undefined {
  const { at, table } = ports;
  if (format !== "interleaved" && (table || length % (format === "planar" ? 2 : 2 * lanes))) return;
  const singles: (Bundle & { ports: number[]; readonly group: string })[] = [];
  for (let port = 0; port < at.length; port++) {
    let { offset, steps } = at[port];
    let stride = steps[loop];
    const [pair, half] = [offset >> 1, offset & 1];
    if (format === "planar") {
      if (steps.some((step) => step % 2)) return;
      [offset, steps, stride] = [pair + half * length / 2, steps.map((step) => step / 2), stride / 2];
    } else if (format === "blocked") {
      const whole = stride === 2 && counts[loop] % lanes === 0 && pair % lanes === 0;
      if (steps.some((step, l) => step % (2 * lanes) && !(whole && l === loop))) return;
      [offset, stride] = [2 * pair - pair % lanes + half * lanes, whole ? 1 : stride];
    }
    const column = columnOf(ports, port);
    const scattered = table && variesAlong(table, loop);
    const group = `${column} ${steps}`;
    singles.push({ ports: [port], offset, steps, stride: scattered ? undefined : stride, column, group });
  }
  singles.sort((a, b) => a.group === b.group ? a.offset - b.offset : a.group < b.group ? -1 : 1);
  const bundles: Bundle[] = [];
  for (let first = 0; first < singles.length; first += bundles.at(-1)!.ports.length) {
    const head = singles[first];
    const runs = (size: number): boolean =>
      singles[first + size - 1]?.group === head.group &&
      singles[first + size - 1].offset === head.offset + size - 1;
    const size = active === 1 ? 1 : runs(lanes) ? lanes : runs(2) ? 2 : 1;
    bundles.push({ ...head, ports: singles.slice(first, first + size).map(({ ports }) => ports[0]) });
  }
  return bundles;
}

/** Whether a bundle's lanes fill whole vectors in memory, forwards or backwards. */
export function isDense({ ports, stride }: Bundle, { lanes, active }: Vectors): boolean {
  return active === lanes && Math.abs(stride ?? 0) === ports.length;
}

/** What an access to memory costs, and the work done on a port besides; a shuffle costs 1. */
const [ACCESS_COST, PORT_COST] = [2, 3];

function costOf(bundles: readonly Bundle[] | undefined, vectors: Vectors): number {
  if (!bundles) return Infinity;
  return sum(bundles.map((bundle) => {
    const size = bundle.ports.length;
    const accesses = isDense(bundle, vectors) ? size : vectors.active * (bundle.stride ? 1 : 2);
    const shuffles = size > 1 ? size * Math.log2(size) : bundle.stride === 1 ? 0 : 1;
    return ACCESS_COST * accesses + shuffles;
  }));
}

function turnsOf({ counts }: Nest, { loop, lanes }: Vectors): number {
  return product(counts) / counts[loop] * Math.ceil(counts[loop] / lanes);
}

/** The choices for one routine. */
export interface Vectorized {
  /** The format of the input of each stage, and last that of the output. */
  readonly formats: readonly Format[];
  readonly vectors: ReadonlyMap<Nest, Vectors>;
}

/** The cheapest loop of each nest, then the cheapest format between each two stages. */
export function vectorize({ stages }: Routine, lanes: number): Vectorized {
  const choices = (boundary: number): Format[] => {
    const neighbours = [stages[boundary - 1], stages[boundary]];
    const free = neighbours.every((stage) => stage?.parts.every(({ kind }) => kind === "nest"));
    return free ? ["blocked", "planar", "interleaved"] : ["interleaved"];
  };
  const cheapest = <T>(all: readonly T[], cost: (choice: T) => number): T =>
    all.length === 1 ? all[0] : all.map((choice) => ({ choice, cost: cost(choice) }))
      .reduce((a, b) => b.cost < a.cost ? b : a).choice;
  const nestsOf = (index: number): Nest[] => stages[index].parts.filter((part) => part.kind === "nest");
  const sideCost = (nest: Nest, index: number, side: "reads" | "writes", v: Vectors, as: Format) => {
    const length = side === "reads" ? stages[index].from : stages[index].to;
    return turnsOf(nest, v) * costOf(bundlesOf(nest[side], nest.counts, v, as, length), v);
  };

  const vectors = new Map<Nest, Vectors>();
  stages.forEach((_, index) => {
    for (const nest of nestsOf(index)) {
      const loops = nest.counts.map((count, loop) => ({ loop, lanes, active: Math.min(count, lanes) }));
      const best = (side: "reads" | "writes", boundary: number, v: Vectors): number =>
        Math.min(...choices(boundary).slice(-2).map((as) => sideCost(nest, index, side, v, as)));
      const ports = nest.reads.at.length + nest.writes.at.length;
      vectors.set(
        nest,
        cheapest(
          loops.reverse(),
          (v) => best("reads", index, v) + best("writes", index + 1, v) + turnsOf(nest, v) * ports * PORT_COST,
        ),
      );
    }
  });
  const formats = [...stages, undefined].map((_, boundary) =>
    cheapest(choices(boundary), (as) => {
      const cost = (index: number, side: "reads" | "writes"): number =>
        sum(nestsOf(index).map((nest) => sideCost(nest, index, side, vectors.get(nest)!, as)));
      return cost(boundary - 1, "writes") + cost(boundary, "reads");
    })
  );
  return { formats, vectors };
}
