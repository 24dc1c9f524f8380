import assert from "node:assert/strict";
import { measure } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { assertRefuses } from "../support/helpers.ts";

function distinctObjects(value, seen = new Set()) {
  if (Object(value) !== value || seen.has(value)) return seen;
  seen.add(value);
  for (const key of Reflect.ownKeys(value)) {
    if (typeof value !== "function") distinctObjects(value[key], seen);
  }
  return seen;
}

Deno.test("plans of 2^24 points are small, deeply frozen, plain values", () => {
  const n = 2 ** 24;
  const plans = [
    P.radix2(n),
    P.splitRadix(n),
    P.realRadix2(n),
    P.choose(n),
    P.choose(n + 1),
    P.cooleyTukey(4096, 4096),
    P.primeFactor([4096, 4095]),
    P.rader(16777213),
    P.bluestein(n),
    P.realMixedRadix([4096, 4096]),
    P.inverse(P.splitRadix(n)),
  ];
  for (const plan of plans) {
    const objects = [...distinctObjects(plan)];
    assert.ok(objects.length < 1000, `${objects.length} objects in ${plan}`);
    assert.ok(
      objects.every((object) => Object.isFrozen(object) && !(object.length > 32)),
      `${plan}`,
    );
    assert.equal(Object.getPrototypeOf(plan), Object.prototype);
  }
});

Deno.test("each part of each plan that the library writes is a frozen plan that prints", () => {
  const plans = [
    ...[1, 47, 60, 94, 257].map((n) => P.choose(n)),
    measure(94, { milliseconds: 0 }),
    measure(60, { milliseconds: 20 }),
    P.mixedRadix([3, 4]),
    P.digitReversed([3, 4]),
    P.radix2(8),
    P.realRadix2(8),
    P.realMixedRadix([3, 4]),
    P.rader(7).formula,
    P.adjoint(P.rader(7).formula),
    P.bluestein(6).formula,
    ...P.trace(P.kron(P.dft(2), P.rader(3)), new Float64Array(12)).map(({ factor }) => factor),
  ];
  for (const object of plans.flatMap((plan) => [...distinctObjects(plan)])) {
    assert.ok(Object.isFrozen(object));
    if (!("rows" in object)) continue; // A list, or a recipe.
    assert.equal(`${object}`, P.show(object));
    assert.equal(object.depth > 1, "terms" in object || "term" in object);
  }
});

Deno.test("a plan keeps its own copy of a table", () => {
  const [indices, entries] = [[1, 0], [[1, 2], 3]];
  const plans = [P.permutation(indices), P.diagonal(entries)];
  indices[0] = entries[0][0] = 9;
  assert.deepEqual(plans, [P.permutation([1, 0]), P.diagonal([[1, 2], 3])]);
});

Deno.test("choose is a pure function of its arguments", () => {
  for (const n of [1, 480, 1009, 8759]) {
    assert.deepEqual(P.choose(n, { precision: "f32" }), P.choose(n, { precision: "f32" }));
  }
});

Deno.test("sides gives sizes and fields, and permutations take their neighbours' field", () => {
  const fields = (plan) =>
    Object.values(P.sides(plan)).map(({ size, field }) => `${size} ${field}`).join();
  assert.equal(fields(P.resize(3, 5)), "5 complex,3 complex");
  assert.equal(fields(P.compose(P.realDft(6, "fftpack"), P.resize(6, 5))), "5 real,6 real");
  assert.equal(fields(P.kron(P.dft(2), P.realDft(6))), "12 real,8 complex");
  assert.equal(fields(P.inverse(P.realDft(5))), "3 complex,5 real");
});

Deno.test("a bad term is refused as it is built", () => {
  const real = P.realDft(4, "fftpack");
  const cases = {
    "size-mismatch": [() => P.compose(P.dft(4), P.dft(3))],
    "field-mismatch": [
      () => P.compose(P.dft(4), real),
      () => P.kron(P.dft(2), real),
      () => P.kron(P.realDft(4), P.realDft(4)),
      () => P.directSum(P.dft(2), real),
      () => P.directSum(P.identity(2), P.realDft(4)),
      () => P.scale([0, 1], real),
    ],
    "invalid-length": [
      () => P.dft(0),
      () => P.stride(2, 1.5),
      () => P.kron(),
      () => P.mixedRadix([]),
      () => P.radix2(12),
      () => P.splitRadix(6),
      () => P.realRadix2(3),
      () => P.rader(9),
      () => P.rader(1),
      () => P.bluestein(0),
      () => P.identity("4"),
    ],
    "invalid-argument": [
      () => P.permutation([0, 0]),
      () => P.permutation([0, 2]),
      () => P.permutation(["0"]),
      () => P.diagonal([NaN]),
      () => P.diagonal([[1, 2, 3]]),
      () => P.scale("2", real),
      () => P.primeFactor([2, 4]),
      () => P.mixedRadix(8),
      () => P.ramp(4, 8, 0.5),
    ],
    "invalid-option": [
      () => P.dft(4, 0),
      () => P.realDft(4, "split"),
      () => P.radix2(4, { decimation: "space" }),
      () => P.mixedRadix([2], { decimaton: "time" }),
    ],
    "invalid-plan": [
      () => P.kron(P.dft(2), 2),
      () => P.compose([P.dft(2)]),
      () => P.inverse({ ...P.dft(2) }),
      () => P.show(null),
    ],
  };
  for (const [code, calls] of Object.entries(cases)) {
    calls.forEach((call) => assertRefuses(call, code));
  }
});

Deno.test("the inverse of a singular term is refused, naming the part", () => {
  assertRefuses(() => P.inverse(P.kron(P.dft(2), P.diagonal([1, 0]))), "singular", /diag\(1, 0\)/);
  assertRefuses(() => P.inverse(P.compose(P.dft(3), P.resize(3, 4))), "singular", /I₃,₄/);
  assertRefuses(() => P.inverse(P.scale(0, P.dft(2))), "singular", /0 · W₂/);
});
