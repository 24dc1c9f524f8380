/** The stages of a banded matrix, and of overlap-add. Both are sums of evenly spaced elements. */

import { remembered } from "../../../core/cache.ts";
import { evenShare, gcd, sum, tabulate } from "../../../core/integers.ts";
import {
  CHAINS_ABREAST,
  FEWEST_ABREAST,
  MOST_SLIDING_TAPS,
  MOST_TERMS,
  TERMS_IN_CHAIN,
} from "../../../core/tuning.ts";
import { lanesOf, type Situation } from "../../../plan/costs/passes.ts";
import type { Module } from "../../../plan/modules/arithmetic.ts";
import type { EntryRecipe } from "../../../plan/recipes/recipe.ts";
import { affine } from "../../../plan/terms/piece.ts";
import type { Term } from "../../../plan/terms/term.ts";
import type { Ports } from "../../program/nest.ts";
import type { Sums } from "../../program/sums.ts";
import type { Entry, Lookup, Position, Table } from "../../program/table.ts";
import { calling, type Description, type Nest, type Stage } from "../stages/stage.ts";

/** The sums of a banded matrix that is not transposed, on elements of `run` numbers. */
export function bandSums({ bands, columns, parameter }: Term<"banded">, run: number): Sums {
  const lengths = bands.map(({ weights }) => weights.length), n = sum(lengths);
  const entries: EntryRecipe = parameter ? { kind: "places", name: parameter, n, real: true } : {
    kind: "givenEntries",
    entries: bands.flatMap(({ weights }) => weights.map((weight) => [weight, 0] as const)),
  };
  const source: Entry = { kind: "entry", entries, run: 1, at: { offsets: [0], steps: [1] } };
  return {
    kind: "sums",
    starts: bands.map(({ start }) => start),
    lengths,
    gap: 1,
    columns,
    run,
    weights: n > 0 ? { source, parts: [1], gain: 1, conjugate: false } : undefined,
  };
}

/**
 * The sums of overlap-add. Frame m holds result p at m·size + (p - m·hop), so from one frame to the next
 * the terms of a result lie size - hop apart. Neighbouring results that have the same frames go as one run.
 */
export function overlapSums(term: Term<"frames">, numbers: number): Sums {
  const together = gcd(term.size, term.hop);
  const [size, hop, rows] = [term.size, term.hop, term.rows].map((n) => n / together);
  const firsts = tabulate(rows, (p) => p < size ? 0 : Math.floor((p - size) / hop) + 1);
  const endOf = (p: number): number =>
    hop ? Math.min(term.count, Math.floor(p / hop) + 1) : term.count;
  return {
    kind: "sums",
    starts: firsts.map((first, p) => p + first * (size - hop)),
    lengths: firsts.map((first, p) => endOf(p) - first),
    gap: size - hop,
    columns: term.count * size,
    run: together * numbers,
  };
}

/** Some sums of some inputs each. If they are `weighted`, all take the same coefficients. */
function sumModule(count: number, terms: number, weighted: boolean): Module {
  return {
    name: `${count} ${weighted ? "weighted " : ""}sums of ${terms}`,
    inputs: count * terms,
    coefficients: weighted ? terms : 0,
    apply({ zero, add, multiply }, x, w) {
      // Short chains of terms, which do not wait for one another.
      const chains = tabulate(Math.ceil(terms / TERMS_IN_CHAIN), () => tabulate(count, () => zero));
      x.forEach((input, at) => {
        const [t, sum] = [Math.floor(at / count), at % count];
        const chain = chains[Math.floor(t / TERMS_IN_CHAIN)];
        chain[sum] = add(chain[sum], weighted ? multiply(w[t], input) : input);
      });
      return tabulate(count, (sum) => chains.map((chain) => chain[sum]).reduce(add, zero));
    },
  };
}

/**
 * The positions list[i0] + offsets[leg], in a nest of two loops. They are an index if the list rises
 * evenly, and else the list is looked up.
 */
