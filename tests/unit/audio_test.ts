import assert from "node:assert/strict";
import { interleaved, power, rfft } from "@kron/fft";
import { decibels, melFilters, melSpectrogram, mfcc } from "@kron/fft/audio";
import { asFrames, csd, istft, stft, welch } from "@kron/fft/signal";
import { assertClose, assertRefuses, fixture } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const { filters, levels, cases } = fixture("audio");

Deno.test("melFilters gives librosa's matrix, with zeros for a band that catches no bin", () => {
  for (const { options, data, frequencies } of filters) {
    const result = melFilters(options);
    assert.deepEqual(result.shape, [options.bands, (options.n >> 1) + 1]);
    assertClose(result.data, data);
    assertClose(result.frequencies, frequencies);
  }
  assert.deepEqual([...melFilters(filters[1].options).data.subarray(0, 9)], Array(9).fill(0));
});

Deno.test("decibels gives librosa's values, for each channel by itself", () => {
  for (const { power, shape, options, data } of levels) {
    assertClose(decibels({ shape, data: Float64Array.from(power) }, options).data, data);
    assertClose(decibels(power.slice(0, 12), options), data.slice(0, 12));
  }
});

Deno.test("faint mel bands keep their digits where the last band only touches a bin", () => {
  const options = { sampleRate: 11025, size: 16, bands: 80, to: 11025 / 4 };
  const faint = Float32Array.from(noise(16), (sample) => 1e-14 * sample);
  const [single, double] = [faint, Float64Array.from(faint)].map((x) =>
    Array.from(melSpectrogram(x, options).data, (band) => 1e30 * band)
  );
  assertClose(single, double, 1e-5);
});

Deno.test("a power that overflows in bin 0 reaches no mel band, as none gives it weight", () => {
  const options = { sampleRate: 8000, size: 16, bands: 3, window: "boxcar", boundary: "none" };
  const { data } = melSpectrogram(new Float32Array(16).fill(2 ** 100), options);
  assert.deepEqual([...data], [0, 0, 0]);
});

Deno.test("an infinite power is the largest, as in librosa, but spoils only its own frames of mfcc", () => {
  assert.deepEqual([...decibels([Infinity, 1])], [Infinity, Infinity]);
  const x = Float32Array.from(noise(640)).fill(Infinity, 330, 331);
  for (const power of [0.5, 1, 2, 3]) {
    const options = { sampleRate: 8000, size: 64, hop: 64, boundary: "none", bands: 9, power };
    const { data } = mfcc(x, { ...options, count: 1 });
    assert.deepEqual([...data.keys()].filter((frame) => !Number.isFinite(data[frame])), [5]);
  }
});

Deno.test("decibels gives a value of the kind that it was given", () => {
  const density = welch(Float32Array.from(noise(600)));
  const { frequencies, data } = decibels(density);
  assert.ok(
    frequencies === density.frequencies && data instanceof Float32Array && data !== density.data,
  );
  assert.deepEqual(decibels(density.data, { out: density.data }), data);
  assertClose([decibels(100)], [20]);
  assert.deepEqual([...decibels([1, NaN, 0], { range: Infinity })].map(Math.round), [0, NaN, -100]);
  assertRefuses(() => decibels(rfft([1, 2])), "invalid-layout", /power\(spectrum\)/);
  for (const options of [{ floor: 0 }, { range: -1 }, { range: NaN }, { reference: "min" }]) {
    assertRefuses(() => decibels([1], options), "invalid-option");
  }
});

Deno.test("the bands of a long recording are its filters times its powers, and it may be changed after", () => {
  const [x, options] = [noise(20_000), { sampleRate: 8000, bands: 12 }];
  const { shape, data, times, frequencies } = melSpectrogram(x, { ...options, size: 64, hop: 48 });
  const frames = stft(x, { size: 64, hop: 48, scaling: "none", padded: false, sampleRate: 8000 });
  const weights = melFilters({ ...options, n: 64 });
  const expected = data.map((_, at) =>
    weights.data.subarray(at % 12 * 33, at % 12 * 33 + 33).reduce((total, weight, k) => {
      const bin = 2 * (Math.floor(at / 12) * 33 + k);
      return total + weight * (frames.data[bin] ** 2 + frames.data[bin + 1] ** 2);
    }, 0)
  );
  assert.deepEqual([shape, times, frequencies], [[417, 12], frames.times, weights.frequencies]);
  assertClose(data, expected);
  frequencies.fill(0);
  assert.deepEqual(melFilters({ ...options, n: 64 }), weights);
});

