/** The small forward DFTs, written once for every back end, precision and operation count. */

import { gcd, primeFactors, product, tabulate } from "../../core/integers.ts";
import { MODULE_RADICES } from "../../core/machine.ts";
import { roots } from "../../core/roots.ts";
import type { ComplexArithmetic, Pair } from "./arithmetic.ts";

/** Whether W_f is small enough to be one module. */
export function hasModule(f: number): boolean {
  return MODULE_RADICES.includes(f);
}

type Vector<T> = readonly Pair<T>[];

/**
 * W_n x. Back ends run the operations in the order they are written here, so each algorithm
 * finishes one small transform before it starts the next: few values are alive at a time.
 */
export function smallDft<T>(on: ComplexArithmetic<T>, x: Vector<T>): Vector<T> {
  const n = x.length;
  if (n === 1) return x;
  if (n === 2) return [on.add(x[0], x[1]), on.subtract(x[0], x[1])];
  const primes = primeFactors(n);
  if (primes.length === 1) return singleton(on, x);
  const power = product(primes.filter((prime) => prime === primes[0]));
  if (power < n) return twoFactors(on, x, n / power, power);
  return n % 2 ? twoFactors(on, x, primes[0], n / primes[0]) : splitRadix(on, x);
}

/** W_2n of x padded with zeros. The power of two goes first, which is what the zeros shorten. */
export function paddedDft<T>(on: ComplexArithmetic<T>, x: Vector<T>): Vector<T> {
  const n = x.length;
  const power = 2 * (n & -n);
  return twoFactors(on, [...x, ...x.map(() => on.zero)], power, 2 * n / power);
}

/** X[k] = E[k] + (ω^k U[k] + ω^3k V[k]), from the samples at 2j, 4j + 1 and 4j + 3. */
function splitRadix<T>(on: ComplexArithmetic<T>, x: Vector<T>): Vector<T> {
  const n = x.length;
  const [E, U, V] = [[2, 0], [4, 1], [4, 3]].map(([step, first]) =>
    smallDft(on, x.filter((_, j) => j % step === first))
  );
  const X: Pair<T>[] = [];
  for (let k = 0; k < n / 4; k++) {
    const [u, v] = [on.rotate(U[k], k, n), on.rotate(V[k], 3 * k, n)];
    const odd = [on.add(u, v), on.rotate(on.subtract(u, v), 1, 4)];
    odd.forEach((z, quarter) => {
      const at = k + quarter * n / 4;
      [X[at], X[at + n / 2]] = smallDft(on, [E[at], z]);
    });
  }
  return X;
}

/**
 * b transforms of size a, then a of size b. Coprime factors take Good's index maps, which need no
 * twiddle factors; others take Cooley and Tukey's. Their rows count from -a/2 to a/2, so that for
 * real samples rows s and -s stay conjugate, and a trace does only one of them.
 */
function twoFactors<T>(on: ComplexArithmetic<T>, x: Vector<T>, a: number, b: number): Vector<T> {
  const n = a * b;
  const coprime = gcd(a, b) === 1;
  const columns = tabulate(
    b,
    (r) => smallDft(on, tabulate(a, (s) => x[(s * b + (coprime ? r * a : r)) % n])),
  );
  const turn = (s: number): number => coprime ? 0 : s - a * Math.round(s / a);
  const rows = tabulate(
    a,
    (s) => smallDft(on, columns.map((column, r) => on.rotate(column[s], turn(s) * r, n))),
  );
  return tabulate(n, (k) => rows[k % a][(coprime ? k : Math.round(k / a)) % b]);
}

/**
 * Singleton's module for any odd n, which pairs j with n - j:
 * X[±k] = x[0] + Σ cos(2πjk/n) (x[j] + x[-j]) ∓ i Σ sin(2πjk/n) (x[j] - x[-j]).
 */
function singleton<T>(on: ComplexArithmetic<T>, x: Vector<T>): Vector<T> {
  const n = x.length;
  const folded = tabulate((n - 1) / 2, (j) => smallDft(on, [x[j + 1], x[n - 1 - j]]));
  const table = roots(n, n, (k) => k);
  const series = (k: number, part: 0 | 1, first: Pair<T>): Pair<T> =>
    folded.reduce(
      (total, z, j) => on.add(total, on.scale(table[2 * ((j + 1) * k % n) + part], z[part])),
      first,
    );
  const X = [series(0, 0, x[0])];
  for (let k = 1; 2 * k < n; k++) {
    [X[k], X[n - k]] = smallDft(on, [series(k, 0, x[0]), on.rotate(series(k, 1, on.zero), -1, 4)]);
  }
  return X;
}
