// What single precision, odd hops and mixed inputs must not do to spectra and their features.

import assert from "node:assert/strict";
import { interleaved } from "@kron/fft";
import { decibels, melSpectrogram } from "@kron/fft/audio";
import { coherence, csd, spectrogram, stft, stftStream, welch } from "@kron/fft/signal";
import { FEWEST_LOGARITHMS } from "../../core/tuning.ts";
import { assertClose } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const single = (n, seed, change = (sample) => sample) => Float32Array.from(noise(n, seed), change);

Deno.test("a large offset costs a signal in single precision no digits", () => {
  const x = single(3000, 1, (sample) => 1e5 + sample);
  for (const estimate of [welch, spectrogram]) {
    for (const detrend of ["constant", "linear"]) {
      const expected = estimate(Float64Array.from(x, (sample) => sample - 1e5), { detrend }).data;
      assertClose(estimate(x, { detrend }).data, expected, 1e-6);
    }
  }
});

Deno.test("coherence is the same at scales whose squares single precision cannot hold", () => {
  const pair = (gain) => [1, 2].map((seed) => single(2000, seed, (sample) => gain * sample));
  for (const gain of [2 ** -100, 2 ** 100]) {
    assertClose(coherence(...pair(gain)).data, coherence(...pair(1)).data, 1e-6);
  }
});

Deno.test("each channel of a pair is widened to the field and precision of the other", () => {
  const [rows, z] = [[1, 2, 3].map((seed) => single(40, seed)), interleaved(noise(100, 4))];
  for (const estimate of [csd, coherence]) {
    const expected = rows.flatMap((row) => [...estimate(row, z, { size: 8 }).data]);
    assertClose(estimate(rows, z, { size: 8 }).data, expected);
  }
});

Deno.test("a mel band that fits single precision is finite, though the power of its bin is not", () => {
  for (const [power, size] of [[2, 5e16], [3, 2e10]]) {
    const x = new Float32Array(4096).map((_, j) => size * Math.sin(j));
    const mels = (x) => melSpectrogram(x, { sampleRate: 16_000, power }).data;
    assertClose(mels(x), mels(Float64Array.from(x)), 2e-5);
  }
});

Deno.test("a hop may be longer than any array, in a stream too", async () => {
  const [x, options] = [noise(100), { size: 15, hop: 1e12 }];
  const { data } = stft(x, options);
  assertClose(data, [...stft(x, { size: 15 }).data.subarray(0, 16), ...Array(16).fill(0)]);
  const parts = await Array.fromAsync(ReadableStream.from([x]).pipeThrough(stftStream(options)));
  assert.deepEqual(parts.flatMap((part) => [...part.data]), [...data]);
  const mels = (hop) => melSpectrogram(x, { size: 15, hop, sampleRate: 8000, bands: 3 }).data;
  assertClose(mels(1e12), mels(5).subarray(0, 3));
});

Deno.test("many powers have the decibels of their definition, at any floor and on each back end", () => {
  const odd = [0, -1, NaN, 1e-42, 1e-38, 3e38];
  for (const Floats of [Float32Array, Float64Array]) {
    const powers = Floats.from([...odd, ...noise(FEWEST_LOGARITHMS).map(Math.abs)]);
    for (const floor of [1e-60, 1e-40, 1e-10, 0.25, 1e60]) {
      for (const backend of ["wasm", "closures"]) {
        const levels = decibels(powers, { floor, range: Infinity, backend });
        const bound = Floats === Float32Array ? 1e-4 : 1e-12;
        powers.forEach((power, at) => {
          const expected = 10 * Math.log10(Math.max(floor, power) / Math.max(floor, 1));
          const isNear = Math.abs(levels[at] - expected) < bound;
          assert.ok(Number.isNaN(power) ? Number.isNaN(levels[at]) : isNear, `${power}, ${floor}`);
        });
      }
    }
    const inPlace = powers.slice();
    assert.deepEqual(decibels(inPlace, { out: inPlace }), decibels(powers));
    const clipped = decibels(powers, { reference: "max", range: 30 });
    assert.deepEqual([clipped[5], Math.round(clipped[0])], [0, -30]);
  }
});
