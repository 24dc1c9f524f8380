/** The indices of each kind of permutation, with y[j] = x[indices[j]]. */

import { product } from "../../core/integers.ts";
import { stridesOf } from "../../core/loops.ts";
import type { Lists, Recipe } from "./recipe.ts";

function indicesBy(n: number, indexAt: (j: number) => number): Int32Array {
  const indices = new Int32Array(n);
  for (let j = 0; j < n; j++) indices[j] = indexAt(j);
  return indices;
}

/** The indices of the inverse permutation. */
export function invertIndices(indices: ArrayLike<number>): Int32Array {
  const inverted = new Int32Array(indices.length);
  for (let j = 0; j < indices.length; j++) inverted[indices[j]] = j;
  return inverted;
}

/** Indices that the user gave. */
export function givenIndices({ indices }: Recipe<"givenIndices">): Int32Array {
  return Int32Array.from(indices);
}

/** Evenly spaced indices, one run after another. */
export function runs({ runs }: Recipe<"runs">): Int32Array {
  const indices: number[] = [];
  for (const { first, step, count } of runs) {
    for (let j = 0; j < count; j++) indices.push(first + step * j);
  }
  return Int32Array.from(indices);
}

/** y[ra + s] = x[sb + r]. */
export function stride({ a, b }: Recipe<"stride">): Int32Array {
  return indicesBy(a * b, (j) => j % a * b + Math.floor(j / a));
}

/** Each index below a power of two, with its bits reversed. */
export function bitReversal({ n }: Pick<Recipe<"bitReversal">, "n">): Int32Array {
  const indices = new Int32Array(n);
  for (let j = 1; j < n; j++) indices[j] = (indices[j >> 1] + j % 2 * n) >> 1;
  return indices;
}

/**
 * The two maps of the prime-factor algorithm, between a vector and an array with an axis for each
 * factor. Good's gives the place in the vector for each in the array, and `"crt"` the reverse.
 */
export function residues({ factors, map }: Recipe<"residues">): Int32Array {
  const [n, units] = [product(factors), stridesOf(factors)];
  const share = (j: number, f: number, axis: number): number =>
    map === "good" ? Math.floor(j / units[axis]) % f * (n / f) : j % f * units[axis];
  return indicesBy(n, (j) => factors.reduce((k, f, axis) => k + share(j, f, axis), 0) % n);
}

/** factor · ±(2j + 1) modulo n, with the sign that makes the odd number 1 modulo 4. */
export function oddResidues({ n, factor }: Recipe<"oddResidues">): Int32Array {
  return indicesBy(n, (j) => (factor * (j % 2 ? -1 : 1) * (2 * j + 1) % n + n) % n);
}

/** 0, then g^0, g^1, … modulo a prime p; or backwards: 0, then g^0, g^-1, …. */
export function powers({ p, g, backwards }: Recipe<"powers">): Int32Array {
  const indices = new Int32Array(p);
  for (let q = 1, power = 1; q < p; q++, power = power * g % p) indices[q] = power;
  if (backwards) indices.subarray(2).reverse();
  return indices;
}

/** The inverse of a permutation. */
export function inverse({ of }: Recipe<"inverse">, lists: Lists): Int32Array {
  return invertIndices(lists.indices(of));
}

/** A product of permutations. */
export function compose({ parts }: Recipe<"compose">, lists: Lists): Int32Array {
  return parts.map(lists.indices).reduce((a, b) => a.map((j) => b[j]));
}

/** A Kronecker product of permutations. */
export function kron({ parts }: Recipe<"kron">, lists: Lists): Int32Array {
  return parts.map(lists.indices).reduce((a, b) => {
    const n = b.length;
    return indicesBy(a.length * n, (j) => a[Math.floor(j / n)] * n + b[j % n]);
  });
}

/** A direct sum of permutations. */
export function directSum({ parts }: Recipe<"directSum">, lists: Lists): Int32Array {
  return parts.map(lists.indices).reduce((a, b) => {
    const m = a.length;
    return indicesBy(m + b.length, (j) => j < m ? a[j] : m + b[j - m]);
  });
}
