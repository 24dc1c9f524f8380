import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import { compile } from "@kron/fft";
import { Eq, PlanCodec } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { assertBackendsAgree, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";
import { terms } from "../support/terms.ts";

const throughJson = (plan) => JSON.parse(JSON.stringify(PlanCodec.encode(plan)));

Deno.test("every term comes back from JSON as it was", () => {
  const comesBack = (plan) => {
    assert.deepEqual(throughJson(plan), PlanCodec.encode(plan));
    const { right } = PlanCodec.decode(throughJson(plan));
    assert.deepEqual(right, plan);
    assert.ok(Eq.equals(right, plan));
  };
  fc.assert(fc.property(terms(40), comesBack), runs(500));
});

function placesIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])]);
}

Deno.test("damaged JSON is refused with a message, or opens as a plan that runs", () => {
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
    const x = noise(P.sides(right).input.length);
    assertBackendsAgree((backend) => [1, ...compile(right, { backend })(x)], 1e-9);
  };
  const damages = fc.array(fc.tuple(fc.noBias(fc.nat()), replacement), {
    minLength: 1,
    maxLength: 2,
  });
  fc.assert(fc.property(terms(12), damages, survives), runs(2000));
});
