/** Compiled and emitted jobs, on whole signals and as streams. */

import assert from "node:assert/strict";
import { compile } from "@kron/fft";
import { banded, dft, framed, identity, map, pipeline, realDft, resize } from "@kron/fft/plan";
import { emitted, SETTINGS } from "../support/emitted.ts";
import { assertClose, assertRefuses, ENGINES, nameOf } from "../support/helpers.ts";

const copies = (size, options) => framed(identity(size, "real"), options);
const sumOf = (size) =>
  pipeline(identity(size, "real"), banded([{ start: 0, weights: Array(size).fill(1) }], size));
const counting = (n, Floats = Float64Array) => Floats.from({ length: n }, (_, at) => at + 1);
const resultOf = (job, ...x) => [...compile(job)(Float64Array.from(x))];

/** Each way to turn a job into a function, with its name and its type of array. */
const TARGETS = [
  ...ENGINES.map(({ backend, precision, Floats }) => ({
    name: `${nameOf(backend)}, ${precision}`,
    load: (job) => compile(job, { backend, precision }),
    Floats,
  })),
  ...SETTINGS.map(({ options, Floats }) => ({
    name: `emitted ${options.target}, ${options.precision}`,
    load: async (job) => (await emitted({ job }, options)).job,
    Floats,
  })),
];

for (const { name, load, Floats } of TARGETS) {
  Deno.test(`only whole frames count, and each comes as soon as it is whole: ${name}`, async () => {
    const run = await load(framed(sumOf(3), { hop: 2 }));
    const whole = [0, 2, 3, 4, 5].map((n) => [...run(counting(n, Floats))]);
    assert.deepEqual(whole, [[], [], [6], [6], [6, 12]]);
    const { process, flush } = run.stream();
    const pieces = [1, 2, 3, 4, 5, 6].map((sample) => [...process(Floats.of(sample))]);
    assert.deepEqual([...pieces, [...flush()]], [[], [], [6], [], [12], [], []]);
  });

  Deno.test(`a NaN reaches only the frames that hold it: ${name}`, async () => {
    const step = pipeline(realDft(12), map("power"), sumOf(7), map("add", 1), map("log"));
    const run = await load(framed(step, { hop: 5 }));
    for (const bad of [0, 11, 12, 81, 1279, 1291, 1496]) {
      const x = counting(1497, Floats).with(bad, NaN);
      const expected = Array.from({ length: 298 }, (_, m) => 5 * m <= bad && bad < 5 * m + 12);
      assert.deepEqual(Array.from(run(x), Number.isNaN), expected);
      assert.deepEqual(Array.from(run.stream().process(x), Number.isNaN), expected);
    }
  });

  Deno.test(`an output that is too short leaves the stream as it was: ${name}`, async () => {
    const { process, flush } = (await load(copies(2, { hop: 1, boundary: "edge" }))).stream();
    const [short, long] = [new Floats(1), new Floats(8).fill(9)];
    const refusal = {
      name: "FftError",
      code: "size-mismatch",
      message: /^output must hold at least/,
    };
    assert.throws(() => process(Floats.of(1, 2), short), refusal);
    const filled = process(Floats.of(1, 2), long);
    assert.ok(filled.buffer === long.buffer && filled.length === 4);
    assert.deepEqual([...long], [1, 1, 1, 2, 9, 9, 9, 9]);
    assert.throws(() => flush(short), refusal);
    assert.deepEqual([[...flush(long)], [...short]], [[2, 2], [0]]);
  });
}

Deno.test("a boundary extends each end by half a frame, but leaves an empty signal empty", () => {
  const extended = {
    zeros: [0, 0, 1, 2, 4, 0, 0],
    edge: [1, 1, 1, 2, 4, 4, 4],
    reflect: [4, 2, 1, 2, 4, 2, 1],
    even: [4, 2, 1, 2, 4, 2, 1],
    symmetric: [2, 1, 1, 2, 4, 4, 2],
    wrap: [2, 4, 1, 2, 4, 1, 2],
    odd: [-2, 0, 1, 2, 4, 6, 7],
  };
  for (const [boundary, x] of Object.entries(extended)) {
    const job = copies(5, { hop: 2, boundary });
    assert.deepEqual(resultOf(job, 1, 2, 4), [...x.slice(0, 5), ...x.slice(2)], boundary);
    assert.deepEqual(resultOf(job), [], boundary);
  }
});

