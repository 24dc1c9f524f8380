import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import * as F from "@kron/fft";
import { assertClose, ENGINES, fixture, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

Deno.test("each mode matches SciPy, whichever input is longer", () => {
  for (const { name, mode, a, b, y } of fixture("scipy").convolutions) {
    for (const { backend, Floats, eps } of ENGINES) {
      assertClose(
        F[name](Floats.from(a), Floats.from(b), { mode, backend }),
        y,
        12 * eps,
        `${name} ${mode}`,
      );
    }
  }
});

Deno.test("direct sums, one transform and blocks all match the definition", async () => {
  const lengths = fc.oneof(...[10, 300, 5000].map((max) => fc.integer({ min: 1, max })));
  const matches = (m, n, mode, method, { backend, Floats, eps }) => {
    fc.pre(m * n < 3e6);
    const [a, b] = [Floats.from(noise(m, 1)), Floats.from(noise(n, 2))];
    const full = new Float64Array(m + n - 1);
    a.forEach((u, i) => b.forEach((v, j) => full[i + j] += u * v));
    const shorter = Math.min(m, n);
    const [start, length] = {
      full: [0, m + n - 1],
      same: [(n - 1) >> 1, m],
      valid: [shorter - 1, m + n - 2 * shorter + 1],
    }[mode];
    const expected = [Math.sqrt(shorter) / 12, ...full.subarray(start, start + length)];
    for (
      const y of [
        F.convolve(a, b, { mode, method, backend }),
        F.correlate(a, b.toReversed(), { mode, method, backend }),
      ]
    ) {
      assert.ok(y instanceof Floats);
      assertClose([expected[0], ...y], expected, 40 * eps);
    }
  };
  await fc.assert(
    fc.property(
      lengths,
      lengths,
      fc.constantFrom("full", "same", "valid"),
      fc.constantFrom("auto", "direct", "fft", "fft"),
      fc.constantFrom(...ENGINES),
      matches,
    ),
    runs(300),
  );
});

Deno.test("mixed precisions give double, and the inputs are left alone", () => {
  const [a, b] = [Float32Array.from(noise(40)), noise(30)];
  assertClose(F.correlate(a, b), F.correlate(Float64Array.from(a), b), 0);
  assert.deepEqual(b, noise(30));
});

Deno.test("small jobs are exact on integers, and keep a NaN to its own sums", () => {
  const ones = (n) => Array(n).fill(1);
  assert.equal(F.convolve([1, 2, 3, 4, 5, 6, 7, 8, 9], ones(9))[2], 6);
  assert.ok(F.correlate(ones(2000), ones(2000)).every(Number.isInteger));
  assert.equal(F.convolve(ones(1000).with(100, NaN), ones(9)).filter(Number.isNaN).length, 9);
});

Deno.test("through a transform, a result is NaN or infinite just where the sums are", async () => {
  const wild = fc.array(
    fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(NaN, Infinity, -Infinity, 0)),
    { maxLength: 4 },
  );
  const alike = (inA, inB, sizes, mode, { backend, Floats, eps }) => {
    const [a, b] = [[30_000, inA], [300, inB.slice(3)]].map(([n, changes], at) => {
      const largest = Floats === Float32Array ? 1e38 : 1e308;
      const x = Floats.from(noise(n), (value) => value * largest ** sizes[at]);
      for (const [place, value] of changes) x[place % 3 ? place % 400 % n : place % n] = value;
      return x;
    });
    const [y, sums] = ["auto", "direct"].map((method) =>
      F.convolve(a, b, { mode, method, backend })
    );
    const kinds = (values) =>
      Array.from(values, (value) => Number.isFinite(value) ? 0 : value).join();
    assert.ok(kinds(y) === kinds(sums));
    const peak = sums.reduce(
      (most, value) => Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most,
      0,
    );
    assert.ok(
      sums.every((value, at) =>
        !Number.isFinite(value) || Math.abs(value - y[at]) <= 100 * eps * peak
      ),
    );
  };
  const sizes = fc.constantFrom([0, 0], [0, 0], [1, -0.9], [-0.99, 1], [0.5, 0.5], [0.6, 0.6], [
    -0.45,
    -0.45,
  ]);
  await fc.assert(
    fc.property(
      wild,
      wild,
      sizes,
      fc.constantFrom("full", "same", "valid"),
      fc.constantFrom(...ENGINES),
      alike,
    ),
    runs(60),
  );
});

Deno.test("by the method fft, a NaN in a long signal spoils only the blocks that hold it", () => {
  const y = F.convolve(noise(50_000).fill(NaN, 20_000, 20_001), noise(20), { method: "fft" });
  assert.ok(Number.isNaN(y[20_000]) && y.filter(Number.isNaN).length <= 1024);
});
