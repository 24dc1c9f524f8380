/** The form that the compiler works on: routines of stages of nests. `verify.ts` says which are valid. */

import type { Precision } from "../../../core/floats.ts";
import type { Module } from "../../../plan/modules/arithmetic.ts";
import type { Trace } from "../../../plan/modules/trace.ts";
import { affine } from "../../../plan/terms/piece.ts";
import type { Plan, Sign } from "../../../plan/terms/term.ts";
import type { Maps } from "../../program/maps.ts";
import { type NestOf, type Reversal, samePorts } from "../../program/nest.ts";
import type { Sums } from "../../program/sums.ts";
import type { Lookup } from "../../program/table.ts";

/**
 * W_f, with the nest's tables as factors on its legs. With one leg it is a copy, and with none it
 * writes zeros.
 */
export interface Butterflies {
  readonly kind: "butterflies";
  readonly f: number;
  /** The numbers in an element: 1 if it is real, and 2 if it is complex. */
  readonly width: 1 | 2;
  /** The sign of the exponent. `butterflies.ts` says how the forward module serves for both. */
  readonly sign: Sign;
  /** How many of the tables multiply before W_f. The rest multiply after it. */
  readonly before: number;
}

/** A whole routine. Its nest has one port on each side: where its input and its output start. */
export interface Call {
  readonly kind: "call";
  readonly routine: Routine;
}

/** Maps, and for vector code their operations on some elements at once. */
export interface Mapped extends Maps {
  readonly trace: (elements: number, precision: Precision, fused: boolean) => Trace;
}

/** What a nest does at each point. */
export type Body =
  | Butterflies
  | { readonly kind: "module"; readonly module: Module }
  | Mapped
  | Call
  | Reversal
  | Sums;

/** A nest of a stage. */
export type Nest<B extends Body = Body> = NestOf<B>;

/** One trip over the data. Its nests do not depend on one another, and write each result once. */
export interface Stage {
  /** The numbers that it takes and gives. */
  readonly from: number;
  readonly to: number;
  readonly nests: readonly Nest[];
  /** What it does, in the order it does it, for `explain`. */
  readonly does: readonly Description[];
}

/** Something that a stage does: an operator, a word, or what each of some summands does. */
export type Description = Plan | string | readonly Description[];

/** Stages, each of which takes what the one before it gives. */
export interface Routine {
  readonly stages: readonly Stage[];
  /** The numbers that one run reads and writes, those of its calls included. */
  readonly work: number;
  /**
   * The counts of some outer loops that all its nests share. It takes one tile, a point of those,
   * through all its stages before the next, so only a tile's data lies between two of them.
   */
  readonly tiles: readonly number[];
}

/** Whether a nest has a body of some kind. */
export function isOfKind<K extends Body["kind"]>(
  nest: Nest,
  kind: K,
): nest is Nest<Extract<Body, { readonly kind: K }>> {
  return nest.body.kind === kind;
}

/** Whether a nest applies a module, and so is known to be linear. Only then may it take a gain, or be fused. */
export function appliesModule({ body }: Nest): boolean {
  return body.kind === "butterflies" || body.kind === "module";
}

/** Whether a nest has a port for each number that it reads and writes. A call has only its two starts. */
export function hasPorts(nest: Nest): boolean {
  return appliesModule(nest) || nest.body.kind === "maps";
}

/** The stage that is one call, or one of the runtime's own loops. */
export function calling(
  body: Call | Reversal | Sums,
  from: number,
  to: number,
  does: Description,
): Stage {
  const start = { at: [affine(0)] };
  const nest = { counts: [], reads: start, writes: start, body, tables: [], gain: 1 };
  return { from, to, nests: [nest], does: [does] };
}

/** The routines that some stages call, themselves or through others: each once, callees first. */
export function calleesOf(stages: readonly Stage[], found = new Set<Routine>()): Set<Routine> {
  for (const { body } of stages.flatMap(({ nests }) => nests)) {
    if (body.kind === "call" && !found.has(body.routine)) {
      calleesOf(body.routine.stages, found).add(body.routine);
    }
  }
  return found;
}

/** Whether a nest only copies each number to the place that it came from. In place, it is no work. */
export function changesNothing({ body, tables, gain, reads, writes }: Nest): boolean {
  return body.kind === "butterflies" && body.f === 1 && tables.length === 0 && gain === 1 &&
    samePorts(reads, writes);
}

/** Whether a nest may read some number twice. Frames and sums may, and a gather whose list names one twice. */
export function readsTwice({ reads, body, rereads }: Nest): boolean {
  if (rereads || body.kind === "sums") return true;
  const repeats = (lookup: Lookup | undefined): boolean => {
    if (!lookup) return false;
    const list = lookup.indices.kind === "givenIndices" ? lookup.indices.indices : [];
    return Int32Array.from(list).sort().some((index, at, sorted) => index === sorted[at + 1]) ||
      repeats(lookup.at.lookup);
  };
  return repeats(reads.table?.source as Lookup | undefined);
}
