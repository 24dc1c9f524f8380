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

Deno.test("direct sums, one transform and overlap-add all match the definition", () => {
  const lengths = fc.oneof(...[10, 300, 5000].map((max) => fc.integer({ min: 1, max })));
  const matches = (m, n, mode, { backend, Floats, eps }) => {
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
        F.convolve(a, b, { mode, backend }),
        F.correlate(a, b.toReversed(), { mode, backend }),
      ]
    ) {
      assert.ok(y instanceof Floats);
      assertClose([expected[0], ...y], expected, 40 * eps);
    }
  };
  fc.assert(
    fc.property(
      lengths,
      lengths,
      fc.constantFrom("full", "same", "valid"),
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

Deno.test("a NaN in a long signal spoils only its own block", () => {
  const y = F.convolve(noise(50_000).fill(NaN, 20_000, 20_001), noise(20));
  assert.ok(Number.isNaN(y[20_000]) && y.filter(Number.isNaN).length <= 1024);
});
