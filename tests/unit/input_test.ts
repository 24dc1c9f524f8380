// Every function that takes data is held to the same rules.

import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import * as F from "@kron/fft";
import { allocating } from "../../core/error.ts";
import { assertClose, assertRefuses, BACKENDS } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const SAMPLES = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8];
const shape = [3, 4];

/** Functions of twelve samples and options. */
const TRANSFORMS = [
  ...[F.fft, F.rfft, F.dct, F.idct, F.dst, F.idst],
  ...[F.fftn, F.rfftn, F.fft2, F.rfft2].map((transform) => (x, options) =>
    transform(x, { shape, ...options })
  ),
  (x, options) => F.ifft(F.interleaved(x), options),
  (x, options) => F.irfft(F.half(x), options),
  (x, options) => F.irfft(F.radix2(x), options),
  (x, options) => F.ifftn(F.interleaved(x), { shape: [2, 3], ...options }),
  (x, options) => F.irfft2(F.half(x), { shape: [2, 4], ...options }),
];
const WITH_OPTIONS = [
  ...TRANSFORMS,
  (x, options) => F.convolve(x, x, options),
  (x, options) => F.correlate([1, 2], x, options),
  (x, options) => F.stft(x, { size: 4, ...options }),
  F.fftshift,
  F.ifftshift,
];
const ALL = [...WITH_OPTIONS, F.fftpack, (x) => F.split(x).re, (x) => F.split(SAMPLES, x).im];
const numbersOf = (result) => result.data ?? result;

Deno.test("input as people have it gives what a Float64Array gives", () => {
  const padded = Float64Array.of(NaN, ...SAMPLES, NaN);
  const shared = new Float64Array(new SharedArrayBuffer(96));
  const resizable = new Float64Array(new ArrayBuffer(96, { maxByteLength: 200 }));
  [shared, resizable].forEach((array) => array.set(SAMPLES));
  const types = [
    Int8Array,
    Uint8Array,
    Uint8ClampedArray,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    Float16Array,
  ];
  const inputs = [
    Object.freeze([...SAMPLES]),
    ...types.map((type) => type.from(SAMPLES)),
    padded.subarray(1, 13),
    shared,
    resizable,
    ...["Array", "Float64Array", "Int16Array"].map((type) =>
      runInNewContext(`${type}.from([${SAMPLES}])`)
    ),
  ];
  for (const call of ALL) {
    const expected = [...numbersOf(call(Float64Array.from(SAMPLES)))];
    for (const x of inputs) {
      assert.deepEqual([...numbersOf(call(x))], expected, `${call}`);
      assert.deepEqual([...x], SAMPLES);
    }
  }
  assert.ok(F.fft(runInNewContext("new Float32Array(4)")).data instanceof Float32Array);
});

Deno.test("what is not samples is refused, with the cause and a remedy", () => {
  const detached = new Float64Array(12);
  detached.buffer.transfer();
  const holed = [...SAMPLES];
  delete holed[7];
  const cases = [
    [holed, /\[7\].*fill the gap/],
    [SAMPLES.with(3, null), /\[3\].*null/],
    [SAMPLES.with(2, "4"), /\[2\].*"4".*Number\(\)/],
    [SAMPLES.with(1, 1n), /\[1\].*BigInt/],
    [SAMPLES.with(4, [1, 2]), /\[4\].*flat list/],
    [SAMPLES.with(5, { re: 1, im: 2 }), /\[5\].*interleaved/],
    [new BigInt64Array(12), /BigInt64Array.*Array\.from/],
    [detached, /detached/],
    ...[
      "123",
      12,
      null,
      undefined,
      new ArrayBuffer(96),
      new DataView(new ArrayBuffer(96)),
      new Set([1]),
      { length: 12 },
    ].map((x) => [x, /must be an array of numbers/]),
  ];
  for (const call of ALL.slice(0, -1)) {
    for (const [x, message] of cases) assertRefuses(() => call(x), "invalid-data", message);
  }
});

Deno.test("empty input is padded, shifted or passed on as in numpy, and refused where it has no result", () => {
  for (const transform of [F.fft, F.rfft]) {
    assert.deepEqual([...transform([], { n: 2 }).data], [0, 0, 0, 0]);
  }
  for (
    const empty of [F.interleaved, F.split, F.half, F.fftpack, F.radix2].map((make) => make([]))
  ) {
    assert.deepEqual([...F.magnitude(F.ifft(empty, { n: 2 }))], [0, 0]);
    assert.equal(F.magnitude(F.fftshift(empty)).length + F.amplitude(empty).length, 0);
  }
  for (const y of [F.dct([], { n: 2 }), F.irfft(F.half([]), { n: 2 })]) assertClose(y, [0, 0], 0);
  assert.equal(F.fftshift([]).length + F.ifftshift([]).length, 0);
  assert.deepEqual([...F.fftshift([1, 2], { axes: [] })], [1, 2]);
  assert.deepEqual([...F.ifftn(F.fftn([1, 2], { shape: [2], axes: [] })).data], [1, 0, 2, 0]);
  assert.deepEqual(F.rfftn([], { shape: [0, 4], axes: [1] }).bins, [0, 3]);
  assertRefuses(() => F.rfftn([1, 2], { shape: [2], axes: [] }), "invalid-option");
  for (const call of WITH_OPTIONS.slice(0, -2)) assert.throws(() => call([]), F.FftError);
  assertRefuses(() => F.fftn([], { shape: [0, 4] }), "invalid-length");
});

