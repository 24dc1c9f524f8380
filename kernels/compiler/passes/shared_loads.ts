/**
 * Neighbouring results of a short sliding sum have most of their terms in common. So a point takes a few
 * vectors of results that follow one another, and loads each vector of terms once for all of them.
 */

import { gcd, sameNumbers, tabulate } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import type { VectorMachine } from "../../../core/machine.ts";
import { LEAST_LOADS_SAVED, MOST_SHARING_TERMS, SHARING_VECTORS } from "../../../core/tuning.ts";
import { lanesOf, type Situation } from "../../../plan/costs/passes.ts";
import type { Module } from "../../../plan/modules/arithmetic.ts";
import type { Affine } from "../../../plan/terms/piece.ts";
import { variesAlong } from "../../program/table.ts";
import { splitLoop } from "../stages/loops.ts";
import { isOfKind, type Nest, type Stage } from "../stages/stage.ts";

/** A module several times, with the same coefficients. Each list says which inputs one of them takes. */
function onEach(module: Module, picks: readonly (readonly number[])[], inputs: number): Module {
  return {
    name: `${module.name}, ${picks.length} times`,
    singleUse: true,
    inputs,
    coefficients: module.coefficients,
    apply: (on, x, w) => picks.flatMap((own) => module.apply(on, own.map((at) => x[at]), w)),
  };
}

/** Whether a nest is one short sum, whose terms and result move one number along its last loop. */
function slides({ counts, reads, writes, tables, rereads }: Nest): boolean {
  if (!rereads || reads.table || writes.table || writes.at.length !== 1) return false;
  const [first] = reads.at;
  return reads.at.length > 1 && reads.at.length <= MOST_SHARING_TERMS &&
    lastOf(writes.at[0].steps) === 1 && lastOf(first.steps) === 1 &&
    reads.at.every((port) => sameNumbers(port.steps, first.steps)) &&
    !tables.some((table) => variesAlong(table, counts.length - 1));
}

function sharing(nest: Nest, lanes: number): Nest {
  const turns = lastOf(nest.counts) / lanes;
  if (!isOfKind(nest, "module") || !slides(nest) || !Number.isInteger(turns)) return nest;
  const vectors = gcd(turns, SHARING_VECTORS);
  const offsetsOf = (ports: readonly Affine[]): number[][] =>
    tabulate(vectors, (vector) => ports.map(({ offset }) => offset + vector * lanes));
  const terms = offsetsOf(nest.reads.at), loads = [...new Set(terms.flat())];
  if (loads.length > (1 - LEAST_LOADS_SAVED) * terms.flat().length) return nest;

  // The last loop goes only across the lanes of one vector, as the ports now cover the others.
  const split = splitLoop(nest, nest.counts.length - 1, vectors * lanes);
  const ports = (offsets: readonly number[], [{ steps }]: readonly Affine[]): Affine[] =>
    offsets.map((offset) => ({ offset, steps }));
  const picks = terms.map((own) => own.map((offset) => loads.indexOf(offset)));
  return {
    ...split,
    counts: [...split.counts.slice(0, -1), lanes],
    reads: { at: ports(loads, split.reads.at) },
    writes: { at: ports(offsetsOf(nest.writes.at).flat(), split.writes.at) },
    body: { kind: "module", module: onEach(nest.body.module, picks, loads.length) },
  };
}

/** A stage whose sliding sums, if it has any, share their loads. */
export function withSharedLoads(stage: Stage, situation: Situation<VectorMachine>): Stage {
  return { ...stage, nests: stage.nests.map((nest) => sharing(nest, lanesOf(situation))) };
}
