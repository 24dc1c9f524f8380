import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import * as F from "@kron/fft";
import { correlationLags } from "@kron/fft/signal";
import { assertClose, assertRefuses, ENGINES, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const METHODS = ["auto", "direct", "fft"];
const ones = (n) => Array(n).fill(1);
const count = (shape) => shape.reduce((a, b) => a * b, 1);
const plain = ({ shape, data }) => [shape, Array.from(data, (value) => Math.round(value) + 0)];

Deno.test("same has the shape of a along the axes that repeat, as in SciPy's fftconvolve", () => {
  const b = [[1, 0], [0, 1], [1, 1]];
  for (const method of METHODS) {
    const options = { mode: "same", axes: [1], method };
    assert.deepEqual(plain(F.convolve([[1, 2, 3]], b, options)), [[1, 3], [0, 1, 2]]);
    assert.deepEqual(plain(F.convolve([[1, 2, 3]], [...b, [2, 5]], options)), [[1, 3], [0, 1, 2]]);
    assert.deepEqual(plain(F.correlate([[1, 2, 3]], b, options)), [[1, 3], [1, 2, 3]]);
  }
});

Deno.test("valid asks nothing of an axis where either size is 1", () => {
  for (const method of METHODS) {
    const options = { shapes: [[2, 2, 3], [5, 1, 7]], mode: "valid", method };
    assert.deepEqual(plain(F.convolve(ones(12), ones(35), options)), [
      [4, 2, 5],
      Array(40).fill(6),
    ]);
  }
});

Deno.test("an empty list of axes is refused", () => {
  for (const call of [F.convolve, F.correlate]) {
    assertRefuses(() => call([1, 2], [3, 4], { axes: [] }), "invalid-option");
    assertRefuses(() => call([[1, 2], [3, 4]], [[5, 6]], { axes: [] }), "invalid-option");
  }
});

Deno.test("kernels of one size, in turn, each give their own result", () => {
  const [a, shapes] = [ones(80_000), [[2, 40_000], [2, 20_000]]];
  for (const { backend } of ENGINES) {
    for (const gain of [1, 3]) {
      const b = Array(40_000).fill(gain).fill(2 * gain, 20_000);
      const { data } = F.convolve(a, b, { shapes, axes: [1], method: "fft", backend });
      assertClose([data[30_000], data[90_000]], [20_000 * gain, 40_000 * gain]);
    }
  }
});

/** One entry of the full convolution of complex arrays, by its definition. */
function entryOf(a, b, [ofA, ofB], axes, point) {
  const sum = [0, 0];
  (function visit(axis, i, j) {
    if (axis === point.length) {
      sum[0] += a[2 * i] * b[2 * j] - a[2 * i + 1] * b[2 * j + 1];
      sum[1] += a[2 * i] * b[2 * j + 1] + a[2 * i + 1] * b[2 * j];
      return;
    }
    const [m, n, k] = [ofA[axis], ofB[axis], point[axis]];
    if (!axes.includes(axis)) return visit(axis + 1, i * m + k % m, j * n + k % n);
    for (let tap = Math.max(0, k - m + 1); tap <= Math.min(k, n - 1); tap++) {
      visit(axis + 1, i * m + k - tap, j * n + tap);
    }
  })(0, 0, 0);
  return sum;
}

Deno.test("grids and batches, in one block or many, match the definition", async () => {
  const cases = [
    [[[5000], [7]], [0]],
    [[[3, 5000], [1, 20]], [1]],
    [[[3, 5000], [3, 20]], [1]],
    [[[1, 5000], [4, 20]], [1]],
    [[[5000, 2], [20, 2]], [0]],
    [[[901, 50], [901, 6]], [1]],
    [[[70, 9], [1, 500]], [1]],
    [[[3, 1500, 37], [3, 4, 1]], [1]],
    [[[400, 390], [3, 4]], [0, 1]],
    [[[400, 9, 3], [3, 4, 1]], [1, 0]],
    [[[40, 1], [1, 50]], [0, 1]],
    [[[4, 1, 3], [1, 5, 3]], [0]],
  ];
  const matches = ([pair, axes], swap, mode, method, complex, { backend, Floats, eps }) => {
    const shapes = swap ? pair.toReversed() : pair;
    const [a, b] = shapes.map((shape, at) =>
      Floats.from(noise(2 * count(shape), at + 1), (value, j) => complex || j % 2 === 0 ? value : 0)
    );
    const input = (x) => complex ? F.interleaved(x) : x.filter((_, j) => j % 2 === 0);
    const y = F.convolve(input(a), input(b), { shapes, axes, mode, method, backend });
    const spans = shapes[0].map((m, axis) => {
      const [n, summed] = [shapes[1][axis], axes.includes(axis)];
      const full = summed ? m + n - 1 : Math.max(m, n);
      const length = { full, same: m, valid: summed ? Math.abs(m - n) + 1 : full }[mode];
      return { start: (full - length) >> 1, length };
    });
    assert.deepEqual(y.shape, spans.map(({ length }) => length));
    const expected = [];
    for (let at = 0; at < count(y.shape); at++) {
      const point = spans.map(({ start, length }, axis) =>
        start + Math.floor(at / count(y.shape.slice(axis + 1))) % length
      );
      expected.push(...entryOf(a, b, shapes, axes, point).slice(0, complex ? 2 : 1));
    }
    assertClose(y.data, expected, 40 * eps);
  };
  const choices = [["full", "same", "valid"], ["direct", "fft"], [false, true], ENGINES];
  for (const one of cases) {
    const rest = choices.map((list) => fc.constantFrom(...list));
    await fc.assert(fc.property(fc.constant(one), fc.boolean(), ...rest, matches), runs(6));
  }
});

Deno.test("a small kernel keeps a huge value to its neighbours, in grids and complex data", () => {
  for (const [n, taps] of [[64, 3], [64, 5], [1100, 3]]) {
    const image = new Float32Array(n * n).fill(0.5).fill(1e9, 0, 1);
    const box = new Float32Array(taps * taps).fill(1);
    const { data } = F.convolve(image, box, { shapes: [[n, n], [taps, taps]], mode: "same" });
    assert.equal(data[30 * n + 30], taps * taps / 2);
  }
  const z = F.interleaved(new Float32Array(2e6).fill(0.5).fill(1e9, 0, 1));
  const { data } = F.convolve(z, new Float32Array(9).fill(1));
  assert.deepEqual([data[60], data[61]], [4.5, 4.5]);
});

const integers = (n, bits, seed) =>
  Array.from(noise(n, seed), (x) => Math.round(x * 2 ** bits) + 0);
const same = (a, b) => a.length === b.length && a.every((value, at) => Object.is(value, b[at]));

Deno.test("integers give exact integers at any length", () => {
  for (const n of [5000, 300_000]) {
    const a = new Int16Array(n).fill(1);
    assert.ok(F.correlate(a, a).every((value, at) => value === n - Math.abs(at - n + 1)));
  }
});

Deno.test("integers are exact as far as the sums fit, in either field and precision", () => {
  const cases = [
    [Float64Array, 3, 3],
    [Float64Array, 15, 15],
    [Float64Array, 21, 21],
    [Float64Array, 40, 2],
    [Float64Array, 2, 40],
    [Float32Array, 9, 9],
  ];
  const layouts = [[[12_000], [900]], [[120, 100], [30, 30]], [[3, 4000], [1, 900]]];
  for (const [Floats, ofA, ofB] of cases) {
    for (const shapes of layouts) {
      for (const [width, wrap] of [[1, (x) => x], [2, F.interleaved]]) {
        const a = wrap(Floats.from(integers(12_000 * width, ofA, 1)));
        const b = wrap(Floats.from(integers(900 * width, ofB, 2)));
        const [y, sums] = ["auto", "direct"].map((method) => F.convolve(a, b, { shapes, method }));
        assert.ok(same(y.data, sums.data), `${Floats.name} ${ofA} ${ofB} ${shapes} ${width}`);
      }
    }
  }
});

Deno.test("integers are exact beside one that is huge, and just below 2^53", () => {
  const cases = [[ones(5000).with(0, 2 ** 53), ones(3000)], [
    Array(5000).fill(2 ** 21 - 1),
    Array(4096).fill(2 ** 20 - 1),
  ]];
  for (const [a, b] of cases) {
    const [y, sums] = ["auto", "direct"].map((method) => F.convolve(a, b, { method }));
    assert.ok(sums.every((sum, at) => sum >= 2 ** 53 || sum === y[at]));
  }
});

Deno.test("the lags of same fit correlate, where SciPy's are one more", () => {
  const lags = correlationLags(9, 4, { mode: "same" });
  assert.deepEqual([...lags], [-2, -1, 0, 1, 2, 3, 4, 5, 6]);
  const y = F.correlate([1, 0, 0, 0, 0, 0, 0, 0, 0], [1, 0, 0, 0], { mode: "same" });
  assert.equal(lags[y.indexOf(1)], 0);
});

Deno.test("long rows give what the same numbers give flat", () => {
  const n = 2 ** 20;
  const flat = Float32Array.from(integers(2 * n, 6, 1));
  const long = { rows: [flat.subarray(0, n), flat.subarray(n)], flat, shape: [2, n] };
  const short = (rows) => ({ rows, flat: rows.flat(), shape: [rows.length, rows[0].length] });
  const [one, two] = [short([[1, 2, 4]]), short([[1, 2], [3, 5]])];
  const cases = [
    ["convolve", long, one, {}],
    ["convolve", one, long, { mode: "same", axes: [1] }],
    ["convolve", long, two, { mode: "valid" }],
    ["correlate", long, two, { axes: [1] }],
    ["correlate", one, long, {}],
  ];
  for (const [name, a, b, options] of cases) {
    const y = F[name](a.rows, b.rows, options);
    const expected = F[name](a.flat, b.flat, { ...options, shapes: [a.shape, b.shape] });
    assert.deepEqual(y.shape, expected.shape);
    assert.ok(same(y.data, expected.data));
  }
  const doubled = flat.map((value) => 2 * value);
  F.convolve(long.rows.toReversed(), [Float32Array.of(2)], { out: flat });
  assert.ok(same(flat.subarray(n), doubled.subarray(0, n)));
});

Deno.test("each row of a batch of several parts is what it gives alone", () => {
  const rows = Array.from(
    { length: 35 },
    (_, at) => Float32Array.from(integers(2 ** 15, 6, at + 1)),
  );
  const taps = rows.map((_, at) => F.interleaved([at, 1, 2, -at]));
  for (const name of ["convolve", "correlate"]) {
    const { data } = F[name](rows, taps, { axes: [1], mode: "same" });
    rows.forEach((row, at) => {
      const alone = F[name](row, taps[at], { mode: "same" }).data;
      assert.ok(same(data.subarray(at * alone.length, (at + 1) * alone.length), alone));
    });
  }
});
