import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import * as F from "@kron/fft";
import * as S from "@kron/fft/signal";
import { assertClose, assertRefuses, ENGINES, fixture, runs } from "../support/helpers.ts";
import { asComplex, exactDft, noise } from "../support/oracle.ts";

Deno.test("frames, times, frequencies and the least-squares inverse match SciPy", () => {
  for (const { x, options, data, times, frequencies, junk, back } of fixture("scipy").stft) {
    for (const { backend, Floats, eps } of ENGINES) {
      const frames = F.stft(Floats.from(x), { ...options, backend });
      assertClose(frames.data, data, 12 * eps, options.window);
      assertClose(frames.times, times);
      assertClose(frames.frequencies, frequencies);
      assert.equal(F.magnitude(frames).length, times.length * frequencies.length);
      frames.data.set(junk);
      assertClose(F.istft(frames, { backend }), back, 24 * eps, options.window);
    }
  }
});

Deno.test("any size, hop and length matches the definition, and comes back whole", async () => {
  const matches = (length, size, share, { backend, Floats, eps }) => {
    const [x, window] = [Floats.from(noise(length)), noise(size, 2).map((u) => 1 + u)];
    const hop = Math.ceil(size * share / 8);
    const frames = F.stft(x, { size, hop, window, backend });
    const total = window.reduce((a, b) => a + b);
    const expected = [...frames.times].flatMap((time) => {
      const frame = window.map((weight, j) => weight * (x[time - (size >> 1) + j] ?? 0) / total);
      return [...exactDft(asComplex(frame), [...frames.frequencies.keys()]).high];
    });
    assertClose(frames.data, expected, 16 * eps);
    assertClose(F.istft(frames, { backend }), x, 24 * eps);
  };
  const upTo = (max) => fc.integer({ min: 1, max });
  await fc.assert(
    fc.property(upTo(300), upTo(70), upTo(8), fc.constantFrom(...ENGINES), matches),
    runs(200),
  );
});

Deno.test("many short channels come back, along either axis, with the ends that lie in fewer frames", () => {
  for (const { backend, Floats, eps } of ENGINES) {
    const x = Floats.from(noise(40 * 21));
    for (const channels of [{ shape: [40, 21] }, { shape: [21, 40], axis: 0 }]) {
      const options = { size: 8, hop: 3, window: "hamming", boundary: "none", backend };
      const frames = F.stft(x, { ...options, ...channels });
      assertClose(F.istft(frames, { backend }).data, x, 24 * eps);
    }
  }
});

Deno.test("a signal that ends within its first frame comes back at any hop", () => {
  const [x, options] = [noise(8), { size: 8, hop: 2 ** 40, window: "boxcar", boundary: "none" }];
  const { data } = F.stft(x, { ...options, hop: 8 });
  const five = Array.from({ length: 5 }, () => [...data]).flat();
  assertClose(F.istft(S.asFrames(five, { ...options, length: 8 })), x);
});

Deno.test("amplitude reads a tone's amplitude in each whole frame", () => {
  const tone = Array.from({ length: 256 }, (_, j) => 3 * Math.cos(2 * Math.PI * j / 8));
  assertClose([F.amplitude(F.stft(tone, { size: 32 }))[5 * 17 + 4]], [3]);
});

Deno.test("istft refuses a window and hop that cannot be inverted, and frames that do not fit", () => {
  const x = noise(100);
  assertRefuses(() => F.istft(F.stft(x, { size: 16, hop: 16 })), "singular", /shorter hop/);
  assertRefuses(() => F.istft(F.stft(x, { size: 8, hop: 9, window: "boxcar" })), "singular");
  assertRefuses(() => F.istft({ ...F.stft(x, { size: 16 }), hop: 4 }), "size-mismatch");
  assertRefuses(() => F.istft(F.rfft(x)), "invalid-layout");
  assertRefuses(() => F.stft(x, { size: 4, window: [1, 1] }), "size-mismatch");
  assertRefuses(() => F.stft(x, { size: 2, window: [1, NaN] }), "invalid-option");
  assertRefuses(() => F.stft(x, { size: 4, window: "hanning" }), "invalid-option");
  assertRefuses(() => F.stft(x), "invalid-length", /size/);
});

const LIBROSA = { scaling: "none", padded: false };
const counting = (length) => Array.from({ length }, (_, j) => j + 1);

