/**
 * Reads the positions of a nest as numbers of several digits. An operator such as I ⊗ D^a_b ⊗ I_inner
 * sees each position as ((outer · a + s) · b + r) · inner + rest, and acts only by the digits s and r.
 * If those are themselves indices, then so is all that the operator does, and it needs no lookup.
 */

import { gcd } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import type { Index } from "../../../core/loops.ts";
import type { Side } from "../../program/nest.ts";
import { largest, positionOf } from "../stages/butterflies.ts";
import { splitLoop } from "../stages/loops.ts";
import type { Butterflies, Nest } from "../stages/stage.ts";

/** A nest with some of its loops split, and the digits of its positions on one side, the lowest first. */
export interface Digits {
  readonly nest: Nest<Butterflies>;
  readonly position: Index;
  readonly digits: readonly Index[];
}

/** An index with a function applied to each offset and each step. */
export function mapIndex({ offsets, steps }: Index, map: (value: number) => number): Index {
  return { offsets: offsets.map(map), steps: steps.map(map) };
}

/** base + Σ weights[d] · digits[d]. */
export function combined(base: Index, digits: readonly Index[], weights: readonly number[]): Index {
  const combine = (field: keyof Index): number[] =>
    base[field].map((value, at) =>
      digits.reduce((total, digit, d) => total + weights[d] * digit[field][at], value)
    );
  return { offsets: combine("offsets"), steps: combine("steps") };
}

/**
 * The digits of some sizes, the lowest of which is worth `unit`; or nothing if they are not indices.
 *
 * Take the position i for i < 12, and the sizes [4, 3]. The loop crosses the border at 4, so it is
 * split: i = 4·i0 + i1. The digits are then i1 and i0. With the position i + 1 there are none, as
 * i1 + 1 may reach 4 and carry into the next digit.
 */
export function digitsOf(
  whole: Nest<Butterflies>,
  side: Side,
  unit: number,
  sizes: readonly number[],
): Digits | undefined {
  if (whole[side].table) return undefined;
  const borders = sizes.reduce((all, size) => [...all, lastOf(all) * size], [unit]);
  let nest = whole;
  for (const border of borders) {
    for (let loop = 0; loop < nest.counts.length; loop++) {
      const step = nest[side].at[0].steps[loop] / nest.body.width;
      const [turns, count] = [border / gcd(border, step), nest.counts[loop]];
      if (turns > 1 && turns < count && count % turns === 0) nest = splitLoop(nest, loop, turns);
    }
  }
  const position = positionOf(nest[side], nest.body);
  const carries = (border: number): boolean =>
    largest(mapIndex(position, (value) => value % border), nest.counts) >= border;
  if (borders.some(carries)) return undefined;
  const digits = sizes.map((size, at) =>
    mapIndex(position, (value) => Math.floor(value / borders[at]) % size)
  );
  return { nest, position, digits };
}
