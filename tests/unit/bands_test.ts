import assert from "node:assert/strict";
import { compile } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { writeCode } from "../../examples/explorer/write_code.ts";
import { emitted, SETTINGS } from "../support/emitted.ts";
import { assertRefuses, ENGINES, nameOf } from "../support/helpers.ts";

const band = (start, ...weights) => ({ start, weights });
const CUT = P.frames(2, 3, 2);
const BANK = P.banded([band(0, 1, 2), band(1), band(2, 3)], 4);

const onReals = (plan) => P.compose(plan, P.identity(plan.columns, "real"));
const resultOf = (plan, ...x) => [...compile(onReals(plan))(Float64Array.from(x))];
const entriesOf = (plan) => P.toMatrix(plan).map((row) => row.map(([re]) => re + 0));

Deno.test("frames and banded print, with their transposes", () => {
  assert.deepEqual([CUT, BANK, P.transpose(CUT), P.transpose(BANK)].map(String), [
    "frames(2, 3, 2)",
    "band₃,₄",
    "frames(2, 3, 2)ᵀ",
    "band₃,₄ᵀ",
  ]);
  assert.equal(P.toLatex(CUT), "\\mathrm{frames}(2, 3, 2)");
  assert.equal(P.toLatex(P.transpose(BANK)), "{\\mathrm{band}_{3,4}}^{T}");
});

Deno.test("their matrices and pictures show each weight in its place", () => {
  assert.deepEqual(entriesOf(P.frames(2, 2, 1)), [[1, 0, 0], [0, 1, 0], [0, 1, 0], [0, 0, 1]]);
  assert.deepEqual(entriesOf(BANK), [[1, 2, 0, 0], [0, 0, 0, 0], [0, 0, 3, 0]]);
  assert.deepEqual(entriesOf(P.transpose(BANK)), [[1, 0, 0], [2, 0, 0], [0, 0, 3], [0, 0, 0]]);
  assert.equal(P.sparsity(BANK), "1 ● · ·\n· · · ·\n· · ● ·");
  assert.equal(P.sparsity(P.transpose(P.frames(2, 2, 1))), "1 · · ·\n· 1 1 ·\n· · · 1");
  const lines = (plan) => P.toSvg(plan).match(/M\d+ \d+l/g).length;
  assert.deepEqual([CUT, BANK, P.transpose(CUT)].map(lines), [6, 3, 6]);
});

Deno.test("frames overlap, skip or repeat, and their transpose adds up", () => {
  assert.deepEqual(resultOf(CUT, 1, 2, 3, 4, 5), [1, 2, 3, 3, 4, 5]);
  assert.deepEqual(resultOf(P.transpose(CUT), 1, 2, 3, 10, 20, 30), [1, 2, 13, 20, 30]);
  assert.deepEqual(resultOf(P.frames(2, 1, 3), 1, 2, 3, 4), [1, 4]);
  assert.deepEqual(resultOf(P.transpose(P.frames(2, 1, 3)), 1, 4), [1, 0, 0, 4]);
  assert.deepEqual(resultOf(P.frames(2, 2, 0), 1, 2), [1, 2, 1, 2]);
  assert.deepEqual(resultOf(P.transpose(P.frames(2, 2, 0)), 1, 2, 10, 20), [11, 22]);
  assert.deepEqual(P.transpose(P.transpose(CUT)), CUT);
});

Deno.test("on its own a banded matrix acts on complex numbers", () => {
  const x = Float64Array.of(1, 10, 2, 20, 3, 30, 4, 40);
  assert.deepEqual([...compile(BANK)(x)], [5, 50, 0, 0, 9, 90]);
  assert.deepEqual(resultOf(P.adjoint(BANK), 1, 10, 100), [1, 2, 300, 0]);
});

Deno.test("they are inverted where they can be", () => {
  assert.ok(P.equivalent(P.inverse(P.frames(2, 3, 3)), P.identity(6)));
  const square = P.banded([band(0, 2, 1), band(1, 4)], 2);
  assert.deepEqual(entriesOf(P.inverse(square)), [[0.5, -0.125], [0, 0.25]]);
  assertRefuses(() => P.inverse(CUT), "singular", /frames\(2, 3, 2\) repeats or omits/);
  assertRefuses(() => P.inverse(BANK), "singular", /band₃,₄ is not square/);
  assertRefuses(() => P.inverse(P.banded([band(0, 1), band(0, 2)], 2)), "singular");
});

