/** The cosine and sine transforms of SciPy, as formulas around a real or complex DFT. */

import { tabulate } from "../../core/integers.ts";
import { reversed } from "../../core/lists.ts";
import { adjoint } from "../algebra/flip.ts";
import { matrixModule, SUM_AND_DIFFERENCE, TIMES_COMPLEX } from "../modules/arithmetic.ts";
import { compose } from "../terms/combinators.ts";
import { reorder, sweep } from "../terms/derived.ts";
import { dft } from "../terms/operators.ts";
import { type Affine, affine, byRoot, complexAt, moving, type Piece } from "../terms/piece.ts";
import { realDft } from "../terms/real_operators.ts";
import type { Plan, Term } from "../terms/term.ts";

function realSweep(label: string, from: number, to: number, pieces: readonly Piece[]): Plan {
  return sweep(label, [from, "real"], [to, "real"], pieces);
}

/** Copies `count` numbers, times a factor. */
function run(count: number, from: Affine, to: Affine, factor = 1): Piece {
  return moving([count], [from], [to], factor);
}

/** Copies `count` numbers to two places, the second times a sign. */
function mirror(count: number, from: Affine, to: readonly Affine[], sign: number): Piece {
  return { counts: [count], reads: [from], writes: to, module: matrixModule([[1], [sign]], 1) };
}

/** Multiplies `count` complex numbers, each by its coefficient. */
function rotating(count: number, reads: Affine[], writes: Affine[], by: Partial<Piece>): Piece {
  return { counts: [count], reads, writes, module: TIMES_COMPLEX, ...by };
}

const reversal = (n: number): Plan =>
  realSweep("reverse", n, n, [run(n, affine(n - 1, -1), affine(0, 1))]);

const alternation = (n: number): Plan =>
  realSweep(
    "alternate",
    n,
    n,
    [0, 1].map((odd) => run((n + 1 - odd) >> 1, affine(odd, 2), affine(odd, 2), 1 - 2 * odd)),
  );

/** Type 1: the real parts of the DFT of the even extension, of length 2(n - 1). */
function cosine1(n: number, edge: number): Plan {
  const m = 2 * (n - 1);
  const ends = (factor: number): Piece[] =>
    [0, n - 1].map((j) => run(1, affine(j, 0), affine(j, 0), factor));
  const inner = affine(1, 1);
  return compose(
    realSweep("Re", m, n, [
      ...ends(1 / edge),
      moving([n - 2], [inner, affine(m - 1, -1)], [inner]),
    ]),
    realDft(m, "radix2"),
    realSweep("extend", n, m, [...ends(edge), mirror(n - 2, inner, [inner, affine(m - 1, -1)], 1)]),
  );
}

/** Type 1: minus the imaginary parts of the DFT of the odd extension, of length 2(n + 1). */
function sine1(n: number): Plan {
  const m = 2 * (n + 1);
  const [ends, each] = [[affine(0), affine(n + 1)], affine(0, 1)];
  const [low, high] = [affine(1, 1), affine(m - 1, -1)];
  return compose(
    realSweep("Im", m, n, [moving([], ends, []), moving([n], [high, low], [each], -1)]),
    realDft(m, "radix2"),
    realSweep("extend", n, m, [moving([], [], ends), mirror(n, each, [low, high], -1)]),
  );
}

/**
 * Type 2 by Makhoul's algorithm: with V the DFT of the even samples followed by the odd ones in
 * reverse, y[k] - i y[n - k] = 2 ω_4n^k V[k]. y[0] is multiplied by `first`.
 */