Deno.test("a length cuts the signal of some frames, or pads it with zeros", () => {
  const options = { size: 4, hop: 2, ...LIBROSA };
  const { data } = S.stft(counting(8), options);
  for (let length = 1; length < 20; length++) {
    const frames = S.asFrames(data, { ...options, length });
    const expected = counting(length).map((sample) => sample > 8 ? 0 : sample);
    assert.equal(frames.samples, length);
    assertClose(S.istft(frames), expected);
    assertClose(S.istft(F.multiply(structuredClone(frames), [1, 1, 1])), expected);
    const stereo = S.asFrames([...data, ...data], { ...options, shape: [length, 2], axis: 0 });
    assertClose(S.istft(stereo).data, expected.flatMap((sample) => [sample, sample]));
  }
  assert.equal(S.istft(S.asFrames(S.stft([1], options).data, options)).length, 0);
  assertRefuses(() => S.asFrames(data, { ...options, length: 0 }), "invalid-length");
});

Deno.test("a sample at either end that has no weight is 0", () => {
  const back = (options) => S.istft(S.stft(counting(6), { size: 4, ...LIBROSA, ...options }));
  assertClose(back({ hop: 1, boundary: "none" }), [0, 2, 3, 4, 5, 6]);
  assertClose(back({ hop: 1, boundary: "none", window: "hann_symmetric" }), [0, 2, 3, 4, 5, 0]);
  assertClose(back({ hop: 3, boundary: "none", window: "boxcar" }), [1, 2, 3, 4, 0, 0]);
  assertClose(back({ hop: 9, window: "boxcar" }), [1, 2, 0, 0, 0, 0]);
  assertClose(back({ hop: 1, boundary: "none", window: [0, 0, 0, 1] }), [0, 0, 0, 4, 5, 6]);
  assertRefuses(
    () => back({ hop: 2, boundary: "none", window: [0, 0, 0, 1] }),
    "singular",
    /sample 4/,
  );
});

Deno.test("a clip comes back at every length, also where its end has only a window's last weights", () => {
  for (const { backend, Floats, eps } of ENGINES) {
    for (const length of [3072, 4090, 4094, 4095, 4096]) {
      const x = new Floats(length).fill(1), window = S.getWindow("hann", 2048);
      const y = S.istft(S.stft(x, { size: 2048, hop: 1024, ...LIBROSA, backend }), { backend });
      assert.equal(y.length, length);
      // From the middle of the last frame on, a sample has its rounding over its one weight.
      const last = length - length % 1024;
      const weightAt = (j) => j < last ? 1 : window[1024 + j - last];
      assert.ok(y.every((sample, j) => Math.abs(sample - 1) < 16 * eps / weightAt(j)), `${length}`);
    }
  }
});

Deno.test("frames stay frames through the shifts and the transforms along their axis", () => {
  const frames = F.stft(Array(16).fill(3), { size: 4, window: "boxcar" });
  for (const back of [F.ifftshift(F.fftshift(frames)), F.fftn(F.ifftn(frames))]) {
    assertClose([F.amplitude(back)[6]], [3]);
    assertClose(back.frequencies, F.fftfreq(4));
    assertClose(F.istft(back), Array(16).fill(3));
  }
  assertClose(F.fftshift(frames).frequencies, F.fftshift(F.fftfreq(4)));
  assertClose(F.fftshift(frames, { axes: [0] }).times, F.fftshift(frames.times));
  assertRefuses(() => F.istft(F.fftshift(frames)), "invalid-layout", /ifftshift/);
});

Deno.test("a window of weights says its own size", async () => {
  const [x, window] = [noise(4000), S.getWindow("hann", 1000)];
  assert.equal(S.welch(x, { window }).data.length, 501);
  assert.deepEqual(S.welch(x, { window }), S.welch(x, { size: 1000 }));
  assert.deepEqual(S.csd(x, x, { window: [...window] }), S.csd(x, x, { size: 1000 }));
  assert.deepEqual(S.stft(x, { window }), S.stft(x, { size: 1000 }));
  const streamed = (options) =>
    Array.fromAsync(ReadableStream.from([x]).pipeThrough(S.stftStream(options)));
  assert.deepEqual(await streamed({ window }), await streamed({ size: 1000 }));
  assertRefuses(() => S.welch(x, { window, size: 256 }), "size-mismatch", /256 weights/);
  assertRefuses(() => S.welch(noise(999), { window }), "size-mismatch", /no longer than/);
  assertRefuses(() => S.stft(x, { window: ["kaiser", 8] }), "invalid-length", /size/);
});
