/** Pictures and sound, on the default back end. */

import { melSpectrogram, mfcc } from "@kron/fft/audio";
import { convolve, resamplePoly } from "@kron/fft/signal";
import { type Call, call, rowOf } from "./call.ts";
import type { Row } from "./row.ts";

/** The kernel is the picture's first numbers. */
function blur(python: (kernel: string) => string, shape: number[], size: number): Call {
  const shapes = [shape, [size, size, 1]];
  return call(
    python(`x.ravel()[:${size * size}].reshape(${size}, ${size}, 1)`),
    shape,
    "real",
    (x, options) =>
      convolve(x, x.subarray(0, size * size), { ...options, shapes, mode: "same" }).data,
  );
}

const resampling = (rate: number): Call =>
  call(
    `signal.resample_poly(x, 16000, ${rate})`,
    [10 * rate],
    "real",
    (x, options) => resamplePoly(x, 16_000, rate, options),
  );

const RATE = 22_050;

const mels = (seconds: number): Call =>
  call(
    "librosa.feature.melspectrogram(y=x).T",
    [seconds * RATE],
    "real",
    (x, options) => melSpectrogram(x, { ...options, sampleRate: RATE }).data,
    "f32",
  );

/** The rows of convolutions of RGBA pictures, of resampling, and of features. */
export const MEDIA_ROWS: readonly Row[] = [
  rowOf("pictures, 3 × 3 and 31 × 31, wasm", [
    blur((kernel) => `ndimage.convolve(x, ${kernel}, mode="constant")`, [1080, 1920, 4], 3),
    blur((kernel) => `signal.fftconvolve(x, ${kernel}, "same", axes=(0, 1))`, [768, 1024, 4], 31),
  ], "wasm"),
  rowOf("resampling to 16,000", [48_000, 44_100].map(resampling), "wasm"),
  rowOf(
    "mel spectrograms and MFCCs, wasm",
    [
      mels(30),
      mels(600),
      call(
        "librosa.feature.mfcc(y=x).T",
        [30 * RATE],
        "real",
        (x, options) => mfcc(x, { ...options, sampleRate: RATE }).data,
        "f32",
      ),
    ],
    "wasm",
    "librosa",
  ),
];
