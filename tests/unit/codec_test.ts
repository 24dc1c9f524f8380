import assert from "node:assert/strict";
import { compile, limits } from "@kron/fft";
import { PlanCodec } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { assertClose, assertRefuses, fixture } from "../support/helpers.ts";

const messageOf = (stored) => PlanCodec.decode(stored).left[0].message;
const of = (...terms) => ({ version: 1, terms });
const W2 = { kind: "dft", n: 2, sign: -1 };

Deno.test("plans stored in version 1 open as the same plans", () => {
  // The fixture is what users have on disk: it is never made anew.
  const expected = [
    P.splitRadix(8),
    P.inverse(P.mixedRadix([2, 3])),
    P.directSum(
      P.rader(5),
      P.bluestein(3, { sign: 1, size: 8 }),
      P.primeFactor([2, 3]),
      P.radix2(2),
    ),
    P.compose(P.diagonal([0.1, [2, -3]]), P.permutation([1, 0]), P.resize(2, 3)),
    P.compose(
      P.transpose(P.realDft(6)),
      P.conjugate(P.realDft(6)),
      P.inverse(P.realMixedRadix([2, 3])),
      P.identity(6, "real"),
    ),
  ];
  assert.deepEqual(
    fixture("plans_version_1").map((stored) => PlanCodec.decode(stored).right),
    expected,
  );
});

Deno.test("so do the kinds that version 1 gained later, and they give what they gave", () => {
  for (const { stored, input, output } of fixture("plans_version_1_later_kinds")) {
    const plan = PlanCodec.decode(stored).right;
    assert.deepEqual(PlanCodec.encode(plan), stored);
    assertClose(compile(plan)(Float64Array.from(input)), output);
  }
});

Deno.test("a split-radix plan stays small, and shared when it is opened", () => {
  const text = JSON.stringify(PlanCodec.encode(P.splitRadix(2 ** 24)));
  assert.ok(text.length < 16_000);
  const [half, odd] = PlanCodec.decode(JSON.parse(text)).right.terms[1].terms;
  const [first, second] = odd.terms[1].terms.map(({ terms }) => terms[1]);
  assert.ok(first === second && first === half.terms[1].terms[0]);
});

Deno.test("decoding reports the path to a fault", () => {
  const cases = [
    [null, /^plan: must be an object/],
    [{ version: 2, terms: [W2] }, /^version: must be 1, but got 2/],
    [of(), /^terms: must be an array/],
    [of(W2, { kind: "constructor" }), /^terms\.1\.kind: must be a kind of term/],
    [of({ ...W2, n: "2" }), /^terms\.0\.n: must be number/],
    [of({ ...W2, extra: 1 }), /^terms\.0\.extra: is not a field/],
    [of({ kind: "bluestein", n: 5, sign: -1, size: 8 }), /^terms\.0: size must be at least 2n - 1/],
    [of({ ...W2, sign: 0 }), /^terms\.0: sign must be one of/],
    [of({ kind: "diagonal", entries: [[1, 0], [1]] }), /^terms\.0\.entries\.1: must be/],
    [of({ kind: "permutation", indices: [0, 0] }), /^terms\.0: indices\[1\] must be/],
    [
      of(W2, { kind: "kron", terms: [0, 1] }),
      /^terms\.1: a part must be the place of an earlier term/,
    ],
    [of(W2, { ...W2, n: 3 }, { kind: "compose", terms: [0, 1] }), /^terms\.2: compose needs sizes/],
  ];
  for (const [stored, message] of cases) assert.match(messageOf(stored), message);
});

Deno.test("excessive depth or size is refused, and what could not be opened is not stored", () => {
  const chain = Array.from(
    { length: 5000 },
    (_, term) => ({ kind: "scale", factor: [2, 0], term }),
  );
  assert.match(messageOf(of(W2, ...chain)), /limits\.depth/);
  assert.match(messageOf({ version: 1, terms: new Array(2 ** 31) }), /limits\.storedTerms/);
  assert.match(
    messageOf(of({ kind: "permutation", indices: new Array(2 ** 31) })),
    /limits\.storedItems/,
  );
  assert.match(messageOf(of({ ...W2, n: 2 ** 40 })), /limits\.termSize/);
  const indices = Int32Array.from({ length: limits.storedItems + 1 }, (_, at) => at);
  assertRefuses(() => PlanCodec.encode(P.permutation(indices)), "limit-exceeded");
});
