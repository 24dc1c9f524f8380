/** Folds a permutation or a diagonal into the gather or the scatter of some butterflies. */

import { once } from "../../../core/cache.ts";
import { bytesOf } from "../../../core/floats.ts";
import { gcd } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import { displacement, forEachPoint } from "../../../core/loops.ts";
import type { Machine } from "../../../core/machine.ts";
import { writeRoot } from "../../../core/roots.ts";
import { MOST_FOLDS } from "../../../core/tuning.ts";
import { invertIndices } from "../../../plan/recipes/indices.ts";
import { createLists, listIndices } from "../../../plan/recipes/lists.ts";
import type { SpectrumOf } from "../../../plan/recipes/recipe.ts";
import {
  entriesOf,
  indicesOf,
  isWeighting,
  type Permuting,
  type Weighting,
} from "../../../plan/terms/tables.ts";
import {
  type Access,
  type Butterflies,
  type Draft,
  type Factor,
  type Index,
  largest,
  type Part,
  splitLoop,
} from "../stages/loops.ts";

/** I ⊗ term ⊗ I_inner, for a term that needs no sweep of its own. */
export interface Mover {
  readonly term: Permuting | Weighting;
  readonly inner: number;
  readonly width: 1 | 2;
  /** The diagonal's entries; the sources of a permutation's results; the places of its inputs. */
  readonly entries: () => Float64Array;
  readonly gather: () => Int32Array;
  readonly scatter: () => Int32Array;
}

type Side = Factor["side"];

/** A {@linkcode Mover}. Its tables are worked out once, and only when a back end asks. */
export function mover(
  term: Permuting | Weighting,
  inner: number,
  width: 1 | 2,
  transform: SpectrumOf,
): Mover {
  const gather = once(() => listIndices(indicesOf(term)));
  const scatter = once(() => invertIndices(gather()));
  const entries = once(() => createLists(transform).entries(entriesOf(term as Weighting)));
  return { term, inner, width, entries, gather, scatter };
}

/**
 * Loops that were written ahead of time have room for one factor, or for the lookups of a copy.
 * Code that is made for its nest takes anything.
 */
function canRun(machine: Machine, { gather, scatter, factors }: Butterflies): boolean {
  if (machine.kind === "vector") return true;
  const looksUp = gather.lookUp !== undefined || scatter.lookUp !== undefined;
  return looksUp ? factors.length === 0 && gather.base.offsets.length === 1 : factors.length <= 1;
}

/** The draft with a mover before its gather or after its scatter, if all its parts can take it. */
export function fold(draft: Draft, side: Side, mover: Mover, machine: Machine): Draft | undefined {
  const takes = (part: Part): part is Butterflies =>
    part.kind === "butterflies" && part.width === mover.width &&
    Math.max(part.factors.length, part[side].keys.length) < MOST_FOLDS;
  // Stores that are spread by a bit reversal fetch each line many times. A copy gathers faster.
  const thrashes = machine.kind === "vector" && side === "scatter" &&
    mover.term.kind === "bitReversal" &&
    draft.to * bytesOf("f64") > machine.cacheBytes;
  if (thrashes || !draft.parts.every(takes)) return undefined;
  const into = isWeighting(mover.term) ? weigh : permute;
  // Zeros gather nothing.
  const parts = draft.parts.map((part) =>
    part[side].base.offsets.length ? into(part, side, mover) : part
  );
  if (!parts.every((part) => canRun(machine, part))) return undefined;
  const does = side === "gather" ? [mover.term, ...draft.does] : [...draft.does, mover.term];
  return { ...draft, parts, does };
}

function mapIndex({ offsets, steps }: Index, map: (value: number) => number): Index {
  return { offsets: offsets.map(map), steps: steps.map(map) };
}

/**
 * Writes each position in the mixed radix of some sizes, the lowest digit first and worth `unit`.
 * Loops are split at the digits' borders; if no sum then carries across one, each digit is an
 * affine index of its own. Otherwise there are no digits, and the part stays whole.
 */
function digitsOf(
  whole: Butterflies,
  side: Side,
  unit: number,
  sizes: readonly number[],
): [part: Butterflies, digits?: Index[]] {
  if (whole[side].lookUp) return [whole];
  const borders = sizes.reduce((all, size) => [...all, lastOf(all) * size], [unit]);
  let part = whole;
  for (const border of borders) {
    for (let loop = 0; loop < part.counts.length; loop++) {
      const turns = border / gcd(border, part[side].base.steps[loop]);
      const count = part.counts[loop];
      if (turns > 1 && turns < count && count % turns === 0) part = splitLoop(part, loop, turns);
    }
  }
  const { base } = part[side];
  const carries = (border: number): boolean =>
    largest(mapIndex(base, (value) => value % border), part.counts) >= border;
  if (borders.some(carries)) return [whole];
  return [
    part,
    sizes.map((size, at) => mapIndex(base, (value) => Math.floor(value / borders[at]) % size)),
  ];
}

