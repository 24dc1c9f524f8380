// The option `s`, the Hermitian transforms, and cosine and sine transforms over axes.

import assert from "node:assert/strict";
import * as F from "@kron/fft";
import {
  along,
  conjugate,
  dft,
  flat,
  range,
  sample,
  times,
  total,
} from "../support/definitions.ts";
import { assertClose, assertRefuses, ENGINES } from "../support/helpers.ts";

const [shape, axes] = [[4, 3, 5], [2, 0]];
const SIZES = [[5, 4], [7, 2], [3, 6]];

/** A transform of lists to some length, along each of the axes. */
function over(list, s, transform) {
  return axes.reduce(
    (state, axis, at) => along(state, axis, (line) => transform(line, s[at], axis)),
    [list, shape],
  )[0];
}

Deno.test("s crops or pads each axis first", () => {
  for (const { backend, Floats, eps } of ENGINES) {
    for (const s of SIZES) {
      const [[a, z], [b, x]] = ["complex", "real"].map((field) => sample(60, field, Floats));
      const options = { shape, axes, s, backend };
      assertClose(F.fftn(z, options).data, flat(over(a, s, (line, n) => dft(line, n))), 20 * eps);
      const half = over(
        b,
        s,
        (line, n, axis) => dft(line, n).slice(0, axis === 0 ? (n >> 1) + 1 : n),
      );
      assertClose(F.rfftn(x, options).data, flat(half), 20 * eps);
      const hermitian = F.ihfftn(x, { ...options, norm: "forward" });
      assertClose(hermitian.data, flat(half.map(conjugate)), 20 * eps);
      const fitted = over(b, s, (line, n) => range(n).map((j) => line[j] ?? [0, 0]));
      assertClose(F.hfftn(hermitian, { norm: "forward", backend }), flat(fitted, "real"), 20 * eps);
    }
  }
});

Deno.test("for an inverse real transform, s is the size of the result", () => {
  const { data } = F.rfft([1, 2, 3, 4]);
  assertClose(
    F.irfftn(F.rfftn([1, 2, 3, 4], { shape: [4] }), { s: [7] }),
    F.irfft(F.half(data), { n: 7 }),
  );
  assertClose(F.hfft2(F.ihfft2([[1, 2], [3, 4]]), { s: [2, 2] }), [1, 2, 3, 4]);
});

Deno.test("hfft is the DFT of a Hermitian signal", () => {
  for (const { backend, Floats, eps } of ENGINES) {
    for (const n of [1, 8, 9]) {
      const [list, x] = sample(n, "real", Floats);
      const signal = dft(list, n, 1).slice(0, (n >> 1) + 1).map((value) =>
        times(value, [1 / n, 0])
      );
      assertClose(F.ihfft(x, { backend }).data, flat(signal), 20 * eps);
      assertClose(F.hfft(F.half(Floats.from(flat(signal)), n), { backend }), x, 20 * eps);
    }
  }
});

/** The entry in row k and column j of each type, as SciPy defines it. */
const { cos, sin, PI } = Math;
const ENTRIES = {
  dct: [
    (k, j, n) => (j % (n - 1) ? 2 : 1) * cos(PI * k * j / (n - 1)),
    (k, j, n) => 2 * cos(PI * k * (j + 0.5) / n),
    (k, j, n) => (j ? 2 : 1) * cos(PI * (k + 0.5) * j / n),
    (k, j, n) => 2 * cos(PI * (k + 0.5) * (j + 0.5) / n),
  ],
  dst: [
    (k, j, n) => 2 * sin(PI * (k + 1) * (j + 1) / (n + 1)),
    (k, j, n) => 2 * sin(PI * (k + 1) * (j + 0.5) / n),
    (k, j, n) => (j < n - 1 ? 2 : 1) * sin(PI * (k + 0.5) * (j + 1) / n),
    (k, j, n) => 2 * sin(PI * (k + 0.5) * (j + 0.5) / n),
  ],
};

for (const [name, entries] of Object.entries(ENTRIES)) {
  Deno.test(`${name}n is ${name} along each axis, of real or complex data`, () => {
    for (const { backend, Floats, eps } of ENGINES) {
      entries.forEach((entry, at) => {
        for (const field of ["real", "complex"]) {
          const [[list, x], options] = [sample(60, field, Floats), {
            shape,
            axes,
            type: at + 1,
            backend,
          }];
          const sums = (line, n) =>
            range(n).map((k) =>
              total(line.slice(0, n).map((value, j) => times(value, [entry(k, j, n), 0])))
            );
          for (const s of SIZES) {
            const y = F[`${name}n`](x, { ...options, s });
            assertClose(y.data ?? y, flat(over(list, s, sums), field), 40 * eps);
          }
          const back = F[`i${name}n`](F[`${name}n`](x, options), options);
          assertClose(back.data ?? back, flat(list, field), 20 * eps);
        }
      });
    }
  });

  Deno.test(`orthogonalize makes ${name} orthogonal up to the scale of its norm`, () => {
    const [, x] = sample(9, "real", Float64Array);
    for (const type of [1, 2, 3, 4]) {
      const period = 2 * (type > 1 ? 9 : name === "dct" ? 8 : 10);
      const y = F[name](x, { type, orthogonalize: true });
      assertClose([Math.hypot(...y)], [Math.hypot(...x) * Math.sqrt(period)]);
      assertClose(F[`i${name}`](y, { type, orthogonalize: true }), x);
      const plain = F[name](x, { type, norm: "ortho", orthogonalize: false });
      assertClose(plain.map((value) => value * Math.sqrt(period)), F[name](x, { type }));
    }
  });
}

Deno.test("a NaN stays in its row of a batch", () => {
  const y = F.dctn([1, 1, NaN, 1, 2, 2], { shape: [3, 2], axes: [-1] });
  assert.deepEqual([...y].map(Number.isNaN), [false, false, true, true, false, false]);
});

Deno.test("a bad s is refused", () => {
  const [, x] = sample(60, "real", Float64Array);
  assertRefuses(() => F.fftn(x, { shape, axes, s: [4] }), "size-mismatch", /^s /);
  assert.throws(() => F.dctn(x, { shape, axes, s: [4, 0] }), F.FftError);
  assert.throws(() => F.dctn(x, { shape, axes, s: [4, 1], type: 1 }), F.FftError);
});
