import { unlessIndex } from "../../core/arguments.ts";
import type { OptionsOrIndex } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { isPrime, primitiveRoot } from "../../core/integers.ts";
import { roots } from "../../core/roots.ts";
import { matrixModule } from "../modules/arithmetic.ts";
import { compose, directSum } from "../terms/combinators.ts";
import { reorder, sweep, weights } from "../terms/derived.ts";
import { makeTerm } from "../terms/make.ts";
import { checkSize, dft, identity } from "../terms/operators.ts";
import { complexAt } from "../terms/piece.ts";
import { invertIndices } from "../terms/tables.ts";
import type { Plan, SpectrumOf } from "../terms/term.ts";
import { signed, type SignOptions } from "./options.ts";

/**
 * Rader's algorithm for a prime p. With g a primitive root, the bins other than 0 are a cyclic
 * convolution of length p - 1: X[g^-m] = x[0] + Σ_q x[g^q] ω_p^{g^(q-m)}. So
 *
 * W_p = Q′ (I_1 ⊕ W̄_{p-1}) (E ⊕ Λ) (I_1 ⊕ W_{p-1}) Q,
 *
 * where Q and Q′ order by powers of g, Λ is the spectrum of the roots, and the 2 × 2 block E
 * forms bin 0 and adds x[0] to the rest. It is fast when p - 1 has only small factors.
 */
export function rader<I extends number = number>(
  p: number,
  options?: OptionsOrIndex<SignOptions, I>,
): Plan {
  if (!isPrime(checkSize("p", p))) refuse("invalid-length", "p", "a prime", p);
  const m = p - 1;
  const formula = p === 2 ? dft(2) : byPowers(
    p,
    directSum(identity(1), dft(m, 1)),
    directSum(constantBlock(1, -1 / m), weights("Λ", m - 1, (fft) => gaussSums(p, fft))),
    directSum(identity(1), dft(m)),
  );
  const forward = makeTerm({ kind: "rader", sign: -1, size: m, formula }, [p, "complex"]);
  return signed(forward, unlessIndex(options, arguments));
}

/** The spectrum of the roots, over p - 1 and without its bin 0. */
function gaussSums(p: number, transform: SpectrumOf): Float64Array {
  const sums = transform(raderRoots(p)).subarray(2);
  // A Gauss sum has the magnitude √p exactly: restoring that removes half the error.
  for (let at = 0; at < sums.length; at += 2) {
    const correction = Math.sqrt(p / (sums[at] ** 2 + sums[at + 1] ** 2)) / (p - 1);
    sums[at] *= correction;
    sums[at + 1] *= correction;
  }
  return sums;
}

/** 0, then g^0, g^1, … modulo p, for the least primitive root g. */
function powers(p: number): Int32Array {
  const [g, indices] = [primitiveRoot(p), new Int32Array(p)];
  for (let q = 1, power = 1; q < p; q++, power = power * g % p) indices[q] = power;
  return indices;
}

/** 0, then g^0, g^-1, … modulo p. */
function inversePowers(p: number): Int32Array {
  const indices = powers(p);
  indices.subarray(2).reverse();
  return indices;
}

/** ω_p^{g^-q} for q < p - 1, interleaved: the kernel of the convolution. */
export function raderRoots(p: number): Float64Array {
  const exponents = inversePowers(p);
  return roots(p - 1, p, (q) => exponents[q + 1]);
}

/** Q′ terms… Q. */
export function byPowers(p: number, ...terms: Plan[]): Plan {
  return compose(
    reorder("Q′", p, () => invertIndices(inversePowers(p))),
    ...terms,
    reorder("Q", p, () => powers(p)),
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
