/** Whole jobs, each beside the same job in Python, and beside the bare transforms that it needs. */

import { type Backend, type Floats, workspace } from "@kron/fft";
import { decibels, melSpectrogram, mfcc } from "@kron/fft/audio";
import { native } from "@kron/fft/native";
import { identity, kron, realDft } from "@kron/fft/plan";
import { asFrames, coherence, istft, spectrogram, stft, welch } from "@kron/fft/signal";
import { type Call, call, rowOf } from "./call.ts";
import { INSTRUCTION_SETS } from "./native.ts";
import type { Row } from "./row.ts";

/** A line of the table of whole jobs. */
interface Job {
  readonly title: string;
  readonly call: Call;
  /** The length of its real transforms and how many there are, unless it has none. */
  readonly transforms?: readonly [n: number, count: number];
}

/** Thirty seconds of sound. */
const sampleRate = 16_000, SAMPLES = 30 * sampleRate;

const onSound = (python: string, ours: Call["ours"], precision: Call["precision"] = "f32"): Call =>
  call(python, [SAMPLES], "real", ours, precision);

const inDecibels = (data: Floats, backend: Backend): Floats =>
  decibels(data, { backend, out: data });

const JOBS: readonly Job[] = [
  {
    title: "`decibels(spectrogram(…))`, 512",
    call: onSound(
      "librosa.power_to_db(signal.spectrogram(x, nperseg=512)[2]).T",
      (x, options) => inDecibels(spectrogram(x, { ...options, size: 512 }).data, options.backend),
    ),
    transforms: [512, SAMPLES / 448],
  },
  {
    title: "`decibels(melSpectrogram(…))`, 400, hop 160",
    call: onSound(
      "librosa.power_to_db(librosa.feature.melspectrogram(y=x, sr=16000, n_fft=400, hop_length=160, n_mels=80)).T",
      (x, options) => {
        const mels = melSpectrogram(x, { ...options, sampleRate, size: 400, hop: 160, bands: 80 });
        return inDecibels(mels.data, options.backend);
      },
    ),
    transforms: [400, SAMPLES / 160],
  },
  {
    title: "`melSpectrogram`, 1,024, `power: 1`",
    call: onSound(
      "librosa.feature.melspectrogram(y=x, sr=16000, n_fft=1024, hop_length=256, n_mels=80, power=1).T",
      (x, options) =>
        melSpectrogram(x, { ...options, sampleRate, size: 1024, hop: 256, bands: 80, power: 1 })
          .data,
    ),
    transforms: [1024, SAMPLES / 256],
  },
  {
    title: "`melSpectrogram`, 2,048",
    call: onSound(
      "librosa.feature.melspectrogram(y=x, sr=16000).T",
      (x, options) => melSpectrogram(x, { ...options, sampleRate }).data,
    ),
    transforms: [2048, SAMPLES / 512],
  },
  {
    title: "`mfcc`, 2,048",
    call: onSound(
      "librosa.feature.mfcc(y=x, sr=16000).T",
      (x, options) => mfcc(x, { ...options, sampleRate }).data,
    ),
    transforms: [2048, SAMPLES / 512],
  },
  {
    title: "`stft`, 1,024",
    call: onSound(
      "librosa.stft(x, n_fft=1024, hop_length=256).T",
      (x, options) => stft(x, { ...options, size: 1024, hop: 256, scaling: "none" }).data,
    ),
    transforms: [1024, SAMPLES / 256],
  },
  {
    title: "`istft`, 1,024",
    call: call(
      "librosa.istft(x.T, hop_length=256)",
      [SAMPLES / 256 + 1, 513],
      "complex",
      (x, options) => istft(asFrames(x, { size: 1024, hop: 256, scaling: "none" }), options),
      "f32",
    ),
    transforms: [1024, SAMPLES / 256],
  },
  {
    title: "`welch`, 1,024, f64",
    call: onSound(
      "signal.welch(x, nperseg=1024)[1]",
      (x, options) => welch(x, { ...options, size: 1024 }).data,
      "f64",
    ),
    transforms: [1024, SAMPLES / 512],
  },
  {
    title: "`coherence`, 1,024, f64",
    call: onSound(
      "signal.coherence(x[1:], x[:-1], nperseg=1024)[1]",
      (x, options) => coherence(x.subarray(1), x.subarray(0, -1), { ...options, size: 1024 }).data,
      "f64",
    ),
    transforms: [1024, 2 * SAMPLES / 512],
  },
];

/** The bare transforms run in batches of about this many points, which stay in the cache. */
const BATCH_POINTS = 4096;

/** Enough transforms of n points for a batch, as a power of two. */
const batchOf = (n: number): number => 2 ** Math.max(0, Math.ceil(Math.log2(BATCH_POINTS / n)));

function besidePython(name: string, jobs: readonly Job[], backend: Backend): Row {
  const row = rowOf(name, jobs.map(({ call }) => call), backend, "librosa");
  return { ...row, label: (at) => jobs[at].title };
}

function besideTransforms(name: string, all: readonly Job[], backend: Backend): Row {
  const jobs = all.filter(({ transforms }) => transforms);
  return {
    ...besidePython(name, jobs, backend),
    peer: "its transforms",
    theirs(at) {
      const [[n], { precision }] = [jobs[at].transforms!, jobs[at].call];
      return workspace(kron(identity(batchOf(n)), realDft(n)), { precision, backend });
    },
    jobs(at): number {
      const [n, count] = jobs[at].transforms!;
      return count / batchOf(n);
    },
  };
}

const BACKENDS: readonly (readonly [string, Backend])[] = [
  ["WebAssembly", "wasm"],
  ...INSTRUCTION_SETS.length > 0 ? [["native", native()] as const] : [],
];

/** The rows of the table of whole jobs: two for each back end. */
export const JOB_ROWS: readonly Row[] = BACKENDS.flatMap(([title, backend]) =>
  [besidePython, besideTransforms].map((beside) => beside(`whole jobs, ${title}`, JOBS, backend))
);
