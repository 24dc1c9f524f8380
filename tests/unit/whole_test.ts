import assert from "node:assert/strict";
import { compile, explain, workspace } from "@kron/fft";
import { emit } from "@kron/fft/emit";
import { Eq, JobCodec } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { emitted, SETTINGS } from "../support/emitted.ts";
import { assertClose, ENGINES } from "../support/helpers.ts";

const { framed, identity, map, pipeline, whole } = P;
const on = (job, ...x) => [...compile(job)(Float64Array.from(x))];
const sums = framed(P.banded([{ start: 0, weights: [1, 1] }], 2), { hop: 1 });
const refuses = (call, code, message) => assert.throws(call, { name: "FftError", code, message });

/** 1 2 4 0 0 → 3 6 4 0 → 3 6 4 2 → 3 4 6 2 → 4 5 7 3 → 9 12 10, which is then standardized. */
const ALL = pipeline(
  whole("resize", 5),
  sums,
  whole("clamp", 4),
  P.stride(2, 2),
  map("add", 1),
  sums,
  whole("standardize", 1),
);
const ALL_GIVES = [9, 12, 10].map((x) => (x - 31 / 3) / Math.sqrt(7 / 3));

Deno.test("resize crops and pads, also into an output that held something", () => {
  assert.deepEqual(on(whole("resize", 2), 1, 2, 3), [1, 2]);
  assert.deepEqual(on(whole("resize", 2)), [0, 0]);
  const output = new Float64Array(3).fill(9);
  assert.equal(compile(whole("resize", 3))(Float64Array.of(1), output), output);
  assert.deepEqual([...output], [1, 0, 0]);
});

Deno.test("clamp raises what is far below the largest number, and one NaN makes all NaN", () => {
  assert.deepEqual(on(whole("clamp", 2), -9, -5, -Infinity, -6), [-7, -5, -7, -6]);
  assert.deepEqual(on(whole("clamp", 2), 1, NaN, 3), [NaN, NaN, NaN]);
  assert.deepEqual(on(whole("clamp", 2)), []);
});

Deno.test("standardize treats each column by itself, and gives 0 for a constant one", () => {
  assertClose(on(whole("standardize", 2), 1, 10, 2, 30, 3, 50), [-1, -1, 0, 0, 1, 1]);
  assert.deepEqual(on(whole("standardize", 2, 1), 1, 0.1, 2, 0.1, 3, 0.1), [-0.5, 0, 0, 0, 0.5, 0]);
  for (const x of [[], [1, 2], [1, 2, 3, 4, 5]]) {
    refuses(() => on(whole("standardize", 2), ...x), "invalid-length", /two or more whole rows/);
  }
});

Deno.test("standardize sums single precision in double", () => {
  const x = new Float32Array(2 ** 20).map((_, at) => 4096 + at % 2);
  const y = compile(whole("standardize", 1), { precision: "f32" })(x);
  assertClose(y.subarray(0, 2), [-1, 1], 1e-6);
});

Deno.test("steps from whole chain with jobs, plans and maps on each back end", () => {
  for (const { backend, precision, Floats, eps } of ENGINES) {
    const [run, x] = [compile(ALL, { backend, precision }), Floats.of(1, 2, 4)];
    assertClose(run(x), ALL_GIVES, 50 * eps);
    assert.deepEqual([...x], [1, 2, 4]);
    assertClose(run(x, x), ALL_GIVES, 50 * eps);
  }
  assert.deepEqual(on(pipeline(whole("clamp", 1), map("add", 1)), 0, 5), [5, 6]);
  assert.deepEqual(on(pipeline(whole("resize", 2), map("add", 1)), 5), [6, 1]);
});

Deno.test("a step from whole leaves the caller's signal as it was", () => {
  const x = Float64Array.of(0, 9);
  compile(pipeline(whole("clamp", 1), sums))(x);
  assert.deepEqual([...x], [0, 9]);
});

