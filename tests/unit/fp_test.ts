import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import * as E from "npm:fp-ts@^2.16.11/lib/Either.js";
import { pipe } from "npm:fp-ts@^2.16.11/lib/function.js";
import { concatAll } from "npm:fp-ts@^2.16.11/lib/Monoid.js";
import * as O from "npm:fp-ts@^2.16.11/lib/Option.js";
import { compile, fft, FftError } from "@kron/fft";
import * as fp from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { assertClose, assertRefuses, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";
import { terms } from "../support/terms.ts";

const { compose, dft: W, identity: I, kron } = P;

Deno.test("Eq compares how plans are written, and Show prints them", () => {
  assert.ok(fp.Eq.equals(P.splitRadix(2 ** 24), P.splitRadix(2 ** 24)));
  assert.ok(!fp.Eq.equals(P.cooleyTukey(2, 2), W(4)));
  assert.ok(!fp.Eq.equals(P.diagonal([1, 2]), P.diagonal([1, 3])));
  assert.equal(fp.Show.show(W(4)), "W₄");
});

Deno.test("the monoids keep their laws", async () => {
  const plans = terms(6, { real: false });
  for (
    const [{ concat, empty }, join] of [[fp.kronMonoid, kron], [fp.directSumMonoid, P.directSum]]
  ) {
    const laws = (a, b, c) => {
      assert.ok(fp.Eq.equals(concat(concat(a, b), c), concat(a, concat(b, c))));
      assert.ok(fp.Eq.equals(concat(a, empty), a) && fp.Eq.equals(concat(empty, a), a));
      assert.ok(P.equivalent(concatAll({ concat, empty })([a, b, c]), join(a, b, c)));
    };
    await fc.assert(fc.property(plans, plans, plans, laws), runs(100));
  }
  assertRefuses(() => compile(fp.directSumMonoid.empty), "invalid-length");
});

Deno.test("attempt turns a refusal into a Left, and lets other errors through", () => {
  assert.deepEqual(pipe([1, 1], fp.attempt(fft), E.map(({ n }) => n)), E.right(2));
  assert.equal(fp.attempt(fft)([]).left.code, "invalid-length");
  assert.throws(fp.attempt(() => null.field), TypeError);
});

Deno.test("rules and strategies derive an algorithm in a pipe", () => {
  const tidy = pipe(fp.flatten, fp.orElse(fp.mergeIdentities), fp.bottomUp, fp.repeat);
  const derived = pipe(W(64), fp.rewrite(pipe(fp.topDown(fp.splitDft(4)), fp.andThen(tidy))));
  assert.equal(`${derived}`, "((W₄ ⊗ I₄) P⁴₄ D⁴₄ (W₄ ⊗ I₄) ⊗ I₄) P⁴₁₆ D⁴₁₆ (W₄ ⊗ I₁₆)");
  assert.ok(P.equivalent(fp.rewrite(fp.topDown(fp.splitDft(2)))(W(24, 1)), W(24, 1)));
  for (const strategy of [fp.topDown, fp.bottomUp, fp.repeat]) {
    assert.equal(strategy(fp.splitDft(5))(derived), O.none);
  }
});

Deno.test("top-down goes on into what a rule gives, and bottom-up does not", () => {
  assert.deepEqual(fp.bottomUp(fp.splitDft(2))(W(8)), O.some(P.cooleyTukey(2, 4)));
  assert.doesNotMatch(`${fp.topDown(fp.splitDft(2))(W(8)).value}`, /W₄/);
});

Deno.test("each rule keeps the operator", async () => {
  const rules = [
    fp.flatten,
    fp.dropIdentities,
    fp.mergeIdentities,
    fp.commuteTwiddle,
    fp.cancelInverses,
    fp.mixedProduct,
    fp.hoistScales,
  ];
  const keeps = (term, rule) => {
    const plan = compose(P.transpose(term), term, P.inverse(term));
    assert.ok(P.equivalent(fp.rewrite(fp.bottomUp(rule))(plan), plan));
  };
  await fc.assert(
    fc.property(terms(12, { invertible: true }), fc.constantFrom(...rules), keeps),
    runs(300),
  );
});

Deno.test("a rule that never ends is refused", () => {
  assertRefuses(() => fp.repeat((plan) => O.some(P.conjugate(plan)))(W(2)), "limit-exceeded");
  assertRefuses(() => fp.topDown((plan) => O.some(kron(plan, I(1))))(W(2)), "limit-exceeded");
});

Deno.test("across fields, the brackets of a monoid do not matter", async () => {
  const outcome = fp.attempt((build) => build());
  const alike = ({ concat }) => (a, b, c) => {
    const [left, right] = [() => concat(concat(a, b), c), () => concat(a, concat(b, c))].map(
      outcome,
    );
    assert.equal(left._tag, right._tag);
    if (E.isLeft(left)) return;
    const plan = left.right, x = noise(P.sides(plan).input.length);
    assert.ok(fp.Eq.equals(plan, right.right));
    assert.ok(fp.Eq.equals(plan, fp.PlanCodec.decode(fp.PlanCodec.encode(plan)).right));
    assertClose([1, ...compile(plan)(x)], [1, ...P.trace(plan, x).at(-1).vector], 1e-10);
  };
  alike(fp.kronMonoid)(W(2), P.realDft(3, "fftpack"), P.realDft(4));
  for (const monoid of [fp.kronMonoid, fp.directSumMonoid]) {
    await fc.assert(fc.property(terms(5), terms(5), terms(5), alike(monoid)), runs(200));
  }
  const real = P.realDft(3, "fftpack");
  const [[a, b], [c, d]] = [0, 1].map((part) =>
    [0, 1].map((row) =>
      compile(real)(noise(12).filter((_, at) => at % 2 === part && Math.floor(at / 6) === row))
    )
  );
  const rows = [1, -1].flatMap((sign) =>
    [0, 1, 2].flatMap((k) => [a[k] + sign * b[k], c[k] + sign * d[k]])
  );
  assertClose(compile(fp.kronMonoid.concat(W(2), real))(noise(12)), rows);
});

Deno.test("what is not a rule is refused, with what a rule returns", () => {
  const [bare, rule] = [() => P.cooleyTukey(2, 4), fp.splitDft(2)];
  const strategies = [
    fp.rewrite,
    fp.repeat,
    fp.topDown,
    fp.bottomUp,
    fp.orElse(rule),
    fp.andThen(rule),
  ];
  for (const strategy of strategies) {
    for (const wrong of [bare, () => undefined, fp.rewrite(rule), W(2)]) {
      assertRefuses(() => strategy(wrong)(W(8)), "invalid-argument", /O\.some\(plan\) or O\.none/);
    }
  }
  for (const join of [fp.orElse, fp.andThen]) {
    assertRefuses(() => join(rule, rule), "invalid-argument", /pipe.*O\.some/);
  }
});

Deno.test("the codec's guard accepts just what it can store", () => {
  for (
    const plan of [fp.directSumMonoid.empty, P.rader(7).formula, kron(W(2), P.bluestein(3).formula)]
  ) {
    assert.ok(!fp.PlanCodec.is(plan) && E.isLeft(fp.attempt(fp.PlanCodec.encode)(plan)));
  }
  assert.ok(fp.PlanCodec.is(P.rader(7)));
});

Deno.test("the refusals of another copy of the package are refusals", async () => {
  const other = await import("../../core/error.ts?copy");
  assert.notEqual(other.FftError, FftError);
  assert.equal(
    fp.attempt(other.refuse)("invalid-length", "p", "a prime", 8).left.code,
    "invalid-length",
  );
  assert.ok(!(new Error("FftError") instanceof FftError));
});
