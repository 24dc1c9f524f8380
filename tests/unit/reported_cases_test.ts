// Faults that users have reported in other FFT libraries, each with its right value. Those about
// memory are in memory_test.ts, and those about browsers in tests/hosts.

import assert from "node:assert/strict";
import * as F from "@kron/fft";
import * as P from "@kron/fft/plan";
import { assertClose, assertRefuses, BACKENDS, nameOf } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

for (const backend of BACKENDS) {
  const [fft, ifft, rfft, irfft] = [F.fft, F.ifft, F.rfft, F.irfft].map(
    (transform) => (x, options) => transform(x, { backend, ...options }),
  );
  const test = (name, check) => Deno.test(`${name} (${nameOf(backend)})`, check);

  test("any length works", () => {
    assertClose(fft([1, 2, 3]).data, [6, 0, -1.5, Math.sqrt(0.75), -1.5, -Math.sqrt(0.75)]);
  });

  test("sign and scale are numpy's", () => {
    assertClose(fft([0, 1, 0, 0]).data, [1, 0, 0, -1, -1, 0, 0, 1], 0);
  });

  test("a large prime factor costs a small multiple of a power of two", () => {
    const work = (n) => Object.values(P.cost(P.choose(n, { backend }))).reduce((a, b) => a + b);
    assert.ok(work(257144) < 6 * work(262144));
  });

  test("a chirp's index does not overflow", () => {
    for (const n of [46349, 100003]) {
      const impulse = new Float64Array(n).fill(1, 1, 2);
      for (
        const { data } of [fft(impulse), fft(F.interleaved(new Float64Array(2 * n).fill(1, 2, 3)))]
      ) {
        for (let k = 0; k < n; k++) {
          const angle = 2 * Math.PI * k / n;
          assert.ok(
            Math.hypot(data[2 * k] - Math.cos(angle), data[2 * k + 1] + Math.sin(angle)) < 1e-14,
          );
        }
      }
    }
  });

  test("odd lengths and length one come back", () => {
    assertClose(irfft(rfft([1, 2, 3, 4, 5])), [1, 2, 3, 4, 5]);
    assert.deepEqual([...irfft(rfft([5]))], [5]);
  });

  test("n crops samples, pads a spectrum, and sets the scale", () => {
    assertClose(rfft([0, 1, 2, 3, 4, 5, 6, 7], { n: 4 }).data, [6, 0, -2, 2, -2, 0]);
    assertClose(irfft(F.half([0, 0, 0, 1]), { n: 4 }), [0, -0.5, 0, 0.5]);
    assertClose(fft([1, 2, 3], { n: 4, norm: "ortho" }).data, [3, 0, -1, -1, 1, 0, -1, 1]);
  });

  test("the imaginary parts at 0 and n/2 are ignored, even if they are NaN", () => {
    assertClose(irfft(F.half([1, 9, 2, 0, 3, 7])), [2, -0.5, 0, -0.5]);
    for (const n of [4, 9, 47, 64, 94, 141, 4096]) {
      const spectrum = rfft(noise(n));
      spectrum.data[1] = NaN;
      if (n % 2 === 0) spectrum.data[n + 1] = NaN;
      assertClose(irfft(spectrum), noise(n));
    }
  });

  test("amplitude reads 3 for a cosine of 3 and for a constant 3", () => {
    for (const n of [16, 15]) {
      for (const k of [0, 2, n >> 1]) {
        const cosine = Array.from({ length: n }, (_, j) => 3 * Math.cos(2 * Math.PI * j * k / n));
        assertClose([F.amplitude(rfft(cosine))[k]], [3]);
      }
    }
  });

  test("a bad length is refused", () => {
    for (const n of [0, -1, 1.5, NaN]) assertRefuses(() => fft([1, 2], { n }), "invalid-length");
    assertRefuses(() => fft([]), "invalid-length");
  });

  test("what is not a number is refused by its index", () => {
    assertRefuses(() => fft([1, undefined, 3]), "invalid-data", /x\[1\]/);
    assertRefuses(() => fft(["1", "2"]), "invalid-data", /x\[0\]/);
  });

  test("a wrong out is refused with nothing written", () => {
    for (const out of [new Float64Array(7), new Float64Array(9), new Float32Array(8)]) {
      assertRefuses(
        () => fft([1, 2, 3, 4], { out: out.fill(7) }),
        out.length === 8 ? "precision-mismatch" : "size-mismatch",
      );
      assert.ok(out.every((value) => value === 7));
    }
  });

  test("results are the caller's, and inputs are left alone", () => {
    const [full, halved] = [fft(noise(8, 1)), rfft(noise(8, 1))];
    const before = structuredClone([full, halved]);
    [fft, rfft].forEach((transform) => transform(noise(8, 2)));
    [ifft(full), ifft(halved), irfft(halved)].forEach((result) => (result.data ?? result).fill(0));
    assert.deepEqual([full, halved], before);
  });

  test("only the range of a view is read or written", () => {
    const [from, to] = [Float64Array.of(NaN, 0, 1, 0, 0, NaN), new Float64Array(10).fill(7)];
    fft(from.subarray(1, 5), { out: to.subarray(1, 9) });
    assertClose(to, [7, 1, 0, 0, -1, -1, 0, 0, 1, 7], 0);
  });

  test("a call with NaN leaves nothing behind", () => {
    for (const n of [8, 15, 47, 107, 1000]) {
      for (const transform of [fft, rfft]) {
        const clean = transform([...noise(n - 1)], { n });
        assert.ok(transform(Array(n).fill(NaN)).data.some(Number.isNaN));
        assert.deepEqual(transform([...noise(n - 1)], { n }), clean);
      }
    }
  });

  test("a large plan does not disturb a small one or its results", () => {
    const [run, space] = [F.compile, F.workspace].map((make) => make(P.dft(8), { backend }));
    space.input.set(noise(16));
    const first = run(noise(16));
    F.compile(P.dft(2 ** 21), { backend })(new Float64Array(2 ** 22));
    F.workspace(P.dft(2 ** 20), { backend }).run();
    space.run();
    assert.deepEqual(run(noise(16)), first);
    assertClose(space.output, first);
  });
}

Deno.test("frequencies and odd shifts are numpy's", () => {
  assert.deepEqual([...F.fftfreq(5, 0.1)], [0, 2, 4, -4, -2]);
  assert.deepEqual([...F.fftshift([0, 1, 2, 3, 4])], [3, 4, 0, 1, 2]);
  assert.deepEqual([...F.ifftshift([0, 1, 2, 3, 4])], [2, 3, 4, 0, 1]);
});
