/**
 * Decides how stages become vector code: which loop of each nest runs across how many lanes, and how
 * the data lies between two stages, which is its format (`formats.ts`). Costs count shuffles, which are what these choices mostly change.
 */

import { bytesOf } from "../../../core/floats.ts";
import { cheapest, leastCost, product, sum, tabulate } from "../../../core/integers.ts";
import { reversed } from "../../../core/lists.ts";
import { evictEachOther, type VectorMachine } from "../../../core/machine.ts";
import {
  ARITHMETIC_SHUFFLES,
  PACKED_COLUMN_SHUFFLES,
  SPILL_SHUFFLES,
} from "../../../core/tuning.ts";
import { cacheSuitsPacking, type Situation } from "../../../plan/costs/passes.ts";
import { layOut } from "../../program/layout.ts";
import type { Ports } from "../../program/nest.ts";
import { rowLengthOf } from "../../program/table.ts";
import { hasPorts, type Nest, type Routine } from "../stages/stage.ts";
import { type Bundle, bundlesOf, transferCost, type Vectors } from "./bundles.ts";
import { type Format, formatsFor, INTERLEAVED } from "./formats.ts";
import { canPack } from "./packed.ts";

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

/** A nest on some vectors: its two sides in each format that they may have, and the cost of the rest. */
interface Weighed {
  readonly nest: Nest;
  readonly vectors: Vectors;
  readonly reads: readonly (SideChoice & { readonly cost: number })[];
  readonly writes: readonly (SideChoice & { readonly cost: number })[];
  readonly computing: number;
}

const NARROWEST_BYTES = 16;

/** The lanes of each of a machine's vectors, the widest first. */
function laneCountsOf({ machine, precision }: Situation<VectorMachine>): number[] {
  const count = Math.log2(machine.vectorBytes / NARROWEST_BYTES) + 1;
  return tabulate(count, (halvings) => machine.vectorBytes / 2 ** halvings / bytesOf(precision));
}

/** Whether the cache suits a nest on some packed vectors. */
function mayPack(
  { counts, reads: { at }, tables }: Nest,
  vectors: Vectors,
  { machine, precision }: Situation<VectorMachine>,
): boolean {
  const bytes = bytesOf(precision);
  // Port 2 is the start of the second leg.
  const apart = at.length > 2 ? Math.abs(at[2].offset - at[0].offset) * bytes : 0;
  const tableBytes = bytes * sum(tables.map((table) => layOut(table, counts, vectors).length));
  return cacheSuitsPacking(machine, tableBytes, evictEachOther(machine, at.length / 2, apart));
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
  const widths = canPack(nest) ? [1, 2] as const : [1] as const;
  return [...new Set([...shortest, longest])].flatMap((loop) =>
    laneCountsOf(situation).flatMap((lanes) =>
      widths.map((width) => {
        const [points, blockLanes] = [lanes / width, Math.min(lanes, machine.blockBytes / bytes)];
        return { loop, lanes, blockLanes, width, points, active: Math.min(counts[loop], points) };
      })
    )
  ).filter((vectors) => vectors.width === 1 || mayPack(nest, vectors, situation));
}

/** What a turn costs besides moving its data. */
function computingCost(nest: Nest, { width }: Vectors, { registers }: VectorMachine): number {
  const live = nest.writes.at.length / width;
  const packedColumns = width === 2 ? sum(nest.tables.map(rowLengthOf)) : 0;
  return ARITHMETIC_SHUFFLES * live + SPILL_SHUFFLES * Math.max(0, live - registers) +
    PACKED_COLUMN_SHUFFLES * packedColumns;
}

function weigh(
  nest: Nest,
  vectors: Vectors,
  [before, after]: readonly (readonly Format[])[],
  machine: VectorMachine,
): Weighed {
  const { counts } = nest;
  const { loop, points } = vectors;
  const turns = product(counts) / counts[loop] * Math.ceil(counts[loop] / points);
  const inEach = (ports: Ports, formats: readonly Format[]): Weighed["reads"] =>
    formats.map((format) => {
      const bundles = bundlesOf(ports, counts, vectors, format);
      const cost = bundles ? turns * transferCost(bundles, vectors, !!ports.table) : Infinity;
      return { format, bundles: bundles ?? [], cost };
    });
  const [reads, writes] = [inEach(nest.reads, before), inEach(nest.writes, after)];
  return { nest, vectors, reads, writes, computing: turns * computingCost(nest, vectors, machine) };
}

/** The choices for the nests of one stage, a link to those for the stage before, and what all so far cost. */
interface Chosen {
  readonly nests: readonly NestChoice[];
  readonly earlier?: Chosen;
  readonly cost: number;
}

/** Some choices with those for one more stage: each nest's cheapest, from and to the formats with these indices. */
function withStage(
  earlier: Chosen,
  stage: readonly (readonly Weighed[])[],
  from: number,
  to: number,
): Chosen {
  const costOf = ({ computing, reads, writes }: Weighed): number =>
    computing + reads[from].cost + writes[to].cost;
  const best = stage.map((ways) => cheapest(ways, costOf));
  return {
    nests: best.map(({ nest, vectors, reads, writes }) => ({
      nest,
      vectors,
      reads: reads[from],
      writes: writes[to],
    })),
    earlier,
    cost: earlier.cost + sum(best.map(costOf)),
  };
}

/**
 * The cheapest choices for the nests of each stage. A format suits some vectors and not others, so both
 * are chosen together: stage by stage, it keeps the cheapest way to leave the data in each format.
 */
export function chooseVectors(
  { stages, tiles }: Routine,
  situation: Situation<VectorMachine>,
): (readonly NestChoice[])[] {
  // Calls, and the routine's own two ends, take their data interleaved.
  const free = stages.map(({ nests }) => nests.every(hasPorts));
  const possible = tabulate(
    stages.length + 1,
    (border) =>
      free[border - 1] && free[border]
        ? formatsFor(stages[border].from, laneCountsOf(situation), bytesOf(situation.precision))
        : [INTERLEAVED],
  );
  let byFormat: readonly Chosen[] = [{ nests: [], cost: 0 }];
  stages.forEach(({ nests }, index) => {
    const formats = possible.slice(index, index + 2);
    const stage = nests.filter(hasPorts).map((nest) =>
      vectorsFor(nest, tiles.length, situation).map((vectors) =>
        weigh(nest, vectors, formats, situation.machine)
      )
    );
    byFormat = formats[1].map((_, to) =>
      leastCost(byFormat.map((earlier, from) => withStage(earlier, stage, from, to)))
    );
  });
  const choices: (readonly NestChoice[])[] = [];
  for (let [chosen] = byFormat; chosen.earlier; chosen = chosen.earlier) choices.push(chosen.nests);
  return choices.reverse();
}
