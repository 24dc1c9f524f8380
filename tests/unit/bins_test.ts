import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import * as F from "@kron/fft";
import { assertClose, assertRefuses, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const LAYOUTS = ["interleaved", "split", "half", "fftpack", "radix2"];
const FUNCTIONS = [F.magnitude, F.power, F.phase, F.amplitude, F.fftshift, F.ifftshift];

const numbersOf = (x) => x.re ? [...x.re, ...x.im] : [...x.data ?? x];

/** Complex data of every kind, with its arrays at the start of a longer one. */
function* spectra(Floats) {
  for (const n of [1, 2, 7, 80]) {
    const x = Floats.from(noise(3 * n));
    const all = [
      ...LAYOUTS.map((layout) => F.convert(F.rfft(x.subarray(0, n)), layout)),
      F.rfftn(x, { shape: [n, 3], axes: [0] }),
      F.fftn(x, { shape: [3, n] }),
      F.stft(x, { size: 4 }),
    ];
    for (const spectrum of all) {
      const numbers = numbersOf(spectrum), memory = new Floats(2 * numbers.length + 9);
      memory.set(numbers);
      const arrays = spectrum.re
        ? { re: memory.subarray(0, n), im: memory.subarray(n, 2 * n) }
        : { data: memory.subarray(0, numbers.length) };
      yield [{ ...spectrum, ...arrays }, memory];
    }
  }
}

Deno.test("each function on bins gives its definition, in every layout", () => {
  for (const n of [1, 2, 3, 4, 5, 16, 17]) {
    const { data } = F.fft(noise(n));
    for (const layout of LAYOUTS) {
      const x = F.convert(F.interleaved(data), layout);
      const isReal = LAYOUTS.indexOf(layout) > 1;
      const each = (count, value) =>
        Array.from({ length: count }, (_, k) => value(data[2 * k], data[2 * k + 1], k));
      const [half, count] = [(n >> 1) + 1, isReal ? (n >> 1) + 1 : n];
      assertClose(F.magnitude(x), each(count, (re, im) => Math.hypot(re, im)));
      assertClose(F.power(x), each(count, (re, im) => re ** 2 + im ** 2));
      assertClose(F.phase(x).map(Math.cos), each(count, (re, im) => re / Math.hypot(re, im)));
      assertClose(F.phase(x).map(Math.sin), each(count, (re, im) => im / Math.hypot(re, im)));
      assertClose(
        F.amplitude(x),
        each(half, (re, im, k) => Math.hypot(re, im) / n * (2 * k % n === 0 ? 1 : 2)),
      );
    }
  }
});

Deno.test("magnitude neither overflows nor underflows, beside ordinary bins too", () => {
  const [huge, tiny] = [2 ** 1000, 2 ** -1070];
  const x = F.split([3, 3 * huge, 0, 3 * tiny, NaN, NaN], [4, 4 * huge, 0, 4 * tiny, -Infinity, 0]);
  const expected = [5, 5 * huge, 0, 5 * tiny, Infinity, NaN];
  assert.deepEqual([...F.magnitude(x)], expected);
  const pairs = F.convert(x, "interleaved");
  assert.deepEqual([...F.magnitude(pairs, { out: pairs.data.subarray(0, 6) })], expected);
  assert.deepEqual([...F.magnitude(F.radix2([-huge, 3 * tiny, tiny, 4 * tiny]))], [
    huge,
    5 * tiny,
    tiny,
  ]);
  const single = Float32Array.of(3 * 2 ** 120, 4 * 2 ** 120, 3 * 2 ** -140, 4 * 2 ** -140);
  assert.deepEqual([...F.magnitude(F.interleaved(single))], [5 * 2 ** 120, 5 * 2 ** -140]);
});

Deno.test("the functions on bins write into out, which may overlap their input anywhere", () => {
  for (const Floats of [Float32Array, Float64Array]) {
    for (const call of FUNCTIONS) {
      for (const offset of [undefined, 0, 3]) {
        for (const [x, memory] of spectra(Floats)) {
          const expected = numbersOf(call(x));
          const out = offset === undefined
            ? new Floats(expected.length).fill(NaN)
            : memory.subarray(offset, offset + expected.length);
          const result = call(x, { out });
          assert.deepEqual([[...out], numbersOf(result)], [expected, expected], call.name);
          if (!result.re) assert.equal(result.data ?? result, out);
        }
      }
    }
  }
  const x = Float64Array.of(0, 1, 2, 3, 4);
  assert.deepEqual([...F.fftshift(x, { out: x })], [3, 4, 0, 1, 2]);
});

Deno.test("a wrong out is refused, and left as it was", () => {
  for (const call of FUNCTIONS) {
    for (const [x] of spectra(Float64Array)) {
      const { length } = numbersOf(call(x));
      const [long, single] = [new Float64Array(length + 1), new Float32Array(length)];
      assertRefuses(() => call(x, { out: long }), "size-mismatch", /^out/);
      assertRefuses(() => call(x, { out: single }), "precision-mismatch", /^out/);
      const isOnlyOut = [F.magnitude, F.power, F.phase].includes(call);
      for (const stray of [long, "dB", null, -1, 0.5, { dB: true }]) {
        assertRefuses(() => call(x, stray), isOnlyOut ? "invalid-argument" : "invalid-option");
      }
      assert.ok([...long, ...single].every((value) => value === 0));
    }
  }
});

Deno.test("a shift of a half grid is that of the full one, along any axes", async () => {
  const shapes = fc.array(fc.constantFrom(1, 2, 3, 4, 5, 34), { minLength: 1, maxLength: 3 });
  const cases = shapes.chain((shape) =>
    fc.tuple(
      fc.constant(shape),
      fc.shuffledSubarray([...shape.keys()], { minLength: 1 }),
      fc.shuffledSubarray([...shape.keys()]),
    )
  );
  await fc.assert(
    fc.property(cases, ([shape, axes, along]) => {
      const x = noise(shape.reduce((a, b) => a * b));
      const full = F.fftn(x, { shape, axes }).data, expected = full.slice();
      for (let from = 0; from < x.length; from++) {
        let [to, stride] = [0, x.length];
        for (const [axis, size] of shape.entries()) {
          const k = Math.floor(from / (stride /= size)) % size;
          to += (along.includes(axis) ? (k + (size >> 1)) % size : k) * stride;
        }
        expected.set(full.subarray(2 * from, 2 * from + 2), 2 * to);
      }
      const shifted = F.fftshift(F.rfftn(x, { shape, axes }), { axes: along });
      assertClose(shifted.data, expected);
      assertClose(F.ifftshift(shifted, { axes: along }).data, full);
    }),
    runs(100),
  );
});