Deno.test("a misspelt option or value is refused", () => {
  for (const call of WITH_OPTIONS) {
    assertRefuses(() => call(SAMPLES, { nrom: "ortho" }), "invalid-option", /"nrom"/);
  }
  for (const call of TRANSFORMS) {
    for (const options of [{ norm: "orth" }, { norm: null }, { backend: "gpu" }]) {
      assertRefuses(() => call(SAMPLES, options), "invalid-option", /one of/);
    }
  }
  for (const options of [8, "ortho", null, [8], new Float64Array(24), new Map([["n", 8]])]) {
    assertRefuses(() => F.fft(SAMPLES, options), "invalid-option");
  }
  assertRefuses(() => F.convolve([1], [1], { mode: "ful" }), "invalid-option");
  assertRefuses(() => F.rfft([1], { layout: "split" }), "invalid-option");
  assertRefuses(() => F.convert(F.fft([1]), "halve"), "invalid-option");
});

Deno.test("out may overlap the input in any way, and a wrong one is left untouched", () => {
  for (const call of TRANSFORMS) {
    for (const backend of BACKENDS) {
      const expected = numbersOf(call(SAMPLES, { backend }));
      for (const start of [0, 5, 8, 9]) {
        const shared = new SharedArrayBuffer(8 * 40);
        for (
          const [a, b] of [
            [shared, structuredClone(shared)],
            Array(2).fill(new ArrayBuffer(8 * 40)),
          ]
        ) {
          const [x, out] = [
            new Float64Array(a, 64, 12),
            new Float64Array(b, 8 * start, expected.length),
          ];
          x.set(SAMPLES);
          assert.equal(numbersOf(call(x, { out, backend })), out);
          assert.deepEqual([...out], [...expected]);
        }
      }
      for (
        const [out, code] of [[new Float64Array(expected.length + 1), "size-mismatch"], [
          new Float32Array(expected.length),
          "precision-mismatch",
        ], [[...expected], "invalid-data"]]
      ) {
        assertRefuses(() => call(SAMPLES, { out: out.fill(7), backend }), code, /out/);
        assert.ok(out.every((value) => value === 7));
      }
    }
  }
});

Deno.test("complex data is checked again at each use", () => {
  const uses = [
    F.fft,
    F.ifft,
    F.irfft,
    F.magnitude,
    F.power,
    F.phase,
    F.amplitude,
    F.fftshift,
    (x) => F.convert(x, "split"),
  ];
  const detached = F.rfft(noise(8));
  detached.data.buffer.transfer();
  for (const use of uses) {
    assert.deepEqual(use(structuredClone(F.rfft(noise(8)))), use(F.rfft(noise(8))));
    assertRefuses(() => use(detached), "invalid-data", /detached/);
    assertRefuses(() => use({ ...F.rfft(noise(8)), n: 12 }), "size-mismatch");
    assertRefuses(() => use({ ...F.rfft(noise(8)), layout: "packed" }), "invalid-layout");
    assertRefuses(() => use(JSON.parse(JSON.stringify(F.rfft(noise(8))))), "invalid-data");
  }
  for (const use of [...uses.slice(1, 7), F.ifftn, F.irfftn]) {
    assertRefuses(() => use([1, 2]), "invalid-layout", /bare array/);
  }
});

Deno.test("NaN and infinity propagate, and stay within their call", () => {
  for (const call of WITH_OPTIONS) {
    const clean = numbersOf(call(SAMPLES));
    for (const bad of [NaN, Infinity]) {
      assert.ok(!numbersOf(call(SAMPLES.with(2, bad))).every(Number.isFinite));
    }
    assertClose(numbersOf(call(SAMPLES)), clean, 0);
  }
});

Deno.test("no refusal advises a call that would give another answer", () => {
  const [x, z] = [[1, 2, 3, 4], F.fft([1, 2, 3, 4])];
  for (const nested of [[x, x], [z, z]]) {
    assertRefuses(() => F.rfft(nested), "invalid-data", /: a flat list of samples is needed here$/);
  }
  assertRefuses(() => F.hfft(z), "invalid-layout", /use fft/);
  assertRefuses(() => F.ihfft(z), "invalid-layout", /use ifft/);
});

Deno.test("only a failed allocation is out-of-memory", () => {
  assertRefuses(() => allocating(() => new Float64Array(2 ** 53)), "out-of-memory");
  assertRefuses(() => allocating(() => new Float64Array(2 ** 46)), "out-of-memory");
  assert.throws(() => allocating(() => new Float64Array(-2)), RangeError);
  assert.throws(() => allocating(() => new Float64Array(1).set([1, 2])), RangeError);
});
