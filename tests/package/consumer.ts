// A user's program. It is run from each kind of install, and type-checked under strict settings.

import {
  compile,
  convolve,
  explain,
  fft,
  FftError,
  irfft,
  magnitude,
  rfft,
  split,
  stft,
  workspace,
} from "@kron/fft";
import { Eq, PlanCodec } from "@kron/fft/fp";
import { decibels, melSpectrogram } from "@kron/fft/audio";
import { hasNative, native } from "@kron/fft/native";
import { cooleyTukey, dft, diagonal, equivalent, type Plan, rader } from "@kron/fft/plan";
import { hilbert, stftStream, welch } from "@kron/fft/signal";

const single: Float32Array = magnitude(rfft(Float32Array.of(1, 0, -1, 0)));
const double: Float64Array = irfft(rfft([1, 2, 3, 4, 5], { layout: "fftpack" }));
const planes: Float64Array = fft(split(Int16Array.of(1, 2))).re;
const frames: Float32Array = stft(single, { size: 2 }).data;
const buffer: Float32Array = workspace(dft(2), { precision: "f32" }).input;
// @ts-expect-error: double precision in gives double precision out.
const wrong: Float32Array = fft([1, 2]).data;

// Results own an ArrayBuffer, as the web's APIs ask, and `out` may still be over any buffer.
const samples: Float32Array = new Float32Array(4);
new Blob([convolve([1], [2]), irfft(rfft(samples), { out: samples }), compile(dft(1))(planes)]);
const density: Float32Array = welch(single).data;
const { shape } = convolve([[1, 2]], [[1, 2]]);
const stream: TransformStream<Float32Array, { readonly hop: number }> = stftStream({ size: 2 });
// @ts-expect-error: it gives frames.
stftStream({ size: 2 }) satisfies TransformStream<Float32Array, string>;
stream.readable.cancel();
const pairs: number[][] = [[1, 2]];
[diagonal(pairs), ...[5, 7].map(rader)].map(String);

const plan: Plan = cooleyTukey(3, 4);
const opened = PlanCodec.decode(JSON.parse(JSON.stringify(PlanCodec.encode(plan))));
let code = "";
try {
  fft([]);
} catch (error) {
  if (error instanceof FftError) code = error.code;
}

console.log(plan);
const levels: Float32Array = decibels(melSpectrogram([single, single], { sampleRate: 8000 })).data;
if (levels.length !== 256) throw new Error("no features");
if (hasNative() && !native()) throw new Error("no back end");
console.log(JSON.stringify({
  numbers: [...single, ...double.map(Math.round), ...planes],
  lengths: [
    frames.length,
    buffer.length,
    wrong.length,
    density.length,
    shape[1],
    hilbert(single).data.length,
  ],
  stored: opened._tag === "Right" && Eq.equals(opened.right, plan) && equivalent(plan, dft(12)),
  code,
  backend: explain(plan).backend,
}));
