// Filter design and detrending, beside SciPy's values and by what each is meant to do.
// signal_jobs_test.ts runs the fixture's cases of freqz and detrend.

import assert from "node:assert/strict";
import { interleaved, magnitude } from "@kron/fft";
import { detrend, firwin, freqz, getWindow, minimumPhase } from "@kron/fft/signal";
import { assertClose, assertRefuses, ENGINES, fixture, nameOf } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const { designs, phases } = fixture("filters");

Deno.test("firwin gives SciPy's taps, in out too", () => {
  for (const { arguments: [taps, cutoff, options], data } of designs) {
    const result = firwin(taps, cutoff, options);
    assertClose(result, data, 1e-14, JSON.stringify([taps, cutoff, options]));
    const out = new Float64Array(taps).fill(NaN);
    assert.ok(firwin(taps, cutoff, { ...options, out }) === out);
    assert.deepEqual(out, result);
  }
});

Deno.test("firwin takes weights for a window and leaves them, and a typed array of cutoffs", () => {
  const window = getWindow("blackman", 21, { symmetric: true }), before = window.slice();
  const expected = firwin(21, [0.25, 0.5], { window: "blackman" });
  assert.deepEqual(firwin(21, Float32Array.of(0.25, 0.5), { window }), expected);
  assert.deepEqual(window, before);
  assertClose(firwin(21, [0.25, 0.5], { window: window.map((w) => 1.7e308 * w) }), expected);
});

Deno.test("firwin's taps are exactly symmetric, and reach Kaiser's rejection past the slope", () => {
  const taps = firwin(201, 1000, { sampleRate: 8000, width: 200 }); // 79.7 dB by his formula
  assert.deepEqual(taps.toReversed(), taps);
  const response = freqz(taps, { sampleRate: 8000 });
  magnitude(response).forEach((gain, k) => {
    const hertz = response.frequencies[k];
    if (Math.abs(hertz - 1000) > 100) {
      assert.ok(Math.abs(gain - +(hertz < 1000)) < 10 ** (-78 / 20));
    }
  });
});

Deno.test("firwin depends only on the shares of the rate", () => {
  const design = (unit) => firwin(21, unit / 4, { sampleRate: 1.5 * unit, width: unit / 8 });
  for (const unit of [2 ** -1040, 2 ** 1023]) assert.deepEqual(design(unit), design(1));
});

Deno.test("minimumPhase gives SciPy's taps, in place too", () => {
  for (const { backend, Floats, eps } of ENGINES) {
    for (const [at, { taps, data }] of phases.entries()) {
      const x = Floats.from(taps), result = minimumPhase(x, { backend });
      assert.ok(result instanceof Floats);
      assert.deepEqual([...x], taps);
      // The logarithm of a gain of 1e-8 has lost half its digits, in SciPy too.
      assertClose(result, data, 1e-10 + eps, `${nameOf(backend)} ${Floats.name} filter ${at}`);
      assert.ok(minimumPhase(x, { backend, out: x }) === x);
      assert.deepEqual(x, result);
    }
  }
});

Deno.test("minimumPhase moves each zero inside the unit circle, at any scale", () => {
  // (1 + 2z)(3 + z) becomes (2 + z)(3 + z), where z is a delay of one sample.
  for (const unit of [1, -1, 2 ** -1060, 2 ** 1021]) {
    const result = minimumPhase([3 * unit, 7 * unit, 2 * unit]);
    assertClose(result.map((tap) => tap / Math.abs(unit)), [6, 5, 1], 1e-7);
  }
});

Deno.test("freqz is the sum of its definition, for taps that are far more than its frequencies", () => {
  const [taps, n] = [noise(1009), 5];
  const expected = Array.from({ length: 2 * n }, (_, at) => {
    const [k, part] = [at >> 1, at % 2 ? Math.sin : Math.cos];
    return taps.reduce((sum, tap, j) => sum + tap * part(-Math.PI * (j * k % (2 * n)) / n), 0);
  });
  for (const { backend, Floats, eps } of ENGINES) {
    assertClose(freqz(Floats.from(taps), { n, backend }).data, expected, 50 * eps);
  }
});

