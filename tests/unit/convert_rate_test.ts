// The quality of convertRate, by its definition: the result of a tone is known at every time.

import assert from "node:assert/strict";
import { convertRate } from "@kron/fft/signal";
import { ENGINES, nameOf } from "../support/helpers.ts";

const QUALITIES = {
  high: { flat: 0.02, upTo: 0.91, down: 125, from: 1 },
  quick: { flat: 0.1, upTo: 0.8, down: 80, from: 1.1 },
};

const RATES = [
  [44_100, 16_000],
  [48_000, 16_000],
  [44_100, 48_000],
  [48_000, 44_100],
  [8000, 48_000],
  [11_025, 32_000],
  [2, 1],
  [13, 11],
  [1.5, 0.25],
  [48_000, 44_101],
  [44_100, 16_001],
  [8000, 44_101],
  [Math.PI, 1],
  [1, Math.SQRT2],
  [1, 1 + 1e-7],
  [101, 100],
  [97, 1],
  [0.3, 0.1],
  [1, 300],
  [1000, 3],
];

const decibels = (ratio) => 20 * Math.log10(ratio);

/** Some samples of sin(2π · phase(t)), with t in samples of the lower rate. */
function sampled(Floats, n, step, phase) {
  const x = new Floats(n);
  for (let j = 0; j < n; j++) x[j] = Math.sin(2 * Math.PI * phase(j * step));
  return x;
}

/** Converts such a signal, and gives the result and the ideal one, both away from the ends. */
function converted([from, to], options, Floats, phase, span) {
  const low = Math.min(from, to), n = Math.ceil(span * from / low);
  const y = convertRate(sampled(Floats, n, low / from, phase), { from, to, ...options });
  assert.equal(y.length, Math.ceil(n * to / from));
  const edge = Math.ceil(100 * to / low), ideal = sampled(Float64Array, y.length, low / to, phase);
  return [y, ideal].map((each) => each.subarray(edge, -edge));
}

/** The largest |y - gain · ideal|. */
const worst = (y, ideal, gain) =>
  y.reduce((most, value, at) => Math.max(most, Math.abs(value - gain * ideal[at])), 0);

const dot = (a, b) => a.reduce((total, value, at) => total + value * b[at], 0);

/** Tones come through flat, with no delay and no images, or they are gone. */
function checkTones(rates, quality, backend, Floats) {
  const { flat, upTo, down, from } = QUALITIES[quality], ratio = rates[0] / rates[1];
  const span = Math.max(ratio, 1 / ratio) > 50 ? 400 : 3500;
  const passed = [0.003, 0.31, 0.77, upTo], between = [0.94, 0.97];
  const stopped = [from, from + 0.004, 1.3, 1.99, 2.6, 0.999 * ratio].filter((f) =>
    f >= from && f < ratio
  );
  for (const f of [...passed, ...between, ...stopped]) {
    const [y, ideal] = converted(rates, { quality, backend }, Floats, (t) => f * t / 2 + 0.1, span);
    const gain = stopped.includes(f) ? 0 : dot(y, ideal) / dot(ideal, ideal);
    const [rest, name] = [decibels(worst(y, ideal, gain)), `${rates}, ${quality}, at ${f}`];
    if (f <= upTo) assert.ok(Math.abs(decibels(gain)) < flat, `${name}: ${decibels(gain)} dB`);
    // The rounding of single precision peaks at about this level, so its bound is on the mean square.
    const mean = decibels(
      Math.sqrt(
        2 * y.reduce((total, value, at) => total + (value - gain * ideal[at]) ** 2, 0) / y.length,
      ),
    );
    assert.ok(mean < -down, `${name}: the rest is at ${mean} dB`);
    assert.ok(
      rest < -(Floats === Float32Array ? Math.min(down, 120) : down),
      `${name}: it peaks at ${rest} dB`,
    );
  }
}

for (const quality of Object.keys(QUALITIES)) {
  Deno.test(`"${quality}" is flat, on time, and free of aliases and images, at any ratio`, () => {
    for (const rates of RATES) {
      for (const Floats of [Float64Array, Float32Array]) checkTones(rates, quality, "auto", Floats);
    }
  });

  Deno.test(`"${quality}" passes a sweep through its band, and stops one above it`, () => {
    const { flat, upTo, down, from } = QUALITIES[quality], span = 20_000;
    const sweep = (low, high) => (t) => (low + (high - low) * t / span / 2) * t / 2;
    for (const rates of RATES.filter(([a, b]) => a < 7 * b && b < 7 * a)) {
      const [y, ideal] = converted(rates, { quality }, Float64Array, sweep(0, upTo), span);
      assert.ok(decibels(1 + worst(y, ideal, 1)) < flat, `${rates}`);
      const top = rates[0] / rates[1];
      if (top <= from) continue;
      // At any moment a sweep is not one frequency, but a band as wide as the root of its slope.
      const start = from + Math.sqrt((top - from) / span) / 2;
      const [alias] = converted(rates, { quality }, Float64Array, sweep(start, top), span);
      assert.ok(decibels(worst(alias, ideal, 0)) < -down, `${rates}`);
    }
  });
}

for (const { backend, precision, Floats } of ENGINES) {
  Deno.test(`the quality holds on ${nameOf(backend)}, ${precision}`, () => {
    for (const rates of [[44_100, 16_000], [48_000, 44_101]]) {
      checkTones(rates, "high", backend, Floats);
    }
  });
}