Deno.test("only sums, and weights other than ±1, have a cost", () => {
  const counts = (plan) => Object.values(P.cost(onReals(plan)));
  assert.deepEqual([CUT, P.transpose(CUT), BANK].map(counts), [[0, 0], [1, 0], [1, 2]]);
  assert.deepEqual(P.cost(BANK), { additions: 2, multiplications: 4 });
});

Deno.test("simplify drops frames that change nothing, and keeps others", () => {
  assert.equal(`${P.simplify(P.compose(P.frames(2, 3, 3), P.dft(6)))}`, "W₆");
  assert.equal(`${P.simplify(P.frames(1, 4, 9))}`, "I₄");
  for (const plan of [CUT, BANK]) assert.deepEqual(P.simplify(plan), plan);
});

Deno.test("banded keeps a frozen copy of its rows", () => {
  const rows = [{ start: 0, weights: Float32Array.of(1, 2) }];
  const plan = P.banded(rows, 2);
  rows[0].weights[0] = 9;
  assert.deepEqual(plan.bands, [band(0, 1, 2)]);
  assert.ok(Object.isFrozen(plan.bands[0].weights) && !Object.isFrozen(rows));
});

Deno.test("bad sizes and rows are refused by name", () => {
  const cases = [
    [() => P.frames(0, 3, 1), "invalid-length", /^count/],
    [() => P.frames(2, 1.5, 1), "invalid-length", /^size/],
    [() => P.frames(2, 3, -1), "invalid-length", /^hop/],
    [() => P.frames(2, 3), "invalid-length", /^hop/],
    [() => P.frames(2 ** 20, 2 ** 20, 1), "limit-exceeded", /termSize/],
    [() => P.frames(2 ** 20, 1, 2 ** 20), "limit-exceeded", /termSize/],
    [() => P.banded([], 4), "invalid-length", /rows/],
    [() => P.banded([band(0, 1)]), "invalid-length", /^columns/],
    [() => P.banded([[1, 2]], 4), "invalid-argument", /^rows\[0\] must be an object/],
    [() => P.banded([band(-1, 1)], 4), "invalid-argument", /^rows\[0\]\.start/],
    [() => P.banded([band(0, 1, NaN)], 4), "invalid-argument", /^rows\[0\]\.weights\[1\]/],
    [() => P.banded([band(0, [1, 2])], 4), "invalid-argument", /finite real number/],
    [() => P.banded([band(0), band(3, 1, 1)], 4), "size-mismatch", /^rows\[1\] must lie inside/],
  ];
  for (const refusal of cases) assertRefuses(...refusal);
});

Deno.test("a NaN reaches only the rows whose band holds it, on every target", async () => {
  // Bands of 0 to 10 weights, some of them longer than one module sums.
  const rows = Array.from({ length: 44 }, (_, row) => band(row, ...Array(row % 11).fill(2)));
  const plan = onReals(P.banded(rows, 56));
  const targets = [
    ...ENGINES.map(({ backend, precision, Floats }) => [
      nameOf(backend),
      compile(plan, { backend, precision }),
      Floats,
    ]),
    ...await Promise.all(SETTINGS.map(async ({ options, Floats }) => [
      `emitted ${options.target}`,
      (await emitted({ plan }, options)).plan,
      Floats,
    ])),
  ];
  for (const [name, run, Floats] of targets) {
    for (let bad = 0; bad < 56; bad++) {
      const expected = rows.map(({ start, weights: { length } }) =>
        start <= bad && bad < start + length ? NaN : 2 * length
      );
      assert.deepEqual([...run(new Floats(56).fill(1).with(bad, NaN))], expected, name);
    }
  }
});

Deno.test("the explorer writes them as code that builds them again", () => {
  for (const plan of [CUT, BANK, P.transpose(CUT), P.transpose(BANK)]) {
    const build = new Function(...Object.keys(P), `return ${writeCode(plan)}`);
    assert.deepEqual(build(...Object.values(P)), plan);
  }
});