Deno.test("overlap-add sums the results, and cuts off the extension", () => {
  const added = (size, hop, boundary) => copies(size, { hop, boundary, overlapAdd: true });
  assert.deepEqual(resultOf(added(4, 2, "none"), 1, 2, 3, 4, 5, 6, 7), [1, 2, 6, 8, 5, 6]);
  assert.deepEqual(resultOf(added(4, 2, "zeros"), 1, 2, 3, 4, 5), [2, 4, 6, 8, 5]);
  assert.deepEqual(resultOf(added(1, 2, "none"), 1, 2, 3), [1, 0, 3]);
});

Deno.test("a job fills an output of the right length, and refuses other arrays", () => {
  const run = compile(copies(2, { hop: 1 })), output = new Float64Array(4);
  assert.equal(run(counting(3), output), output);
  assert.deepEqual([...output], [1, 2, 2, 3]);
  for (const n of [2, 4]) assertRefuses(() => run(counting(n), output), "size-mismatch", /^output/);
  assertRefuses(() => run(new Float32Array(3)), "precision-mismatch", /^input/);
  assertRefuses(() => run.stream().process(new Float32Array(3)), "precision-mismatch", /^chunk/);
  const onComplex = compile(framed(dft(2), { hop: 1 }));
  assertRefuses(() => onComplex(counting(5)), "size-mismatch", /pairs of numbers/);
  assertRefuses(() => onComplex.stream().process(counting(1)), "size-mismatch", /pairs/);
});

Deno.test("the output may overlap the input, and the chunk", () => {
  const run = compile(copies(2, { hop: 1 }));
  for (const n of [5, 3000, 40_000]) {
    const expected = run(counting(n));
    for (const call of [run, (x, y) => run.stream().process(x, y)]) {
      for (const start of [0, 1, n - 2]) {
        const shared = new Float64Array(2 * n - 2);
        shared.set(counting(n), start);
        assertClose(call(shared.subarray(start, start + n), shared), expected, 0);
      }
    }
  }
});

Deno.test("a mirror waits for the sample that it shows, and overlap-add for its last term", () => {
  const piecesOf = (job) => {
    const { process, flush } = compile(job).stream();
    return [...[1, 2, 3, 4].map((sample) => [...process(Float64Array.of(sample))]), [...flush()]];
  };
  const bordered = (boundary) => piecesOf(copies(2, { hop: 2, boundary }));
  assert.deepEqual(bordered("zeros"), [[0, 1], [], [2, 3], [], [4, 0]]);
  assert.deepEqual(bordered("reflect"), [[], [2, 1], [2, 3], [], [4, 3]]);
  assert.deepEqual(piecesOf(copies(2, { hop: 1, overlapAdd: true })), [[], [1], [4], [6], [4]]);
});

Deno.test("streams keep apart, and start anew after flush or reset", () => {
  const run = compile(framed(sumOf(2), { hop: 2 }));
  const [a, b] = [run.stream(), run.stream()];
  const feed = (stream, ...x) => [...stream.process(Float64Array.from(x))];
  assert.deepEqual([feed(a, 1), feed(b, 10), [...run(counting(2))]], [[], [], [3]]);
  assert.deepEqual([feed(a, 2, 3), feed(b, 20, 30)], [[3], [30]]);
  a.reset();
  b.flush();
  assert.deepEqual([feed(a, 4, 5), feed(b, 40, 50)], [[9], [90]]);
});

Deno.test("a job that needs its whole signal refuses to stream, and says why", () => {
  const plain = copies(2, { hop: 1 }), wrapped = copies(2, { hop: 1, boundary: "wrap" });
  for (const job of [wrapped, pipeline(plain, wrapped)]) {
    assertRefuses(compile(job).stream, "invalid-plan", /the boundary "wrap"/);
  }
  assertRefuses(compile(pipeline(resize(4, 3), plain)).stream, "invalid-plan", /signal whole/);
});
