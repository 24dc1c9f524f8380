import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { parse } from "npm:acorn@8.15.0";
import { compile } from "@kron/fft";
import { emit } from "@kron/fft/emit";
import * as P from "@kron/fft/plan";
import { logMel } from "../../bench/log_mel.ts";
import { emitted, SETTINGS } from "../support/emitted.ts";
import { assertClose, assertRefuses } from "../support/helpers.ts";
import { errorOn, exactDft, noise, someBins } from "../support/oracle.ts";

/** Between them they take each kind of recipe that a user's plan can, calls, tiles and rows. */
const PLANS = {
  real: P.realDft(1024),
  realPrime: P.realDft(1009),
  back: P.inverse(P.realDft(1000, "fftpack")),
  windowed: P.compose(P.realDft(256), P.diagonal([...noise(256)])),
  rader: P.rader(257),
  bluestein: P.adjoint(P.bluestein(100)),
  primeFactor: P.primeFactor([7, 9, 16]),
  splitRadix: P.splitRadix(2 ** 12),
  radix2: P.radix2(512),
  cosine: P.cosineTransform(45, 4),
  sine: P.sineTransform(64, 2),
  circulant: P.inverse(P.circulant([...noise(94)].map((x, j) => j ? x / 50 : 2))),
  rows: P.kron(P.identity(700), P.realDft(256)),
  columns: P.kron(P.dft(256), P.identity(300)),
  copy: P.permutation([2, 0, 1]),
};

/** Between them they take each map, and the driver. */
const PIPELINES = {
  maps: P.pipeline(
    P.dft(12),
    P.map("magnitude"),
    P.map("sqrt"),
    P.map("add", 1),
    P.map("min", 3),
    P.map("exp"),
  ),
  chain: P.pipeline(P.framed(P.cosineTransform(8, 2), { hop: 3, overlapAdd: true }), logMel()),
};