Deno.test("detrend loses no digits to an offset, and overflows at no scale", () => {
  const x = noise(10_001).map((sample) => Math.round(64 * sample));
  for (const type of ["linear", "constant"]) {
    const expected = detrend(x, { type });
    assertClose(detrend(x.map((sample) => sample + 2 ** 50), { type }), expected);
    assertClose(
      detrend(Float32Array.from(x, (sample) => sample + 2 ** 23), { type }),
      expected,
      1e-7,
    );
    for (const unit of [2 ** 1015, 2 ** -1000]) {
      const scaled = detrend(x.map((sample) => sample * unit), { type });
      assertClose(scaled.map((sample) => sample / unit), expected);
    }
  }
  for (const line of [[7], [3, -5], [0, 0, 0]]) {
    assert.deepEqual(
      [...detrend(line)],
      line.map(() => 0),
    );
  }
});

Deno.test("detrend and freqz may write over their input, or over a part of it", () => {
  for (const options of [{}, { shape: [3, 40] }, { shape: [6, 20], axis: 0 }]) {
    for (const start of [0, 1, 2]) {
      const n = (options.shape?.at(options.axis ?? -1) ?? 120) / 2;
      for (const call of [detrend, (x, more) => freqz(x, { n, ...more })]) {
        const memory = noise(122), x = memory.subarray(1, 121);
        const [expected, out] = [call(x, options), memory.subarray(start, start + 120)];
        call(x, { ...options, out });
        assertClose(out, expected.data ?? expected);
      }
    }
  }
});

Deno.test("a filter that cannot be had is refused, and out is left as it was", () => {
  const out = new Float64Array(4);
  for (
    const [call, code, message] of [
      [() => firwin(0, 0.5), "invalid-length", /taps must be a positive integer/],
      [() => firwin(4, 1000, { out }), "invalid-argument", /below 1, which is half of sampleRate/],
      [() => firwin(4, 1, { out }), "invalid-argument", /below 1/],
      [() => firwin(4, 0, { out }), "invalid-argument", /above 0/],
      [() => firwin(4, NaN, { out }), "invalid-argument", /cutoff/],
      [() => firwin(4, [], { out }), "invalid-length", /cutoff/],
      [() => firwin(4, [0.5, 0.5], { out }), "invalid-argument", /cutoff\[1\] .* above 0.5/],
      [() => firwin(4, 0.5, { passZero: false, out }), "invalid-length", /odd/],
      [() => firwin(4, [0.2, 0.5], { out }), "invalid-length", /odd/],
      [() => firwin(4, 0.5, { passZero: "bandpass", out }), "invalid-option", /one cutoff/],
      [() => firwin(4, [0.2, 0.5], { passZero: "lowpass", out }), "invalid-option", /several/],
      [() => firwin(4, 0.5, { sampleRate: 0, out }), "invalid-option", /sampleRate/],
      [() => firwin(4, 0.5, { width: 0, out }), "invalid-option", /width/],
      [() => firwin(4, 0.5, { width: 100, out }), "invalid-option", /width .* sampleRate/],
      [() => firwin(4, 0.5, { width: 0.1, window: "none", out }), "invalid-option", /window/],
      [() => firwin(4, 0.5, { window: [1, 1], out }), "size-mismatch", /4 weights/],
      [() => firwin(4, 0.5, { window: [1, 1, -1, -1], out }), "invalid-option", /gain/],
      [() => firwin(2, 0.5, { window: "bartlett" }), "invalid-option", /more taps/],
      [() => firwin(5, 0.5, { out }), "size-mismatch", /out/],
      [() => minimumPhase([1, 2]), "invalid-length", /at least 3/],
      [() => minimumPhase([0, 0, 0, 0], { out }), "invalid-data", /not all of them 0/],
      [() => minimumPhase([1, 2, NaN, 1], { out }), "invalid-data", /finite/],
      [() => minimumPhase(interleaved(noise(8)), { out }), "invalid-data", /complex/],
      [() => minimumPhase(new Float32Array(4).fill(1), { out }), "precision-mismatch", /out/],
      [() => freqz([], { n: 2, out }), "invalid-length", /taps/],
      [() => freqz([1], { n: 0, out }), "invalid-length", /n must/],
      [() => freqz([1], { n: 2, sampleRate: -1, out }), "invalid-option", /sampleRate/],
      [() => freqz([1], [1, 0.5]), "invalid-option", /options/],
      [() => detrend([]), "invalid-length", /empty/],
      [
        () => detrend([1, 2, 3, 4], { type: "none", out }),
        "invalid-option",
        /"linear", "constant"/,
      ],
    ]
  ) assertRefuses(call, code, message);
  assert.deepEqual([...out], [0, 0, 0, 0]);
});
