// resamplePoly and its stream, by the definition and beside each other, on both of their routes.

import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import { resamplePoly, resampler } from "@kron/fft/signal";
import { extendedAt } from "../../core/boundaries.ts";
import { assertClose, BACKENDS, ENGINES, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const ratios = fc.constantFrom(
  [1, 2],
  [3, 1],
  [2, 3],
  [160, 441],
  [147, 160],
  [1, 100],
  [1, 1000],
  [1001, 2000],
  [5, 5],
);
const engines = fc.constantFrom(...ENGINES);

/** Σ up · taps[j] · x[(m·down + middle - j) / up], over the j that make that place whole. */
function byDefinition(x, up, down, taps, boundary) {
  return Array.from(
    { length: Math.ceil(x.length * up / down) },
    (_, m) =>
      taps.reduce((total, tap, j) => {
        const place = (m * down + (taps.length - 1 >> 1) - j) / up;
        return place % 1
          ? total
          : total + up * tap * extendedAt(boundary, place, x.length, (at) => x[at]);
      }, 0),
  );
}

Deno.test("resamplePoly follows its definition, with any taps, boundary and channels", async () => {
  const follows = ([up, down], count, n, channels, boundary, { backend, Floats, eps }) => {
    fc.pre(up !== down);
    const window = noise(count, 7);
    const rows = Array.from({ length: channels }, (_, at) => Floats.from(noise(n, at + 1)));
    const expected = rows.flatMap((x) => byDefinition(x, up, down, window, boundary));
    const { data } = resamplePoly(rows, up, down, { window, boundary, backend });
    assertClose([up, ...data], [up, ...expected], 50 * eps);
  };
  await fc.assert(
    fc.property(
      ratios,
      fc.constantFrom(1, 2, 3, 8, 31, 200),
      fc.constantFrom(1, 2, 32, 700, 1500),
      fc.constantFrom(1, 2, 17),
      fc.constantFrom("zeros", "edge", "reflect", "symmetric", "wrap", "odd"),
      engines,
      follows,
    ),
    runs(150),
  );
});

Deno.test("a resampler gives each result at once, with the bits of resamplePoly, on every back end", async () => {
  const windows = fc.oneof(
    fc.constantFrom(undefined, "hann"),
    fc.integer({ min: 1, max: 70 }).map((count) => noise(count, 3)),
  );
  const sizes = fc.array(fc.oneof(fc.nat(9), fc.nat(300), fc.nat(20_000)), { maxLength: 6 });
  const matches = ([to, from], window, sizes, { backend, Floats }) => {
    const x = Floats.from(noise(sizes.reduce((a, b) => a + b, 1)));
    const { process, flush } = resampler({ from, to, window, backend });
    const middle = to === from ? 0 : window?.map ? window.length - 1 >> 1 : 10 * Math.max(to, from);
    let [at, results] = [0, []];
    for (const size of [...sizes, 1]) {
      results = results.concat([...process(x.subarray(at, at += size))]);
      const whole = Math.ceil(at * to / from);
      assert.equal(
        results.length,
        Math.max(0, Math.min(whole, Math.ceil((at * to - middle) / from))),
      );
    }
    assert.deepEqual(
      Floats.from([...results, ...flush()]),
      resamplePoly(x, to, from, { window, backend }),
    );
  };
  await fc.assert(fc.property(ratios, windows, sizes, engines, matches), runs(150));
});

Deno.test("taps that single precision cannot hold still filter its signals", () => {
  for (const backend of BACKENDS) {
    for (const [tap, sample] of [[1e-50, 1e30], [1e50, 1e-30]]) {
      const y = resamplePoly(new Float32Array(9).fill(sample), 1, 3, { window: [tap], backend });
      assertClose(y.map((result) => result / (tap * sample)), [1, 1, 1], 1e-6);
    }
  }
});

Deno.test("a NaN reaches only the results whose taps lie on it", () => {
  for (const { backend, Floats } of ENGINES) {
    const y = resamplePoly(new Floats(9000).fill(NaN, 4000, 4001), 1, 2, { backend });
    assert.deepEqual([y.findIndex(Number.isNaN), y.findLastIndex(Number.isNaN)], [1990, 2010]);
  }
});

Deno.test("taps that are changed between calls count at once, but not in a stream that has them", () => {
  const [x, window] = [[1, 2, 3, 4], Float64Array.of(0, 1, 0)];
  const { process } = resampler({ from: 2, to: 1, window });
  assert.deepEqual([...resamplePoly(x, 1, 2, { window })], [1, 3]);
  window[2] = 10;
  assert.deepEqual([...resamplePoly(x, 1, 2, { window })], [1, 23]);
  assert.deepEqual([...process(x)], [1, 3]);
});
