import assert from "node:assert/strict";
import * as P from "@kron/fft/plan";
import { assertRefuses } from "../support/helpers.ts";

const { compose, dft: W, identity: I, inverse, kron, simplify, stride, twiddle } = P;

Deno.test("simplify applies each identity", () => {
  const cases = [
    [compose(kron(W(2), I(3)), kron(I(2), W(3))), kron(W(2), W(3))],
    [compose(stride(2, 3), stride(3, 2)), I(6)],
    [compose(twiddle(2, 3), stride(3, 2)), compose(stride(3, 2), twiddle(3, 2))],
    [kron(I(2), I(3), W(5)), kron(I(6), W(5))],
    [compose(I(4), kron(I(1), W(4)), stride(1, 4)), W(4)],
    [compose(W(4, 1), W(4)), P.scale(4, I(4))],
    [P.scale(2, kron(P.scale(3, W(2)), W(2))), P.scale(6, kron(W(2), W(2)))],
    [compose(inverse(P.realDft(6)), P.realDft(6)), I(6, "real")],
  ];
  for (const [plan, simple] of cases) {
    assert.deepEqual(simplify(plan), simple, `${plan} gave ${simplify(plan)}`);
  }
});

Deno.test("simplify cancels each algorithm against its inverse", () => {
  const plans = [
    P.mixedRadix([2, 3, 7, 7]),
    P.digitReversed([4, 3, 2]),
    P.radix2(64),
    P.primeFactor([3, 4, 5]),
    P.rader(7),
    P.bluestein(6),
    P.splitRadix(2 ** 20),
    P.realRadix2(16),
    P.realMixedRadix([3, 4]),
  ];
  for (const plan of plans) {
    for (const product of [compose(inverse(plan), plan), compose(plan, inverse(plan))]) {
      assert.equal(`${simplify(product)}`, `${I(plan.rows)}`, `${plan}`);
    }
  }
});

Deno.test("equivalent tells large plans apart by one entry, one sign or one field", () => {
  const n = 2 ** 16;
  assert.ok(P.equivalent(P.splitRadix(n), P.radix2(n)));
  assert.ok(P.equivalent(P.rader(n + 1), P.bluestein(n + 1)));
  assert.ok(!P.equivalent(W(n), W(n, 1)));
  assert.ok(!P.equivalent(W(n), compose(P.directSum(I(n - 1), P.diagonal([1 + 1e-6])), W(n))));
  assert.ok(!P.equivalent(W(4), W(5)));
  assert.ok(!P.equivalent(W(2), P.realDft(2, "fftpack")));
  assert.ok(!P.equivalent(P.scale(1e-30, W(4)), P.scale(2e-30, W(4))));
  assert.ok(P.equivalent(compose(inverse(P.realRadix2(8)), P.realRadix2(8)), I(8)));
});

Deno.test("a filter between a real transform and its inverse inverts only if it loses nothing", () => {
  const filter = (F, D) => compose(inverse(F), D, F);
  const [F, F2] = [P.realDft(4), kron(W(3), P.realDft(2))];
  const lossy = [
    filter(F, P.ramp(3, 12)),
    filter(F, P.diagonal([[1e-30, 1e-30], 1, 1])),
    filter(F, P.permutation([1, 0, 2])),
    filter(F2, P.diagonal([1, 1, 2, 1, 3, 1])),
    compose(F, inverse(F)),
  ];
  for (const plan of lossy) assertRefuses(() => inverse(plan), "singular", /edge bins/);
  const whole = [
    filter(F, P.diagonal([2, 3, 4])),
    filter(F, P.diagonal([2, [3, 1], -4])),
    filter(F2, P.diagonal([1, 5, [2, 1], 3, [2, -1], 3])),
  ];
  for (const plan of whole) assert.ok(P.equivalent(compose(inverse(plan), plan), I(plan.rows)));
  assert.match(`${inverse(filter(F, P.diagonal([1, 1e-40, 1e-90])))}`, /1e\+90/);
});

Deno.test("the formula of a convolution can be transposed and conjugated", () => {
  for (const { formula, rows } of [P.rader(7), P.bluestein(5)]) {
    assert.ok(P.equivalent(P.transpose(formula), W(rows)));
    assert.ok(P.equivalent(P.conjugate(formula), W(rows, 1)));
    assertRefuses(() => inverse(formula), "singular");
  }
});
