import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import * as F from "@kron/fft";
import { assertClose, assertRefuses, ENGINES, fixture, runs } from "../support/helpers.ts";
import { asComplex, exactDft, noise } from "../support/oracle.ts";

const product = (sizes) => sizes.reduce((a, b) => a * b, 1);

/** The definition, line by line along each axis. */
function exactAlong(z, shape, axes) {
  const y = Float64Array.from(z);
  for (const axis of axes) {
    const [n, inner] = [shape[axis], product(shape.slice(axis + 1))];
    for (let line = 0; line < product(shape) / n; line++) {
      const at = (j) =>
        2 * ((Math.floor(line / inner) * n + (j >> 1)) * inner + line % inner) + j % 2;
      exactDft(Float64Array.from({ length: 2 * n }, (_, j) => y[at(j)])).high.forEach((value, j) =>
        y[at(j)] = value
      );
    }
  }
  return y;
}

Deno.test("fftn and rfftn match SciPy, and so does irfftn of a spectrum that is not Hermitian", () => {
  for (const { shape, axes, norm, x, full, half, bins, junk, back } of fixture("scipy").grids) {
    for (const { backend, Floats, eps } of ENGINES) {
      const options = { shape, axes, norm, backend };
      assertClose(F.fftn(Floats.from(x), options).data, full, 8 * eps);
      const halved = F.rfftn(Floats.from(x), options);
      assertClose(halved.data, half, 8 * eps);
      assert.deepEqual([halved.shape, halved.bins], [shape, bins]);
      halved.data.set(junk);
      assertClose(F.irfftn(halved, { norm, backend }), back, 8 * eps);
    }
  }
});

Deno.test("any shape and axes match the definition, and come back", async () => {
  const extents = fc.array(fc.constantFrom(1, 2, 3, 4, 5, 6, 8, 9, 16, 47), {
    minLength: 1,
    maxLength: 4,
  })
    .filter((shape) => product(shape) <= 3000)
    .chain((shape) =>
      fc.tuple(fc.constant(shape), fc.shuffledSubarray([...shape.keys()], { minLength: 1 }))
    );
  const matches = ([shape, axes], { backend, Floats, eps }) => {
    const [z, x] = [2, 1].map((width) => Floats.from(noise(width * product(shape))));
    const spectrum = F.fftn(F.interleaved(z), { shape, axes, backend });
    assertClose(spectrum.data, exactAlong(z, shape, axes), 12 * eps);
    assertClose(F.ifftn(spectrum, { backend }).data, z, 16 * eps);
    const halved = F.rfftn(x, { shape, axes, backend });
    assertClose(
      F.ifftshift(F.fftshift(halved)).data,
      exactAlong(asComplex(x), shape, axes),
      12 * eps,
    );
    assertClose(F.irfftn(halved, { backend }), x, 16 * eps);
    assertClose(F.ifftn(halved, { backend }).data, asComplex(x), 16 * eps);
  };
  await fc.assert(fc.property(extents, fc.constantFrom(...ENGINES), matches), runs(300));
});

Deno.test("a large image is the transform of its rows and then its columns", () => {
  const [shape, x] = [[300, 256], noise(300 * 256)];
  const expected = exactAlong(asComplex(x), shape, [0, 1]);
  for (const { backend, Floats, eps } of ENGINES) {
    assertClose(F.fft2(Floats.from(x), { shape, backend }).data, expected, 12 * eps);
    assertClose(F.irfft2(F.rfft2(Floats.from(x), { shape, backend }), { backend }), x, 16 * eps);
  }
});

Deno.test("a NaN in one row of a batch never reaches another", () => {
  for (const n of [2, 15, 16, 47, 60, 107]) {
    for (const { backend, Floats } of ENGINES) {
      for (const transform of [F.fftn, F.rfftn]) {
        const x = Floats.from(noise(7 * n)).fill(NaN, 3 * n, 3 * n + 1);
        const sizes = F.magnitude(transform(x, { shape: [7, n], axes: [-1], backend }));
        const rows = new Set(
          [...sizes.keys()].filter((at) => Number.isNaN(sizes[at])).map((at) =>
            Math.floor(7 * at / sizes.length)
          ),
        );
        assert.deepEqual([...rows], [3]);
      }
    }
  }
});

