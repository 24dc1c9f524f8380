import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import { compile } from "@kron/fft";
import { attempt, Eq, PlanCodec } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { assertBackendsAgree, runs } from "../support/helpers.ts";
import { jobs, pipelines } from "../support/jobs.ts";
import { noise } from "../support/oracle.ts";
import { terms } from "../support/terms.ts";

const throughJson = (plan) => JSON.parse(JSON.stringify(PlanCodec.encode(plan)));

/** Small steps of every sort in a row, where they fit: jobs with plans and maps before and after them. */
const rows = fc.array(
  fc.constantFrom(
    P.map("power"),
    P.map("exp"),
    P.pipeline(P.map("add", 1), P.identity(2), P.map("log")),
    ...[P.identity(1), P.identity(2), P.resize(4, 2), P.resize(2, 4), P.realDft(2)].flatMap((
      plan,
    ) => [
      plan,
      P.framed(plan, { hop: 2 }),
      P.framed(plan, { hop: 1, overlapAdd: true }),
    ]),
  ),
  { minLength: 1, maxLength: 6 },
).map((steps) => steps.reduce((row, step) => attempt(P.pipeline)(row, step).right ?? row));

Deno.test("every term, pipeline and job comes back from JSON as it was", async () => {
  const comesBack = (plan) => {
    assert.deepEqual(throughJson(plan), PlanCodec.encode(plan));
    const { right } = PlanCodec.decode(throughJson(plan));
    assert.deepEqual(right, plan);
    assert.ok(Eq.equals(right, plan));
  };
  await fc.assert(fc.property(terms(40), comesBack), runs(500));
  await fc.assert(fc.property(fc.oneof(pipelines(), jobs()), comesBack), runs(200));
  await fc.assert(fc.property(rows, comesBack), runs(500));
});

function placesIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])]);
}

Deno.test("damaged JSON is refused with a message, or opens as a value that runs", async () => {
  const replacement = fc.oneof(
    fc.integer({ min: -1, max: 12 }),
    fc.constantFrom(
      undefined,
      0.5,
      -0,
      NaN,
      2 ** 31,
      2 ** 53,
      true,
      "kron",
      "compose",
      "half",
      "radix2",
      "real",
      "sweep",
      "pipeline",
      "log",
      "wrap",
    ),
    fc.jsonValue({ maxDepth: 2 }),
  );
  const survives = (plan, damage) => {
    const stored = throughJson(plan);
    for (const [at, value] of damage) {
      const places = placesIn(stored);
      const [holder, key] = places[at % places.length];
      holder[key] = structuredClone(value);
    }
    const { left, right } = PlanCodec.decode(stored);
    if (left) return assert.match(left[0].message, /^(version|terms)[^:]*: ./);
    assert.ok(Eq.equals(PlanCodec.decode(throughJson(right)).right, right));
    if (/e[+-]\d|\d{7}/.test(JSON.stringify(stored).replace(/\.\d+/g, ""))) return;
    if (right.kind === "map" || right.rows === 0) return;
    const first = right.parts?.[0] ?? right;
    const x = noise(first.kind === "framed" ? 24 : P.sides(first).input.length);
    // A damaged map may well give NaN, so only plans are compared.
    if (!P.isPlan(right)) return assert.ok(compile(right)(x) instanceof Float64Array);
    assertBackendsAgree((backend) => [1, ...compile(right, { backend })(x)], 1e-9);
  };
  const damages = fc.array(fc.tuple(fc.noBias(fc.nat()), replacement), {
    minLength: 1,
    maxLength: 2,
  });
  await fc.assert(fc.property(terms(12), damages, survives), runs(2000));
  await fc.assert(fc.property(rows, damages, survives), runs(1000));
});
