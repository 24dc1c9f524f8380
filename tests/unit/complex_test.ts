import assert from "node:assert/strict";
import { compile, fft, ifft, interleaved, split } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { assertClose, assertRefuses, BACKENDS, ENGINES } from "../support/helpers.ts";
import { asComplex, errorOn, exactDft, noise, someBins } from "../support/oracle.ts";

function checkLength(n, bins) {
  const x = noise(2 * n).map(Math.fround);
  const [forward, backward] = [-1, 1].map((sign) => exactDft(x, bins, sign));
  for (const { backend, Floats, eps } of ENGINES) {
    const z = interleaved(Floats.from(x));
    const label = `n = ${n}, ${backend}, ${Floats.name}`;
    const spectrum = fft(z, { backend });
    assert.ok(spectrum.data instanceof Floats);
    assert.ok(errorOn(forward, spectrum.data) < 8 * eps, label);
    assert.ok(errorOn(backward, ifft(z, { backend, norm: "forward" }).data) < 8 * eps, label);
    assertClose(ifft(spectrum, { backend }).data, x, 12 * eps, label);
  }
}

for (const first of [1, 129, 257, 385]) {
  Deno.test(`every length from ${first} to ${first + 127} matches the definition`, () => {
    for (let n = first; n < first + 128; n++) checkLength(n);
  });
}

Deno.test("large smooth, prime and mixed lengths match the definition", () => {
  const lengths = [
    1000,
    2187,
    4096,
    8759,
    10007,
    44100,
    47 * 47,
    59 * 61,
    65536,
    65537,
    257144,
    3 ** 11,
    2 ** 19,
  ];
  for (const n of lengths) checkLength(n, someBins(n, 24));
});

Deno.test("real samples give the whole spectrum", () => {
  for (const n of [1, 2, 3, 8, 15, 47, 100, 141]) {
    for (const backend of BACKENDS) {
      assertClose(fft(noise(n), { backend }).data, exactDft(asComplex(noise(n))).high);
    }
  }
});

Deno.test("each norm scales its own direction", () => {
  const z = interleaved(noise(24));
  const [forward, backward] = [-1, 1].map((sign) => exactDft(z.data, undefined, sign).high);
  for (const [norm, power] of [["backward", 0], ["ortho", 0.5], ["forward", 1]]) {
    assertClose(fft(z, { norm }).data, forward.map((v) => v / 12 ** power));
    assertClose(ifft(z, { norm }).data, backward.map((v) => v / 12 ** (1 - power)));
  }
});

Deno.test("split data gives split data, and out holds its two planes", () => {
  const [re, im] = [noise(6, 1), noise(6, 2)];
  const { high } = exactDft(Array.from(re).flatMap((value, j) => [value, im[j]]));
  const planes = [0, 1].flatMap((part) => [...high.filter((_, at) => at % 2 === part)]);
  const result = fft(split(re, im));
  assertClose([...result.re, ...result.im], planes);
  const both = Float64Array.of(...im, ...re);
  fft(split(both.subarray(6), both.subarray(0, 6)), { out: both });
  assertClose(both, planes);
});

Deno.test("n crops and pads complex data", () => {
  for (const n of [2, 7]) {
    const resized = Float64Array.from({ length: 2 * n }, (_, at) => [1, 2, 3, 4, 5, 6][at] ?? 0);
    assertClose(fft(interleaved([1, 2, 3, 4, 5, 6]), { n }).data, exactDft(resized).high);
    assertClose(
      fft(split([1, 3, 5], [2, 4, 6]), { n }).im,
      exactDft(resized).high.filter((_, at) => at % 2),
    );
  }
});

Deno.test("a given plan is what runs, forward and back", () => {
  const x = noise(128);
  for (const plan of [P.radix2(64), P.splitRadix(64), P.bluestein(64)]) {
    for (const backend of BACKENDS) {
      const spectrum = fft(interleaved(x), { plan, backend });
      assert.deepEqual(spectrum.data, compile(plan, { backend })(x));
      assertClose(ifft(spectrum, { plan, backend }).data, x);
    }
  }
  for (const plan of [P.radix2(64), P.realRadix2(64)]) {
    assertClose(fft(noise(64), { plan }).data, exactDft(asComplex(noise(64))).high);
  }
});

Deno.test("a plan of anything but this forward transform is refused", () => {
  const z = interleaved(noise(16));
  assertRefuses(() => fft(z, { plan: P.dft(4) }), "size-mismatch");
  assertRefuses(() => fft(z, { plan: P.dft(8, 1) }), "invalid-plan");
  assertRefuses(() => ifft(z, { plan: P.inverse(P.dft(8)) }), "invalid-plan");
  assertRefuses(() => fft(z, { plan: P.resize(4, 8) }), "invalid-plan");
  assertRefuses(() => fft(z, { plan: P.realDft(8) }), "field-mismatch");
});
