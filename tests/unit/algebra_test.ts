import assert from "node:assert/strict";
import * as P from "@kron/fft/plan";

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
