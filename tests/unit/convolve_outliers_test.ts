// The method "auto": which way it takes, and what a sample that is bad or huge costs it.

import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import * as F from "@kron/fft";
import { isFasterSummed } from "../../signal/convolution/automatically.ts";
import { loopsTime, slidingTime } from "../../signal/convolution/costs.ts";
import { spanOf } from "../../signal/convolution/modes.ts";
import { inPatches } from "../../signal/convolution/patches.ts";
import { directly } from "../../signal/convolution/directly.ts";
import { assertClose, ENGINES, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const NO_DATA = -3.4e38;
const MODES = ["full", "same", "valid"];
const count = (shape) => shape.reduce((a, b) => a * b, 1);

function jobOf([ofA, ofB], mode, axes = [...ofA.keys()], field = "real") {
  const spans = ofA.map((n, axis) =>
    axes.includes(axis) ? spanOf(mode, n, ofB[axis]) : { start: 0, length: Math.max(n, ofB[axis]) }
  );
  const [signal, kernel] = [ofA, ofB].map((shape, at) => ({
    data: noise(count(shape) * (field === "real" ? 1 : 2), at + 1),
    shape,
  }));
  const [start, shape] = [spans.map(({ start }) => start), spans.map(({ length }) => length)];
  return { signal, kernel, field, axes, start, shape, backend: "auto" };
}

/** Asserts the same NaNs and infinities, and that each other result is right on the scale of its own terms. */
function assertLikeSums(y, sums, magnitudes, eps) {
  // The direct sums round too: once for each of up to 1,300 terms, in double precision.
  const relative = 4 * eps + 1300 * 2 ** -53;
  const at = sums.findIndex((sum, at) =>
    Number.isFinite(sum)
      ? !(Math.abs(y[at] - sum) <= 1000 * eps + relative * magnitudes[at])
      : !Object.is(y[at], sum)
  );
  assert.equal(at, -1, `${y[at]} for ${sums[at]} at ${at}`);
}

Deno.test("auto sums few results or few taps, and transforms the rest", () => {
  const cases = [
    [[[1e6], [1e6]], "valid", true],
    [[[1e6], [1e6 - 4]], "valid", true],
    [[[1e6], [1e6 - 1000]], "valid", false],
    [[[1720], [557]], "full", false],
    [[[100], [30]], "full", true],
    [[[1e5], [3]], "same", true],
    [[[1e5], [200]], "same", false],
    [[[500, 500], [3, 3]], "same", true],
    [[[500, 500], [15, 15]], "same", false],
  ];
  for (const [shapes, mode, expected] of cases) {
    assert.equal(isFasterSummed(jobOf(shapes, mode)), expected, `${shapes} ${mode}`);
  }
});

Deno.test("a few long sums are not compiled, and many short ones are", () => {
  const slides = (job) => slidingTime(job) < loopsTime(job);
  assert.ok(!slides(jobOf([[1e6], [1e6]], "valid")));
  assert.ok(!slides(jobOf([[1e6], [1e6 - 4]], "valid")));
  assert.ok(slides(jobOf([[1e5], [16]], "valid")));
});

const LAYOUTS = [
  [[[9000], [150]], [0]],
  [[[700], [650]], [0]],
  [[[90, 80], [12, 13]], [0, 1]],
  [[[120, 100], [3, 3]], [0, 1]],
  [[[50, 40, 3], [11, 12, 1]], [0, 1]],
  [[[3, 3000], [1, 150]], [1]],
  [[[3, 3000], [3, 150]], [1]],
  [[[1, 3000], [3, 150]], [1]],
  [[[3000, 2], [150, 2]], [0]],
];

Deno.test("outliers in either input change only the sums that have them", async () => {
  const changes = (maxLength) =>
    fc.array(
      fc.tuple(
        fc.oneof(fc.nat(5), fc.noBias(fc.nat())),
        fc.constantFrom(NaN, Infinity, -Infinity, NO_DATA, -NO_DATA, 1e17, 0),
      ),
      { maxLength },
    );
  const alike = ([shapes, axes], inA, inB, mode, boundary, width, { backend, Floats, eps }) => {
    const [a, b] = [inA, inB].map((own, at) => {
      const x = Floats.from(noise(count(shapes[at]) * width, at + 1));
      for (const [place, value] of own) x[place % x.length] = value;
      return x;
    });
    const options = { shapes, axes, mode, boundary, backend };
    const wrap = width === 2 ? F.interleaved : (x) => x;
    const [y, sums] = ["auto", "direct"].map((method) =>
      F.convolve(wrap(a), wrap(b), { ...options, method }).data
    );
    const [sizesOfA, sizesOfB] = [a, b].map((x) =>
      Float64Array.from(
        { length: x.length / width },
        (_, at) => Math.hypot(...x.subarray(at * width, (at + 1) * width)),
      )
    );
    const { data } = F.convolve(sizesOfA, sizesOfB, { ...options, method: "direct" });
    assertLikeSums(y, sums, Float64Array.from(sums, (_, at) => data[Math.floor(at / width)]), eps);
  };
  const repeated = [[1, NO_DATA], [50, -NO_DATA]];
  alike(LAYOUTS[1], repeated, [], "full", "reflect", 1, ENGINES[0]);
  const choices = [MODES, ["zeros", "zeros", "reflect"], [1, 2], ENGINES];
  for (const layout of LAYOUTS) {
    const rest = choices.map((list) => fc.constantFrom(...list));
    await fc.assert(
      fc.property(fc.constant(layout), changes(3), changes(1), ...rest, alike),
      runs(10),
    );
  }
});

Deno.test("patches of any size add up to the whole", () => {
  for (const [shapes, axes] of [...LAYOUTS, [[[400, 390], [3, 4]], [0, 1]]]) {
    for (
      const [mode, field, elements] of [["full", "real", 1], ["same", "complex", 2500], [
        "valid",
        "real",
        1,
      ]]
    ) {
      const job = jobOf(shapes, mode, axes, field);
      const [y, whole] = [inPatches(elements, directly), directly].map((method) =>
        method(job, new Float64Array(count(job.shape) * (field === "real" ? 1 : 2)))
      );
      assertClose(y, whole, 1e-14, `${shapes} ${mode}`);
    }
  }
});

Deno.test("beyond its reach, one bad sample leaves a long result as accurate as it was", () => {
  for (const [n, taps, place] of [[2_500_000, 2000, 1_040_000], [480_000, 96_000, 200_000]]) {
    const [x, b] = [Float32Array.from(noise(n, 1)), Float32Array.from(noise(taps, 2))];
    const clean = F.convolve(x.with(place, 0), b);
    for (const value of [NaN, -Infinity, NO_DATA, 1e12]) {
      const y = F.convolve(x.with(place, value), b);
      const reached = y.subarray(place, place + taps);
      const expected = b.map((tap, at) => clean[place + at] + tap * Math.fround(value));
      if (Number.isFinite(value)) assertClose(reached, expected, 1e-7);
      else assert.deepEqual(reached, expected);
      reached.set(clean.subarray(place, place + taps));
      assertClose(y, clean, 1e-6);
    }
  }
});

Deno.test("huge terms cancel, and the term of two huge numbers counts once", () => {
  const [x, b] = [Float32Array.from(noise(20_000, 1)), Float32Array.from(noise(300, 2))];
  const y = F.convolve(x.slice().fill(NO_DATA, 5000, 5002), b.with(7, 4).with(8, -4));
  assert.ok(Number.isFinite(y[5008]));
  assert.equal(F.convolve(x.with(5000, 2 ** 60), b.with(7, 2 ** 60))[5007], 2 ** 120);
});

Deno.test("long gaps, and data that is extreme throughout, give what the sums give", () => {
  const [x, b] = [Float32Array.from(noise(150_000, 1)), Float32Array.from(noise(200, 2))];
  const cases = [
    [x.slice().fill(NaN, 30_000, 70_000), b],
    [x.slice().fill(Infinity, 30_000, 70_000), b.map(Math.abs)],
    [x.slice().fill(NO_DATA, 30_000, 70_000), b],
    [x.slice().fill(NO_DATA, 30_000, 31_000), b],
    [x.map((value) => value * 1e-30), b.map((value) => value * 1e30)],
  ];
  for (const [a, taps] of cases) {
    const magnitudes = F.convolve(...[a, taps].map((own) => Float64Array.from(own, Math.abs)), {
      method: "direct",
    });
    const sums = F.convolve(a, taps, { method: "direct" });
    assertLikeSums(F.convolve(a, taps), sums, magnitudes, 2 ** -24);
  }
});

Deno.test("integers stay exact beside a NaN, and in patches that need digits", () => {
  const integers = (n, bits, seed) => noise(n, seed).map((x) => Math.round(x * 2 ** bits));
  const cases = [
    [integers(30_000, 16, 1).with(999, NaN), integers(400, 16, 2)],
    [integers(1_200_000, 24, 1), integers(300, 20, 2)],
  ];
  for (const [a, b] of cases) {
    const [y, sums] = ["auto", "direct"].map((method) => F.convolve(a, b, { method }));
    assert.ok(y.every((value, at) => value === sums[at] || Object.is(value, sums[at])));
  }
});