Deno.test("the two-dimensional transforms take rows, and refuse ragged ones", () => {
  const rows = [[1, 2, 3], [4, 5, 7]], shape = [2, 3];
  assert.deepEqual(F.fft2(rows), F.fftn(rows.flat(), { shape }));
  assert.deepEqual(F.rfft2(rows), F.rfftn(rows.flat(), { shape }));
  assert.ok(F.fft2(rows.map((row) => Float32Array.from(row))).data instanceof Float32Array);
  const [full, halved] = [F.fft2(rows).data, F.rfft2(rows).data];
  assertClose(
    F.ifft2([F.interleaved(full.slice(0, 6)), F.interleaved(full.slice(6))]).data,
    asComplex(rows.flat()),
  );
  assertClose(F.irfft2([F.half(halved.slice(0, 4), 3), F.half(halved.slice(4), 3)]), rows.flat());
  assert.deepEqual(F.fft2(noise(12), { shape: [2, 2, 3] }).axes, [1, 2]);
  assertRefuses(() => F.fft2([[1, 2], [3]]), "size-mismatch", /x\[1\] has 1/);
  assertRefuses(() => F.fft2([[1, 2], [3, "4"]]), "invalid-data", /x\[1\]\[1\]/);
  assertRefuses(() => F.fft2(rows, { shape: [3, 2] }), "size-mismatch");
  assertRefuses(() => F.ifft2(rows), "invalid-layout");
  for (const inverse of [F.irfftn, F.irfft2, F.hfftn, F.hfft2]) {
    assertRefuses(() => inverse(F.half([]), { shape: [2, 4] }), "invalid-length");
  }
  assertRefuses(() => F.irfft2([F.fft([1, 2]), F.fft([3, 4])]), "invalid-layout");
});

Deno.test("the helpers take grids", () => {
  const spectrum = F.fft2([[1, 2, 3], [4, 5, 7]]);
  assert.deepEqual([...F.fftshift([0, 1, 2, 3, 4, 5], { shape: [2, 3] })], [5, 3, 4, 2, 0, 1]);
  assert.deepEqual([...F.fftshift([0, 1, 2, 3, 4, 5], { shape: [2, 3], axes: [1] })], [
    2,
    0,
    1,
    5,
    3,
    4,
  ]);
  assert.deepEqual(
    F.magnitude(F.fftshift(spectrum)),
    F.fftshift(F.magnitude(spectrum), { shape: [2, 3] }),
  );
  for (const transform of [F.fftn, F.rfftn]) {
    assertClose(F.amplitude(transform([8, 1, 5, 1, 2, 1, 5, 1], { shape: [4, 2], axes: [0] })), [
      5,
      1,
      3,
      0,
      0,
      0,
    ]);
  }
});

Deno.test("a shape, axes or layout that does not fit is refused", () => {
  const [x, shape] = [noise(6), [2, 3]];
  assertRefuses(() => F.fftn(x), "invalid-option", /shape/);
  assertRefuses(() => F.fftn(x, { shape: [2, 2] }), "size-mismatch");
  for (const axes of [[2], [-3], [0, -2], [0.5]]) {
    assertRefuses(() => F.fftn(x, { shape, axes }), "invalid-option", /axes/);
  }
  assertRefuses(() => F.ifftn(F.fftn(x, { shape }), { shape: [3, 2] }), "size-mismatch");
  assertRefuses(() => F.irfftn(F.fftn(x, { shape })), "invalid-layout");
  assertRefuses(() => F.irfftn(F.rfftn(x, { shape }), { axes: [1, 0] }), "invalid-option");
  assertRefuses(() => F.fftn(F.rfft(x), { shape }), "invalid-layout");
  for (const oneDimensional of [F.ifft, F.irfft, F.fft]) {
    assertRefuses(() => oneDimensional(F.rfftn(x, { shape })), "invalid-layout", /shape/);
  }
});

Deno.test("only a two-dimensional inverse follows a grid's axes, and only one or two", () => {
  const [x, shape] = [noise(24), [2, 3, 4]];
  assertClose(F.irfft2(F.rfft2([[1, 2], [3, 4]], { axes: [1] })), [1, 2, 3, 4]);
  for (const axes of [[1], [2], [0, 1], [2, 0]]) {
    assertClose(F.irfft2(F.rfftn(x, { shape, axes })), x);
    assertClose(F.ifft2(F.fftn(x, { shape, axes })).data, asComplex(x));
    assert.deepEqual(F.fft2(F.fftn(x, { shape, axes })).axes, [1, 2]);
  }
  const cube = [[1, 2, 3, 4, 5, 6, 7, 8], { shape: [2, 2, 2] }];
  assertClose(F.ifft2(F.fftn(...cube)).data, asComplex([6, 8, 10, 12, -4, -4, -4, -4]));
  assertClose(F.irfft2(F.rfftn(...cube)), [6, 8, 10, 12, -4, -4, -4, -4]);
  const rows = F.fftn([1, 2, 3, 4], { shape: [2, 2], axes: [1] });
  assertClose(F.fft2(rows).data, asComplex([8, 12, -4, -4]));
  assertClose(F.fft2(F.fftn(x, { shape, axes: [0] })).data, F.fftn(x, { shape }).data);
});
