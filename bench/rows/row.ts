import { tabulate } from "../../core/integers.ts";
import type { Contender } from "../contender.ts";

/** One comparison over some sizes. Its ratio is the peer's time over ours. */
export interface Row {
  readonly name: string;
  readonly peer: string;
  readonly sizes: readonly number[];
  /** What a size stands for, where it is no length. */
  readonly label?: (n: number) => string;
  readonly ours: (n: number) => Contender;
  readonly theirs: (n: number) => Contender;
  /** How many of the peer's jobs one of ours is. If it is set, the outputs are not compared. */
  readonly jobs?: (n: number) => number;
}

/** The powers of two from 2^first to 2^last. */
export const powers = (first: number, last: number): number[] =>
  tabulate(last - first + 1, (bits) => 2 ** (first + bits));

/** Primes for both of Rader's algorithm and Bluestein's. */
export const PRIMES: readonly number[] = [101, 257, 509, 1009, 2039, 4099, 10007, 65537, 99991];
