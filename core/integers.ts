/** The number theory that index maps and the planner need. */

/** 0, 1, …, count - 1, each put through a function. */
export function tabulate<T>(count: number, at: (index: number) => T): T[] {
  const items: T[] = [];
  for (let index = 0; index < count; index++) items.push(at(index));
  return items;
}

/** The sum of some numbers. */
export function sum(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => a + b, 0);
}

/** The product of some numbers. */
export function product(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => a * b, 1);
}

/** The size of the parts, if a total is cut into as few as hold at most `most` each, and as evenly as it can be. */
export function evenShare(total: number, most: number): number {
  return Math.ceil(total / Math.ceil(total / most));
}

/** Whether two lists hold the same numbers. */
export function sameNumbers(a: readonly number[], b: readonly number[]): boolean {
  return a === b || (a.length === b.length && a.every((value, at) => value === b[at]));
}

/** The item of least cost; of equals, the first. A lone item is not costed. */
export function cheapest<T>(all: readonly T[], costOf: (item: T) => number): T {
  if (all.length === 1) return all[0];
  const costs = all.map(costOf);
  return all[costs.reduce((best, cost, at) => cost < costs[best] ? at : best, 0)];
}

/** The {@linkcode cheapest} of some items that know their cost. */
export function leastCost<T extends { readonly cost: number }>(all: readonly T[]): T {
  return cheapest(all, ({ cost }) => cost);
}

/** The greatest common divisor. */
export function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** The prime factors of n in ascending order, each as often as it divides n. */
export function primeFactors(n: number): number[] {
  const factors: number[] = [];
  for (let prime = 2; prime * prime <= n; prime++) {
    for (; n % prime === 0; n /= prime) factors.push(prime);
  }
  return n > 1 ? [...factors, n] : factors;
}

/** The divisors of n, in ascending order. */
export function divisorsOf(n: number): number[] {
  const low = tabulate(Math.floor(Math.sqrt(n)), (at) => at + 1).filter((d) => n % d === 0);
  return [...new Set([...low, ...low.map((d) => n / d).reverse()])];
}

/** Whether n is prime. */
export function isPrime(n: number): boolean {
  return primeFactors(n).length === 1;
}

/** The least g whose powers modulo a prime p are all of 1, …, p - 1. */
export function primitiveRoot(p: number): number {
  // Products of two residues may pass 2^53.
  const power = (base: bigint, exponent: number): bigint =>
    exponent === 0
      ? 1n
      : power(base * base % BigInt(p), exponent >> 1) * (exponent % 2 ? base : 1n) % BigInt(p);
  const primes = [...new Set(primeFactors(p - 1))];
  let g = 1;
  while (primes.some((prime) => power(BigInt(g), (p - 1) / prime) === 1n)) g++;
  return g;
}
