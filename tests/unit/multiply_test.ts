import assert from "node:assert/strict";
import * as F from "@kron/fft";
import { pointsOf, range, times } from "../support/definitions.ts";
import { assertClose, assertRefuses } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const LAYOUTS = ["interleaved", "split", "half", "fftpack", "radix2"];
const numbersOf = (x) => x.layout === "split" ? [...x.re, ...x.im] : [...x.data];
const pairAt = ({ data }, k) => [data[2 * k], data[2 * k + 1]];
const products = (a, b, binOfB = (k) => k) =>
  range(a.data.length / 2).flatMap((k) => times(pairAt(a, k), pairAt(b, binOfB(k))));
const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);

Deno.test("a product of spectra in any two layouts is that of a circular convolution", () => {
  for (const [Floats, eps] of [[Float64Array, 1e-14], [Float32Array, 1e-6]]) {
    for (const n of [1, 2, 3, 8, 9]) {
      const [x, h] = [1, 2].map((seed) => Floats.from(noise(n, seed)));
      const y = range(n).map((j) => h.reduce((sum, tap, i) => sum + tap * x[(j - i + n) % n], 0));
      for (const first of LAYOUTS) {
        for (const second of LAYOUTS) {
          const result = F.multiply(F.convert(F.rfft(x), first), F.convert(F.rfft(h), second));
          assert.deepEqual([result.layout, result.n, Object.isFrozen(result)], [first, n, true]);
          assert.ok((result.data ?? result.re) instanceof Floats);
          assertClose(numbersOf(result), numbersOf(F.convert(F.rfft(y), first)), eps);
        }
      }
    }
  }
});

Deno.test("gains scale the bins that magnitude counts, and conjugate reverses a real signal", () => {
  for (const n of [1, 2, 8, 9]) {
    const x = noise(n);
    for (const layout of LAYOUTS) {
      const a = F.convert(F.rfft(x), layout);
      const gains = Array.from(F.magnitude(a), (_, k) => k + 1);
      assertClose(F.magnitude(F.multiply(a, gains)), F.magnitude(a).map((m, k) => m * gains[k]));
      const reversed = F.convert(F.rfft(x.map((_, j) => x[(n - j) % n])), layout);
      assertClose(numbersOf(F.conjugate(a)), numbersOf(reversed));
      assert.equal(F.conjugate(a).layout, layout);
    }
  }
  const single = F.interleaved(Float32Array.of(1, 2));
  assert.deepEqual(F.multiply(single, [3]).data, Float32Array.of(3, 6));
  assert.deepEqual(F.multiply(F.split([1], [2]), F.interleaved([3, 4])), F.split([-5], [10]));
  assert.deepEqual(F.multiply(F.half([]), F.split([])), F.half([]));
});

Deno.test("the imaginary parts that a half spectrum ignores stay out of a product", () => {
  const [a, b] = [F.half([1, 7, 2, 3, 4, NaN]), F.half([2, 5, 0, 1, 3, 9])];
  assert.deepEqual([...F.multiply(a, b).data], [2, 0, -3, 2, 12, 0]);
  assert.deepEqual([a.data[1], b.data[1]], [7, 5]);
  const full = F.fft(F.interleaved(noise(8)));
  assert.deepEqual(F.multiply(full, b), F.multiply(full, F.convert(b, "interleaved")));
});

Deno.test("grids multiply whole or by one row, along any axes, half or full", () => {
  const shape = [3, 4, 5];
  const x = noise(sizeOf(shape));
  for (const axes of [[2], [0], [1], [1, 2], [2, 1], [0, 2], [2, 0], [0, 1, 2], [1, 2, 0]]) {
    const sorted = axes.toSorted();
    const row = {
      shape: sorted.map((at) => shape[at]),
      axes: axes.map((at) => sorted.indexOf(at)),
    };
    const kept = { shape: shape.map((size, at) => axes.includes(at) ? size : 1), axes };
    for (const transform of [F.rfftn, F.fftn]) {
      const a = transform(x, { shape, axes });
      const points = pointsOf(a.bins);
      const inRow = (k) => sorted.reduce((at, axis) => at * a.bins[axis] + points[k][axis], 0);
      for (const [extent, binOfB] of [[{ shape, axes }], [row, inRow], [kept, inRow]]) {
        const h = noise(sizeOf(extent.shape), 2);
        const like = transform(h, extent);
        const otherHalf = F.rfftn(h, { ...extent, axes: extent.axes.toReversed() });
        const flat = axes.length === 1 && binOfB ? [F.rfft(h, { layout: "radix2" }), F.fft(h)] : [];
        for (const b of [F.rfftn(h, extent), F.fftn(h, extent), otherHalf, ...flat]) {
          const result = F.multiply(a, b);
          assertClose(result.data, products(a, like, binOfB));
          assert.deepEqual({ ...result, data: a.data }, { ...a });
        }
        const gains = F.magnitude(like);
        const asPairs = { data: [...gains].flatMap((gain) => [gain, 0]) };
        assertClose(F.multiply(a, gains).data, products(a, asPairs, binOfB));
      }
    }
  }
});

