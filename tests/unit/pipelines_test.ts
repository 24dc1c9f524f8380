/** Maps, pipelines and jobs as values: how they are built, printed and refused. */

import assert from "node:assert/strict";
import { inspect } from "node:util";
import * as F from "@kron/fft";
import * as fp from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { dft, framed, identity, map, pipeline, realDft } from "@kron/fft/plan";
import { CALLS } from "../support/calls.ts";
import { assertRefuses } from "../support/helpers.ts";

const POWERS = pipeline(realDft(4), map("power"));
const JOB = framed(POWERS, { hop: 2 });
const SUM = P.banded([{ start: 0, weights: [1, 1] }], 2);
const PAIRS = framed(pipeline(identity(2, "real"), SUM), { hop: 2 });
const CHAIN = pipeline(JOB, PAIRS);

const resultOf = (step, ...x) => [...F.compile(step)(Float64Array.from(x))];

function isDeeplyFrozen(value) {
  return typeof value !== "object" ||
    (Object.isFrozen(value) && Object.values(value).every(isDeeplyFrozen));
}

Deno.test("they are frozen, and are no plans", () => {
  for (const step of [map("add", 1), POWERS, JOB, CHAIN]) {
    assert.ok(isDeeplyFrozen(step) && !P.isPlan(step), `${step}`);
  }
});

Deno.test("they print in the order in which they act", () => {
  const job = framed(pipeline(POWERS, map("max", 0.5)), {
    hop: 2,
    boundary: "reflect",
    overlapAdd: true,
  });
  const text = "framed(F₄[half] → power → max(0.5), hop(2), reflect, overlapAdd)";
  assert.deepEqual([`${job}`, P.show(job), inspect(job), fp.Show.show(job)], Array(4).fill(text));
  assert.equal(
    P.toLatex(JOB),
    "\\mathrm{framed}(F_{4}\\mathrm{[half]} \\to \\mathrm{power}, \\mathrm{hop}(2))",
  );
  assert.equal(`${CHAIN}`, `${JOB} → ${PAIRS}`);
});

Deno.test("a pipeline of plans is their product, and one of pipelines is flat", () => {
  assert.deepEqual(pipeline(dft(4), P.resize(2, 4)), P.compose(P.resize(2, 4), dft(4)));
  assert.deepEqual(pipeline(POWERS, map("log")), pipeline(realDft(4), map("power"), map("log")));
  assert.deepEqual(P.sides(POWERS), {
    input: { size: 4, field: "real", length: 4 },
    output: { size: 3, field: "real", length: 3 },
  });
});

Deno.test("a plan without a field takes its neighbour's, and is complex if it has none", () => {
  const double = P.diagonal([2, 2]);
  assert.deepEqual(resultOf(pipeline(double, map("sqrt")), 2, 8), [2, 4]);
  assert.deepEqual(resultOf(pipeline(double, map("power")), 1, 2, 3, 0), [20, 36]);
  assert.deepEqual(resultOf(pipeline(map("power"), double), 1, 2, 3, 0), [10, 18]);
  const sums = framed(SUM, { hop: 2 });
  assert.deepEqual(resultOf(sums, 1, 2, 3, 6), [4, 8]);
  assert.deepEqual(resultOf(pipeline(sums, map("add", 1)), 1, 2, 3, 6), [4, 10]);
  assert.deepEqual(resultOf(pipeline(sums, PAIRS), 1, 2, 3, 6), [12]);
  assert.deepEqual(resultOf(pipeline(PAIRS, sums), 1, 2, 3, 6), [12]);
});

Deno.test("a pipeline of maps alone is as long as the steps around it", () => {
  const level = pipeline(map("power"), map("max", 4), map("sqrt"));
  assert.deepEqual(resultOf(pipeline(dft(2), level), 2, 0, 1, 0), [3, 2]);
  assert.deepEqual(resultOf(pipeline(level, PAIRS), 3, 4, 0, 1), [7]);
  for (const run of [F.compile, F.workspace, F.explain, P.sides, (s) => framed(s, { hop: 1 })]) {
    assertRefuses(() => run(level), "invalid-plan", /power → max\(4\) → sqrt has none/);
    assertRefuses(() => run(map("log")), "invalid-plan", /must have a size/);
  }
});

Deno.test("a step after a job takes the result of each frame", () => {
  const both = pipeline(JOB, map("sqrt"), P.resize(1, 3));
  assert.deepEqual(both, framed(pipeline(POWERS, map("sqrt"), P.resize(1, 3)), { hop: 2 }));
  assert.deepEqual(resultOf(both, 1, 2, 3, 4, 5, 6), [10, 18]);
});

Deno.test("a map after overlap-add takes the sums", () => {
  const added = framed(identity(2, "real"), { hop: 1, overlapAdd: true });
  assert.deepEqual(resultOf(pipeline(added, map("sqrt")), 1, 8, 9), [1, 4, 3]);
});

Deno.test("a plan before a job fixes the signal's length, so one after it can take all results", () => {
  const padded = pipeline(P.resize(6, 5), PAIRS);
  assert.deepEqual(resultOf(padded, 1, 2, 3, 4, 5), [3, 7, 5]);
  assertRefuses(() => resultOf(padded, 1, 2, 3, 4), "size-mismatch");
  const turned = pipeline(padded, P.permutation([2, 1, 0]), map("add", 1));
  assert.deepEqual(resultOf(turned, 1, 2, 3, 4, 5), [6, 8, 4]);
  assertRefuses(() => pipeline(padded, identity(4)), "size-mismatch", /I₄ takes 4 .* gives 3:/);
});

