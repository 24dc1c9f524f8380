import assert from "node:assert/strict";
import * as F from "@kron/fft";
import { assertClose, assertRefuses } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const SIX = {
  interleaved: F.interleaved([1, 0, 2, 3, 4, 5, 6, 0, 4, -5, 2, -3]),
  split: F.split([1, 2, 4, 6, 4, 2], [0, 3, 5, 0, -5, -3]),
  half: F.half([1, 0, 2, 3, 4, 5, 6, 0]),
  fftpack: F.fftpack([1, 2, 3, 4, 5, 6]),
  radix2: F.radix2([1, 2, 4, 6, 5, 3]),
};
const FIVE = {
  interleaved: F.interleaved([1, 0, 2, 3, 4, 5, 4, -5, 2, -3]),
  split: F.split([1, 2, 4, 4, 2], [0, 3, 5, -5, -3]),
  half: F.half([1, 0, 2, 3, 4, 5], 5),
  fftpack: F.fftpack([1, 2, 3, 4, 5]),
  radix2: F.radix2([1, 2, 4, 5, 3]),
};
const TWO = {
  interleaved: F.interleaved([1, 0, 2, 0]),
  split: F.split([1, 2]),
  half: F.half([1, 0, 2, 0]),
  fftpack: F.fftpack([1, 2]),
  radix2: F.radix2([1, 2]),
};
const ONE = {
  interleaved: F.interleaved([7, 0]),
  split: F.split([7]),
  half: F.half([7, 0]),
  fftpack: F.fftpack([7]),
  radix2: F.radix2([7]),
};

Deno.test("convert goes between every pair of layouts exactly, into new arrays", () => {
  for (const values of [ONE, TWO, FIVE, SIX]) {
    for (const from of Object.values(values)) {
      for (const [layout, expected] of Object.entries(values)) {
        const result = F.convert(from, layout);
        assert.deepEqual(result, expected);
        assert.ok(Object.isFrozen(result));
        assert.notEqual(result.data ?? result.re, from.data ?? from.re);
      }
    }
  }
});

Deno.test("convert accepts rounding in a full spectrum, and refuses more", () => {
  for (const Floats of [Float32Array, Float64Array]) {
    const full = F.fft(F.split(Floats.from(noise(1009))));
    assert.ok(F.convert(full, "half").data instanceof Floats);
    full.im[0] += 0.01;
    assertRefuses(() => F.convert(full, "radix2"), "not-hermitian", /bin 0/);
  }
  assertRefuses(() => F.convert(F.split([1, 2, NaN]), "half"), "not-hermitian", /bin 2/);
  assertRefuses(() => F.convert(F.split([Infinity, 2, 3]), "half"), "not-hermitian");
});

Deno.test("constructors wrap floats, copy the rest, and refuse what does not fit", () => {
  const [floats, plain] = [new Float32Array(4), [1, 2, 3, 4]];
  for (const make of [F.interleaved, F.half, F.fftpack, F.radix2]) {
    assert.equal(make(floats).data, floats);
    assert.deepEqual(make(plain).data, Float64Array.from(plain));
    assert.ok(Object.isFrozen(make(plain)));
  }
  assertRefuses(() => F.interleaved([1, 2, 3]), "size-mismatch");
  assertRefuses(() => F.half([1, 0, 2, 0], 4), "size-mismatch");
  assertRefuses(() => F.split([1, 2], [1]), "size-mismatch");
  assertRefuses(() => F.split(floats, plain), "precision-mismatch");
});

Deno.test("magnitude, power, phase and amplitude read every layout", () => {
  const bins = [[1, 0], [2, 3], [4, 5], [6, 0], [4, -5], [2, -3]];
  for (const value of Object.values(SIX)) {
    const own = bins.slice(0, ["interleaved", "split"].includes(value.layout) ? 6 : 4);
    assertClose(F.magnitude(value), own.map(([re, im]) => Math.hypot(re, im)));
    assertClose(F.power(value), own.map(([re, im]) => re * re + im * im));
    assertClose(F.phase(value), own.map(([re, im]) => Math.atan2(im, re)));
    assertClose(F.amplitude(value), [1 / 6, Math.hypot(2, 3) / 3, Math.hypot(4, 5) / 3, 1]);
  }
  assertClose(F.amplitude(FIVE.radix2, { norm: "forward" }), [
    1,
    2 * Math.hypot(2, 3),
    2 * Math.hypot(4, 5),
  ]);
});

Deno.test("magnitude neither overflows nor underflows", () => {
  const [large, small] = F.magnitude(F.split([3e200, 3e-200], [4e200, 4e-200]));
  assertClose([large / 5e200, small / 5e-200], [1, 1]);
});

Deno.test("the shifts take every layout, and give the whole spectrum", () => {
  for (const value of Object.values(FIVE)) {
    const shifted = F.fftshift(value);
    assert.deepEqual(F.convert(shifted, "split"), F.split([4, 2, 1, 2, 4], [-5, -3, 0, 3, 5]));
    assert.deepEqual(F.convert(F.ifftshift(shifted), "split"), FIVE.split);
  }
});

Deno.test("frequencies and fast lengths", () => {
  assert.deepEqual([...F.fftfreq(4)], [0, 0.25, -0.5, -0.25]);
  assert.deepEqual([...F.rfftfreq(4, 0.5)], [0, 0.5, 1]);
  assert.deepEqual([...F.rfftfreq(5)], [0, 0.2, 0.4]);
  assertRefuses(() => F.fftfreq(4, 0), "invalid-argument");
  assert.deepEqual([1, 13, 1009, 93059, 2 ** 26 - 1].map((n) => F.nextFastLength(n)), [
    1,
    14,
    1024,
    93170,
    2 ** 26,
  ]);
  assert.equal(F.nextFastLength(93059, { real: true }), 93312);
});