Deno.test("frames stay frames, with any fields and leading axes", () => {
  const x = noise(100);
  const frames = F.stft(x, { size: 16 });
  assertClose(F.istft(F.multiply(frames, Array(9).fill(2))), x.map((v) => 2 * v));
  assertClose(F.istft(F.multiply(frames, F.rfft([3], { n: 16 }))), x.map((v) => 3 * v));
  assert.deepEqual(F.conjugate(F.conjugate(frames)).data, frames.data.map((v) => v + 0));
  const channels = {
    ...frames,
    shape: [2, ...frames.shape],
    bins: [2, ...frames.bins],
    axes: [2],
    data: Float64Array.of(...frames.data, ...frames.data),
    label: "stereo",
  };
  const h = F.rfft(noise(16, 2));
  const one = F.multiply(frames, h).data;
  assert.deepEqual(F.multiply(channels, h), { ...channels, data: Float64Array.of(...one, ...one) });
  assert.equal(F.conjugate(channels).label, "stereo");
});

Deno.test("shifted frames take gains, or frames that are shifted alike", () => {
  const frames = F.stft(noise(40), { size: 8 });
  const [shifted, late] = [F.fftshift(frames), F.fftshift(frames, { axes: [0] })];
  const row = F.rfft(noise(8));
  assertClose(F.multiply(shifted, shifted).data, F.fftshift(F.multiply(frames, frames)).data);
  assertClose(F.multiply(late, row).data, F.fftshift(F.multiply(frames, row), { axes: [0] }).data);
  assertClose(
    F.multiply(shifted, shifted.frequencies.map(Math.abs)).data,
    F.fftshift(F.multiply(frames, frames.frequencies)).data,
  );
  for (const [a, b] of [[shifted, row], [shifted, frames], [frames, shifted], [late, frames]]) {
    assertRefuses(() => F.multiply(a, b), "invalid-layout", /ifftshift/);
  }
});

Deno.test("out may overlap either input in any way", () => {
  for (const layout of LAYOUTS) {
    const [a, b] = [1, 2].map((seed) => F.convert(F.rfft(noise(8, seed)), layout));
    const { length } = numbersOf(a);
    const calls = [
      [b, (x, options) => F.multiply(a, x, options)],
      [a, (x, options) => F.multiply(x, b, options)],
      [a, (x, options) => F.multiply(x, x, options)],
      [a, F.conjugate],
    ];
    for (const [input, call] of calls) {
      for (const offset of [0, 1, 2, 3, 4]) {
        const memory = new Float64Array(length + 4);
        const [data, out] = [2, offset].map((at) => memory.subarray(at, at + length));
        data.set(numbersOf(input));
        const x = layout === "split"
          ? F.split(data.subarray(0, 8), data.subarray(8))
          : F[layout](data);
        const result = call(x, { out });
        assert.deepEqual([...out], numbersOf(call(input)));
        assert.equal((result.data ?? result.re).buffer, out.buffer);
      }
    }
  }
  const batch = F.rfftn(noise(24), { shape: [3, 8], axes: [1] });
  for (const b of [F.half(batch.data.subarray(0, 10)), batch.data.subarray(0, 15)]) {
    const expected = F.multiply(batch, b).data;
    assert.deepEqual(F.multiply(batch, b, { out: batch.data }).data, expected);
  }
});

Deno.test("what would give a wrong product is refused, and nothing is written", () => {
  const [a, out] = [F.rfft(noise(8)), new Float64Array(10)];
  const batch = (shape, axes) => F.rfftn(noise(sizeOf(shape)), { shape, axes });
  // A loud Hermitian row must not hide a quiet one that is not.
  const uneven = F.fftn(F.interleaved([1e20, 0, 0, 0, 0, 1, 0, 0]), { shape: [2, 2], axes: [1] });
  const refused = [
    [a, F.rfft(noise(9)), "size-mismatch", /n = 8 .* n = 9/],
    [a, F.fft(noise(5)), "size-mismatch", /n = 5/],
    [a, noise(8), "size-mismatch", /5 bins/],
    [a, a.data, "size-mismatch", /real gains/],
    [a, 2, "invalid-data", /^b must/],
    [a, F.interleaved(noise(16)), "not-hermitian", /^b must/],
    [a, F.rfft(Float32Array.from(noise(8))), "precision-mismatch", /^b must/],
    [a, batch([2, 8], [1]), "size-mismatch", /shape/],
    [noise(8), a, "invalid-layout", /^a must/],
    [batch([2, 8], [1]), F.rfft(noise(9)), "size-mismatch", /one of its rows/],
    [batch([4, 4], [1]), batch([4, 4], [0]), "size-mismatch", /axes/],
    [batch([8, 8]), a, "size-mismatch", /axes/],
    [batch([2, 2], [1]), uneven, "not-hermitian", /conjugate/],
    [F.rfft(noise(4)), [1, 1, 1], "size-mismatch", /^out/],
    [F.rfft(Float32Array.from(noise(8))), noise(5), "precision-mismatch", /^out/],
  ];
  for (const [first, second, code, message] of refused) {
    assertRefuses(() => F.multiply(first, second, { out }), code, message);
  }
  assertRefuses(() => F.conjugate(noise(10), { out }), "invalid-layout");
  assert.deepEqual(out, new Float64Array(10));
});
