import assert from "node:assert/strict";
/** A result that fits is right, however large or small the numbers on the way to it. */

import * as S from "@kron/fft/signal";
import { assertClose, ENGINES } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

/** Compares in multiples of a unit, so that the squares of the errors fit. */
function assertMultiples(actual, unit, expected, tolerance) {
  assertClose(Array.from(actual, (value) => value / unit), expected, tolerance);
}

Deno.test("czt is right where a power of a overflows or vanishes", () => {
  for (const { backend, Floats, precision } of ENGINES) {
    const [top, tolerance] = precision === "f32" ? [127, 1e-6] : [1023, 1e-12];
    for (const n of [top + 3, 5000]) {
      const x = new Floats(n).fill(1, 0, 3);
      assertClose(S.czt(x, { m: 2, a: 0.5, backend }).data, [7, 0, 3, 0], tolerance);
      assertClose(S.czt(x, { m: 2, a: [0, 0.5], backend }).data, [-3, -2, -3, 2], tolerance);
      assertClose(S.czt(x.fill(0), { m: 2, a: 0.5, backend }).data, [0, 0, 0, 0], 0);
    }
    const late = (value) => new Floats(top + 61).fill(value, -1);
    const small = S.czt(late(2 ** top), { m: 1, a: 2, backend });
    assertMultiples(small.data, 2 ** -60, [1, 0], tolerance);
    const large = S.czt(late(2 ** -100), { m: 1, a: 0.5, backend });
    assertMultiples(large.data, 2 ** (top - 40), [1, 0], tolerance);
    const loud = S.zoomFft(new Floats(64).fill(2 ** top, 0, 1), [0, 1], { m: 2, backend });
    assertMultiples(loud.data, 2 ** top, [1, 0, 1, 0], tolerance);
  }
});

Deno.test("czt is right where a point of its spiral overflows or vanishes", () => {
  for (const { backend, Floats } of ENGINES) {
    for (const w of [1e200, 1e-200, [1.7e308, 1.7e308]]) {
      for (const a of [1, 1e-320, 1e300]) {
        const { data } = S.czt(Floats.of(5, 0, 0), { w, a, backend });
        assertClose(data, [5, 0, 5, 0, 5, 0]);
      }
    }
  }
  const last = (x, options) => S.czt(x, { m: 3, ...options }).data.slice(-2);
  assertMultiples(last([0, 1], { w: 1e200, a: 1e300 }), 1e100, [1, 0], 1e-12);
  assertMultiples(last([0, 1e-300], { w: 1e200 }), 1e100, [1, 0], 1e-12);
  assertMultiples(last([0, 1e300], { w: 1e-200 }), 1e-100, [1, 0], 1e-12);
  assertMultiples(last([0, 1.6e308, 1.6e308], { w: 100, a: 2e4 }), 1.2e308, [1, 0], 1e-12);
});

Deno.test("zoomFft depends only on the band's share of the rate", () => {
  const x = noise(20);
  const expected = S.zoomFft(x, [-1, 1.5], { sampleRate: 1.75 }).data;
  for (const unit of [2 ** -1040, 2 ** -200, 2 ** 200, 2 ** 1023]) {
    assertClose(S.zoomFft(x, [-unit, 1.5 * unit], { sampleRate: 1.75 * unit }).data, expected);
  }
});

Deno.test("istft tells a small weight from none", () => {
  for (const { backend, Floats, precision, eps } of ENGINES) {
    const x = new Floats(64).fill(1);
    const back = (window) =>
      S.istft(S.stft(x, { size: 16, hop: 4, window, boundary: "none", backend }), { backend });
    for (
      const window of [["kaiser", 10], "blackmanharris", ["kaiser", precision === "f32" ? 12 : 25]]
    ) {
      assertClose(back(window), x, eps / S.getWindow(window, 16)[0]);
    }
    // Blackman's first weight is 0, but for rounding.
    for (const window of ["hann", "blackman", ["kaiser", 50]]) {
      const y = back(window);
      assert.equal(y[0], 0);
      assertClose(y.subarray(8, 56), x.subarray(8, 56), 16 * eps);
    }
  }
});

Deno.test("a window may have a scale that f32 cannot hold, if the spectra have not", () => {
  for (const { backend } of ENGINES) {
    for (const [unit, level] of [[1e50, 1e-25], [1e-50, 1e25]]) {
      const x = Float32Array.from(noise(64), (sample) => level * sample);
      const window = S.getWindow("hann", 16).map((weight) => weight * unit);
      const y = S.spectralProcessor({ window, hop: 4, backend }, () => {}).process(x);
      assertClose(y.subarray(16), x.subarray(0, 48), 1e-6);

      const options = { window, hop: 4, scaling: "none" };
      const spectra = Float32Array.from(S.stft([...x], options).data);
      assertClose(S.istft(S.asFrames(spectra, options), { backend }), x, 1e-6);
    }
  }
});

Deno.test("istft undoes a window of any scale", () => {
  for (const { backend, Floats, precision, eps } of ENGINES) {
    const x = Floats.from(noise(64));
    for (const unit of precision === "f32" ? [1e-30, 1e30] : [1e-200, 1e200]) {
      const window = S.getWindow("hann", 16).map((weight) => weight * unit);
      for (const scaling of ["spectrum", "psd", "none"]) {
        assertClose(S.istft(S.stft(x, { size: 16, window, scaling, backend })), x, 16 * eps);
      }
    }
  }
});
