// Random terms of every kind, for property tests and the fuzzer.

import * as fc from "npm:fast-check@5.0.1";
import { FftError } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { assertClose } from "./helpers.ts";

const upTo = (n) => Array.from({ length: n }, (_, at) => at + 1);
const divisorsOf = (n) => upTo(n).filter((d) => n % d === 0);

function generate(below, largest, { real, invertible, crossing }) {
  const pick = (items) => items[below(items.length)];
  const sign = () => pick([-1, 1]);
  const signed = (plan) => sign() < 0 ? plan : P.conjugate(plan);
  const entry = () => pick([-1, 1]) * (5 + below(11)) / 10;
  const number = (field) => field === "real" || below(3) === 0 ? entry() : [entry(), entry()];
  const factorsOf = (n) => {
    const f = pick(divisorsOf(n).slice(n > 1 ? 1 : 0));
    return f === n ? [n] : [f, ...factorsOf(n / f)];
  };
  const shuffled = (n) =>
    upTo(n).map((j) => [below(1000), j - 1]).sort(([a], [b]) => a - b).map(([, j]) => j);

  /** Entries of which one outweighs the rest, so that a matrix of them has a tame inverse. */
  const dominant = (n, at, field) =>
    upTo(n).map((j) => j - 1 === at ? 2 : [number(field)].flat().map((part) => part / n / 2)).map((
      value,
    ) => value.length === 1 ? value[0] : value);

  /** The count, size and hop of some frames that span n elements. */
  function cut(n) {
    const size = 1 + below(n);
    if (size === n) return [1 + below(3), n, 0];
    const hop = pick(divisorsOf(n - size));
    return [(n - size) / hop + 1, size, hop];
  }

  const bands = (rows, columns) =>
    upTo(rows).map(() => {
      const start = below(columns);
      const length = below(Math.min(columns - start, pick([4, 40])) + 1);
      return { start, weights: upTo(length).map(entry) };
    });

  /** Every way over to the other field, and ways there and back with something in between. */
  function crossings(n, field) {
    const flipped = (plan) => pick([P.inverse, P.transpose, P.adjoint])(plan);
    const half = (size) => pick([signed, (plan) => P.inverse(P.adjoint(plan))])(P.realDft(size));
    if (field === "complex") {
      const size = Math.max(1, 2 * n - 1 - below(2));
      return [
        () => P.realPart(n),
        () => flipped(half(size)),
        () => P.compose(half(size), flipped(half(size))),
      ];
    }
    const a = pick(divisorsOf(n));
    const around = (there, kind) =>
      P.compose(
        P.inverse(there),
        kind
          ? P.diagonal(upTo(there.rows).map(() => number(kind)))
          : term(there.rows, "complex", 0),
        there,
      );
    return [
      () => half(n),
      () => P.embed(n),
      () => P.kron(P.dft(a), half(n / a)),
      () => P.kron(half(a), P.realDft(n / a, "radix2")),
      ...["real", "complex", undefined].flatMap((kind) => [
        () => around(half(n), kind),
        () => around(P.kron(P.dft(a), half(n / a)), kind),
      ]),
    ];
  }

  function leaf(n, field) {
    const a = pick(divisorsOf(n)), decimation = pick(["time", "frequency"]);
    const either = [
      () => P.identity(n),
      () => P.stride(a, n / a),
      () => P.stride(a, n / a),
      () => P.bitReversal(n),
      () => P.permutation(shuffled(n)),
      () => P.diagonal(upTo(n).map(() => number(field))),
      () => P.residues([a, n / a], pick(["good", "crt"])),
      () => P.resize(invertible ? n : 1 + below(n + 2), n),
      () => P.gather(invertible ? shuffled(n) : upTo(1 + below(n + 2)).map(() => below(n)), n),
      () =>
        P.matrix(upTo(invertible ? n : 1 + below(n + 2)).map((row) => dominant(n, row - 1, field))),
      ...invertible ? [] : [
        () => P.frames(...cut(n)),
        () => P.transpose(P.frames(a, n / a, below(n / a + 2))),
        () => P.banded(bands(1 + below(n + 2), n), n),
        () => ((rows) => P.transpose(P.banded(bands(n, rows), rows)))(1 + below(n + 2)),
      ],
      () => P.circulant(dominant(n, 0, field)),
      () =>
        P.toeplitz(dominant(invertible ? n : 1 + below(n + 2), 0, field), dominant(n, 0, field)),
      () =>
        pick([P.cosineTransform, P.sineTransform])(n, 1 + below(4), {
          orthogonalize: below(2) === 0,
        }),
    ];
    const flipped = (plan) =>
      pick([(same) => same, P.inverse, P.transpose, (p) => P.inverse(P.adjoint(p))])(plan);
    const byField = field === "real"
      ? [
        () => flipped(P.realDft(n, pick(["fftpack", "radix2"]))),
        () => flipped(P.realMixedRadix(factorsOf(n))),
        () => flipped(P.realRadix2(n)),
        () => P.identity(n, "real"),
      ]
      : [
        () => P.dft(n, sign()),
        () => P.dft(n, sign()),
        () => P.twiddle(a, n / a, sign()),
        () => P.ramp(n, 1 + below(40), below(9) - 4),
        () => P.mixedRadix(factorsOf(n), { decimation, sign: sign() }),
        () => P.digitReversed(factorsOf(n), { sign: sign() }),
        () => P.radix2(n, { decimation }),
        () => P.splitRadix(n),
        () => P.primeFactor([a, n / a]),
        () => signed(P.rader(n)),
        () => signed(P.bluestein(n)),
      ];
    return pick(crossing && below(2) ? crossings(n, field) : below(2) ? either : byField)();
  }

  function combination(n, field, depth) {
    const part = (size, from = field) => term(size, from, depth - 1);
    const a = pick(divisorsOf(n)), cut = 1 + below(n);
    return pick([
      () => P.kron(part(a), part(n / a)),
      () => P.kron(...factorsOf(n).map((f) => below(2) ? P.identity(f) : part(f))),
      () => cut < n ? P.directSum(part(cut), part(n - cut)) : part(n),
      () => P.directSum(...Array(Math.min(a, n / a)).fill(part(Math.max(a, n / a)))),
      () => P.scale(number(field), part(n)),
      ...Array(3).fill(() => {
        const terms = [];
        for (let count = 2 + below(3), size = n, from = field; count > 0; count--) {
          const next = part(size, from);
          terms.unshift(next);
          [size, from] = [next.rows, next.output === "either" ? from : next.output];
        }
        return P.compose(...terms);
      }),
    ])();
  }

  /** Whatever the constructors refuse, or grows too large, gives way to an identity. */
  function term(n, field, depth) {
    for (let tries = 0; tries < 3; tries++) {
      try {
        const made = depth > 0 && below(5) > 0 ? combination(n, field, depth) : leaf(n, field);
        if (made.rows <= 2 * largest && (made.input === "either" || made.input === field)) {
          return made;
        }
      } catch (error) {
        if (!(error instanceof FftError)) throw error;
      }
    }
    return P.identity(n);
  }

  const n = below(2) ? 1 + below(largest) : pick(upTo(largest).filter((size) => 5760 % size === 0));
  const field = real && below(3) < (crossing ? 2 : 1) ? "real" : "complex";
  const plan = term(n, field, below(4));
  return plan.input === "either" && field === "real" ? P.compose(plan, P.identity(n, field)) : plan;
}

