import assert from "node:assert/strict";
import * as F from "@kron/fft";
import * as fp from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { CALLS } from "../support/calls.ts";
import { assertRefuses } from "../support/helpers.ts";

const [W, x, rule] = [P.dft(4), [1, 2, 3, 4], fp.flatten];
const [z, h] = [F.fft(x), F.rfft(x)];

Deno.test("every public function refuses one argument more than it takes", () => {
  for (const [entry, calls] of CALLS) {
    const functions = Object.keys(entry).filter((name) =>
      typeof entry[name] === "function" && name !== "FftError"
    );
    assert.deepEqual(Object.keys(calls).join(" ").split(" ").sort(), functions.sort());
    for (const [names, given] of Object.entries(calls)) {
      for (const name of names.split(" ")) {
        entry[name](...given, ...entry[name].length ? [undefined] : []);
        assert.throws(() => entry[name](...given, { sign: 1 }), F.FftError, name);
      }
    }
  }
  const job = F.compile(P.framed(W, { hop: 1 }));
  const others = [
    () => F.compile(W)(z.data, z.data, z.data),
    () => F.workspace(W).run(z.data),
    () => job(z.data, z.data, z.data),
    () => job.stream({}),
    () => job.stream().process(z.data, z.data, z.data),
    () => job.stream().flush(z.data, z.data),
    () => fp.rewrite(rule)(W, W),
    () => fp.topDown(rule)(W, W),
    () => fp.kronMonoid.concat(W, W, W),
    () => fp.Eq.equals(W, W, W),
  ];
  for (const call of others) assertRefuses(call, "invalid-argument");
});

Deno.test("a bare value in the place of options is refused", () => {
  const calls = [
    () => P.rader(7, -1),
    () => P.cooleyTukey(2, 3, 1),
    () => P.splitRadix(8, -1),
    () => P.show(W, 0.5),
    () => P.choose(8, NaN),
    () => P.identity(3, -4),
    () => F.fftshift(x, -1),
    () => F.amplitude(h, "ortho"),
    () => F.nextFastLength(7, true),
    () => F.fft(x, 8),
    () => F.irfft(h, 4),
    () => F.dct(x, 2),
  ];
  for (const call of calls) assertRefuses(call, "invalid-option");
});

Deno.test("every complex algorithm takes a sign", () => {
  const algorithms = [
    [P.cooleyTukey, 2, 3],
    [P.mixedRadix, [2, 3]],
    [P.digitReversed, [2, 3]],
    [P.primeFactor, [2, 3]],
    [P.radix2, 8],
    [P.splitRadix, 8],
    [P.rader, 7],
    [P.bluestein, 6],
  ];
  for (const [algorithm, ...given] of algorithms) {
    for (const sign of [-1, 1]) {
      const plan = algorithm(...given, { sign });
      assert.ok(P.equivalent(plan, P.dft(plan.rows, sign)), `${plan}`);
    }
  }
});

Deno.test("functions can be passed to map and its kin", () => {
  const lists = [
    [[2, 2], [
      P.rader,
      P.bluestein,
      P.splitRadix,
      P.choose,
      P.identity,
      P.dft,
      P.realDft,
      P.bitReversal,
      F.fftfreq,
      F.nextFastLength,
    ]],
    [[x, x], [F.fft, F.rfft, F.dct, F.fftshift, F.interleaved, F.half, F.split, P.diagonal]],
    [[h, h], [F.irfft, F.magnitude, F.amplitude]],
    [[W, W], [P.inverse, P.show, P.toSvg, P.cost, P.isPlan, rule, fp.rewrite(rule), fp.Show.show]],
  ];
  for (const [list, functions] of lists) {
    for (const call of functions) assert.deepEqual(list.map(call), list.map((item) => call(item)));
  }
  assert.deepEqual(Array.from([W, W], P.inverse), [W, W].map(P.inverse));
  assert.deepEqual([W, W, W].reduce(fp.kronMonoid.concat), P.kron(W, W, W));
});

Deno.test("functions can be passed to Array.from and to iterators, which give an index alone", () => {
  const lists = [
    [[2, 2], [P.rader, P.bluestein, P.splitRadix, P.choose, P.identity, P.bitReversal]],
    [[4, 8], [P.realRadix2, P.embed, P.realPart, F.nextFastLength]],
    [[[2, 3], [3, 4]], [P.primeFactor, P.realMixedRadix, P.diagonal, P.circulant]],
    [[[0], [1, 0]], [P.permutation]],
    [[x, x], [F.fftshift, F.ifftshift, F.interleaved, F.fftpack, F.radix2]],
    [[h, h], [F.magnitude, F.amplitude]],
    [[W, W], [P.inverse, P.show, P.toLatex, P.toSvg, P.cost, rule, fp.rewrite(rule), fp.Show.show]],
  ];
  for (const [list, functions] of lists) {
    for (const call of functions) {
      const expected = list.map((item) => call(item));
      assert.deepEqual(Array.from(list, call), expected);
      assert.deepEqual([...list.values().map(call)], expected);
    }
  }
  assert.deepEqual(Array.from([11, 97], F.nextFastLength), [11, 98]);
  assert.deepEqual([W, W, W].values().reduce(fp.kronMonoid.concat), P.kron(W, W, W));
  assert.deepEqual(Array.from([rule, rule], fp.rewrite).map((apply) => apply(W)), [W, W]);
});

Deno.test("a common slip is refused with its remedy", () => {
  assertRefuses(() => P.compose([W, W]), "invalid-plan", /spread/);
  assertRefuses(() => P.kron(W, 3), "invalid-plan", /identity\(3\)/);
  assertRefuses(() => P.scale(W, 2), "invalid-argument", /factor must come first/);
  assertRefuses(() => F.compile(W)(new Float64Array(4)), "size-mismatch", /interleaved/);
});
