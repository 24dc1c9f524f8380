import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import { compile, workspace } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import { routineFor } from "../../kernels/compiler/passes.ts";
import { blockCounts } from "../../plan/pipelines/blocks.ts";
import { blockOf } from "../../kernels/compiler/lowering/block.ts";
import { partsOfJob } from "../../plan/pipelines/values.ts";
import { setupOn } from "../support/compiler.ts";
import { emitted, SETTINGS } from "../support/emitted.ts";
import { assertClose, ENGINES, runs } from "../support/helpers.ts";
import { applied, BOUNDARIES, jobs, pipelines, resultOf, streamed } from "../support/jobs.ts";
import { noise } from "../support/oracle.ts";

/** Relative to 1 too, as a result may be all but zero. */
function assertAgrees(actual, expected, eps) {
  assertClose([...actual, 1], [...expected, 1], 500 * eps);
}

const widthOf = ({ input }) => input === "real" ? 1 : 2;
const lengths = fc.oneof(fc.integer({ min: 0, max: 40 }), fc.integer({ min: 0, max: 1500 }));
const cuts = fc.tuple(
  fc.integer({ min: 1, max: 300 }),
  fc.array(fc.integer({ min: 0, max: 20 }), { maxLength: 4 }),
).map(([long, short]) => [...short, long]);
const STREAMING = BOUNDARIES.filter((boundary) => boundary !== "wrap");

Deno.test("each back end runs random pipelines as plain loops do", async () => {
  const agrees = (step) => {
    const x = noise(P.sides(step).input.length);
    const expected = applied(step, x);
    for (const { backend, precision, Floats, eps } of ENGINES) {
      assertAgrees(compile(step, { backend, precision })(Floats.from(x)), expected, eps);
      const { input, output, run } = workspace(step, { backend, precision });
      input.set(x);
      run();
      assertAgrees(output, expected, eps);
    }
  };
  await fc.assert(fc.property(pipelines(), agrees), runs(60));
});

Deno.test("each back end runs random jobs on whole signals as plain loops do", async () => {
  const agrees = (job, n) => {
    const x = noise(n * widthOf(job));
    const expected = resultOf(job, x);
    for (const { backend, precision, Floats, eps } of ENGINES) {
      assertAgrees(compile(job, { backend, precision })(Floats.from(x)), expected, eps);
    }
  };
  await fc.assert(fc.property(jobs(), lengths, agrees), runs(60));
});

Deno.test("a stream gives the whole signal's result, however that is cut", async () => {
  const agrees = (job, n, cut, { backend, precision, Floats, eps }) => {
    const [x, chunks] = [noise(n * widthOf(job)), cut.map((length) => length * widthOf(job))];
    const expected = resultOf(job, x);
    const stream = compile(job, { backend, precision }).stream();
    stream.process(new Floats(74).fill(NaN));
    stream.reset();
    assertAgrees(streamed(stream, Floats.from(x), chunks), expected, eps);
    const output = new Floats(expected.length);
    assertAgrees(streamed(stream, Floats.from(x), chunks, output), expected, eps);
  };
  await fc.assert(
    fc.property(jobs(STREAMING), lengths, cuts, fc.constantFrom(...ENGINES), agrees),
    runs(150),
  );
});

Deno.test("a long signal outgrows a stream's room, and loses nothing", async () => {
  const agrees = (job, chunk, { backend, precision, Floats, eps }) => {
    const [{ step, hop }] = partsOfJob(job);
    fc.pre(step.rows < 4 * hop);
    const x = noise(70_000 * widthOf(job));
    const run = compile(job, { backend, precision });
    const whole = run(Floats.from(x));
    assertAgrees(whole, resultOf(job, x), eps);
    assertAgrees(streamed(run.stream(), Floats.from(x), [chunk]), whole, eps);
  };
  const chunks = fc.constantFrom(128, 1002, 20_000, 140_000);
  const { seed, numRuns } = runs(100);
  await fc.assert(fc.property(jobs(STREAMING), chunks, fc.constantFrom(...ENGINES), agrees), {
    seed,
    numRuns: Math.ceil(numRuns / 10),
  });
});

Deno.test("emitted jobs do the same, whole and streamed", async () => {
  const agrees = async (job, step, n, cut, { options, Floats, eps }) => {
    const module = await emitted({ job, step }, options);
    const [x, frame] = [noise(n * widthOf(job)), noise(P.sides(step).input.length)];
    const [expected, chunks] = [resultOf(job, x), cut.map((length) => length * widthOf(job))];
    assertAgrees(module.step(Floats.from(frame)), applied(step, frame), eps);
    assertAgrees(module.job(Floats.from(x)), expected, eps);
    assertAgrees(streamed(module.job.stream(), Floats.from(x), chunks), expected, eps);
  };
  const settings = fc.constantFrom(...SETTINGS);
  await fc.assert(
    fc.asyncProperty(jobs(STREAMING), pipelines(), lengths, cuts, settings, agrees),
    runs(40),
  );
});

Deno.test("the stages of each block are valid after each pass", async () => {
  const isValid = (job, { backend, precision }) => {
    const setup = setupOn(backEndsOf(backend)[0].machine, precision);
    for (const part of partsOfJob(job)) {
      for (const block of blockCounts(part).map((count) => blockOf(part, count))) {
        assert.equal(routineFor(block, setup).stages[0].from, block.columns * widthOf(block));
      }
    }
  };
  await fc.assert(fc.property(jobs(), fc.constantFrom(...ENGINES), isValid), runs(60));
});