for (const { options, Floats, eps } of SETTINGS) {
  const setting = `${options.target}, ${options.precision}`;

  Deno.test(`one emitted module gives what compile does for many plans (${setting})`, async () => {
    const module = await emitted(PLANS, options);
    assert.deepEqual(Object.keys(module), Object.keys(PLANS).sort());
    for (const [name, plan] of Object.entries(PLANS)) {
      const { input, output } = P.sides(plan);
      const x = Floats.from(noise(input.length));
      const y = module[name](x);
      assert.ok(y instanceof Floats);
      assertClose(y, compile(plan, { precision: options.precision })(x), 16 * eps, name);
      const both = new Floats(Math.max(input.length, output.length));
      both.set(x);
      assert.deepEqual(
        module[name](both.subarray(0, x.length), both.subarray(0, y.length)),
        y,
        name,
      );
    }
  });

  Deno.test(`long emitted transforms are as near the definition as compiled ones (${setting})`, async () => {
    for (const n of [65536, 44100, 10007, 2 ** 18]) {
      const x = noise(2 * n).map(Math.fround);
      const { run } = await emitted({ run: P.dft(n) }, options);
      assert.ok(errorOn(exactDft(x, someBins(n, 24)), run(Floats.from(x))) < 8 * eps, `${n}`);
    }
  });

  Deno.test(`an emitted function refuses as a compiled one does (${setting})`, async () => {
    const { run } = await emitted({ run: P.dft(4) }, options);
    const Other = Floats === Float32Array ? Float64Array : Float32Array;
    const output = new Floats(8).fill(7);
    assertRefuses(() => run(new Floats(4), output), "size-mismatch", /8 numbers.*interleaved/);
    assertRefuses(() => run(new Other(8), output), "precision-mismatch");
    assertRefuses(() => run(Array(8).fill(0), output), "invalid-data");
    assertRefuses(() => run(output, new Floats(9)), "size-mismatch", /^output/);
    assert.ok(output.every((value) => value === 7));
    assert.deepEqual([output].map(run), [run(output)]);
  });

  Deno.test(`a job names the precision that would take its signal (${setting})`, async () => {
    const [Other, other] = Floats === Float32Array ? [Float64Array, "f64"] : [Float32Array, "f32"];
    const advice = RegExp(
      `must be a ${Floats.name}, but got .*${Other.name}.*: ` +
        `compile or emit the job with { precision: "${other}" }$`,
    );
    const jobs = { frames: P.framed(P.realDft(4), { hop: 2 }), clamp: P.whole("clamp", 1) };
    const module = await emitted(jobs, options);
    const compiled = (job) => compile(job, { precision: options.precision });
    for (
      const [frames, clamp] of [[module.frames, module.clamp], Object.values(jobs).map(compiled)]
    ) {
      for (const run of [frames, frames.stream().process, clamp]) {
        assertRefuses(() => run(new Other(4)), "precision-mismatch", advice);
        // Where only the output is wrong, the other precision would refuse the signal.
        assertRefuses(
          () => run(new Floats(4), new Other(6)),
          "precision-mismatch",
          /^output[^{]*$/,
        );
      }
    }
  });

  Deno.test(`emitted text is ES2017, and imports and awaits nothing (${setting})`, () => {
    const all = { ...PLANS, ...PIPELINES }, { code } = emit(all, options);
    const { body } = parse(code, { ecmaVersion: 2017, sourceType: "module" });
    assert.ok(!body.some(({ type }) => type === "ImportDeclaration"));
    assert.doesNotMatch(code, /\b(await|eval|Function|atob|globalThis)\b/);
    assert.doesNotMatch(code, /Math\.(sin|cos|hypot|log\b|exp)/);
    assert.doesNotMatch(code, /\.(at|flat|flatMap|hasOwn|fromEntries)\(/);
    assert.equal(code.includes("WebAssembly"), options.target === "wasm");
    assert.equal(emit(all, options).code, code);
  });
}

Deno.test("an emitted module holds no table, so it stays small at any length", () => {
  for (const [n, most] of [[1024, 8000], [65536, 20_000], [2 ** 22, 30_000]]) {
    const { length } = gzipSync(emit({ spectrum: P.realDft(n) }, { precision: "f32" }).code);
    assert.ok(length <= most, `${n}: ${length} bytes`);
  }
});

Deno.test("an emitted log-mel job is at most 26 KB gzipped", () => {
  const { length } = gzipSync(emit({ logMel: logMel() }, { precision: "f32" }).code);
  assert.ok(length <= 26_000, `${length} bytes`);
});

Deno.test("a large matrix in JavaScript is loops over its entries, among any neighbours", async () => {
  const entries = (rows, columns, entry) => {
    const values = noise(2 * rows * columns);
    return Array.from(
      { length: rows },
      (_, j) =>
        Array.from(
          { length: columns },
          (_, k) => entry(values.subarray(2 * (j * columns + k)), j, k),
        ),
    );
  };
  const real = P.matrix(entries(128, 128, ([re]) => re));
  const plans = {
    real,
    complex: P.matrix(entries(31, 47, ([re, im]) => [re, im])),
    triangle: P.matrix(entries(99, 99, ([re], j, k) => k < j ? re : 0)),
    between: P.compose(
      P.scale(3, real),
      P.permutation([...Array(128).keys()].reverse()),
      P.dft(128),
    ),
    columns: P.kron(real, P.identity(3)),
    onReals: P.compose(real, P.cosineTransform(128)),
  };
  const options = { target: "javascript" };
  const module = await emitted(plans, options);
  for (const [name, plan] of Object.entries(plans)) {
    const x = noise(P.sides(plan).input.length);
    assertClose(module[name](x), compile(plan, { backend: "closures" })(x), 1e-14, name);
  }
  const x = noise(256), expected = module.real(x);
  assert.deepEqual(module.real(x, x), expected);
  // V8 optimises no function of more than 60 KB of bytecode, which is some 5,000 operations.
  const functions = emit(plans, options).code.match(/^ {2}function nest[^]*?^ {2}}/gm);
  assert.ok(functions.every((text) => text.split("*").length < 2000));
});

Deno.test("multiply-adds are there only if they are asked for", async () => {
  const { default: createWabt } = await import("npm:wabt@1.0.39");
  const wabt = await createWabt();
  const plans = { run: P.dft(60) };
  const textOf = (options) =>
    wabt.readWasm(emit(plans, { wasmFile: "a.wasm", ...options }).wasm, { relaxed_simd: true })
      .toText({});
  assert.doesNotMatch(textOf({}), /relaxed/);
  assert.match(textOf({ fusedMultiplyAdd: true }), /relaxed_madd/);
  const { run } = await emitted(plans, { fusedMultiplyAdd: true });
  assertClose(run(noise(120)), exactDft(noise(120)).high);
});

Deno.test("with wasmFile, the module imports that file and no other", () => {
  for (
    const [wasmFile, path] of [["fft.wasm", "./fft.wasm"], ["../a/b.wasm", "../a/b.wasm"], [
      "a/b.wasm?module",
      "./a/b.wasm?module",
    ]]
  ) {
    const { code, wasm } = emit(PLANS, { wasmFile });
    assert.deepEqual(code.match(/^import .*/gm), [`import wasm from "${path}";`]);
    assert.ok(WebAssembly.validate(wasm));
  }
  assert.deepEqual(Object.keys(emit({ run: P.dft(2) })), ["code", "types"]);
});

Deno.test("a reserved word, or a name that the module uses itself, is exported as it is", async () => {
  const names = [
    "class",
    "default",
    "await",
    "memory",
    "checked",
    "plan0",
    "__proto__",
    "Math",
    "π",
  ];
  const plans = Object.fromEntries(names.map((name, at) => [name, P.scale(at + 1, P.dft(3))]));
  for (const target of ["wasm", "javascript"]) {
    const module = await emitted(plans, { target });
    const firsts = names.map((name) => module[name](Float64Array.of(1, 0, 0, 0, 0, 0))[0]);
    assert.deepEqual(firsts, names.map((_, at) => at + 1));
  }
});

Deno.test("emit refuses bad names, plans and options", () => {
  const plan = P.dft(2);
  for (const plans of [plan, [plan], {}, null, "plan", new Map([["a", plan]])]) {
    assertRefuses(() => emit(plans), "invalid-argument", /named plans/);
  }
  for (const name of ["", "a b", "1a", "a-b", "a};alert(1);{", "a\n", "then"]) {
    assertRefuses(() => emit({ [name]: plan }), "invalid-argument", /name of a plan/);
  }
  assertRefuses(() => emit({ a: 4 }), "invalid-plan", /plans\.a/);
  const paths = [
    'a".wasm',
    "a'.wasm",
    "a\\b.wasm",
    "/a.wasm",
    "a.wasm\n",
    "a.js",
    "a.wasm?url",
    "",
    1,
  ];
  const options = [
    ...paths.map((wasmFile) => ({ wasmFile })),
    { precision: "f16" },
    { target: "x86" },
    { fusedMultiplyAdd: 1 },
    { backend: "wasm" },
    { target: "javascript", wasmFile: "a.wasm" },
    { target: "javascript", fusedMultiplyAdd: true },
  ];
  for (const given of options) assertRefuses(() => emit({ plan }, given), "invalid-option");
});

Deno.test("emit refuses what is past a limit, in the words of its own options", () => {
  const long = [P.dft(2 ** 27), P.resize(2 ** 26 + 1, 4), P.resize(4, 2 ** 26 + 1)];
  for (const a of long) {
    for (const target of ["wasm", "javascript"]) {
      assertRefuses(() => emit({ a }, { target }), "limit-exceeded", /plans\.a .*limits\.length/);
    }
  }
  // Its convolution needs more than 4 GiB.
  const plans = { a: P.bluestein(2 ** 26 - 1) };
  assertRefuses(() => emit(plans), "limit-exceeded", /^target must be "javascript"/);
  assert.match(emit(plans, { target: "javascript" }).code, /plan0 as a/);
});
