/** Sums of evenly spaced elements: what a banded matrix does, and what overlap-add does. */

import { sum } from "../../core/integers.ts";
import { type Layout, layOut } from "./layout.ts";
import type { Table } from "./table.ts";

/** y[r] = Σ w · x[starts[r] + t · gap] over t < lengths[r], on elements that are runs of numbers. */
export interface Sums {
  readonly kind: "sums";
  readonly starts: readonly number[];
  readonly lengths: readonly number[];
  readonly gap: number;
  /** The elements of the input, and the numbers in each. */
  readonly columns: number;
  readonly run: number;
  /** The weights w of all the terms, sum after sum, along one loop. Without it, each is 1. */
  readonly weights?: Table;
}

/** The weights of some sums as scalar code reads them, if there are any. */
export function weightsOf({ weights, lengths }: Sums): Layout | undefined {
  return weights && layOut(weights, [sum(lengths)]);
}
