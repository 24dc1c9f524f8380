/** The compiler may change the order in which a formula's operations run, but not what it gives. */

import assert from "node:assert/strict";
import { compile, explain, limits } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { assertClose, assertRefuses, BACKENDS, ENGINES, nested } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const { compose, directSum, dft: W, identity: I, kron, stride } = P;

function assertRunsAsDefined(plan) {
  const x = Float64Array.from(Float32Array.from(noise(P.sides(plan).input.length)));
  const expected = P.trace(plan, x).at(-1).vector;
  for (const { backend, precision, Floats, eps } of ENGINES) {
    assertClose(
      compile(plan, { backend, precision })(Floats.from(x)),
      expected,
      16 * eps,
      `${plan}`,
    );
  }
}

const flips = (plan) => [plan, P.inverse(plan), P.transpose(plan), P.transpose(P.inverse(plan))];

/** A recursion whose summands differ, and which is no FFT. */
function recursion(n, ways) {
  if (n < ways) return I(n);
  const half = recursion(n / ways, ways);
  const summands = Array.from(
    { length: ways },
    (_, way) => way % 2 ? compose(P.ramp(n / ways, 7 * n), half) : half,
  );
  return compose(kron(W(ways), I(n / ways)), directSum(...summands), stride(n / ways, ways));
}

Deno.test("a recursion of direct sums runs level by level, with no calls", () => {
  for (const backend of ["wasm", "closures"]) {
    const { stages, routines } = explain(P.splitRadix(1024), { backend });
    assert.ok(stages.length <= 12);
    assert.equal(routines.length, 0);
  }
  const plans = [
    ...[4, 8, 16, 32, 512].map((n) => P.splitRadix(n)),
    kron(I(3), P.splitRadix(64), I(2)),
    recursion(128, 2),
    recursion(243, 3),
  ];
  plans.flatMap(flips).forEach(assertRunsAsDefined);
});

Deno.test("a direct sum beside a shared, long or deep product runs, or is refused at once", () => {
  const power = (bits, plan) => nested(bits, (half) => compose(half, half), plan);
  const sunk = (plan) => nested(limits.depth - 2, (inner) => kron(I(1), inner), plan);
  const after = (side) => compose(kron(W(4), I(16)), directSum(...Array(4).fill(W(16))), side);
  // This stride has the order 3, and an even power of two is 1 modulo 3.
  const turn = stride(4, 16);
  // Its factors are exact. With W(32), the rounding of 8,192 transforms would add up to about 1e-14.
  const exact = kron(W(4), W(4), W(2));
  const reversal = P.scale(1 / 32, compose(exact, exact));
  const sides = [
    [power(14, turn), turn],
    [kron(I(1), power(30, turn)), turn],
    [power(12, directSum(reversal, reversal)), I(64)],
    [power(100, I(64)), I(64)],
    [compose(...Array(limits.parts).fill(I(64))), I(64)],
    [sunk(turn), turn],
    [sunk(W(64)), W(64)],
  ];
  const x = Float64Array.from(noise(128));
  for (const backend of BACKENDS) {
    for (const [side, plain] of sides) {
      assertClose(compile(after(side), { backend })(x), P.trace(after(plain), x).at(-1).vector);
    }
    for (const endless of [power(100, W(64)), power(100, directSum(W(32), W(32)))]) {
      assertRefuses(() => compile(after(endless), { backend }), "limit-exceeded", /limits\.work/);
    }
  }
});

const realPassesOf = (n) =>
  Array.from(
    { length: Math.log2(n) },
    (_, level) => kron(I(2 ** level), P.realPass(2, n / 2 ** (level + 1), "radix2")),
  );

Deno.test("the passes of the real radix-2 FFT join, and lose their bit reversal", () => {
  // A bit reversal shows as a table of indices, whether it stands alone or folds into a pass.
  const usesTable = (plan) => explain(plan).stages.some(({ indexing }) => indexing !== "affine");
  assert.ok(usesTable(P.bitReversal(1024)));
  assert.ok(usesTable(compose(...realPassesOf(1024).slice(1), P.bitReversal(1024))));
  for (const plan of flips(P.realRadix2(1024))) {
    assert.ok(!usesTable(plan), `${explain(plan)}`);
    assert.ok(explain(plan).stages.length <= 5);
  }
  const plans = [
    ...[2, 4, 8, 16, 64, 2048].map((n) => P.realRadix2(n)),
    kron(I(3), P.realRadix2(32), I(2)),
    compose(P.bitReversal(64), ...realPassesOf(64), P.bitReversal(64), stride(4, 16)),
  ];
  plans.flatMap(flips).forEach(assertRunsAsDefined);
});

Deno.test("a product that only looks like that FFT runs as it is written", () => {
  const passes = realPassesOf(64);
  const near = [
    passes.slice(1),
    passes.slice(0, -1),
    passes.toReversed(),
    passes.with(2, passes[3]),
    passes.with(2, P.inverse(passes[2])),
    passes.with(2, P.transpose(P.inverse(passes[2]))),
    passes.with(2, kron(I(4), P.realPass(2, 8, "fftpack"))),
    passes.with(2, kron(P.realPass(2, 8, "radix2"), I(4))),
    passes.map((pass) => P.inverse(pass)),
  ];
  near.flatMap((some) => flips(compose(...some, P.bitReversal(64)))).forEach(assertRunsAsDefined);
});

Deno.test("odd radices without a pass of their own run, complex and real, at any place", () => {
  const plans = [9, 15, 17, 31, 37, 101].flatMap((f) => [
    ...[[f], [f, 4], [3, f]].flatMap((factors) =>
      [P.mixedRadix, P.digitReversed, P.realMixedRadix].map((algorithm) => algorithm(factors))
    ),
    ...["half", "radix2"].map((layout) => P.realDft(f * 17, layout)),
  ]);
  plans.flatMap((plan) => flips(plan).slice(0, 3)).forEach(assertRunsAsDefined);
});

Deno.test("bit reversals and transposing passes are right past one tile", () => {
  const plans = [
    ...[128, 256, 2048].flatMap((n) => [P.bitReversal(n), kron(P.bitReversal(n), I(3))]),
    ...[[96, 64], [50, 77]].map(([a, b]) => compose(stride(a, b), kron(I(a), W(b)))),
  ];
  plans.flatMap(flips).forEach(assertRunsAsDefined);
});
