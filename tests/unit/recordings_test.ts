// Samples and rates as they come from files and radios.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { convolve, rfft } from "@kron/fft";
import { melSpectrogram } from "@kron/fft/audio";
import { resamplePoly, resampler } from "@kron/fft/signal";
import { assertRefuses } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

Deno.test("bare bytes are refused with the way to read 16-bit PCM (meyda#269)", () => {
  const jobs = [rfft, (x) => convolve(x, [1]), (x) => melSpectrogram(x, { sampleRate: 8000 })];
  const buffer = new ArrayBuffer(8);
  for (const bytes of [buffer, new DataView(buffer), new SharedArrayBuffer(8)]) {
    for (const job of jobs) {
      assertRefuses(() => job(bytes), "invalid-data", /Int16Array\(buffer, byteOffset.*32,768/);
    }
  }
});

Deno.test("a Uint8Array, and so a Buffer, has a sample in each byte", () => {
  for (const bytes of [Uint8Array.of(1, 200), Buffer.from([1, 200])]) {
    assert.deepEqual([...rfft(bytes).data], [201, 0, -199, 0]);
  }
});

Deno.test("only the lowest terms of a ratio of rates have a limit", () => {
  const [x, from, to] = [noise(100), 122_880_000, 61_440_000];
  const expected = resamplePoly(x, 1, 2);
  assert.deepEqual(resamplePoly(x, to, from), expected);
  const { process, flush } = resampler({ from, to });
  assert.deepEqual([...process(x), ...flush()], [...expected]);
  assertRefuses(() => resamplePoly(x, to + 1, from), "limit-exceeded", /down, once up\/down is/);
  assertRefuses(() => resamplePoly(x, 1.5, 3), "invalid-length", /up must be a positive integer/);
});
