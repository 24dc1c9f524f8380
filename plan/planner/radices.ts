/** The cost model, and the radices that it finds cheapest. */

import { primeFactors, sum } from "../../core/integers.ts";
import { hasModule } from "../modules/small_dft.ts";

/** What the planner needs to know of the code that will run a plan. */
export interface Target {
  /** Numbers in one vector: 1 for the closures back end. */
  readonly lanes: number;
}

/** WebAssembly in double precision. */
export const DEFAULT_TARGET: Target = { lanes: 2 };

/** Radices in the order of their passes, and what they cost in vector operations. */
export interface Passes {
  readonly radices: readonly number[];
  readonly cost: number;
}

/** The cheapest passes for a length whose prime factors all have modules. */
export function cheapestPasses(n: number, target: Target): Passes {
  const radices: number[] = [];
  for (let rest = n; rest > 1; rest /= radices.at(-1)!) {
    let f = 16;
    while (rest % f) f--;
    radices.push(f > 1 ? f : primeFactors(rest)[0]);
  }
  return { radices, cost: n * sum(radices.map((f) => 8 + f / 2)) / target.lanes };
}

/** The radices of real passes for any n, large primes last. */
export function realRadices(n: number, target: Target = DEFAULT_TARGET): number[] {
  const large = primeFactors(n).filter((prime) => !hasModule(prime));
  return [...cheapestPasses(large.reduce((a, b) => a / b, n), target).radices, ...large];
}

/** The multiple of 16 from `least` up whose transform is cheapest: a length to convolve at. */
export function paddedLength(least: number, _target: Target = DEFAULT_TARGET): number {
  return Math.max(16, 2 ** Math.ceil(Math.log2(least)));
}

/** The radices that the closures back end has ready-made passes for. */
export const SCALAR_RADICES: readonly number[] = [2, 3, 4, 5, 8];
