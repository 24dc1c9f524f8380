// The operators, identities and algorithms of Gough's "FFT Algorithms", each against its definition.

import assert from "node:assert/strict";
import { compile } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { assertClose, assertRefuses, ENGINES } from "../support/helpers.ts";
import { exactDft, noise } from "../support/oracle.ts";

const { compose, dft: W, identity: I, kron, stride, twiddle } = P;
const PAIRS = [[2, 3], [3, 2], [4, 4], [5, 6], [1, 7]];
const omega = (k, n) => [Math.cos(2 * Math.PI * (k % n) / n), -Math.sin(2 * Math.PI * (k % n) / n)];
const flat = (plan) => P.toMatrix(plan).flat(2);
const same = (a, b) => assertClose(flat(a), flat(b), 1e-14, `${a} = ${b}`);
const entries = (n, at) =>
  Array.from({ length: n * n }, (_, e) => at(Math.floor(e / n), e % n)).flat();

Deno.test("W_n(j, k) = ω_n^jk", () => {
  for (const n of [1, 2, 5, 12, 47, 60]) {
    assertClose(
      flat(W(n)),
      entries(n, (j, k) => omega(j * k, n)),
    );
  }
});

Deno.test("P^a_b(ra + s, sb + r) = 1, and its transpose is P^b_a", () => {
  for (const [a, b] of PAIRS) {
    const one = (j, k) => [+(k === j % a * b + Math.floor(j / a)), 0];
    assert.deepEqual(flat(stride(a, b)), entries(a * b, one));
    assert.deepEqual(flat(stride(b, a)), entries(a * b, (j, k) => one(k, j)));
    assert.deepEqual(P.transpose(stride(a, b)), stride(b, a));
  }
});

Deno.test("D^a_b(sb + r) = ω_ab^sr, and D^a_b P^b_a = P^b_a D^b_a", () => {
  for (const [a, b] of PAIRS) {
    assertClose(
      flat(twiddle(a, b)),
      entries(a * b, (j, k) => j === k ? omega(Math.floor(j / b) * (j % b), a * b) : [0, 0]),
    );
    same(compose(twiddle(a, b), stride(b, a)), compose(stride(b, a), twiddle(b, a)));
  }
});

Deno.test("the combinators are the Kronecker product, the matrix product and the direct sum", () => {
  const [A, B] = [
    compose(P.diagonal([2, [0, 1], 3]), W(3)),
    compose(W(2), P.diagonal([5, [1, 1]])),
  ];
  const [a, b] = [A, B].map(P.toMatrix);
  const times = ([p, q], [r, s]) => [p * r - q * s, p * s + q * r];
  assertClose(flat(kron(A, B)), entries(6, (j, k) => times(a[j >> 1][k >> 1], b[j % 2][k % 2])));
  assertClose(
    flat(P.directSum(A, B)),
    entries(5, (j, k) => (j < 3 ? a[j][k] : b[j - 3][k - 3]) ?? [0, 0]),
  );
  assertClose(flat(B), [5, 0, 1, 1, 5, 0, -1, -1]);
  assertClose(flat(P.scale([0, 2], B)), [0, 10, -2, 2, 0, 10, 2, -2]);
  assert.deepEqual(flat(P.resize(1, 2)), [1, 0, 0, 0]);
  assert.deepEqual(P.toMatrix(P.permutation([2, 0, 1]))[0], [[0, 0], [0, 0], [1, 0]]);
  same(P.bitReversal(8), P.permutation([0, 4, 2, 6, 1, 5, 3, 7]));
  same(compose(kron(A, B), kron(W(3), W(2))), kron(compose(A, W(3)), compose(B, W(2))));
  same(kron(I(2), I(3)), I(6));
});

Deno.test("W_ab = (W_b ⊗ I_a) P^a_b D^a_b (W_a ⊗ I_b)", () => {
  for (const [a, b] of PAIRS) {
    same(compose(kron(W(b), I(a)), stride(a, b), twiddle(a, b), kron(W(a), I(b))), W(a * b));
  }
});

Deno.test("the self-sorting passes multiply to W_n, and i passes in time are W_pf ⊗ I_q", () => {
  const factors = [2, 3, 4, 2], n = 48;
  let [inFrequency, inTime, p] = [I(n), I(n), 1];
  for (const f of factors) {
    const q = n / (p * f), butterflies = kron(W(f), I(n / f));
    inFrequency = compose(
      kron(compose(stride(f, q), twiddle(f, q)), I(p)),
      butterflies,
      inFrequency,
    );
    inTime = compose(butterflies, kron(compose(stride(p, f), twiddle(p, f)), I(q)), inTime);
    same(inTime, kron(W(p * f), I(q)));
    p *= f;
  }
  same(inFrequency, W(n));
});

Deno.test("the transpose of a decimation in frequency is one in time", () => {
  assert.deepEqual(
    P.simplify(P.transpose(P.mixedRadix([2, 3, 5]))),
    P.simplify(P.mixedRadix([5, 3, 2], { decimation: "time" })),
  );
});

Deno.test("every algorithm is the DFT, as a matrix and on each back end, and has an inverse", () => {
  const decimations = ["time", "frequency"].map((decimation) => ({ decimation }));
  const plans = [
    ...PAIRS.map(([a, b]) => P.cooleyTukey(a, b)),
    ...[[1], [6], [2, 3, 4, 5], [16, 8], [7, 9], [64, 2], [47, 3], [43, 2]].flatMap((factors) => [
      ...decimations.map((options) => P.mixedRadix(factors, options)),
      P.digitReversed(factors),
    ]),
    ...[1, 2, 4, 8, 32, 256].flatMap((
      n,
    ) => [...decimations.map((options) => P.radix2(n, options)), P.splitRadix(n)]),
    ...[[5], [2, 3], [3, 4, 5], [16, 9], [7, 1, 11]].map(P.primeFactor),
    ...[2, 3, 5, 17, 107, 167].map(P.rader),
    ...[1, 2, 3, 10, 16, 97].map(P.bluestein),
    P.bluestein(5, { sign: -1, size: 9 }),
    ...[1, 12, 94, 107, 360].map(P.choose),
  ];
  for (const plan of plans) {
    const x = noise(2 * plan.rows);
    if (plan.rows <= 128) {
      assertClose(
        flat(plan),
        entries(plan.rows, (j, k) => omega(j * k, plan.rows)),
        1e-14,
        `${plan}`,
      );
    }
    for (const { backend, precision, Floats, eps } of ENGINES) {
      const y = compile(plan, { backend, precision })(Floats.from(x));
      assertClose(y, exactDft(x).high, 12 * eps, `${plan}`);
      assertClose(compile(P.inverse(plan), { backend, precision })(y), x, 20 * eps, `${plan}`);
    }
  }
});

Deno.test("the prime-factor algorithm has no twiddle factors", () => {
  assert.deepEqual(P.cost(P.primeFactor([3, 4, 5])), P.cost(kron(W(3), W(4), W(5))));
});

Deno.test("factorize prefers factors in the order given", () => {
  assert.deepEqual(P.factorize(8759), [19, 461]);
  assert.deepEqual(P.factorize(96, [4, 6]), [4, 4, 6]);
  assert.deepEqual(P.factorize(12, []), [2, 2, 3]);
  assert.deepEqual(P.factorize(1), [1]);
  assertRefuses(() => P.factorize(8, [1]), "invalid-argument");
});