Deno.test("what does not fit is refused as it is built, by the step's name", () => {
  const added = framed(dft(2), { hop: 1, overlapAdd: true });
  const cases = [
    [() => pipeline(POWERS, identity(4)), "size-mismatch", /I₄ takes 4 .* F₄\[half\] gives 3/],
    [() => pipeline(dft(2), dft(3)), "size-mismatch", /W₃ takes 3 elements and W₂ gives 2/],
    [() => pipeline(JOB, identity(5)), "size-mismatch", /I₅ .* 3 for each frame: .* use framed/],
    [() => pipeline(added, dft(2)), "size-mismatch", /W₂ takes 2 .* gives any number/],
    [() => pipeline(dft(2), map("log")), "field-mismatch", /log takes real .* W₂ gives complex/],
    [() => pipeline(POWERS, identity(3), map("power")), "field-mismatch", /power takes complex/],
    [() => pipeline(JOB, dft(3)), "field-mismatch", /W₃ takes complex numbers and framed/],
    [() => pipeline(dft(4), JOB), "field-mismatch", /W₄ gives complex/],
    [() => pipeline(), "invalid-length", /steps/],
    [() => pipeline(dft(2), Math.log), "invalid-plan", /^steps\[1\]/],
    [() => pipeline(dft(2), { ...map("power") }), "invalid-plan", /^steps\[1\].*PlanCodec/],
    [() => pipeline(...Array(8193).fill(map("exp"))), "limit-exceeded", /limits\.parts/],
    [() => pipeline(...Array(257).fill(PAIRS)), "limit-exceeded", /limits\.steps/],
    [() => framed(JOB, { hop: 1 }), "invalid-plan", /^step .* is a job/],
    [() => framed(POWERS), "invalid-length", /^hop/],
    [() => framed(POWERS, { hop: 0 }), "invalid-length", /^hop/],
    [() => framed(POWERS, { hop: 2 ** 40 }), "limit-exceeded", /^hop/],
    [() => framed(POWERS, { hop: 1, size: 4 }), "invalid-option", /"size"/],
    [() => framed(POWERS, { hop: 1, boundary: "mirror" }), "invalid-option", /^boundary/],
    [() => framed(POWERS, { hop: 1, overlapAdd: 1 }), "invalid-option", /^overlapAdd/],
    [() => F.workspace(JOB), "invalid-plan", /is a job, which has no fixed size/],
    [() => P.sides(CHAIN), "invalid-plan", /is a job, which has no fixed size/],
  ];
  for (const refusal of cases) assertRefuses(...refusal);
});

/** Each call of a public function with a plan in some place, as a function of what stands there. */
function* placesOfPlans() {
  const takeMore = "compile workspace explain show toLatex sides isPlan pipeline framed".split(" ");
  for (const [entry, calls] of CALLS) {
    for (const [names, given] of Object.entries(calls)) {
      for (const name of names.split(" ").filter((name) => !takeMore.includes(name))) {
        for (const at of given.keys()) {
          if (P.isPlan(given[at])) yield (step) => entry[name](...given.with(at, step));
        }
      }
    }
  }
  yield (step) => F.measure(step);
  yield (step) => F.fft([1, 2, 3, 4], { plan: step });
  yield fp.rewrite(fp.flatten);
  for (const { concat, empty } of [fp.kronMonoid, fp.directSumMonoid]) {
    yield (step) => concat(step, empty);
    yield (step) => concat(empty, step);
  }
}

Deno.test("all the algebra and inspection refuse what is not linear, and name the step", () => {
  const places = [...placesOfPlans()];
  assert.ok(places.length > 35);
  for (const call of places) {
    for (const step of [map("power"), POWERS, JOB, pipeline(framed(SUM, { hop: 1 }), JOB)]) {
      assertRefuses(() => call(step), "invalid-plan", /map\("power"\), which is not linear/);
    }
    assertRefuses(() => call(PAIRS), "invalid-plan", /a job from framed, which has no fixed size/);
  }
});

Deno.test("a workspace runs a pipeline, and leaves its input alone", () => {
  const { input, output, run } = F.workspace(POWERS);
  input.set([1, 2, 3, 4]);
  run();
  assert.deepEqual([[...input], [...output]], [[1, 2, 3, 4], [100, 8, 4]]);
});

Deno.test("explain gives the stages of a block, and those of each job in a row", () => {
  const stepsOf = (step) => F.explain(step).stages.flatMap(({ steps }) => steps);
  assert.equal(stepsOf(POWERS).at(-1), "power");
  assert.match(stepsOf(JOB).join(" "), /^frames .*R4 power/);
  assert.deepEqual(stepsOf(CHAIN), [...stepsOf(JOB), ...stepsOf(PAIRS)]);
  const explanation = F.explain(CHAIN);
  assert.match(`${explanation}`, /^back end: wasm[^]*\d +power/);
  assert.match(explanation.passes()[0].text, /power/);
  assert.match(explanation.listing(), /across the lanes/);
});
