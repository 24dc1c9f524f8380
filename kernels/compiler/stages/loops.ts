/** Stages that are still open: permutations and diagonals can fold into their butterflies. */

import { spliced, withItem } from "../../../core/lists.ts";
import { displacement } from "../../../core/loops.ts";
import type { Affine } from "../../../plan/terms/piece.ts";
import type { Sign } from "../../../plan/terms/term.ts";
import type { Call, Nest, Ports, Step, Table } from "./stage.ts";

/** The number `offsets[leg] + Σ steps[l] · i[l]`, for each leg of the butterfly at the point i. */
export interface Index {
  readonly offsets: readonly number[];
  readonly steps: readonly number[];
}

/** The position of an element: an index, plus a function of further indices if it is not affine. */
export interface Access {
  readonly base: Index;
  readonly keys: readonly Index[];
  readonly lookUp?: (keys: readonly number[]) => number;
}

/** A multiplication of each leg by a number that depends on some indices. */
export interface Factor {
  readonly side: "gather" | "scatter";
  readonly keys: readonly Index[];
  /** A `root` is ω^{s·r} for its two keys s and r, and so is 1 wherever either of them is 0. */
  readonly kind: "real" | "complex" | "root";
  /** Set if what it writes are places among the values of a run. */
  readonly isParameter?: boolean;
  /** Writes the real and the imaginary part. */
  readonly write: (keys: readonly number[], value: Float64Array) => void;
}

/** Loops around W_f, in elements. With one leg it is a copy, and with none gathered it is zeros. */
export interface Butterflies {
  readonly kind: "butterflies";
  readonly counts: readonly number[];
  /** The numbers in an element. */
  readonly width: 1 | 2;
  readonly sign: Sign;
  readonly gather: Access;
  readonly scatter: Access;
  readonly factors: readonly Factor[];
  /** What the results are multiplied by. */
  readonly gain: number;
}

/** One part of a {@linkcode Draft}. */
export type Part = Butterflies | Nest | Call;

/** A stage in the making. */
export interface Draft {
  readonly from: number;
  readonly to: number;
  readonly parts: readonly Part[];
  readonly does: readonly Step[];
}

/** The largest value of an index, whose steps are never negative. */
export function largest({ offsets, steps }: Index, counts: readonly number[]): number {
  return Math.max(0, ...offsets) + displacement(steps, counts.map((count) => count - 1));
}

type Steps = readonly number[];

/** A part on other loops: `change` says what becomes of each list of steps in it. */
export function reloop<P extends Part>(part: P, counts: Steps, change: (steps: Steps) => Steps): P {
  // Neighbouring ports mostly share their steps, and go on sharing them.
  let last: readonly [before: Steps, after: Steps] | undefined;
  function changed(steps: Steps): Steps {
    if (last?.[0] !== steps) last = [steps, change(steps)];
    return last[1];
  }
  const index = <I extends Index | Affine>(old: I): I => ({ ...old, steps: changed(old.steps) });
  const keyed = <K extends Access | Factor>(old: K): K => ({ ...old, keys: old.keys.map(index) });
  const access = (old: Access): Access => ({ ...keyed(old), base: index(old.base) });
  const table = (old: Table): Table => ({ ...old, keys: old.keys.map(change) });
  const ports = (old: Ports): Ports => ({
    at: old.at.map(index),
    table: old.table && table(old.table),
  });
  if (part.kind === "butterflies") {
    const [gather, scatter] = [part.gather, part.scatter].map(access);
    return { ...part, counts, gather, scatter, factors: part.factors.map(keyed) };
  }
  const [reads, writes] = [part.reads, part.writes].map(ports);
  return { ...part, counts, reads, writes, tables: part.tables.map(table) };
}

/** A part on some of its loops, in a new order. */
export function reordered<P extends Part>(part: P, order: readonly number[]): P {
  return reloop(
    part,
    order.map((loop) => part.counts[loop]),
    (steps) => order.map((loop) => steps[loop]),
  );
}

/** A part with one loop cut in two, the inner of `inner` turns. */
export function splitLoop<P extends Part>(part: P, loop: number, inner: number): P {
  return reloop(
    part,
    spliced(part.counts, loop, 1, part.counts[loop] / inner, inner),
    (steps) => spliced(steps, loop, 0, steps[loop] * inner),
  );
}

/**
 * A part that reads `from` numbers further on, and writes `to` numbers further on: once, or at each
 * turn of its first loop, which has had no steps so far.
 */
export function shifted<P extends Part>(part: P, from: number, to: number, eachTurn = false): P {
  const ports = (old: Ports, by: number): Ports => ({
    ...old,
    at: old.at.map(({ offset, steps }) =>
      eachTurn ? { offset, steps: withItem(steps, 0, by) } : { offset: offset + by, steps }
    ),
  });
  if (part.kind !== "butterflies") {
    return { ...part, reads: ports(part.reads, from), writes: ports(part.writes, to) };
  }
  const access = ({ base: { offsets, steps }, ...rest }: Access, by: number): Access => ({
    ...rest,
    base: eachTurn
      ? { offsets, steps: withItem(steps, 0, by) }
      : { offsets: offsets.map((leg) => leg + by), steps },
  });
  const { gather, scatter, width } = part;
  return { ...part, gather: access(gather, from / width), scatter: access(scatter, to / width) };
}

/** I_count ⊗ draft: one more loop around each part. */
export function repeated(draft: Draft, count: number): Draft {
  if (count === 1) return draft;
  const { from, to } = draft;
  const parts = draft.parts.map((part) =>
    shifted(reloop(part, [count, ...part.counts], (steps) => [0, ...steps]), from, to, true)
  );
  return { ...draft, from: from * count, to: to * count, parts };
}
