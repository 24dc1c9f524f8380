import assert from "node:assert/strict";
import { compile, convert, fft, ifft, irfft, rfft } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { assertClose, assertRefuses, BACKENDS, ENGINES, fixture } from "../support/helpers.ts";
import { asComplex, errorOn, exactDft, noise, someBins } from "../support/oracle.ts";

const LAYOUTS = ["half", "fftpack", "radix2"];

/** A full interleaved spectrum in a real layout, written out apart from the library's tables. */
function stored(X, layout) {
  const n = X.length / 2;
  if (layout === "half") return Array.from({ length: n - n % 2 + 2 }, (_, at) => X[at]);
  if (layout === "fftpack") return [X[0], ...X.slice(2, n + 1)];
  return Array.from({ length: n }, (_, k) => 2 * k <= n ? X[2 * k] : X[2 * (n - k) + 1]);
}

/** Each layout is compiled apart. So longer lengths take them in turn, but for `deno task fuzz`. */
function layoutsFor(n) {
  // The period is no multiple of 2 or 3, so that no layout gets all the lengths with such a factor.
  return n <= 128 || Deno.env.has("RUNS") ? LAYOUTS : [LAYOUTS[n % 7 % 3]];
}

for (const first of [1, 129, 257, 385]) {
  Deno.test(`every real length from ${first} to ${first + 127} matches, and comes back`, () => {
    for (let n = first; n < first + 128; n++) {
      const x = noise(n).map(Math.fround);
      const { high } = exactDft(asComplex(x));
      for (const layout of layoutsFor(n)) {
        for (const { backend, Floats, eps } of ENGINES) {
          const label = `n = ${n}, ${layout}, ${backend}, ${Floats.name}`;
          const spectrum = rfft(Floats.from(x), { layout, backend });
          assertClose(spectrum.data, stored(high, layout), 8 * eps, label);
          spectrum.data.set(stored(high, layout));
          assertClose(irfft(spectrum, { backend }), x, 8 * eps, label);
        }
      }
    }
  });
}

Deno.test("large odd, even and prime real lengths match, in each layout and back", () => {
  for (const n of [2048, 6561, 8759, 10007, 47 * 53, 2 * 10007, 44100, 65537, 131072, 5 ** 7]) {
    const x = noise(n).map(Math.fround);
    const exact = exactDft(asComplex(x), someBins(n, 24));
    for (const layout of LAYOUTS) {
      for (const { backend, Floats, eps } of ENGINES) {
        const spectrum = rfft(Floats.from(x), { layout, backend });
        const label = `n = ${n}, ${layout}, ${backend}, ${Floats.name}`;
        assert.ok(errorOn(exact, convert(spectrum, "interleaved").data) < 8 * eps, label);
        assertClose(irfft(spectrum, { backend }), x, 12 * eps, label);
      }
    }
  }
});

const FACTORS = [
  [2],
  [3],
  [2, 2],
  [2, 3],
  [3, 2],
  [4, 5, 6],
  [6, 5, 4],
  [7, 11],
  [13, 2, 2],
  [2, 2, 2, 2, 2],
  [32, 16],
  [128],
  [97],
  [2, 47],
  [47, 4],
  [6, 53, 3],
  [19, 461],
  [1, 5, 1],
];

Deno.test("realMixedRadix takes any factors in any order, forward and back", () => {
  for (const factors of FACTORS) {
    const plan = P.realMixedRadix(factors);
    const x = noise(plan.columns);
    const expected = plan.columns > 2000
      ? rfft(x, { layout: "fftpack" }).data
      : stored(exactDft(asComplex(x)).high, "fftpack");
    for (const { backend, precision, Floats, eps } of ENGINES) {
      const options = { backend, precision };
      assertClose(compile(plan, options)(Floats.from(x)), expected, 12 * eps, `${factors}`);
      assertClose(
        compile(P.inverse(plan), options)(Floats.from(expected)),
        x,
        12 * eps,
        `${factors}`,
      );
    }
  }
});

Deno.test("real plans cost at most 0.6 of the complex ones", () => {
  const total = (plan) => P.cost(plan).additions + P.cost(plan).multiplications;
  const singles = Array.from({ length: 127 }, (_, at) => [at + 2]);
  const pairs = singles.slice(0, 31).flatMap(([f]) => [[2, f], [f, 2], [3, f], [4, f]]);
  const others = [[401], [1979], [4, 4, 4, 4, 4], [3, 3, 3, 3], [5, 5, 5], [8, 8, 8]];
  for (const factors of [...FACTORS, ...singles, ...pairs, ...others]) {
    const ratio = total(P.realMixedRadix(factors)) / total(P.mixedRadix(factors));
    assert.ok(ratio <= 0.6, `${factors}: ${ratio}`);
  }
  for (const n of [2, 8, 64, 1024]) assert.ok(total(P.realRadix2(n)) <= 0.6 * total(P.radix2(n)));
});

Deno.test("realRadix2 and its inverse match, also in place", () => {
  for (let n = 1; n <= 512; n *= 2) {
    for (const backend of BACKENDS) {
      const data = noise(n);
      compile(P.realRadix2(n), { backend })(data, data);
      assertClose(data, stored(exactDft(asComplex(noise(n))).high, "radix2"));
      assertClose(compile(P.inverse(P.realRadix2(n)), { backend })(data, data), noise(n));
    }
  }
});

Deno.test("the numbers stand where GSL and scipy.fftpack put them", () => {
  const { cases } = fixture("real_layouts");
  assert.ok(cases.length > 20);
  for (const { source, x, y } of cases) {
    const layout = source === "gsl_fft_real_radix2_transform" ? "radix2" : "fftpack";
    const plan = layout === "radix2"
      ? P.realRadix2(x.length)
      : P.realMixedRadix(P.factorize(x.length));
    assertClose(rfft(x, { layout }).data, y, 1e-14, source);
    assertClose(compile(plan)(Float64Array.from(x)), y, 1e-14, source);
  }
});

Deno.test("any forward plan serves any layout and norm of rfft and irfft", () => {
  const x = noise(16);
  for (
    const plan of [
      undefined,
      P.radix2(16),
      P.realRadix2(16),
      P.realMixedRadix([4, 4]),
      P.realDft(16),
    ]
  ) {
    for (const layout of LAYOUTS) {
      for (const [norm, factor] of [["backward", 1], ["ortho", 4], ["forward", 16]]) {
        const spectrum = rfft(x, { plan, layout, norm });
        assertClose(
          spectrum.data,
          stored(exactDft(asComplex(x)).high.map((v) => v / factor), layout),
        );
        assertClose(irfft(spectrum, { plan, norm }), x);
      }
    }
  }
});

Deno.test("irfft with n crops and pads the bins of each layout alike", () => {
  for (const { x, n, y } of fixture("scipy").irfft) {
    for (const layout of LAYOUTS) assertClose(irfft(rfft(x, { layout }), { n }), y);
  }
});

Deno.test("ifft takes a real spectrum, and irfft refuses a full one", () => {
  for (const layout of LAYOUTS) {
    assertClose(ifft(rfft([1, 2, 3, 4, 5], { layout })).data, asComplex([1, 2, 3, 4, 5]));
  }
  assertRefuses(() => irfft(fft([1, 2])), "invalid-layout", /use ifft/);
  assertRefuses(() => rfft(fft([1, 2])), "invalid-layout", /use fft/);
});
