// Jobs on several threads, which share out the frames of one large block.

import assert from "node:assert/strict";
import { compile } from "@kron/fft";
import { hasNative, native } from "@kron/fft/native";
import * as P from "@kron/fft/plan";
import { logMel } from "../../bench/log_mel.ts";
import { countsOf } from "../../kernels/job.ts";
import { partsOfJob } from "../../plan/pipelines/values.ts";
import { assertClose, inFreshProcess } from "../support/helpers.ts";
import { streamed } from "../support/jobs.ts";
import { noise } from "../support/oracle.ts";

const hasThreads = hasNative() && navigator.hardwareConcurrency > 1;
const test = (name, fn) => Deno.test({ name, fn, ignore: !hasThreads });

const thereAndBack = (size) => P.pipeline(P.realDft(size), P.inverse(P.realDft(size)));
const summed = (size, hop, boundary) =>
  P.framed(thereAndBack(size), { hop, boundary, overlapAdd: true });

const JOBS = {
  "log-mel": logMel(),
  "complex frames, wrapped": P.framed(P.pipeline(P.dft(96), P.map("magnitude")), {
    hop: 37,
    boundary: "wrap",
  }),
  "frames far apart": P.framed(P.realDft(30), { hop: 101 }),
  "overlap-add": summed(512, 128, "odd"),
  "overlap-add at an awkward hop": summed(100, 33, "none"),
  "overlap-add with gaps": summed(64, 80, "edge"),
  "a chain": P.pipeline(summed(256, 128, "zeros"), logMel()),
};

for (const [name, job] of Object.entries(JOBS)) {
  test(`threads give what WebAssembly does, wherever the signal ends: ${name}`, () => {
    for (
      const [precision, Floats, eps] of [["f32", Float32Array, 1e-5], ["f64", Float64Array, 1e-13]]
    ) {
      const [backend, [first]] = [native({ threads: 2 }), partsOfJob(job)];
      const [{ count, isLarge }] = countsOf(first, precision, backend);
      assert.ok(isLarge);
      const [plain, shared] = ["wasm", backend].map((backend) =>
        compile(job, { precision, backend })
      );
      const width = job.input === "real" ? 1 : 2;
      const all = Floats.from(noise((2 * count + 37) * first.hop * width));
      const oneBlock = (count - 1) * first.hop +
        (first.boundary === "none" ? first.step.columns : 0);
      for (const n of [0, 700, oneBlock - 1, oneBlock, oneBlock + first.hop, all.length / width]) {
        const x = all.subarray(0, n * width), expected = plain(x);
        assertClose(shared(x, expected.map(() => NaN)), expected, eps, `${precision} ${n}`);
      }
      if (first.boundary === "wrap") continue;
      assertClose(streamed(shared.stream(), all, [100_000]), plain(all), eps, "streamed");
    }
  });
}

test("a long signal's frames are shared with threads, which end with their call", async () => {
  const { before, after, elsewhere } = await inFreshProcess(async (F, _, { native }) => {
    const { logMel } = await import("./bench/log_mel.ts");
    const run = F.compile(logMel(), { precision: "f32", backend: native({ threads: 2 }) });
    // Fields 14 and 15 are processor time; the process's includes that of threads that have ended.
    const timeOf = (path) =>
      Deno.readTextFileSync(path).split(") ")[1].split(" ").slice(11, 13).reduce((a, b) => +a + +b);
    const tasks = () => [...Deno.readDirSync("/proc/self/task")];
    const ended = () =>
      tasks().reduce(
        (rest, { name }) => rest - timeOf(`/proc/self/task/${name}/stat`),
        timeOf("/proc/self/stat"),
      );
    const x = new Float32Array(2 ** 22).fill(1), y = run(x), before = tasks().length;
    for (let round = 0; round < 2000 && ended() < 20; round++) run(x, y);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    return { before, after: tasks().length, elsewhere: ended() };
  });
  assert.ok(after <= before && elsewhere >= 15, `${before} ${after} ${elsewhere}`);
});
