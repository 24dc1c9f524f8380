import assert from "node:assert/strict";
import { compile, limits } from "@kron/fft";
import { Eq, JobCodec, PlanCodec } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { placed } from "../../plan/pipelines/framed.ts";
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
  const cases = ["plans_version_1_later_kinds", "plans_version_1_pipelines"].flatMap(fixture);
  for (const { stored, input, output } of cases) {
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

const POWER = { kind: "map", name: "power" };
const framedAt = (step) => ({ kind: "framed", step, hop: 1, boundary: "none", overlapAdd: false });
const POWERS = P.pipeline(P.dft(2), P.map("power"));
const JOB = P.framed(POWERS, { hop: 1 });

Deno.test("a job is stored after its steps, each of them once", () => {
  const stored = of(W2, POWER, { kind: "pipeline", steps: [0, 1] }, framedAt(2));
  assert.deepEqual([PlanCodec.encode(JOB), JobCodec.encode(JOB)], [stored, stored]);
  assert.deepEqual([PlanCodec.decode(stored).right, JobCodec.decode(stored).right], [JOB, JOB]);
  assert.deepEqual(
    PlanCodec.encode(P.pipeline(P.map("add", 0), P.map("add", 0))),
    of({ kind: "map", name: "add", value: 0 }, { kind: "pipeline", steps: [0, 0] }),
  );
});

Deno.test("a job of the library's own keeps the places of its frames and results", () => {
  const placement = { ending: "timed", resultLead: 1, resultHop: 1, lead: 0 };
  const job = placed(JOB, placement), stored = JobCodec.encode(job);
  assert.deepEqual(stored.terms.at(-1), { ...framedAt(2), ...placement });
  const { right } = JobCodec.decode(stored);
  assert.deepEqual(right, job);
  assert.deepEqual([Eq.equals(right, job), Eq.equals(right, JOB)], [true, false]);
});

Deno.test("JobCodec refuses all but jobs, and PlanCodec only copies", () => {
  for (const step of [P.dft(2), P.map("log"), POWERS]) {
    assert.deepEqual([PlanCodec.is(step), JobCodec.is(step)], [true, false]);
    assertRefuses(() => JobCodec.encode(step), "invalid-plan", /^job must come from framed/);
    assert.match(JobCodec.decode(PlanCodec.encode(step)).left[0].message, /must come from framed/);
  }
  for (const { is } of [PlanCodec, JobCodec]) {
    assert.deepEqual([is(JOB), is({ ...JOB })], [true, false]);
  }
  const derived = P.framed(P.rader(5).formula, { hop: 1 });
  assert.deepEqual([PlanCodec.is(derived), JobCodec.is(derived)], [false, false]);
});

Deno.test("stored steps are checked as those that are built", () => {
  const row = (...steps) => ({ kind: "pipeline", steps });
  const chain = (...parts) => ({ kind: "chain", parts });
  const bands = { kind: "banded", starts: [0], weights: [1], columns: 1, transposed: false };
  const cases = [
    [of({ ...bands, lengths: [2] }), /^terms\.0: lengths must share out/],
    [of({ ...POWER, name: "sin" }), /^terms\.0: name must be one of/],
    [of({ ...POWER, value: 1 }), /^terms\.0: value must be left out/],
    [of({ ...POWER, name: "add" }), /^terms\.0: value must be a finite number/],
    [of({ ...POWER, name: "add", value: null }), /^terms\.0\.value: must be number/],
    [of(POWER, row(0, 0)), /^terms\.1: pipeline needs fields that fit/],
    [of(W2, POWER, { kind: "kron", terms: [0, 1] }), /^terms\.2: .* not linear/],
    [of(W2, POWER, row(0, 1), row(2)), /^terms\.3: steps\[0\] must be a plan or a map/],
    [of(W2, framedAt(0), row(1)), /^terms\.2: steps\[0\] must be a plan, but it is a job/],
    [of(POWER, framedAt(0)), /^terms\.1: step must have a size/],
    [of(W2, framedAt(0), framedAt(1)), /^terms\.2: step .* is a job/],
    [of(W2, { ...framedAt(0), hop: 0 }), /^terms\.1: hop must be/],
    [of(W2, { ...framedAt(0), boundary: "ends" }), /^terms\.1: boundary must be/],
    [of(W2, { ...framedAt(0), lead: 3 }), /^terms\.1: lead must be at most 2/],
    [of(W2, { ...framedAt(0), lead: 2, ending: "timed" }), /^terms\.1: lead must be so short/],
    [of(W2, { ...framedAt(0), resultHop: 0 }), /^terms\.1: resultHop must be/],
    [of(W2, { ...framedAt(0), resultLead: -1 }), /^terms\.1: resultLead must be/],
    [of(W2, { ...framedAt(0), ending: "single" }), /^terms\.1: ending must be/],
    [of(W2, framedAt(0), chain(1, 1), chain(2, 2)), /^terms\.2: a chain .* must come last/],
    [of(W2, row(...Array(limits.parts + 1).fill(0))), /limits\.parts/],
    [of(W2, framedAt(0), chain(...Array(limits.steps + 1).fill(1))), /limits\.steps/],
  ];
  for (const [stored, message] of cases) assert.match(messageOf(stored), message);
});

Deno.test("steps are equal just when they are written alike", () => {
  const steps = () => [
    P.dft(2),
    P.map("add", 1),
    P.map("add", 2),
    P.map("max", 1),
    P.pipeline(P.dft(2), P.map("power")),
    P.pipeline(P.dft(2, 1), P.map("power")),
    ...[{ hop: 1 }, { hop: 2 }, { hop: 1, boundary: "odd" }, { hop: 1, overlapAdd: true }]
      .map((options) => P.framed(P.dft(2), options)),
    P.pipeline(P.dft(2), JOB),
  ];
  for (const [i, a] of steps().entries()) {
    for (const [j, b] of steps().entries()) assert.equal(Eq.equals(a, b), i === j, `${a}, ${b}`);
  }
});
