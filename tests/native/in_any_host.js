// Tests of the native back end that any host can run, on the npm package. It throws if one fails.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import process from "node:process";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import * as F from "../../dist/mod.js";
import { hasNative, native } from "../../dist/native.js";
import * as P from "../../dist/plan/mod.js";

const collect = () => globalThis.Bun ? globalThis.Bun.gc(true) : globalThis.gc?.();
const noise = (Floats, length) => new Floats(length).map((_, j) => Math.sin(j * j));

function assertNear(actual, expected, label) {
  const limit = (actual.BYTES_PER_ELEMENT === 4 ? 1e-5 : 1e-13) * Math.sqrt(actual.length);
  assert.ok(expected.every((value, at) => Math.abs(actual[at] - value) < 20 * limit), label);
}

function transformsAgree() {
  const backend = native();
  assert.equal(F.explain(P.dft(8), { backend }).backend, "native");
  // The shortest arrays live inside the engine's heap at first.
  for (const n of [1, 2, 3, 4, 8, 30, 47, 256, 1000, 1009, 44100]) {
    for (const Floats of [Float32Array, Float64Array]) {
      const x = noise(Floats, n);
      for (const name of ["fft", "rfft"]) {
        assertNear(F[name](x, { backend }).data, F[name](x).data, `${name} ${n}`);
      }
      assertNear(F.idct(F.dct(x, { backend }), { backend }), x, `dct ${n}`);
    }
  }
}

function arraysMayLieAnywhere() {
  const [plan, backend] = [P.dft(64), native()];
  const [run, x] = [F.compile(plan, { backend }), noise(Float64Array, 128)];
  const expected = run(x);
  const buffers = [
    new ArrayBuffer(2048),
    new SharedArrayBuffer(2048),
    new ArrayBuffer(2048, { maxByteLength: 4096 }),
  ];
  for (const buffer of buffers) {
    for (const start of [0, 3, 5, 128]) {
      const input = new Float64Array(buffer, 24, 128);
      input.set(x);
      assert.deepEqual(run(input, new Float64Array(buffer, 8 * start, 128)).slice(), expected);
    }
  }
  const { input, output, run: again } = F.workspace(plan, { backend });
  input.set(x);
  again();
  assertNear(output, expected, "workspace");
  structuredClone(x.buffer, { transfer: [x.buffer] });
  assert.throws(() => run(x), { name: "FftError", code: "invalid-data" });
}

function threadsGiveTheSameBits() {
  for (const plan of [P.dft(2 ** 19), P.realDft(2 ** 20), P.kron(P.identity(999), P.dft(1000))]) {
    const x = noise(Float64Array, P.sides(plan).input.length);
    const [one, two] = [1, 2].map((threads) =>
      F.compile(plan, { backend: native({ threads }) })(x)
    );
    assert.ok(one.every((value, at) => value === two[at]), `${plan}`);
  }
}

function jobsAgree() {
  const frame = P.pipeline(P.realDft(400), P.map("power"), P.map("add", 1), P.map("log"));
  const [job, x] = [
    P.framed(frame, { hop: 160, boundary: "reflect" }),
    noise(Float64Array, 400_000),
  ];
  const expected = F.compile(job)(x);
  for (const threads of [1, 2]) {
    const run = F.compile(job, { backend: native({ threads }) });
    assertNear(run(x), expected, `a job on ${threads} threads`);
    assertNear(run.stream().process(x.subarray(0, 400)), expected.subarray(0, 402), "a stream");
  }
}

/** The pages of collected code are used again, for data too, and must be writable by then. */
async function codeComesAndGoes() {
  const backend = native();
  const held = F.compile(P.dft(2), { backend });
  for (let round = 0; round < 12; round++) {
    for (let n = 2; n < 30; n++) {
      assert.equal(F.compile(P.dft(n), { backend })(new Float64Array(2 * n).fill(1))[0], n);
      new Uint8Array(new ArrayBuffer(4096, { maxByteLength: 4096 })).fill(1);
    }
    await new Promise((done) => setTimeout(done, 0, collect()));
  }
  assert.deepEqual([...held(Float64Array.of(1, 0, 2, 0))], [3, 0, -1, 0]);
}

assert.ok(hasNative() || native());
if (isMainThread) {
  transformsAgree();
  arraysMayLieAnywhere();
  jobsAgree();
  threadsGiveTheSameBits();
  const tasks = readdirSync("/proc/self/task").length;
  for (let call = 0; call < 50; call++) {
    F.rfft(new Float64Array(2 ** 20), { backend: native({ threads: 2 }) });
  }
  assert.ok(readdirSync("/proc/self/task").length < tasks + 10, "threads end with their call");
  await codeComesAndGoes();
  const worker = new Worker(process.argv[1]);
  assert.equal(
    await new Promise((done, fail) => worker.on("message", done).on("error", fail)),
    "done",
  );
  await worker.terminate();
  console.log("done");
} else {
  threadsGiveTheSameBits();
  parentPort.postMessage("done");
}
