// Pruning, the rules that merge and commute, derivations, and measuring any plan.

import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import { compile, explain, measure } from "@kron/fft";
import * as fp from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { assertClose, assertRefuses, ENGINES, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";
import { terms } from "../support/terms.ts";

const operations = (plan) => P.cost(plan).additions + P.cost(plan).multiplications;

/** Asserts that a product runs as its factors do, one after another. */
function assertRunsAsFactors(...factors) {
  const plan = P.compose(...factors);
  for (const { backend, precision, Floats, eps } of ENGINES) {
    const x = Floats.from(noise(P.sides(plan).input.length));
    const expected = factors.reduceRight((y, factor) => compile(factor)(y), Float64Array.from(x));
    assertClose(compile(plan, { backend, precision })(x), expected, 20 * eps, `${plan}`);
  }
}

Deno.test("a resize prunes the transform on either side of it, and cost shows that", () => {
  for (const [k, n] of [[64, 16384], [1, 64], [5, 600], [7, 3 * 211], [2, 101]]) {
    for (const W of [P.dft(n), P.inverse(P.dft(n))]) {
      assertRunsAsFactors(P.resize(k, n), W);
      assertRunsAsFactors(W, P.resize(n, k));
    }
    for (const F of [P.realDft(n), P.conjugate(P.realDft(n))]) {
      assertRunsAsFactors(P.resize(k, F.rows), F);
    }
  }
  const W = P.dft(16384);
  for (const plan of [P.compose(P.resize(64, 16384), W), P.compose(W, P.resize(16384, 64))]) {
    assert.ok(1.5 * operations(plan) < operations(W));
  }
});

Deno.test("the identities of Haar's transform are not swept again at each level", () => {
  const step = (m) => P.compose(P.stride(m / 2, 2), P.kron(P.identity(m / 2), P.dft(2)));
  for (const order of ["slice", "toReversed"]) {
    const levels = [2, 4, 8, 16, 32, 64, 128].map((m) =>
      P.directSum(...[step(m), P.identity(256 - m)][order]())
    );
    for (const factors of [levels, levels.toReversed()]) {
      assertRunsAsFactors(...factors);
      assert.ok(explain(P.compose(...factors)).stages.length <= 2);
    }
  }
});

Deno.test("simplify knows the commutation theorem, and merges strides and diagonals", () => {
  const [A, B] = [P.matrix([[1, 2, 3], [4, 5, 6]]), P.resize(5, 4)];
  const cases = [
    [fp.commuteKron, [P.stride(2, 5), P.kron(A, B), P.stride(4, 3)], P.kron(B, A)],
    [fp.mergeStrides, [P.stride(12, 2), P.stride(8, 3)], P.stride(4, 6)],
    [fp.mergeStrides, [P.stride(2, 12), P.stride(3, 8)], P.stride(6, 4)],
    [fp.mergeDiagonals, [P.diagonal([2, [0, 1]]), P.diagonal([3, 4])], P.diagonal([6, [0, 4]])],
    [fp.mergeDiagonals, [P.ramp(5, 4), P.ramp(5, 6)], P.ramp(5, 12, 5)],
  ];
  for (const [rule, factors, expected] of cases) {
    const plan = P.compose(...factors);
    assert.ok(P.equivalent(plan, expected));
    assert.equal(`${fp.rewrite(rule)(plan)}`, `${expected}`);
    assert.equal(`${P.simplify(plan)}`, `${expected}`);
  }
  assert.equal(fp.mergeStrides(P.compose(P.stride(3, 2), P.stride(3, 2)))._tag, "None");
  assert.equal(
    fp.mergeDiagonals(P.compose(P.diagonal([1e-200]), P.diagonal([1e-200])))._tag,
    "None",
  );
});

Deno.test("a derivation names each rule, as text and as LaTeX", () => {
  const plan = P.compose(P.stride(2, 3), P.kron(P.dft(2), P.identity(3)), P.stride(3, 2));
  const steps = fp.derivation(plan);
  assert.equal(Deno.inspect(steps), "  P²₃ (W₂ ⊗ I₃) P³₂\n= I₃ ⊗ W₂    [commuteKron]");
  assert.match(steps.toLatex(), /&= I_\{3\} \\otimes W_\{2\} && \\text\{commuteKron\}\n\\end/);
  const endless = { again: (term) => ({ _tag: "Some", value: P.dft(term.rows) }) };
  assertRefuses(() => fp.derivation(P.dft(2), endless), "limit-exceeded");
  assertRefuses(() => fp.derivation(plan, [fp.flatten]), "invalid-argument", /names/);
});

Deno.test("each step of a derivation is the same operator, and the last is simplified", async () => {
  await fc.assert(
    fc.property(terms(24), (plan) => {
      const { steps, result } = fp.derivation(plan);
      for (const step of steps) assert.ok(P.equivalent(step.plan, plan), step.rule);
      assert.ok(fp.Eq.equals(P.simplify(result), result));
    }),
    runs(100),
  );
});

Deno.test("measure gives an equivalent of any plan, which can be stored", () => {
  const plans = [
    P.kron(P.dft(12), P.realDft(20)),
    P.inverse(P.realDft(96, "fftpack")),
    P.compose(P.splitRadix(16), P.inverse(P.splitRadix(16))),
    P.bluestein(30, { sign: 1 }),
    P.realDft(1, "fftpack"),
    P.stride(2, 3),
  ];
  for (const plan of plans) {
    const found = measure(plan, { milliseconds: 60 });
    assert.ok(P.equivalent(fp.PlanCodec.decode(fp.PlanCodec.encode(found)).right, plan), `${plan}`);
    assert.equal(measure(plan, { milliseconds: 0 }), plan);
  }
});
