/**
 * Runs a recursion of direct sums breadth first. Each level becomes one sweep, in which equal
 * summands lie next to one another as a batch. The arithmetic stays the same.
 */

import { sum } from "../../core/integers.ts";
import type { Machine } from "../../core/machine.ts";
import { LARGEST_LEVELLED, MOST_BATCHES, MOST_RECURSION_FACTORS } from "../../core/tuning.ts";
import { flatten } from "../algebra/rewriting.ts";
import type { IndexRecipe } from "../recipes/recipe.ts";
import { compose, directSum, interleave, repeat } from "../terms/combinators.ts";
import { reorder } from "../terms/derived.ts";
import { identity } from "../terms/operators.ts";
import { indicesOf, onlyPermutes } from "../terms/tables.ts";
import type { Plan, Term } from "../terms/term.ts";
import { numbering } from "../terms/walk.ts";

/** I_count ⊗ term. */
interface Batch {
  readonly term: Plan;
  readonly count: number;
}

/** A term as after · (⊕ summands) · before, with summands of one size. */
interface Fork {
  readonly after: Plan;
  readonly summands: readonly Plan[];
  readonly before: Plan;
}

function factorsOf(term: Plan): readonly Plan[] {
  if (term.kind !== "compose") return [term];
  const flatter = flatten(term);
  return flatter ? factorsOf(flatter) : term.terms;
}

function forkOf(term: Plan): Fork | undefined {
  const factors = factorsOf(term);
  const sums = factors.filter((factor): factor is Term<"directSum"> => factor.kind === "directSum");
  if (sums.length !== 1 || factors.length > MOST_RECURSION_FACTORS || term.viaReal) {
    return undefined;
  }
  const [{ terms: summands }] = sums;
  const size = term.rows / summands.length;
  const even = term.rows === term.columns &&
    summands.every(({ rows, columns }) => rows === size && columns === size);
  if (!even) return undefined;
  const at = factors.indexOf(sums[0]);
  const [after, before] = [factors.slice(0, at), factors.slice(at + 1)]
    .map((side) => compose(identity(term.rows), ...side));
  return { after, summands, before };
}

/** The summands of some batches as batches, and where each block of those comes from. */
function regrouped(
  batches: readonly Batch[],
  forks: readonly Fork[],
  numberOf: (term: Plan) => number,
): [next: Batch[], sources: IndexRecipe] {
  const ways = forks[0].summands.length;
  const runs = batches.flatMap(({ count }, at) => {
    const start = ways * sum(batches.slice(0, at).map(({ count }) => count));
    return forks[at].summands.map((term, way) => ({ term, count, first: start + way }));
  });
  const kinds = [...new Set(runs.map(({ term }) => numberOf(term)))]
    .map((kind) => runs.filter(({ term }) => numberOf(term) === kind));
  return [
    kinds.map((alike) => ({ term: alike[0].term, count: sum(alike.map(({ count }) => count)) })),
    { kind: "runs", runs: kinds.flat().map(({ first, count }) => ({ first, step: ways, count })) },
  ];
}

/** A product that only moves elements, as one permutation. */
function merged(factors: readonly Plan[]): Plan {
  const product = compose(...factors);
  return onlyPermutes(product) ? reorder("Π", product.rows, indicesOf(product)) : product;
}

/** A recursion level by level, or nothing if that would make no batches. */
export function levelled(whole: Plan, machine: Machine): Plan | undefined {
  if (whole.rows > LARGEST_LEVELLED) return undefined;
  const numberOf = numbering();
  const [afters, befores]: Plan[][] = [[], []];
  let batches: readonly Batch[] = [{ term: whole, count: 1 }];
  const each = (termAt: (at: number) => Plan): Plan =>
    directSum(...batches.map(({ count }, at) => repeat(count, termAt(at))));

  while (batches[0].term.rows > machine.largestLeaf) {
    const forks = batches.flatMap(({ term }) => forkOf(term) ?? []);
    const alike = forks.length === batches.length &&
      forks.every(({ summands }) => summands.length === forks[0].summands.length);
    if (!alike || forks[0].summands.length > MOST_BATCHES) break;
    const [next, sources] = regrouped(batches, forks, numberOf);
    if (next.length > MOST_BATCHES) break;
    const size = next[0].term.rows;
    const ofBlocks = (indices: IndexRecipe): Plan =>
      interleave(reorder("Π", whole.rows / size, indices), size);
    afters.push(each((at) => forks[at].after), ofBlocks({ kind: "inverse", of: sources }));
    befores.unshift(ofBlocks(sources), each((at) => forks[at].before));
    batches = next;
  }
  if (batches.every(({ count }) => count <= 2)) return undefined;
  return compose(merged(afters), each((at) => batches[at].term), merged(befores));
}