function cosine2(n: number, first: number): Plan {
  const inner = (n - 1) >> 1;
  const twiddles = realSweep("twiddle", n, n, [
    run(1, affine(0, 0), affine(0, 0), 2 * first),
    // y[k] + i y[n - k] is 2 ω_4n^(n - k) times V[k] with its two parts exchanged.
    rotating(
      inner,
      [affine(2, 2), affine(1, 2)],
      [affine(1, 1), affine(n - 1, -1)],
      byRoot(4 * n, n - 1, -1, 2),
    ),
    run(1 - n % 2, affine(n - 1, 0), affine(n / 2, 0), Math.SQRT2),
  ]);
  const order = realSweep("reorder", n, n, [
    moving([n >> 1], [affine(0, 2), affine(1, 2)], [affine(0, 1), affine(n - 1, -1)]),
    run(n % 2, affine(n - 1, 0), affine(inner, 0)),
  ]);
  return compose(twiddles, realDft(n, "fftpack"), order);
}

/**
 * Type 4 at an odd n. Its entries are 2 cos(2π ab/8n), where a = ±(2j + 1) and b = ±(2k + 1) may
 * be taken to be 1 modulo 4. As 8 and n are coprime, that is √2 χ(n) χ(a) χ(b) (cos θ ∓ sin θ), with
 * θ = 2π vab/n for 8v = 1 modulo n, χ(c) = √2 cos(2π c/8) = ±1, and the upper sign if n is 1 modulo
 * 4. So it is a real DFT between signed permutations, whose parts are added up.
 */
function oddCosine4(n: number): Plan {
  const chi = (c: number): number => c % 8 === 1 || c % 8 === 7 ? 1 : -1;
  const signs = (gain: number): Plan =>
    realSweep(
      "signs",
      n,
      n,
      tabulate(4, (j) => run((n + 3 - j) >> 2, affine(j, 4), affine(j, 4), gain * chi(2 * j + 1))),
    );
  const residues = (factor: number): Plan => reorder("Π", n, { kind: "oddResidues", n, factor });
  const v = (1 - n % 8 * n) / 8;
  const parts = [affine(1, 1), affine(n - 1, -1)];
  return compose(
    signs(Math.SQRT2 * chi(n)),
    residues(n % 4 === 1 ? v : -v),
    realSweep("Re + Im", n, n, [
      run(1, affine(0, 0), affine(0, 0)),
      { counts: [n >> 1], reads: parts, writes: parts, module: SUM_AND_DIFFERENCE },
    ]),
    realDft(n, "radix2"),
    adjoint(residues(1)),
    signs(1),
  );
}

/**
 * Type 4. For even n, y[2k] - i y[n - 1 - 2k] = 2 ω_2n^k Z[k], where Z is the DFT of
 * ω_8n^{4j+1} (x[2j] + i x[n - 1 - 2j]).
 */
function cosine4(n: number): Plan {
  if (n % 2) return oddCosine4(n);
  const m = n / 2;
  const [ends, each] = [[affine(0, 2), affine(n - 1, -2)], complexAt(0, 1)];
  const unpack = rotating(m, reversed(each), ends, byRoot(2 * n, m, -1, 2));
  const pack = rotating(m, ends, each, byRoot(8 * n, 1, 4));
  return compose(
    sweep("twiddle", [m, "complex"], [n, "real"], [unpack]),
    dft(m),
    sweep("twiddle", [n, "real"], [m, "complex"], [pack]),
  );
}

/**
 * A cosine or sine transform. Type 3 is the transpose of type 2, and a sine transform is a cosine one
 * between a reversal and a change of every other sign.
 */
export function trigonometricFormula(term: Term<"cosineTransform" | "sineTransform">): Plan {
  const { kind, type, rows: n, orthogonal, transposed } = term;
  const turned = (plan: Plan): Plan => transposed !== (type === 3) ? adjoint(plan) : plan;
  if (type === 1) {
    return turned(kind === "cosineTransform" ? cosine1(n, orthogonal ? Math.SQRT2 : 1) : sine1(n));
  }
  const first = orthogonal ? Math.SQRT1_2 : type === 3 ? 1 / 2 : 1;
  const cosine = type === 4 ? cosine4(n) : cosine2(n, first);
  return turned(kind === "cosineTransform" ? cosine : compose(reversal(n), cosine, alternation(n)));
}
