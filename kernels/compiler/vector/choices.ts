/**
 * Decides how stages become vector code: which loop of each nest runs across how many lanes, and how
 * the data lies between two stages, which is its format (`formats.ts`). Costs count shuffles, which are what these choices mostly change.
 */

import { bytesOf } from "../../../core/floats.ts";
import { cheapest, leastCost, product, sum, tabulate } from "../../../core/integers.ts";
import { reversed } from "../../../core/lists.ts";
import { CACHE_LINE, evictEachOther, type VectorMachine } from "../../../core/machine.ts";
import { ARITHMETIC_SHUFFLES, SPILL_SHUFFLES } from "../../../core/tuning.ts";
import type { Situation } from "../../../plan/costs/passes.ts";
import type { Ports } from "../../program/nest.ts";
import { appliesModule, type Nest, type Routine } from "../stages/stage.ts";
import { type Bundle, bundlesOf, transferCost, type Vectors } from "./bundles.ts";
import { type Format, formatsFor, INTERLEAVED } from "./formats.ts";
import { packedModuleOf } from "./packed.ts";

/** One side of a nest, in the format of its buffer. */
export interface SideChoice {
  readonly format: Format;
  readonly bundles: readonly Bundle[];
}

/** The choices for one nest. */
export interface NestChoice {
  readonly nest: Nest;
  readonly vectors: Vectors;
  readonly reads: SideChoice;
  readonly writes: SideChoice;
}

/** A nest on some vectors: its two sides in each format that they may have, and its least cost. */
interface Weighed {
  readonly nest: Nest;
  readonly vectors: Vectors;
  readonly reads: readonly (SideChoice & { readonly cost: number })[];
  readonly writes: readonly (SideChoice & { readonly cost: number })[];
  readonly cost: number;
}

const NARROWEST_BYTES = 16;

/** The lanes of each of a machine's vectors, the widest first. */
function laneCountsOf({ machine, precision }: Situation<VectorMachine>): number[] {
  const count = Math.log2(machine.vectorBytes / NARROWEST_BYTES) + 1;
  return tabulate(count, (halvings) => machine.vectorBytes / 2 ** halvings / bytesOf(precision));
}

/**
 * The ways to run a nest on vectors. The loops worth trying across the lanes are the longest, and those
 * with the shortest steps on either side. Each is tried on each size of vector.
 */
function vectorsFor(nest: Nest, tileLoops: number, situation: Situation<VectorMachine>): Vectors[] {
  const { counts, reads, writes } = nest;
  const [{ machine }, bytes] = [situation, bytesOf(situation.precision)];
  const own = [...counts.keys()].slice(tileLoops);
  const shortest = [reads, writes].flatMap(({ at }) =>
    at.slice(0, 1).map(({ steps }) => cheapest(own, (loop) => Math.abs(steps[loop]) || Infinity))
  );
  const longest = cheapest(reversed(own), (loop) => -counts[loop]);
  // A packed vector holds both parts of each complex number, and so half as many points. Where the legs
  // evict one another, that would fetch each line twice as often. Port 2 is the start of the second leg.
  const apart = reads.at.length > 2 ? Math.abs(reads.at[2].offset - reads.at[0].offset) * bytes : 0;
  const packs = packedModuleOf(nest) &&
    (machine.vectorBytes >= CACHE_LINE || !evictEachOther(machine, reads.at.length / 2, apart));
  const widths = packs ? [1, 2] as const : [1] as const;
  return [...new Set([...shortest, longest])].flatMap((loop) =>
    laneCountsOf(situation).flatMap((lanes) =>
      widths.map((width) => {
        const [points, blockLanes] = [lanes / width, Math.min(lanes, machine.blockBytes / bytes)];
        return { loop, lanes, blockLanes, width, points, active: Math.min(counts[loop], points) };
      })
    )
  );
}

function weigh(
  nest: Nest,
  vectors: Vectors,
  [before, after]: readonly (readonly Format[])[],
  { registers }: VectorMachine,
): Weighed {
  const { counts } = nest;
  const { loop, points, width } = vectors;
  const turns = product(counts) / counts[loop] * Math.ceil(counts[loop] / points);
  const inEach = (ports: Ports, formats: readonly Format[]): Weighed["reads"] =>
    formats.map((format) => {
      const bundles = bundlesOf(ports, counts, vectors, format);
      const cost = bundles ? turns * transferCost(bundles, vectors, !!ports.table) : Infinity;
      return { format, bundles: bundles ?? [], cost };
    });
  const [reads, writes] = [inEach(nest.reads, before), inEach(nest.writes, after)];
  const live = nest.writes.at.length / width;
  const work = ARITHMETIC_SHUFFLES * live + SPILL_SHUFFLES * Math.max(0, live - registers);
  const cost = turns * work + leastCost(reads).cost + leastCost(writes).cost;
  return { nest, vectors, reads, writes, cost };
}

/** For each stage's nests, the cheapest vectors; then the cheapest format between each two stages. */
export function chooseVectors(
  { stages, tiles }: Routine,
  situation: Situation<VectorMachine>,
): NestChoice[][] {
  // Calls, and the routine's own two ends, take their data interleaved.
  const free = stages.map(({ nests }) => nests.every(appliesModule));
  const possible = tabulate(
    stages.length + 1,
    (border) =>
      free[border - 1] && free[border]
        ? formatsFor(stages[border].from, laneCountsOf(situation), bytesOf(situation.precision))
        : [INTERLEAVED],
  );
  const chosen = stages.map(({ nests }, index) =>
    nests.filter(appliesModule).map((nest) =>
      leastCost(
        vectorsFor(nest, tiles.length, situation).map((vectors) =>
          weigh(nest, vectors, possible.slice(index, index + 2), situation.machine)
        ),
      )
    )
  );
  // Only a border between two stages has a choice, so the cost at either end is never asked for.
  const formats = possible.map((all, border) =>
    cheapest(
      [...all.keys()],
      (format) =>
        sum(chosen[border - 1].map(({ writes }) => writes[format].cost)) +
        sum(chosen[border].map(({ reads }) => reads[format].cost)),
    )
  );
  return chosen.map((nests, index) =>
    nests.map(({ nest, vectors, reads, writes }) => ({
      nest,
      vectors,
      reads: reads[formats[index]],
      writes: writes[formats[index + 1]],
    }))
  );
}
