import { unlessIndex } from "../../core/arguments.ts";
import type { OptionsOrIndex } from "../../core/check.ts";
import { refuse } from "../../core/error.ts";
import { isPrime, primitiveRoot } from "../../core/integers.ts";
import { matrixModule } from "../modules/arithmetic.ts";
import type { IndexRecipe } from "../recipes/recipe.ts";
import { compose, directSum } from "../terms/combinators.ts";
import { reorder, sweep, weights } from "../terms/derived.ts";
import { makeTerm } from "../terms/make.ts";
import { checkSize, dft, identity } from "../terms/operators.ts";
import { complexAt } from "../terms/piece.ts";
import type { Plan } from "../terms/term.ts";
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
    directSum(
      constantBlock(1, -1 / m),
      weights("Λ", m - 1, { kind: "gaussSums", exponents: powers(p, true) }),
    ),
    directSum(identity(1), dft(m)),
  );
  const forward = makeTerm({ kind: "rader", sign: -1, size: m, formula }, [p, "complex"]);
  return signed(forward, unlessIndex(options, arguments));
}

/** 0, then the powers of the least primitive root modulo p, forwards or backwards. */
export function powers(p: number, backwards: boolean): IndexRecipe {
  return { kind: "powers", p, g: primitiveRoot(p), backwards };
}

/** Q′ terms… Q. */
export function byPowers(p: number, ...terms: Plan[]): Plan {
  return compose(
    reorder("Q′", p, { kind: "inverse", of: powers(p, true) }),
    ...terms,
    reorder("Q", p, powers(p, false)),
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