/** Terms of up to about `largest` columns. A failure prints the formula. */
export function terms(
  largest,
  { real = true, invertible = false, crossing = real && !invertible } = {},
) {
  return fc.noShrink(fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 }))).map((state) => {
    const below = (count) => Math.floor((state = state * 48271 % (2 ** 31 - 1)) / 2 ** 31 * count);
    return generate(below, largest, { real, invertible, crossing });
  });
}

/** A matrix of `toMatrix` times a vector, with the fields of a plan's sides. */
export function times(matrix, x, plan) {
  const { input, output } = P.sides(plan);
  return matrix.flatMap((row) => {
    let [re, im] = [0, 0];
    row.forEach(([c, s], j) => {
      const [a, b] = input.field === "real" ? [x[j], 0] : [x[2 * j], x[2 * j + 1]];
      [re, im] = [re + c * a - s * b, im + c * b + s * a];
    });
    return output.field === "real" ? [re] : [re, im];
  });
}

/** Whether a plan is real only in the middle, so that it may have no matrix. */
export function mayLackMatrix({ viaReal, input, output }) {
  return viaReal && input === "complex" && output === "complex";
}

/** Relative to the input too, as a term may cancel or crop most of what it has amplified. */
export function assertAgrees(actual, expected, plan, x, tolerance) {
  const peak = Math.max(1, ...P.trace(plan, x).map(({ vector }) => Math.hypot(...vector)));
  assertClose([peak, ...actual], [peak, ...expected], tolerance);
}