/** The whole position as a function of keys, for an access that has no affine digits. */
function flattened(
  { base, keys, lookUp }: Access,
): [keys: Index[], position: (values: readonly number[]) => number] {
  return [[...keys, base], (values) => values[keys.length] + (lookUp?.(values) ?? 0)];
}

/** base + Σ weight · digit. */
function adjusted(base: Index, digits: readonly Index[], weights: readonly number[]): Index {
  const adjust = (field: keyof Index): number[] =>
    base[field].map((value, at) =>
      digits.reduce((total, digit, d) => total + weights[d] * digit[field][at], value)
    );
  return { offsets: adjust("offsets"), steps: adjust("steps") };
}

/** What a table holds at an index, if that is an index too. */
function lookedUp(
  { offsets, steps }: Index,
  counts: readonly number[],
  table: Int32Array,
): Index | undefined {
  const [first] = offsets;
  const moved = {
    offsets: offsets.map((offset) => table[offset]),
    steps: steps.map((step, loop) => counts[loop] > 1 ? table[first + step] - table[first] : 0),
  };
  let holds = moved.steps.every((step) => step >= 0);
  forEachPoint(counts.map((count, loop) => holds && steps[loop] ? count : 1), (point) => {
    holds &&= offsets.every((offset, leg) =>
      table[offset + displacement(steps, point)] ===
        moved.offsets[leg] + displacement(moved.steps, point)
    );
  });
  return holds ? moved : undefined;
}

function permute(part: Butterflies, side: Side, mover: Mover): Butterflies {
  const { term, inner } = mover;
  if (term.kind === "stride") {
    // The element at sb + r goes to ra + s. Looking back from a gather, a and b change places.
    const [a, b] = side === "scatter" ? [term.a, term.b] : [term.b, term.a];
    const [split, digits] = digitsOf(part, side, inner, [b, a]);
    if (digits) {
      const base = adjusted(split[side].base, digits, [(a - 1) * inner, (1 - b) * inner]);
      return { ...split, [side]: { base, keys: [] } };
    }
  }
  const indices = mover[side];
  const [split, digits] = digitsOf(part, side, inner, [term.rows]);
  const [keys, positionOf] = flattened(part[side]);
  const { base } = split[side];
  const moved = digits && term.kind === "reorder" && lookedUp(digits[0], split.counts, indices());
  if (moved) {
    const affine = adjusted(base, [digits[0], moved], [-inner, inner]);
    return { ...split, [side]: { base: affine, keys: [] } };
  }
  const access: Access = digits
    ? {
      base: adjusted(base, digits, [-inner]),
      keys: digits,
      lookUp: (keys) => indices()[keys[0]] * inner,
    }
    : {
      base: mapIndex(base, () => 0),
      keys,
      lookUp(keys): number {
        const position = positionOf(keys);
        const digit = Math.floor(position / inner) % term.rows;
        return position + (indices()[digit] - digit) * inner;
      },
    };
  return { ...split, [side]: access };
}

function weigh(part: Butterflies, side: Side, { term, inner, entries }: Mover): Butterflies {
  if (term.kind === "twiddle") {
    const [split, keys] = digitsOf(part, side, inner, [term.b, term.a]);
    const write: Factor["write"] = (keys, value) =>
      writeRoot(value, 0, -term.sign * keys[0] * keys[1], term.rows);
    if (keys) return { ...split, factors: [...split.factors, { side, keys, kind: "root", write }] };
  }
  const [split, digits] = digitsOf(part, side, inner, [term.rows]);
  const [keys, positionOf] = flattened(part[side]);
  const kind = term.input === "complex" ? "complex" : "real";
  const write: Factor["write"] = (keys, value) => {
    const entry = 2 * (digits ? keys[0] : Math.floor(positionOf(keys) / inner) % term.rows);
    value[0] = entries()[entry];
    value[1] = entries()[entry + 1];
  };
  const factor: Factor = {
    side,
    keys: digits ?? keys,
    kind,
    isParameter: term.kind === "parameter",
    write,
  };
  return { ...split, factors: [...split.factors, factor] };
}

/** Whether a factor is 1 on one leg at every point. */
export function isTrivial({ kind, keys }: Factor, leg: number, counts: readonly number[]): boolean {
  return kind === "root" &&
    keys.some(({ offsets, steps }) => largest({ offsets: [offsets[leg]], steps }, counts) === 0);
}