Deno.test("the mel functions refuse a bad rate, band or signal", () => {
  const x = noise(3000);
  const faults = [
    [{ sampleRate: undefined }, /sampleRate must be a positive number/],
    [{ sampleRate: Infinity }, /sampleRate must be a positive number/],
    [{ to: 4001 }, /up to 4000/],
    [{ from: 4000 }, /^from/],
    [{ from: -1 }, /^from/],
    [{ scale: "bark" }, /^scale/],
    [{ power: 0 }, /^power/],
    [{ size: 64, n: 32 }, /at least size/],
    [{ count: 129 }, /number of bands, 128/],
    [{ lifter: -1 }, /^lifter/],
  ];
  for (const [options, message] of faults) {
    assertRefuses(() => mfcc(x, { sampleRate: 8000, ...options }), "invalid-option", message);
  }
  assertRefuses(() => mfcc(interleaved(x), { sampleRate: 8000 }), "invalid-layout");
  assertRefuses(
    () => mfcc([1], { sampleRate: 8000, boundary: "none" }),
    "invalid-length",
    /fill a frame/,
  );
});

Deno.test("istft inverts librosa's frames once they are tagged, at librosa's length or at a given one", () => {
  for (const { arguments: [x], options, data, back } of cases.filter(({ back }) => back)) {
    const { padded: _, ...framing } = options;
    assertClose(istft(asFrames(data, options)), back);
    assertClose(istft(asFrames(data, { ...framing, length: x.data.length })), x.data);
    assertRefuses(() => asFrames(data.slice(2), options), "size-mismatch", /whole frames/);
    assertClose(istft(asFrames(data, { ...options, length: 9 })), x.data.slice(0, 9));
  }
  const [stereo, options] = [noise(80), { size: 8, shape: [40, 2], axis: 0 }];
  assertClose(istft(asFrames(stft(stereo, options).data, options)).data, stereo);
});

Deno.test("a sample rate need not be whole, as in librosa 1.0", () => {
  const x = Array.from({ length: 24 }, (_, j) => Math.sin(j * j));
  const options = { sampleRate: 8000.5, size: 16, hop: 16, bands: 3 };
  assertClose(melSpectrogram(x, options).data, [
    ...[0.0006835989676156297, 0.0006403100170624487, 0.0024587845991879487],
    ...[0.00555819368923402, 0.003156000102016995, 0.008233233845150498],
  ], 1e-13);
  assertClose(mfcc(x, { ...options, count: 2 }).data, [
    ...[-51.77727917916372, -3.9309415553461458],
    ...[-39.49283031462047, -1.2065841993445212],
  ], 1e-13);
  assertClose(melFilters({ sampleRate: 0.5, n: 4, bands: 2 }).data, [0, 6, 0, 0, 6, 0]);
});

Deno.test("decibels gives each channel of some frames its own peak (librosa#1778)", () => {
  const options = { size: 4, window: "boxcar", boundary: "none", scaling: "none", padded: false };
  const frames = stft([[1, 1, 1, 1], [0.01, 0.01, 0.01, 0.01]], options);
  const quiet = 10 * Math.log10(1e-10 / 0.04 ** 2);
  const expected = [0, -80, -80, 0, quiet, quiet];
  const { data, ...rest } = decibels(frames, { reference: "max" });
  assertClose(data, expected);
  assert.deepEqual(rest, {
    shape: [2, 1, 3],
    times: frames.times,
    frequencies: frames.frequencies,
  });
  assertClose(decibels(power(frames), { reference: "max", shape: frames.bins }), expected);
  assertRefuses(() => decibels(power(frames), { shape: frames.shape }), "size-mismatch");
  assertRefuses(() => decibels(csd([[1, 2]], [1, 2])), "invalid-layout", /power\(spectrum\)/);
});