Deno.test("steps from whole are emitted, and only where they are used", async () => {
  for (const { options, Floats, eps } of SETTINGS) {
    const { all, alone } = await emitted({ all: ALL, alone: whole("clamp", 1) }, options);
    assertClose(all(Floats.of(1, 2, 4)), ALL_GIVES, 50 * eps);
    assert.deepEqual([...alone(Floats.of(0, 9))], [8, 9]);
    assert.throws(() => all.stream(), /leave that out/);
    const { only } = await emitted({ only: whole("resize", 1) }, options);
    assert.deepEqual([...only(Floats.of(3, 9))], [3]);
  }
  const added = framed(pipeline(identity(3), map("add", 1)), { hop: 1, overlapAdd: true });
  const { job } = await emitted({ job: pipeline(added, whole("clamp", 9)) }, {});
  assert.deepEqual([...job(new Float64Array(4))], [1, 2, 2, 1]);
  assert.doesNotMatch(emit({ sums }).code, /Trips|clamp|standardize/);
  assert.doesNotMatch(emit({ job: pipeline(sums, whole("clamp", 1)) }).code, /standardize/);
});

Deno.test("steps from whole and extensions print, and are stored", () => {
  const job = pipeline(
    framed(identity(4, "real"), { hop: 2, boundary: "edge", extension: [3, 0] }),
    whole("standardize", 4, 0.5),
  );
  assert.equal(`${job}`, "framed(I₄, hop(2), edge(3, 0)) → standardize(4, 0.5)");
  for (const each of [job, ALL, whole("clamp", 8), pipeline(whole("resize", 2), map("exp"))]) {
    const opened = JobCodec.decode(JSON.parse(JSON.stringify(JobCodec.encode(each))));
    assert.ok(Eq.equals(opened.right, each), `${each}`);
  }
  assert.ok(!Eq.equals(whole("clamp", 8), whole("clamp", 7)));
  for (const values of [[], [-1], [1, 2], [1, 0, [1]]]) {
    const stored = { version: 1, terms: [{ kind: "whole", name: "clamp", values }] };
    assert.equal(JobCodec.decode(stored)._tag, "Left");
  }
});

Deno.test("what cannot take a step from whole refuses it", () => {
  const clamp = whole("clamp", 1), run = compile(ALL);
  refuses(() => run.stream(), "invalid-plan", /step from whole: leave that out/);
  refuses(() => run(new Float32Array(3)), "precision-mismatch", /Float64Array/);
  refuses(() => run(new Float64Array(3), new Float64Array(4)), "size-mismatch", /output/);
  refuses(() => P.transpose(clamp), "invalid-plan", /whole\("clamp"\)/);
  refuses(() => workspace(clamp), "invalid-plan", /a job/);
  refuses(() => framed(clamp, { hop: 1 }), "invalid-plan", /a job/);
  refuses(() => P.inverse(pipeline(clamp, clamp)), "invalid-plan", /whole\("clamp"\).*pass only/);
  refuses(() => pipeline(clamp, identity(3)), "size-mismatch", /any number.*use framed/);
  refuses(() => pipeline(whole("resize", 2), identity(3)), "size-mismatch", /gives 2/);
  refuses(() => pipeline(P.dft(4), clamp), "field-mismatch", /takes real/);
});

Deno.test("explain lists the steps from whole in their places, also if there are no others", () => {
  const names = explain(ALL).stages.map(({ steps, loops }) => loops.length ? "…" : steps).join(" ");
  assert.match(names, /^resize\(5\)( …)+ clamp\(4\)( …)+ standardize\(1, 0\)$/);
  const alone = explain(whole("clamp", 1), { backend: "closures" });
  assert.deepEqual([alone.backend, alone.codeBytes, alone.passes()], ["closures", 0, []]);
  assert.match(`${alone}`, /1 +clamp\(1\) +whole signal/);
});

Deno.test("whole and extension refuse bad values", () => {
  refuses(() => whole("mean", 1), "invalid-option", /"resize".*"clamp".*"standardize"/);
  refuses(() => whole("resize", 0), "invalid-length", /length/);
  refuses(() => whole("clamp", -1), "invalid-argument", /range/);
  refuses(() => whole("standardize", 2, NaN), "invalid-argument", /epsilon/);
  const extended = (extension, more) => () =>
    framed(identity(4), { hop: 1, boundary: "zeros", extension, ...more });
  refuses(extended([1, 4]), "invalid-length", /less than a frame of 4/);
  refuses(extended([-1, 0]), "invalid-length", /extension\[0\]/);
  refuses(extended(1), "invalid-option", /\[before, after\]/);
  refuses(extended([1, 1], { boundary: "none" }), "invalid-option", /needs a boundary/);
  refuses(extended([1, 1], { overlapAdd: true }), "invalid-option", /overlapAdd/);
});
