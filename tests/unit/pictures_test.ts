// Convolutions large enough for vector code and for slabs, beside their definition at some places.

import assert from "node:assert/strict";
import { convolve, interleaved } from "@kron/fft";
import { stft } from "@kron/fft/signal";
import { extendedAt } from "../../core/boundaries.ts";
import { assertClose, BACKENDS } from "../support/helpers.ts";
import { noise, someBins } from "../support/oracle.ts";

const product = (shape) => shape.reduce((a, b) => a * b);
const pointAt = (at, shape) =>
  shape.map((n, axis) => Math.floor(at / product([1, ...shape.slice(axis + 1)])) % n);

/** One result of the mode "same". Along an axis that is not convolved, the kernel has one part or one for each. */
function definition(a, b, { shapes: [ofA, ofB], axes = [...ofA.keys()], boundary = "zeros" }, at) {
  const point = pointAt(at, ofA);
  const sampleAt = (places, axis, from) =>
    axis === ofA.length
      ? a[from]
      : extendedAt(boundary, places[axis], ofA[axis], (j) =>
        sampleAt(places, axis + 1, from * ofA[axis] + j));
  return b.reduce((total, weight, j) => {
    const tap = pointAt(j, ofB);
    if (tap.some((t, axis) => !axes.includes(axis) && ofB[axis] > 1 && t !== point[axis])) {
      return total;
    }
    const places = point.map((k, axis) =>
      axes.includes(axis) ? k + ((ofB[axis] - 1) >> 1) - tap[axis] : k
    );
    return total + weight * sampleAt(places, 0, 0);
  }, 0);
}

const JOBS = [
  { shapes: [[90, 301, 4], [3, 3, 1]] },
  { shapes: [[4, 90, 101], [1, 5, 4]], boundary: "symmetric" },
  { shapes: [[70, 80, 3], [3, 2, 3]], axes: [0, 1], boundary: "odd" },
  { shapes: [[60, 70], [11, 13]], boundary: "reflect" },
  { shapes: [[9, 200], [2, 150]], boundary: "wrap" },
  { shapes: [[20, 30, 25], [3, 4, 7]], boundary: "edge" },
  { shapes: [[50_001], [77]] },
  { shapes: [[1100, 500, 2], [3, 3, 1]], boundary: "wrap" },
  { shapes: [[2 ** 20 + 99], [5]], boundary: "reflect" },
];

Deno.test("each method gives the definition's values on pictures of floats and of bytes", () => {
  for (const job of JOBS) {
    const [a, b] = job.shapes.map((shape) => noise(product(shape)));
    const places = [...someBins(a.length, 60), ...Array(40).keys()];
    for (const x of [a, Uint8ClampedArray.from(a, (value) => 255 * (value + 0.5))]) {
      const expected = places.map((at) => definition(x, b, job, at));
      for (const backend of BACKENDS) {
        for (const method of ["direct", "fft"]) {
          const { data } = convolve(x, b, { ...job, mode: "same", method, backend });
          assertClose(places.map((at) => data[at]), expected, 1e-14, `${job.shapes} ${method}`);
        }
      }
    }
  }
});

Deno.test("in vector code a NaN spoils only its own sums, and an infinite tap only those that it meets", () => {
  const options = { shapes: [[100, 100, 4], [3, 3, 1]], mode: "same" };
  for (const backend of BACKENDS) {
    const [a, b] = [new Float32Array(40_000).fill(1), new Float32Array(9).fill(1)];
    a[4 * 5099 + 2] = NaN;
    const { data } = convolve(a, b, { ...options, backend });
    assert.deepEqual(
      [...data.keys()].filter((at) => Number.isNaN(data[at])),
      [4998, 4999, 5098, 5099, 5198, 5199].map((at) => 4 * at + 2),
    );
    b[0] = Infinity;
    assert.deepEqual([0, 39_999].map((at) => convolve(a, b, { ...options, backend }).data[at]), [
      Infinity,
      4,
    ]);
  }
});

Deno.test("complex direct sums in vector code agree with transforms", () => {
  const [a, b] = [60_000, 18].map((length) => interleaved(noise(length)));
  assertClose(
    ...["direct", "fft"].map((method) => convolve(a, b, { method, boundary: "odd" }).data),
  );
});

Deno.test("an odd extension is rounded once, and overflows only where its value does", () => {
  const odd = { mode: "same", boundary: "odd" };
  const ahead = new Float32Array(101).fill(1, 0, 1);
  assert.deepEqual([...convolve(Float32Array.of(1000001, 1000002), ahead, odd)], [
    1000051,
    1000052,
  ]);
  for (const [Floats, large] of [[Float32Array, 2 ** 127], [Float64Array, 2 ** 1023]]) {
    const level = new Floats(4).fill(large);
    for (const taps of [4, 32]) {
      assert.deepEqual(convolve(level, new Floats(taps).fill(1 / taps), odd), level);
    }
    const options = { shapes: [[2, 2], [2, 2]], ...odd };
    assert.deepEqual(convolve(level, new Floats(4).fill(1 / 4), options).data, level);
    const window = [1 / 8, 1 / 8, 1 / 8, 1 / 8];
    assert.equal(stft(level, { window, boundary: "odd", scaling: "none" }).data[0], large / 2);
  }
});
