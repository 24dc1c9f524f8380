/**
 * Decides how stages become vector code: which loop of each nest runs across the lanes, how the
 * data lies between two stages, and which stages run in place.
 */

import { cheapest, leastCost, product, sum, tabulate } from "../../core/integers.ts";
import { evictEachOther, REGISTERS, VECTOR_BYTES } from "../../core/machine.ts";
import type { Nest, Routine, Stage } from "../lowering/stage.ts";
import { type Bundle, bundlesOf, costOf, type Format, type Vectors } from "./bundles.ts";

/** The choices for one nest. */
export interface VectorNest {
  readonly nest: Nest;
  readonly vectors: Vectors;
  readonly reads: readonly Bundle[];
  readonly writes: readonly Bundle[];
}

/** The choices for one stage. */
export interface VectorStage {
  readonly nests: readonly VectorNest[];
  readonly inPlace: boolean;
}

/** The arithmetic on a vector between its load and its store, where a shuffle costs 1. */
const VECTOR_COST = 6;

/** What each vector past the registers costs. */
const SPILL_COST = 3;

/** The loops worth trying: the longest, and those with the shortest steps on either side. */
function candidates(nest: Nest, lanes: number): Vectors[] {
  const { counts, reads, writes } = nest;
  // Where the legs evict one another, packed vectors would fetch each line twice as often.
  const apart = Math.abs(reads.at[2]?.offset - reads.at[0]?.offset) * VECTOR_BYTES / lanes;
  const packs = nest.packed && !evictEachOther(reads.at.length / 2, apart);
  const shortest = [reads, writes].flatMap(({ at }) =>
    at.slice(0, 1).map(({ steps }) =>
      cheapest([...counts.keys()], (loop) => Math.abs(steps[loop]) || Infinity)
    )
  );
  return [...new Set([...shortest, counts.lastIndexOf(Math.max(...counts))])].flatMap((loop) =>
    (packs ? [false, true] : [false]).map((packed) => {
      const points = packed ? lanes / 2 : lanes;
      return { loop, lanes, packed, points, active: Math.min(counts[loop], points) };
    })
  );
}

/** A nest on some vectors: its two sides in each format that they may have, and its least cost. */
function weighed(nest: Nest, vectors: Vectors, { from, to }: Stage, formats: readonly Format[][]) {
  const { counts } = nest;
  const { loop, points, packed } = vectors;
  const turns = product(counts) / counts[loop] * Math.ceil(counts[loop] / points);
  const [reads, writes] = [nest.reads, nest.writes].map((ports, side) =>
    formats[side].map((format) => {
      const bundles = bundlesOf(ports, counts, vectors, format, side ? to : from);
      return { bundles, cost: turns * costOf(bundles, !!ports.table) };
    })
  );
  const live = nest.writes.at.length / (packed ? 2 : 1);
  const work = VECTOR_COST * live + SPILL_COST * Math.max(0, live - REGISTERS);
  const cost = turns * work + leastCost(reads).cost + leastCost(writes).cost;
  return { nest, vectors, reads, writes, cost };
}

/** The cheapest loop of each nest, then the cheapest format between each two stages. */
export function vectorize({ stages }: Routine, lanes: number): VectorStage[] {
  // Calls, and the routine's own two ends, take their data interleaved.
  const free = stages.map(({ parts }) => parts.every(({ kind }) => kind === "nest"));
  const choices = tabulate(
    stages.length + 1,
    (border): Format[] =>
      free[border - 1] && free[border] ? [lanes, stages[border].from / 2, 1] : [1],
  );
  const chosen = stages.map((stage, index) => {
    const formats = [choices[index], choices[index + 1]];
    return stage.parts.filter((part) => part.kind === "nest").map((nest) =>
      leastCost(candidates(nest, lanes).map((vectors) => weighed(nest, vectors, stage, formats)))
    );
  });
  const formats = choices.map((all, border) =>
    cheapest(
      [...all.keys()],
      (format) =>
        sum(chosen[border - 1].map(({ writes }) => writes[format].cost)) +
        sum(chosen[border].map(({ reads }) => reads[format].cost)),
    )
  );
  return stages.map(({ from, to, parts }, index) => {
    const nests = chosen[index].map(({ nest, vectors, reads, writes }) => ({
      nest,
      vectors,
      reads: reads[formats[index]].bundles!,
      writes: writes[formats[index + 1]].bundles!,
    }));
    return {
      nests,
      inPlace: from === to && nests.length === parts.length && nests.every(staysPut),
    };
  });
}

/** Whether each turn writes just the places that it read, and no turn repeats a point. */
function staysPut({ nest, vectors, reads, writes }: VectorNest): boolean {
  if (nest.reads.table || nest.writes.table || nest.counts[vectors.loop] % vectors.active) {
    return false;
  }
  const [read, written] = [reads, writes].map((bundles) => {
    const places: string[] = [];
    for (const { ports, offset, steps, lanes } of bundles) {
      const moves = ` ${steps}`;
      for (const lane of lanes) ports.forEach((_, at) => places.push(offset + lane + at + moves));
    }
    return places.sort().join();
  });
  return read === written;
}
