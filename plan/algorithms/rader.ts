import { refuse } from "../../core/error.ts";
import { isPrime } from "../../core/integers.ts";
import { roots } from "../../core/roots.ts";
import { compose, dft, directSum, identity, term } from "../build.ts";
import { reorder, sweep, weights } from "../derived.ts";
import { matrixModule } from "../modules/arithmetic.ts";
import { checkSign, checkSize } from "../operators.ts";
import { complexAt } from "../piece.ts";
import { seal } from "../seal.ts";
import { invertIndices } from "../tables.ts";
import type { Plan, Sign } from "../term.ts";

/**
 * Rader's algorithm for a prime p. With g a primitive root, the bins other than 0 are a cyclic
 * convolution of length p - 1: X[g^-m] = x[0] + Σ_q x[g^q] ω_p^{g^(q-m)}. So
 *
 * W_p = G′ (I_1 ⊕ W̄_{p-1}) (E ⊕ Λ) (I_1 ⊕ W_{p-1}) G,
 *
 * where G and G′ order by powers of g, Λ is the spectrum of the roots, and the 2 × 2 block E
 * forms bin 0 and adds x[0] to the rest. It is fast when p - 1 has only small factors.
 */
export function rader(p: number): Plan {
  return signedRader(p, -1);
}

/** {@linkcode rader} with the sign of the exponent. */
export function signedRader(p: number, sign: Sign): Plan {
  if (!isPrime(checkSize("p", p))) refuse("invalid-length", "p", "a prime", p);
  return seal(bareRader(p, checkSign(sign)));
}

/** The bare term of {@linkcode signedRader}. */
export function bareRader(p: number, sign: Sign): Plan {
  const size = p - 1;
  const spectrum = weights("Λ", Math.max(size - 1, 1), (transform) => {
    const entries = transform(raderRoots(p, sign)).subarray(2);
    // Each entry is a Gauss sum, of magnitude √p exactly: restoring that removes half the error.
    for (let at = 0; at < entries.length; at += 2) {
      const correction = Math.sqrt(p / (entries[at] ** 2 + entries[at + 1] ** 2)) / size;
      entries[at] *= correction;
      entries[at + 1] *= correction;
    }
    return entries;
  });
  const formula = p === 2 ? dft(2, sign) : byPowers(
    p,
    directSum(identity(1), dft(size, 1)),
    directSum(constantBlock(1, -1 / size), spectrum),
    directSum(identity(1), dft(size)),
  );
  return term({ kind: "rader", sign, size, formula }, p, "complex");
}

/** 0, then g^0, g^1, … modulo p, for the least primitive root g or its inverse. */
function powers(p: number, inverted: boolean): Int32Array {
  const indices = new Int32Array(p).fill(1, 1);
  // A g that is no primitive root comes back to 1 too soon, and the next one starts over.
  for (let g = 2, q = 2; q < p; q++) {
    indices[q] = indices[q - 1] * g % p;
    if (indices[q] === 1) [g, q] = [g + 1, 1];
  }
  if (inverted) indices.subarray(2).reverse();
  return indices;
}

/** ω_p^{g^-q} for q < p - 1, interleaved: the kernel of the convolution. */
export function raderRoots(p: number, sign: Sign): Float64Array {
  const exponents = powers(p, true);
  return roots(p - 1, p, (q) => -sign * exponents[q + 1]);
}

/** G′ terms… G. */
export function byPowers(p: number, ...terms: Plan[]): Plan {
  return compose(
    reorder("G′", p, () => invertIndices(powers(p, true))),
    ...terms,
    reorder("G", p, () => powers(p, false)),
  );
}

/** E: from x[0] and the sum s of the other samples, gives x[0] + s and a·x[0] + b·s. */
export function constantBlock(a: number, b: number): Plan {
  const ports = [...complexAt(0), ...complexAt(1)];
  const module = matrixModule([[1, 0, 1, 0], [0, 1, 0, 1], [a, 0, b, 0], [0, a, 0, b]], 4);
  return sweep("E", [2, "complex"], [2, "complex"], [
    { counts: [], reads: ports, writes: ports, module },
  ]);
}
