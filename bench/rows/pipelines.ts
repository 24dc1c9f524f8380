/** A log-mel job in single precision, on ten seconds of sound. */

import { type Backend, compile, workspace } from "@kron/fft";
import { decibels, melSpectrogram } from "@kron/fft/audio";
import { native } from "@kron/fft/native";
import { identity, kron, realDft } from "@kron/fft/plan";
import { tabulate } from "../../core/integers.ts";
import type { Contender } from "../contender.ts";
import { logMel, type LogMelShape, RATE, SPEECH } from "../log_mel.ts";
import { emittedFunction } from "./emitted.ts";
import { INSTRUCTION_SETS } from "./native.ts";
import type { Row } from "./row.ts";

const SHAPES: Readonly<Record<number, LogMelShape>> = {
  400: SPEECH,
  512: { size: 512, hop: 160, bands: 80 },
  2048: { size: 2048, hop: 512, bands: 128 },
};

const SAMPLES = 10 * RATE;
/** The samples that an AudioWorklet is given at a time. */
const CHUNK = 128;
/** Bare transforms run in batches of about this many samples, which stay in the cache. */
const BATCH = 4096;

const framesAt = (size: number): number => Math.floor(SAMPLES / SHAPES[size].hop) + 1;
const batchAt = (size: number): number => Math.floor(BATCH / size);
const compiled = (size: number, backend: Backend) =>
  compile(logMel(SHAPES[size]), { precision: "f32", backend });

function whole(size: number, run: (x: Float32Array, y: Float32Array) => unknown): Contender {
  const input = new Float32Array(SAMPLES);
  const output = new Float32Array(framesAt(size) * SHAPES[size].bands);
  return { input, output, run: () => void run(input, output) };
}

function streamed(size: number, backend: Backend): Contender {
  const { process, flush } = compiled(size, backend).stream();
  const [input, output] = [new Float32Array(SAMPLES), new Float32Array(size)];
  const chunks = tabulate(SAMPLES / CHUNK, (at) => input.subarray(at * CHUNK, (at + 1) * CHUNK));
  function run(): void {
    for (const chunk of chunks) process(chunk, output);
    flush(output);
  }
  return { input, output, run };
}

function byFunctions(size: number, backend: Backend): Contender {
  const options = { ...SHAPES[size], sampleRate: RATE, boundary: "reflect", backend } as const;
  return whole(size, (x, out) => decibels(melSpectrogram(x, { ...options, out }), { out }));
}

const sizes = Object.keys(SHAPES).map(Number);

/** WebAssembly, and the widest vectors of this machine. */
const VECTOR_BACK_ENDS: readonly (readonly [string, Backend])[] = [
  ["wasm", "wasm"],
  ...INSTRUCTION_SETS.slice(0, 1).map(([instructions, title]) =>
    [title, native({ instructions })] as const
  ),
];

/** The job beside its transforms alone, as a stream, beside the functions for it, and emitted. */
export const PIPELINE_ROWS: readonly Row[] = [
  ...VECTOR_BACK_ENDS.flatMap(([title, backend]): Row[] => [
    {
      name: `log-mel job, ${title}`,
      peer: "our bare transforms",
      sizes,
      ours: (size) => whole(size, compiled(size, backend)),
      theirs: (size) =>
        workspace(kron(identity(batchAt(size)), realDft(size)), { precision: "f32", backend }),
      jobs: (size) => framesAt(size) / batchAt(size),
    },
    {
      name: `log-mel job in ${CHUNK}s, ${title}`,
      peer: "our whole signal",
      sizes,
      ours: (size) => streamed(size, backend),
      theirs: (size) => whole(size, compiled(size, backend)),
      jobs: () => 1,
    },
  ]),
  {
    name: "log-mel job, closures",
    peer: "our functions",
    sizes,
    ours: (size) => whole(size, compiled(size, "closures")),
    theirs: (size) => byFunctions(size, "closures"),
    jobs: () => 1,
  },
  {
    name: "log-mel job, emitted",
    peer: "our compile",
    sizes,
    ours: (size) => whole(size, emittedFunction(logMel(SHAPES[size]), { precision: "f32" })),
    theirs: (size) => whole(size, compiled(size, "wasm")),
  },
];
