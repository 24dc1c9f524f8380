/** Which instructions do a shuffle. Everything here counts in words of four bytes. */

import { sum, tabulate } from "../../../../core/integers.ts";
import { lastOf, sortedBy } from "../../../../core/lists.ts";
import { MOVE, type VectorOp } from "./opcodes.ts";

/** One instruction on two of: the shuffle's operands (0 and 1), and the last step's result (2). */
export interface ShuffleStep {
  readonly op: VectorOp;
  readonly sources: readonly [number, number];
  readonly constant?: number;
}

/** Some steps, or else the indices for AVX-512's instruction that picks any words. */
export type Shuffle = { readonly steps: readonly ShuffleStep[] } | {
  readonly indices: readonly number[];
};

const BLOCK_WORDS = 4;

/** A pick among two vectors of some units each: which vector, and which unit of it. */
type Pick = readonly [source: number, unit: number];

const fields = (picks: readonly Pick[], bits: number): number =>
  sum(picks.map(([, unit], at) => unit << at * bits));

/** The sources of a pattern's two halves, if each half has only one. */
function halvesOf(picks: readonly Pick[]): [number, number] | undefined {
  const sources: [number, number] = [picks[0][0], lastOf(picks)[0]];
  return picks.every(([source], at) => source === sources[2 * at < picks.length ? 0 : 1])
    ? sources
    : undefined;
}

/** The same pattern within each block. A merge takes two words from each side, or all from one. */
function withinBlocks(picks: readonly Pick[]): ShuffleStep[] {
  const sources = halvesOf(picks);
  if (sources) return [{ op: MOVE.pickWords, sources, constant: fields(picks, 2) }];
  const [[first, word], [second]] = picks;
  const zips = word % 2 === 0 &&
    picks.every(([source, unit], at) =>
      source === (at % 2 ? second : first) && unit === word + (at >> 1)
    );
  if (zips) return [{ op: word === 0 ? MOVE.zipLow : MOVE.zipHigh, sources: [first, second] }];
  const gathered = sortedBy(picks, ([a], [b]) => a - b);
  return [
    { op: MOVE.pickWords, sources: [0, 1], constant: fields(gathered, 2) },
    {
      op: MOVE.pickWords,
      sources: [2, 2],
      constant: fields(picks.map((pick) => [2, gathered.indexOf(pick)]), 2),
    },
  ];
}

function ofBlocks(picks: readonly Pick[], avx512: boolean): ShuffleStep[] | undefined {
  const sources = halvesOf(picks);
  if (!sources) return undefined;
  if (avx512) return [{ op: MOVE.pickBlocks, sources, constant: fields(picks, picks.length / 2) }];
  // Here the blocks of the second source are numbered 2 and 3.
  return [{ op: MOVE.pickHalves, sources, constant: fields([picks[0], [1, 2 + picks[1][1]]], 4) }];
}

/** The instructions that pick some lanes, each of some words, from two vectors. */
export function shuffleOf(lanes: readonly number[], laneWords: number, avx512: boolean): Shuffle {
  const indices = lanes.flatMap((lane) => tabulate(laneWords, (word) => lane * laneWords + word));
  const words = indices.length;
  const pickOf = (
    index: number,
    unit: number,
  ): Pick => [Math.floor(index / words), index % words / unit];
  const firstBlock = indices.slice(0, BLOCK_WORDS);
  const repeats = indices.every((index, at) =>
    index === firstBlock[at % BLOCK_WORDS] + at - at % BLOCK_WORDS &&
    firstBlock[at % BLOCK_WORDS] % words < BLOCK_WORDS
  );
  const whole = indices.every((index, at) =>
    index % BLOCK_WORDS === at % BLOCK_WORDS &&
    index - at % BLOCK_WORDS === indices[at - at % BLOCK_WORDS]
  );
  const starts = indices.filter((_, at) => at % BLOCK_WORDS === 0);
  const steps = repeats
    ? withinBlocks(firstBlock.map((index) => pickOf(index, 1)))
    : whole
    ? ofBlocks(starts.map((index) => pickOf(index, BLOCK_WORDS)), avx512)
    : undefined;
  if (steps) return { steps };
  if (!avx512) throw new Error(`AVX2 has no shuffle for the lanes ${lanes}`);
  return { indices };
}
