// What a call may count on at the edges: of a precision's range, and of a plan's depth.

import assert from "node:assert/strict";
import * as F from "@kron/fft";
import * as P from "@kron/fft/plan";
import { emitted, SETTINGS } from "../support/emitted.ts";
import { assertClose, BACKENDS, ENGINES, nameOf, nested } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const HUGE = { f32: 1e38, f64: 5e307 };

/** Each gives a first value that is the mean of n numbers which all have one value. */
const MEANS = {
  split: (x, o) => F.ifft(F.split(x), o).re[0],
  interleaved: (x, o) => F.ifft(F.interleaved(x), o).data[0],
  forward: (x, o) => F.fft(x, { ...o, norm: "forward" }).data[0],
  irfft: (x, o) => F.irfft(F.rfft(x.fill(0, 1), o), o)[0],
  ifft2: (x, o) => F.ifft2(F.interleaved(x), { ...o, shape: [2, x.length / 4] }).data[0],
};

for (const { backend, precision, Floats, eps } of ENGINES) {
  Deno.test(`an inverse whose result fits does not overflow: ${nameOf(backend)}, ${precision}`, () => {
    const value = HUGE[precision];
    for (const n of [8, 16, 60, 388, 4 * 1009, 256, 1000, 1024, 2 ** 15]) {
      for (const [name, meanOf] of Object.entries(MEANS)) {
        const mean = meanOf(new Floats(n).fill(value), { backend });
        assertClose([mean / value], [1], 20 * eps, `${name} of ${n}`);
      }
    }
  });
}

Deno.test("an emitted inverse does not overflow either", async () => {
  for (const { options, Floats, eps } of SETTINGS) {
    const value = HUGE[options.precision];
    const { back } = await emitted({ back: P.inverse(P.dft(256)) }, options);
    assertClose([back(new Floats(512).fill(value))[0] / value], [1], 20 * eps);
  }
});

Deno.test("a plan of the greatest depth serves each transform", () => {
  const deepest = (plan) => nested(F.limits.depth - plan.depth, (inner) => P.scale(1, inner), plan);
  const x = noise(8);
  const viaComplex = P.compose(P.dft(8), P.embed(8));
  const real = [P.realDft(8), P.realDft(8, "radix2"), P.realMixedRadix([2, 4])];
  for (const backend of BACKENDS) {
    const plan = deepest(P.dft(8));
    assert.equal(plan.depth, F.limits.depth);
    for (const transform of [F.fft, F.ifft]) {
      assertClose(transform(F.split(x), { plan, backend }).im, transform(F.split(x)).im);
      assertClose(transform(F.fft(x), { plan, backend }).data, transform(F.fft(x)).data);
    }
    for (const given of [plan, ...real.map(deepest)]) {
      const options = { plan: given, backend };
      assertClose(F.irfft(F.rfft(x, { ...options, layout: "fftpack" }), options), x);
      assertClose(F.hfft(F.ihfft(x, options), options), x);
    }
    assertClose(F.compile(deepest(viaComplex), { backend })(x), F.fft(x).data);
  }
});
