import assert from "node:assert/strict";
import * as F from "@kron/fft";
import * as A from "@kron/fft/audio";
import * as S from "@kron/fft/signal";
import { assertClose, assertRefuses } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

/** The jobs whose result stands where the signal's axis did, and those that give frames. */
const IN_PLACE = {
  hilbert: S.hilbert,
  resample: (x, options) => S.resample(x, 45, options),
  resamplePoly: (x, options) => S.resamplePoly(x, 2, 3, options),
  czt: (x, options) => S.czt(x, { m: 5, ...options }),
  zoomFft: (x, options) => S.zoomFft(x, [0, 1], { m: 5, ...options }),
  freqz: (x, options) => S.freqz(x, { n: 40, ...options }),
  detrend: S.detrend,
  fht: (x, options) => F.fht(x, { dln: 0.1, mu: 1, ...options }),
  welch: S.welch,
  periodogram: S.periodogram,
  csd: (x, options) => S.csd(x, x, options),
  "istft of stft": (x, options) => S.istft(S.stft(x, { size: 16, ...options })),
};
const FRAMED = {
  stft: (x, options) => S.stft(x, { size: 16, ...options }),
  spectrogram: S.spectrogram,
  mfcc: (x, options) => A.mfcc(x, { sampleRate: 8000, size: 32, bands: 6, ...options }),
};
const JOBS = { ...IN_PLACE, ...FRAMED };

const dataOf = (result) => result.data ?? result;

for (const [name, job] of Object.entries(JOBS)) {
  Deno.test(`${name} gives each channel what it gives one signal, and a NaN stays in its own`, () => {
    // Few and short, more than a batch with a short last one, and longer than a strip.
    for (const [count, n] of [[3, 50], [203, 64], [19, 30_000]]) {
      const rows = Array.from({ length: count }, (_, channel) => noise(n, channel + 1));
      rows[1][7] = NaN;
      const columns = new Float64Array(count * n).map((_, at) =>
        rows[at % count][Math.floor(at / count)]
      );
      const [ofRows, ofColumns] = [job(rows, {}), job(columns, { shape: [n, count], axis: 0 })];
      const [length, width] = [ofRows.data.length / count, ofRows.layout ? 2 : 1];
      assert.ok(ofRows.data.subarray(length, 2 * length).some(Number.isNaN));
      for (const channel of [0, 2, count - 1]) {
        const expected = dataOf(job(rows[channel], {}));
        const row = ({ data }) => data.subarray(channel * length, (channel + 1) * length);
        const column = expected.map((_, at) =>
          ofColumns.data[(at - at % width) * count + channel * width + at % width]
        );
        assertClose(row(ofRows), expected, 1e-13);
        assertClose(name in FRAMED ? row(ofColumns) : column, expected, 1e-13);
      }
      assert.deepEqual([ofRows.shape[0], ofColumns.shape[name in FRAMED ? 0 : 1]], [count, count]);
    }
  });

  Deno.test(`${name} names what is wrong with the rows, the axis or the shape`, () => {
    const x = noise(64);
    assertRefuses(() => job([x, x.subarray(1)], {}), "size-mismatch", /rows of one length/);
    assertRefuses(
      () => job([x, x], { axis: 2 }),
      "invalid-option",
      /axis must be an integer from -2 to 1/,
    );
    assertRefuses(() => job(x, { axis: 1 }), "invalid-option", /without a shape/);
    assertRefuses(() => job(x, { shape: [2, 31] }), "size-mismatch", /64 elements/);
    assertRefuses(() => job([x, x], { shape: [64, 2] }), "size-mismatch", /that of the rows/);
    assertRefuses(() => job([], { shape: [0, 4] }), "invalid-length");
  });
}

Deno.test("csd and coherence take one signal for all channels of the other", () => {
  const [rows, reference] = [[noise(600, 1), noise(600, 2)], noise(600, 3)];
  for (const job of [S.csd, S.coherence]) {
    assertClose(job(rows, reference).data, rows.flatMap((row) => [...job(row, reference).data]));
    assertClose(job(reference, rows).data, rows.flatMap((row) => [...job(reference, row).data]));
    assertRefuses(() => job(rows, [...rows, reference]), "size-mismatch", /same channels/);
  }
});

Deno.test("the frames of channels can be multiplied and shifted, and complex channels come back", () => {
  const rows = [1, 2, 3].map((seed) => F.interleaved(noise(80, seed)));
  const frames = S.stft(rows, { size: 8 });
  const shifted = F.fftshift(frames);
  assert.deepEqual([shifted.frequencies[0], shifted.times], [-0.5, frames.times]);
  const { shape, data } = S.istft(F.multiply(F.ifftshift(shifted), Array(8).fill(2)));
  assert.deepEqual(shape, [3, 40]);
  assertClose(data, rows.flatMap(({ data }) => [...data.map((part) => 2 * part)]));
});

Deno.test('the boundary "constant" is refused with both of its meanings', () => {
  const options = { boundary: "constant" };
  for (
    const call of [() => S.stft([1], { size: 2, ...options }), () => S.convolve([1], [1], options)]
  ) {
    assertRefuses(call, "invalid-option", /zeros in numpy and the edge in scipy/);
  }
});

Deno.test("the Hankel transform refuses what makes it infinite", () => {
  assertRefuses(() => F.fht([1, 2], { dln: 1, mu: -1.5, bias: 0.5 }), "singular");
  assertRefuses(() => F.ifht([1, 2], { dln: 1, mu: -0.5, bias: 0.5 }), "singular");
  for (
    const options of [{ mu: 0 }, { dln: 1 }, { dln: 0, mu: 0 }, { dln: 1, mu: 0, offset: NaN }]
  ) {
    assertRefuses(() => F.fht([1, 2], options), "invalid-option");
  }
});
