import assert from "node:assert/strict";
import { compile, explain } from "@kron/fft";
import { identity, map, pipeline, scale } from "@kron/fft/plan";
import { emitted, SETTINGS } from "../support/emitted.ts";
import { assertRefuses, ENGINES, nameOf } from "../support/helpers.ts";
import { MAPS } from "../support/jobs.ts";
import { noise } from "../support/oracle.ts";

const RANGES = {
  f32: { bits: 23, least: -149, most: 128, round: Math.fround },
  f64: { bits: 52, least: -1074, most: 1024, round: (x) => x },
};

const TARGETS = [
  ...ENGINES.map(({ backend, precision, Floats }) => ({
    name: nameOf(backend),
    precision,
    Floats,
    build: (step) => compile(step, { backend, precision }),
  })),
  ...SETTINGS.map(({ options, Floats }) => ({
    name: `emitted ${options.target}`,
    precision: options.precision,
    Floats,
    build: async (step) => (await emitted({ step }, options)).step,
  })),
];

/** Numbers of every size that a precision has, both signs of each, and all that is special. */
function everySize(precision) {
  const { bits, least, most } = RANGES[precision];
  const edges = [0, 1, 2, Math.SQRT2, Math.SQRT1_2, Infinity, NaN, 2 ** least, 2 ** (least + bits)];
  const positive = [
    ...edges.flatMap((x) => [x, x * (1 + 2 ** -bits), x * (1 - 2 ** -bits)]),
    (2 - 2 ** -bits) * 2 ** (most - 1),
    ...[...noise(6000, 1)].map((u) => 2 ** (least + (most - least) * Math.abs(u))),
    ...[...noise(6000, 2)].map((u) => 1.1 * Math.LN2 * most * Math.abs(u)),
    ...[...noise(6000, 3)].map((u) => 1 + u / 2),
  ];
  return positive.flatMap((x) => [x, -x]);
}

function assertWithin(units, actual, exact, precision, label) {
  const { bits, least, round } = RANGES[precision];
  if (Object.is(actual, round(exact))) return;
  const unit = 2 ** Math.max(least, Math.floor(Math.log2(Math.abs(exact))) - bits);
  const isNear = exact !== 0 && Math.abs(actual - exact) <= units * unit;
  assert.ok(isNear, `${label} is ${exact}, not ${actual}`);
}

for (const { name: target, precision, Floats, build } of TARGETS) {
  Deno.test(`maps give what Math gives, within two units: ${target}, ${precision}`, async () => {
    const x = Floats.from(everySize(precision));
    const rows = [
      [["log"]],
      [["exp"]],
      [["sqrt"]],
      [["add", 0.5]],
      ...[0, -2].flatMap((value) => [[["max", value]], [["min", value]]]),
      [["max", 2 ** -40], ["log"]],
      [["max", 2 ** -140], ["log"]],
    ];
    for (const row of rows) {
      const y = (await build(pipeline(identity(x.length), ...row.map((step) => map(...step)))))(x);
      x.forEach((value, at) => {
        const exact = row.reduce((so, [name, operand]) => MAPS[name](so, operand), value);
        assertWithin(2, y[at], exact, precision, `${row} of ${value}`);
      });
    }
  });

  Deno.test(`a magnitude neither overflows nor vanishes: ${target}, ${precision}`, async () => {
    const sizes = everySize(precision);
    const special = [0, -0, 3, Infinity, -Infinity, NaN];
    const z = Floats.from([
      ...special.flatMap((re) => special.flatMap((im) => [re, im])),
      ...sizes.flatMap((re, at) => [re, 0.75 * re, re, sizes[at * 7 % sizes.length]]),
    ]);
    const y = (await build(pipeline(identity(z.length / 2), map("magnitude"))))(z);
    y.forEach((size, at) => {
      const [re, im] = z.subarray(2 * at);
      assertWithin(2, size, Math.hypot(re, im), precision, `|${re}, ${im}|`);
    });
  });

  Deno.test(`no factor moves past a map: ${target}, ${precision}`, async () => {
    const times = (factor) => scale(factor, identity(3));
    const run = await build(pipeline(times(4), map("sqrt"), times(0.5), map("add", 1), times(-3)));
    assert.deepEqual([...run(Floats.of(1, 4, 9))], [-6, -9, -12]);
  });
}

Deno.test("maps in a row, and a factor among them, are one stage", () => {
  const steps = pipeline(identity(8), map("power"), map("log"), scale(2, identity(8)));
  assert.deepEqual(explain(steps).stages.map(({ steps }) => steps), [["power", "log", "times 2"]]);
});

Deno.test("a map is refused a name that it lacks, and a value that it does not take", () => {
  assertRefuses(() => map("abs"), "invalid-option", /"power", "magnitude", "log"/);
  assertRefuses(() => map("max"), "invalid-argument", /finite number/);
  assertRefuses(() => map("add", NaN), "invalid-argument", /finite number/);
  assertRefuses(() => map("log", 10), "invalid-argument", /takes none/);
});
