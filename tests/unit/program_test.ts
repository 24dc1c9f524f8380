// Programs as plain data, and the stages that they are made from.

import assert from "node:assert/strict";
import { serialize } from "node:v8";
import * as fc from "npm:fast-check@5.0.1";
import { compile, explain } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { SCALAR, SIMD_128 } from "../../core/machine.ts";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import { programOf, transformFor } from "../../kernels/back_ends/build.ts";
import { routineFor } from "../../kernels/compiler/passes.ts";
import { verify } from "../../kernels/compiler/stages/verify.ts";
import { templateFor } from "../../plan/planner/template.ts";
import { setupOn } from "../support/compiler.ts";
import { ENGINES, ROOT, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";
import { terms } from "../support/terms.ts";

/** Between them they have every kind of recipe, tiles, calls, short tables and fused modules. */
const PLANS = [
  P.dft(2 ** 17),
  P.rader(257),
  P.realDft(1009),
  P.inverse(P.realDft(2 * 47 * 3)),
  P.kron(P.identity(3), P.bluestein(50)),
  P.kron(P.identity(600), P.realDft(256)),
  P.kron(P.dft(256), P.identity(300)),
  P.primeFactor([3, 5, 16]),
  P.splitRadix(2 ** 16),
  P.radix2(512),
  P.realRadix2(256),
  P.cosineTransform(45, 4),
  P.sineTransform(64, 2),
  P.circulant([...noise(30)]),
  P.compose(P.resize(8, 4096), P.dft(4096)),
  P.compose(P.dft(3), P.diagonal([1, 2, 3]), P.gather([1, 1, 0], 4)),
];

function assertSurvives(plan, { backend, precision, Floats }) {
  const [backEnd] = backEndsOf(backend);
  const copy = structuredClone(programOf(plan, precision, backEnd, "kernel"));
  const { input, output } = P.sides(plan);
  const [x, y] = [Floats.from(noise(input.length)), new Floats(output.length)];
  backEnd.load(copy, transformFor(backEnd)).createKernel()(x, y);
  assert.deepEqual(y, compile(plan, { backend, precision })(x));
}

Deno.test("a program gives the same bits after structuredClone", async () => {
  for (const engine of ENGINES) PLANS.forEach((plan) => assertSurvives(plan, engine));
  const survives = (plan, engine) => {
    // A template is another formula for the same transform.
    fc.pre(
      !templateFor(plan, {
        machine: backEndsOf(engine.backend)[0].machine,
        precision: engine.precision,
      }),
    );
    assertSurvives(plan, engine);
  };
  await fc.assert(fc.property(terms(100), fc.constantFrom(...ENGINES), survives), runs(100));
});

Deno.test("a program holds no table, so it stays small at any length", () => {
  const huge = [
    P.dft(2 ** 24),
    P.realDft(2 ** 24),
    P.bluestein(1_000_003),
    P.cosineTransform(2 ** 22, 2),
    P.rader(786_433),
  ];
  for (const { backend, precision } of ENGINES) {
    for (const plan of huge) {
      const { length } = serialize(programOf(plan, precision, backEndsOf(backend)[0], "kernel"));
      assert.ok(length < 200_000, `${plan}: ${length} bytes`);
    }
  }
});

Deno.test("the stages are valid after each pass", async () => {
  const machines = [SCALAR, SIMD_128, { ...SIMD_128, vectorBytes: 64, registers: 30 }];
  const isValid = (plan, machine) => void routineFor(plan, setupOn(machine));
  for (const machine of machines) PLANS.forEach((plan) => isValid(plan, machine));
  await fc.assert(fc.property(terms(300), fc.constantFrom(...machines), isValid), runs(300));
});

Deno.test("the verifier finds each kind of fault", () => {
  const setup = setupOn(SCALAR);
  const [first, last] = routineFor(P.mixedRadix([2, 4]), setup).stages;
  const [nest] = first.nests;
  const changed = (fields) => [{ ...first, nests: [{ ...nest, ...fields }] }, last];
  const moved = ({ at }, change) => ({ at: at.map((port) => ({ ...port, ...change(port) })) });
  const faults = [
    [[first, { ...last, from: 8 }], /take what the last gives/],
    [changed({ counts: [0] }), /must have turns/],
    [changed({ counts: [2, 2] }), /must have a step/],
    [changed({ reads: { at: nest.reads.at.slice(1) } }), /ports must fit/],
    [
      changed({
        body: {
          kind: "module",
          module: {
            inputs: 4,
            coefficients: 9,
            apply: (_, x) => x,
          },
        },
      }),
      /tables must fit/,
    ],
    [
      changed({ reads: moved(nest.reads, ({ offset }) => ({ offset: offset + 1 })) }),
      /reads must stay inside/,
    ],
    [changed({ counts: [3] }), /as many numbers as it gives/],
    [changed({ writes: moved(nest.writes, () => ({ steps: [2] })) }), /written once/],
  ];
  verify([first, last], setup.lists);
  for (const [stages, message] of faults) assert.throws(() => verify(stages, setup.lists), message);
});

Deno.test("explain shows the stages after each pass", () => {
  const plan = P.kron(P.identity(8), P.cooleyTukey(2, 2));
  const namesOn = (backend) => explain(plan, { backend }).passes().map(({ name }) => name);
  assert.deepEqual(namesOn("closures"), ["lowering", "short tables", "gains", "loop order"]);
  assert.deepEqual(namesOn("wasm"), [...namesOn("closures"), "fusion", "tiles", "squares"]);
  const stageCounts = explain(plan).passes().map(({ text }) => text.match(/^stage/gm).length);
  assert.deepEqual(stageCounts, [2, 2, 2, 2, 1, 1, 1]);
  assert.match(explain(P.dft(2 ** 20)).passes()[5].text, /call {2}#0[^]*stage #0\.1/);
});

Deno.test("the architecture page quotes what the compiler prints", () => {
  const page = Deno.readTextFileSync(new URL("docs/architecture.md", ROOT));
  const explained = explain(P.scale(2, P.kron(P.identity(8), P.cooleyTukey(2, 2))));
  const flush = (text) => text.replace(/^ +/gm, "").trim();
  const printed = [...explained.passes().map(({ text }) => text), explained.listing()].map(flush);
  const [_diagram, ...quotes] = [...page.matchAll(/```text\n([^`]*)```/g)].map(([, text]) =>
    flush(text)
  );
  assert.equal(quotes.length, 4);
  for (const quote of quotes) assert.ok(printed.some((text) => text.includes(quote)), quote);
  for (const { name } of explained.passes()) {
    assert.ok(page.toLowerCase().includes(`**${name}**`), name);
  }
});
