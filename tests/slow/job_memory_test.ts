import assert from "node:assert/strict";
import { hasNative } from "@kron/fft/native";
import { inFreshProcess } from "../support/helpers.ts";

const MIB = 2 ** 20;

/** Each is run in a process of its own, on the plan entry and the log-mel job. */
const JOBS = {
  "a log-mel job": (_, logMel) => logMel,
  "overlap-add": (P) =>
    P.framed(P.pipeline(P.realDft(512), P.inverse(P.realDft(512))), { hop: 128, overlapAdd: true }),
  "a chain of two jobs": (P, logMel) =>
    P.pipeline(P.framed(P.cosineTransform(64, 2), { hop: 32, overlapAdd: true }), logMel),
};

/** The ways to turn a job into a function. */
const WAYS = {
  "on WebAssembly": (job, { compile }) => compile(job, { precision: "f32", backend: "wasm" }),
  "on closures": (job, { compile }) => compile(job, { precision: "f32", backend: "closures" }),
  "emitted": async (job, { emitted }) => (await emitted({ job }, { precision: "f32" })).job,
  "emitted as JavaScript": async (job, { emitted }) =>
    (await emitted({ job }, { precision: "f32", target: "javascript" })).job,
  ...hasNative() && {
    "natively": (job, { compile, native }) => compile(job, { precision: "f32", backend: native() }),
    "on threads": (job, { compile, native }) =>
      compile(job, { precision: "f32", backend: native({ threads: 8 }) }),
  },
};

/** What `measure` gives for a job's function, in a process of its own. */
function measured(measure, jobOf, way) {
  const work = `async ({ compile }, P, { native }) => {
    const { logMel } = await import("./bench/log_mel.ts");
    const { emitted } = await import("./tests/support/emitted.ts");
    return (${measure})(await (${way})((${jobOf})(P, logMel(), await import("./audio/mod.ts")), { compile, native, emitted }));
  }`;
  return inFreshProcess(work);
}

/** The most bytes that an hour takes, beyond its input and its result. */
function bytesForAnHour(run) {
  const hour = new Float32Array(16_000 * 3600).fill(1), before = Deno.memoryUsage().rss;
  const { byteLength } = run(hour);
  const peak = 1024 * Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\s*(\d+)/)[1];
  return peak - before - byteLength;
}

/** The bytes of garbage that a stream leaves for each chunk of 128, and those of one view. */
function garbageOfStream(run) {
  const { process } = run.stream();
  const [chunk, output] = [new Float32Array(128).map((_, j) => j % 7), new Float32Array(2048)];
  return [() => process(chunk, output), () => output.subarray(0, 80)].map((call) => {
    const grown = Array.from({ length: 41 }, () => {
      const before = Deno.memoryUsage().heapUsed;
      for (let count = 0; count < 1000; count++) globalThis.kept = call();
      return (Deno.memoryUsage().heapUsed - before) / 1000;
    });
    // The heap shrinks in a round with a collection, and the first rounds run before the code is optimized.
    const steady = grown.slice(20).filter((bytes) => bytes >= 0).sort((a, b) => a - b);
    return steady[steady.length >> 1];
  });
}

for (const [wayName, way] of Object.entries(WAYS)) {
  for (const [jobName, jobOf] of Object.entries(JOBS)) {
    Deno.test(`an hour needs at most 16 MiB beyond its arrays: ${jobName}, ${wayName}`, async () => {
      const bytes = await measured(bytesForAnHour, jobOf, way);
      assert.ok(bytes <= 16 * MIB, `${bytes / MIB} MiB`);
    });

    Deno.test(`a stream with an output leaves only its view: ${jobName}, ${wayName}`, async () => {
      const [stream, view] = await measured(garbageOfStream, jobOf, way);
      // The smallest object has 12 bytes, and these jobs have a frame for most chunks.
      assert.ok(stream < view + 4, `${stream} bytes for each chunk, where a view has ${view}`);
    });
  }
}

for (const name of ["whisper", "kaldi", "nemo", "ast"]) {
  for (const [sampleRate, wayName] of [[48_000, "emitted"], [44_100, "on WebAssembly"]]) {
    Deno.test(`a front end leaves only its view: ${name} from ${sampleRate}, ${wayName}`, async () => {
      const jobOf =
        `(_, __, audio) => audio.frontEnd("${name}", { sampleRate: ${sampleRate}, normalize: false })`;
      const [stream, view] = await measured(garbageOfStream, jobOf, WAYS[wayName]);
      assert.ok(stream < view + 4, `${stream} bytes for each chunk, where a view has ${view}`);
    });
  }
}

Deno.test("a processor and a convolver with an output leave no garbage", async () => {
  const bytes = await inFreshProcess(async () => {
    const S = await import("@kron/fft/signal");
    const [block, output] = [new Float32Array(128).fill(0.3), new Float32Array(128)];
    const running = [
      S.spectralProcessor({ size: 512, hop: 128 }, () => {}),
      S.convolver(new Float32Array(5000).fill(0.3), { block: 128 }),
    ];
    return running.map(({ process }) => {
      const grown = Array.from({ length: 41 }, () => {
        const before = Deno.memoryUsage().heapUsed;
        for (let count = 0; count < 500; count++) process(block, output);
        return (Deno.memoryUsage().heapUsed - before) / 500;
      });
      const steady = grown.slice(20).filter((each) => each >= 0).sort((a, b) => a - b);
      return steady[steady.length >> 1];
    });
  });
  // The smallest object has 12 bytes.
  assert.ok(bytes.every((each) => each < 4), `${bytes} bytes for each block`);
});
