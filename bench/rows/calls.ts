/** Whole calls, with `out` where they take it, beside SciPy's. */

import * as F from "@kron/fft";
import { native } from "@kron/fft/native";
import * as S from "@kron/fft/signal";
import { type Call, call, rowOf } from "./call.ts";
import { INSTRUCTION_SETS } from "./native.ts";
import type { Row } from "./row.ts";

const fft = (n: number, precision?: F.Precision): Call =>
  call(
    "fft.fft(x)",
    [n],
    "complex",
    (x, options) => F.fft(F.interleaved(x), options).data,
    precision,
  );
const rfft = (n: number, precision?: F.Precision): Call =>
  call("fft.rfft(x)", [n], "real", (x, options) => F.rfft(x, options).data, precision);
const fftn = (shape: number[], axes: number[]): Call =>
  call(
    `fft.fftn(x, axes=[${axes}])`,
    shape,
    "complex",
    (x, options) => F.fftn(F.interleaved(x), { ...options, shape, axes }).data,
  );
const rfftn = (shape: number[], precision?: F.Precision): Call =>
  call(
    "fft.rfftn(x)",
    shape,
    "real",
    (x, options) => F.rfftn(x, { ...options, shape }).data,
    precision,
  );
const convolve = (n: number, taps: number, quickest = "oaconvolve"): Call =>
  call(
    `signal.${quickest}(x, x[:${taps}])`,
    [n],
    "real",
    (x, options) => F.convolve(x, x.subarray(0, taps), options),
  );
const stft = (n: number, size: number): Call =>
  call(
    `signal.stft(x, nperseg=${size})[2].T`,
    [n],
    "real",
    (x, options) => F.stft(x, { ...options, size }).data,
  );

const dctn = (shape: number[], axes: number[]): Call =>
  call(
    `fft.dctn(x, axes=[${axes}])`,
    shape,
    "real",
    (x, options) => F.dctn(x, { ...options, shape, axes }),
  );

const SIGNAL_JOBS: readonly Call[] = [
  dctn([64, 8, 64, 8], [1, 3]),
  dctn([480, 640], [0, 1]),
  call("fft.hfft(x)", [4097], "complex", (x, options) => F.hfft(F.half(x), options)),
  call(
    "signal.fftconvolve(x, x[0:1].reshape(16, 32))",
    [512, 512],
    "real",
    (x, options) =>
      S.convolve(x, x.subarray(0, 512), { ...options, shapes: [[512, 512], [16, 32]] }).data,
  ),
  call(
    "signal.oaconvolve(x, x[:300])",
    [100_000],
    "complex",
    (x, options) => S.convolve(F.interleaved(x), F.interleaved(x.subarray(0, 600)), options).data,
  ),
  call(
    "signal.welch(x, nperseg=1024)[1]",
    [480_000],
    "real",
    (x, options) => S.welch(x, { ...options, size: 1024 }).data,
  ),
  call(
    "signal.csd(x[1:], x[:-1])[1]",
    [48_000],
    "real",
    (x, options) => S.csd(x.subarray(1), x.subarray(0, -1), options).data,
  ),
  call("signal.hilbert(x)", [48_000], "real", (x, options) => S.hilbert(x, options).data),
  call(
    "signal.resample(x, 48000)",
    [44_100],
    "real",
    (x, options) => S.resample(x, 48_000, options),
  ),
  call(
    "signal.zoom_fft(x, [0.25, 0.5], 256)",
    [1000],
    "real",
    (x, options) => S.zoomFft(x, [0.25, 0.5], { ...options, m: 256 }).data,
  ),
];

const GROUPS: Readonly<Record<string, readonly Call[]>> = {
  "calls to half a million points": [
    ...[256, 1000, 1009, 4096, 48000, 65536, 2 ** 18, 480000].map((n) => fft(n)),
    fft(4096, "f32"),
    ...[1024, 44100, 262144].map((n) => rfft(n)),
    rfft(4096, "f32"),
    call("fft.dct(x)", [4096], "real", F.dct),
  ],
  "calls of 1 to 8 million points": [
    ...[2 ** 20, 3e6, 2 ** 22, 1_000_003].map((n) => fft(n)),
    rfft(7_938_000),
    rfft(2 ** 22, "f32"),
    rfftn([2160, 3840], "f32"),
    fftn([2048, 2048], [0, 1]),
  ],
  "calls over axes, convolve and stft": [
    fftn([512, 512], [0, 1]),
    fftn([64, 64, 64], [0, 1, 2]),
    fftn([1000, 512], [1]),
    fftn([512, 1000], [0]),
    rfftn([480, 640]),
    convolve(100_000, 32, "convolve"),
    convolve(480_000, 512),
    convolve(100_000, 30_000),
    convolve(1720, 557, "fftconvolve"),
    call("signal.correlate(x, x)", [20_000], "real", (x, options) => F.correlate(x, x, options)),
    call(
      'signal.correlate(x, x[4:], "valid")',
      [1_000_000],
      "real",
      (x, options) => F.correlate(x, x.subarray(4), { ...options, mode: "valid" }),
    ),
    stft(480_000, 1024),
  ],
  "dctn, hfft and signal jobs": SIGNAL_JOBS,
};

const BACKENDS: readonly (readonly [string, F.Backend])[] = [
  ["closures", "closures"],
  ["wasm", "wasm"],
  ...INSTRUCTION_SETS.map(([instructions, title]) => [title, native({ instructions })] as const),
];

/** The rows of whole calls, for each back end. */
export const CALL_ROWS: readonly Row[] = BACKENDS.flatMap(([title, backend]) =>
  Object.entries(GROUPS).map(([name, calls]) => rowOf(`${name}, ${title}`, calls, backend))
);