function positionsFrom(list: readonly number[], offsets: readonly number[]): Position {
  const [first, step] = [list[0], list.length > 1 ? list[1] - list[0] : 0];
  if (step >= 0 && list.every((value, at) => value === first + at * step)) {
    return { offsets: offsets.map((offset) => first + offset), steps: [step, 0] };
  }
  const at = { offsets: offsets.map(() => 0), steps: [1, 0] };
  const indices = { kind: "givenIndices", indices: list } as const;
  return { offsets, steps: [0, 0], lookup: { kind: "lookup", indices, run: 1, at } };
}

/**
 * The ports at such positions, which count elements of `run` numbers. Each element is cut into `shares`
 * equal pieces, with a port for each, and the second loop steps along all the pieces at once.
 */
function portsOf({ offsets, steps, lookup }: Position, run: number, shares: number): Ports {
  // All the legs move together, so one lookup serves them all.
  const source: Lookup | undefined = lookup && { ...lookup, at: { ...lookup.at, offsets: [0] } };
  return {
    at: offsets.flatMap((offset) =>
      tabulate(shares, (share) => affine(offset * run + share * (run / shares), steps[0] * run, 1))
    ),
    table: source && { source, parts: [1], gain: run, conjugate: false },
  };
}

/** A nest for each length of sum. A point does a few vectors of a run, which share the work of finding its row. */
function nestsOf({ starts, lengths, gap, run, weights }: Sums, lanes: number): Nest[] {
  const rowsByLength = new Map<number, number[]>();
  const firstWeights: number[] = [];
  lengths.forEach((length, row) => {
    remembered(rowsByLength, length, () => []).push(row);
    firstWeights.push(row === 0 ? 0 : firstWeights[row - 1] + lengths[row - 1]);
  });
  return [...rowsByLength].map(([length, rows]) => {
    const repaysCode = lengths.length > 1 && run % lanes === 0 &&
      rows.length * run >= FEWEST_ABREAST * lanes;
    const shares = repaysCode ? gcd(run / lanes, CHAINS_ABREAST) : 1;
    const ofTerms = (firsts: readonly number[], apart: number): Position =>
      positionsFrom(rows.map((row) => firsts[row]), tabulate(length, (t) => t * apart));
    const tables: Table[] = !weights || length === 0 ? [] : [{
      ...weights,
      source: { ...weights.source as Entry, at: ofTerms(firstWeights, 1) },
      parts: tabulate(length, () => 1),
    }];
    return {
      counts: [rows.length, run / shares],
      reads: length === 0 ? { at: [] } : portsOf(ofTerms(starts, gap), run, shares),
      writes: portsOf(positionsFrom(rows, [0]), run, shares),
      body: { kind: "module", module: sumModule(shares, length, tables.length > 0) },
      tables,
      gain: 1,
      rereads: true,
    };
  });
}

/** Some sums cut into parts of at most `MOST_TERMS` terms, and the sums that add those parts up again. */
function inParts(whole: Sums): [parts: Sums, totals: Sums] {
  const [starts, lengths, firstParts, partCounts]: number[][] = [[], [], [], []];
  whole.lengths.forEach((length, row) => {
    const each = evenShare(length, MOST_TERMS);
    firstParts.push(starts.length);
    for (let done = 0; done < length; done += each) {
      starts.push(whole.starts[row] + done * whole.gap);
      lengths.push(Math.min(each, length - done));
    }
    partCounts.push(starts.length - firstParts[row]);
  });
  const [{ run }, columns] = [whole, starts.length];
  return [
    { ...whole, starts, lengths },
    { kind: "sums", starts: firstParts, lengths: partCounts, gap: 1, columns, run },
  ];
}

/**
 * Scalar code has one plain loop for any sums. Vector code has a module for each length, and keeps them
 * short unless there is only one sum.
 */
export function summing(sums: Sums, does: Description, situation: Situation): Stage[] {
  const [from, to] = [sums.columns * sums.run, sums.lengths.length * sums.run];
  if (situation.machine.kind === "scalar") return [calling(sums, from, to, does)];
  const most = sums.lengths.length === 1 ? MOST_SLIDING_TAPS : MOST_TERMS;
  if (sums.lengths.every((length) => length <= most)) {
    return [{ from, to, nests: nestsOf(sums, lanesOf(situation)), does: [does] }];
  }
  const [parts, totals] = inParts(sums);
  return [...summing(parts, does, situation), ...summing(totals, "totals", situation)];
}
