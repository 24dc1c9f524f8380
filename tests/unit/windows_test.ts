import assert from "node:assert/strict";
import * as S from "@kron/fft/signal";
import { assertClose, assertRefuses, fixture, inFreshProcess } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const SCIPY = fixture("windows");

function assertWithin(actual, expected, tolerance, label) {
  assert.equal(actual.length, expected.length, label);
  const error = Math.max(...expected.map((weight, j) => Math.abs(weight - actual[j])));
  assert.ok(error <= tolerance, `${label}: error ${error} is over ${tolerance}`);
}

/** SciPy's chebwin and dpss round numbers of about n²/16, to the last digit of their arithmetic. */
const roundingAt = (n, epsilon) => epsilon * n * n / 16;

Deno.test("short windows have SciPy's weights, and are refused where SciPy refuses", () => {
  for (const { window, symmetric, weights } of SCIPY.short) {
    for (const [n, expected] of Object.entries(weights)) {
      const [call, label] = [() => S.getWindow(window, +n, { symmetric }), `${window} of ${n}`];
      if (expected) assertWithin(call(), expected, 4e-15, label);
      else assert.throws(call, { name: "FftError" }, label);
    }
  }
});

Deno.test("long windows have SciPy's weights", () => {
  for (const { window, symmetric, n, places, weights, mean } of SCIPY.long) {
    const all = S.getWindow(window, n, { symmetric });
    const tolerance = ["chebwin", "dpss"].includes(window[0]) ? roundingAt(n, 2 ** -52) : 4e-15;
    assertWithin(places.map((j) => all[j]), weights, tolerance, `${window} of ${n}`);
    assertWithin([Math.sumPrecise(all) / n], [mean], tolerance, `the mean of ${window}`);
  }
});

Deno.test("a long chebwin or dpss agrees with long double, which has 11 bits more than SciPy", () => {
  for (const { window, n, places, weights } of SCIPY.precise) {
    const all = S.getWindow(window, n, { symmetric: true });
    assertWithin(places.map((j) => all[j]), weights, roundingAt(n, 2 ** -63), `${window} of ${n}`);
  }
});

Deno.test("each of SciPy's aliases works, and a suffix overrides the option", () => {
  for (const names of SCIPY.names) {
    const cases = SCIPY.short.filter(({ window }) => names.includes([window].flat()[0]));
    assert.ok(cases.length > 0, names[0]);
    for (const { window, symmetric, weights } of cases.filter(({ weights }) => weights[10])) {
      const parameters = Array.isArray(window) ? window.slice(1) : [];
      for (const name of names) {
        const suffixed = `${name}_${symmetric ? "symmetric" : "periodic"}`;
        const plain = S.getWindow([name, ...parameters], 10, { symmetric });
        assertWithin(plain, weights[10], 4e-15, name);
        assert.deepEqual(
          S.getWindow([suffixed, ...parameters], 10, { symmetric: !symmetric }),
          plain,
        );
      }
    }
  }
});

Deno.test("a parameter that is undefined takes its default, and out takes the weights", () => {
  const out = new Float64Array(8);
  assert.equal(S.getWindow(["taylor", undefined, 30], 8, { out }), out);
  assert.deepEqual(out, S.getWindow("taylor", 8));
  assert.deepEqual(
    S.getWindow(["general_cosine", Float32Array.of(0.5, 0.5)], 8),
    S.getWindow("hann", 8),
  );
});

Deno.test("the window option takes them all", () => {
  const x = noise(200);
  for (const window of [["chebwin", 80], ["dpss", 3], "tukey", ["kbd_symmetric", 4], "taylor"]) {
    const frames = S.stft(x, { size: 32, window });
    assert.deepEqual(frames.window, S.getWindow(window, 32));
    assertClose(S.istft(frames), x);
    assert.deepEqual(S.welch(x, { size: 32, window }), S.welch(x, { window: frames.window }));
  }
  assertRefuses(() => S.stft(x, { size: 2, window: "hann_symmetric" }), "invalid-option", /all/);
});

Deno.test("a bad window is refused by its cause, and nothing is written", () => {
  const out = new Float64Array(8);
  const refused = [
    ["hanning", /^window must be one of "hann"/],
    ["hann_periodic_symmetric", /one of/],
    ["constructor", /one of/],
    [8, /one of/],
    [[], /^window\[0\]/],
    ["chebwin", /array of a name and then the attenuation of chebwin/],
    [["kaiser"], /β of kaiser/],
    [["kaiser", "8"], /^window\[1\] must be the β/],
    [["kaiser", 8, 1], /^window\[2\] must be left out, as kaiser takes 1 parameter,/],
    [["hann", 1], /no parameters/],
    [["tukey", null], /α/],
    [["dpss", 4], /below 4/],
    [["dpss", 0], /positive/],
    [["general_gaussian", 1], /^window\[2\] must be the σ/],
    [["general_cosine", 1, 2], /array/],
    [["general_cosine", []], /one or more/],
    [["general_cosine", [1, NaN]], /finite/],
    [["exponential", null, 0], /τ/],
    [["exponential_symmetric", 2], /null/],
    [["exponential", null, -1e-3], /overflows/],
    [["chebwin", 1e4], /overflows/],
    [["taylor", 2.5], /integer/],
    [["taylor", 1e9], /integer/],
    [["taylor", 4, -30], /sll/],
    [["taylor", 4, 30, 1], /true or false/],
    [["kbd", 4], /kaiser_bessel_derived_symmetric/],
  ];
  for (const [window, message] of refused) {
    assertRefuses(() => S.getWindow(window, 8, { out }), "invalid-option", message);
  }
  assertRefuses(() => S.getWindow(["kbd_symmetric", 4], 7), "invalid-length", /even/);
  assertRefuses(() => S.getWindow(["gaussian", 0], 1), "invalid-option", /positive/);
  assert.deepEqual(out, new Float64Array(8));
});

Deno.test("the cosine sums use neither the host's cosine nor its sine", async () => {
  const before = () => Math.cos = Math.sin = () => NaN;
  const finite = await inFreshProcess(async () => {
    const { getWindow } = await import("@kron/fft/signal");
    const names = "hann hamming blackman blackmanharris flattop nuttall".split(" ");
    return [...names, ["general_hamming", 0.6], ["general_cosine", [1, 2]]]
      .every((window) => getWindow(window, 30).every(Number.isFinite));
  }, { before });
  assert.ok(finite);
});
