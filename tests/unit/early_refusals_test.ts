// A call that is refused has not first worked out a large window, filter or table.

import assert from "node:assert/strict";
import { inFreshProcess } from "../support/helpers.ts";

/** Makes each call, and gives its code and the MiB by which the process has grown by then. */
async function refusals() {
  const [S, A] = [await import("@kron/fft/signal"), await import("@kron/fft/audio")];
  const [x, out, huge, sampleRate] = [new Float64Array(64), new Float64Array(3), 2 ** 25, 16_000];
  // One frame, on memory that is never written.
  const frames = {
    ...S.stft(x, { size: 64, boundary: "none" }),
    shape: [1, huge],
    bins: [1, huge / 2 + 1],
    window: new Float64Array(huge),
    data: new Float64Array(huge + 2),
  };
  const calls = {
    "size-mismatch": [
      () => S.stft(x, { size: huge, out }),
      () => S.istft(frames, { out }),
      () => S.asFrames(x, { size: huge }),
      () => S.welch(x, { n: huge, out }),
      () => S.periodogram(x, { n: huge, out }),
      () => S.csd(x, x, { n: huge, out }),
      () => S.spectrogram(x, { n: huge, out }),
      () => S.resamplePoly(x, 1, 2 ** 21, { out }),
      () => S.firwin(huge, 0.5, { out }),
      () => S.freqz(x, { n: huge, out }),
      () => S.minimumPhase(new Float64Array(2 ** 18).fill(1), { out }),
      () => A.melFilters({ sampleRate, n: huge, out }),
      () => A.melSpectrogram(x, { sampleRate, size: huge, out }),
      () => A.mfcc(x, { sampleRate, bands: huge, out }),
    ],
    "invalid-length": [() => S.stft(x, { size: huge, boundary: "none", padded: false })],
    "invalid-argument": [() => S.spectralProcessor({ size: huge }, "no function")],
    "singular": [() => S.spectralProcessor({ size: huge, hop: 2 * huge }, () => {})],
    "invalid-option": [
      () => S.stftStream({ size: huge, boundary: "wrap" }),
      () => S.firwin(huge, 0.5, { width: -1 }),
      () => S.welch(x, { n: huge, average: "mode" }),
      () => A.melSpectrogram(x, { sampleRate, size: huge, to: sampleRate }),
      () => A.mfcc(x, { sampleRate, size: huge, count: 999 }),
    ],
    "limit-exceeded": [
      () => S.firwin(2 * huge + 1, 0.5),
      () => S.freqz(x, { n: huge + 1 }),
      () => S.minimumPhase(new Float64Array(335_546).fill(1)),
      () => S.czt(x, { m: 2 * huge }),
      () => S.zoomFft(x, [0, 1], { m: 2 * huge }),
    ],
    "out-of-memory": [() => A.melFilters({ sampleRate, n: 2 ** 24, bands: 2 ** 24 })],
  };
  const before = Deno.memoryUsage().rss;
  return Object.entries(calls).flatMap(([expected, list]) =>
    list.map((call) => {
      let code;
      try {
        call();
      } catch (error) {
        code = error.code;
      }
      return {
        call: `${call}`,
        expected,
        code,
        grown: (Deno.memoryUsage().rss - before) / 2 ** 20,
      };
    })
  );
}

Deno.test("a call with huge sizes is refused before it fills any memory", async () => {
  for (const { call, expected, code, grown } of await inFreshProcess(refusals)) {
    assert.equal(code, expected, call);
    assert.ok(grown < 50, `${call} took ${grown} MiB`);
  }
});
