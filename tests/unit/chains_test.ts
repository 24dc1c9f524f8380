// Whatever comes back with a shape goes into the next function as it is.

import assert from "node:assert/strict";
import * as F from "@kron/fft";
import * as A from "@kron/fft/audio";
import * as S from "@kron/fft/signal";
import { assertClose, assertRefuses, output, ROOT } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

// The calls are text, so that the same ones are run and are type-checked.

const MELS = "sampleRate: 8000, size: 8, hop: 2, bands: 4";

/**
 * The functions of channels, on `x` with the further options `o`. Each says which fields it takes,
 * which it gives, and whether its result keeps the axis of x, has frames last, or is a picture.
 */
const OF_CHANNELS = [
  ["S.hilbert(x, { ...o })", "real", "complex", "kept"],
  ["S.resample(x, 9, { ...o })", "any", "same", "kept"],
  ["S.resamplePoly(x, 2, 3, { ...o })", "any", "same", "kept"],
  ["S.czt(x, { m: 5, ...o })", "any", "complex", "kept"],
  ["S.zoomFft(x, [0, 1], { m: 5, ...o })", "any", "complex", "kept"],
  ["S.freqz(x, { n: 5, ...o })", "any", "complex", "kept"],
  ["S.detrend(x, { ...o })", "any", "same", "kept"],
  ["F.fht(x, { dln: 0.1, mu: 1, ...o })", "real", "real", "kept"],
  ["F.ifht(x, { dln: 0.1, mu: 1, ...o })", "real", "real", "kept"],
  ["S.welch(x, { size: 8, ...o })", "any", "real", "kept"],
  ["S.periodogram(x, { ...o })", "any", "real", "kept"],
  ["S.csd(x, x, { size: 8, ...o })", "any", "complex", "kept"],
  ["S.coherence(x, x, { size: 8, ...o })", "any", "real", "kept"],
  ["S.stft(x, { size: 8, ...o })", "any", "complex", "last"],
  ["S.istft(S.stft(x, { size: 8, ...o }))", "any", "same", "kept"],
  ["S.spectrogram(x, { size: 8, ...o })", "any", "real", "none"],
  [`A.melSpectrogram(x, { ${MELS}, ...o })`, "real", "real", "none"],
  [`A.mfcc(x, { ${MELS}, ...o })`, "real", "real", "none"],
];

/** The functions of grids. Those in two dimensions take the last two axes of anything. */
const OF_GRIDS = [
  ["F.fftn(x, { ...o })", "any", "complex"],
  ["F.ifftn(x, { ...o })", "complex", "complex"],
  ["F.rfftn(x, { ...o })", "real", "complex"],
  ["F.ihfftn(x, { ...o })", "real", "complex"],
  ...["dctn", "idctn", "dstn", "idstn"].map((name) => [`F.${name}(x, { ...o })`, "any", "same"]),
  ["F.fft2(x, { ...o })", "any", "complex"],
  ["F.rfft2(x, { ...o })", "real", "complex"],
  ["F.ihfft2(x, { ...o })", "real", "complex"],
];

/** Two channels as rows, and flat with time first, and six with time in the middle. */
const STARTS = [
  { x: "[samples.slice(0, 24), samples.slice(24, 48)]", o: "{}", axis: 1 },
  { x: "samples.slice(0, 48)", o: "{ shape: [24, 2], axis: 0 }", axis: 0 },
  { x: "samples", o: "{ shape: [2, 24, 3], axis: -2 }", axis: 1 },
];

/** Each call that gives a shape, with the field of its result and the axis that this should follow. */
const RESULTS = [
  ...STARTS.flatMap(({ x, o, axis }) => {
    const on = (call) => call.replaceAll(/\bx\b/g, x).replace("...o", `...${o}`);
    const [real, complex] = [on("S.resample(x, 12, { ...o })"), on("S.hilbert(x, { ...o })")];
    return [
      ...OF_CHANNELS.map(([call, , gives, where]) => [
        on(call),
        gives === "same" ? "real" : gives,
        { kept: axis, last: -1 }[where],
      ]),
      [`S.resample(${complex}, 12)`, "complex", axis],
      [`S.stft(${complex}, { size: 4 })`, "complex", -1],
      [`F.convolve(${real}, taps)`, "real", axis],
      [`F.correlate(${complex}, taps)`, "complex", axis],
      [`F.dctn(${real})`, "real", axis],
      [`F.rfftn(${real})`, "complex", axis],
      [`F.fftshift(${real})`, "real", axis],
      [`A.decibels(${on("S.welch(x, { ...o })")})`, "real", axis],
      [`A.decibels(${on("S.stft(x, { size: 8, ...o })")})`, "real", undefined],
    ];
  }),
  ["F.convolve([samples, samples], [taps])", "real", undefined],
  ["F.convolve(samples, taps, { shapes: [[72, 2], [3, 1]], axes: [0] })", "real", 0],
  ["F.fftn(samples, { shape: [72, 2], axes: [0] })", "complex", 0],
];

const [samples, taps] = [noise(144), noise(3, 2)];

function run(call, x, o = {}) {
  const names = { F, S, A, samples, taps, x, o };
  return new Function(...Object.keys(names), `return ${call}`)(...Object.values(names));
}

/** The numbers of a result with all else stripped off. A half grid is filled in. */
function bare(result) {
  if (!result.layout) return result.data;
  return F.interleaved(F.fftshift(result, { axes: [] }).data);
}

function assertSame(actual, expected, label) {
  assert.deepEqual(actual.data, expected.data ?? expected, label);
  if (expected.shape) assert.deepEqual(actual.shape, expected.shape, label);
}

const takes = (wanted, field) => wanted === "any" || wanted === field;

for (const [call, wanted] of OF_CHANNELS) {
  Deno.test(`${call} takes each result along its own axis`, () => {
    for (const [source, field, axis] of RESULTS) {
      const x = run(source);
      if (takes(wanted, field)) {
        assertSame(run(call, x), run(call, bare(x), { shape: x.shape, axis }), source);
      } else assertRefuses(() => run(call, x), "invalid-layout", /real samples, but got complex/);
    }
  });
}

for (const [call, wanted] of OF_GRIDS) {
  Deno.test(`${call} takes each result as a grid`, () => {
    for (const [source, field, axis] of RESULTS) {
      const x = run(source);
      const axes = axis === undefined || call.includes("2(") ? undefined : [axis];
      if (takes(wanted, field)) {
        assertSame(run(call, x), run(call, bare(x), { shape: x.shape, axes }), source);
      } else {
        const code = field === "real" ? "invalid-layout" : "invalid-data";
        assertRefuses(() => run(call, x), code, /complex data/);
      }
    }
  });
}

Deno.test("convolve and correlate run flat taps along the axis of each result", () => {
  for (const [source, , axis] of RESULTS) {
    const x = run(source);
    const along = ((axis ?? -1) + x.shape.length) % x.shape.length;
    const kernel = { shape: x.shape.map((_, at) => at === along ? 3 : 1), data: taps };
    for (const job of [F.convolve, F.correlate]) {
      const expected = job(bare(x), taps, { shapes: [x.shape, kernel.shape] });
      assertSame(job(x, kernel), expected, source);
      if (axis === undefined) assertRefuses(() => job(x, taps), "size-mismatch", /dimensions/);
      else assertSame(job(x, taps), expected, source);
      // The next function still knows the axis.
      const next = S.periodogram(bare(expected), { shape: expected.shape, axis });
      assertSame(S.periodogram(job(x, kernel)), next, source);
    }
  }
});

Deno.test("the types of each pair of calls say what the calls do", async () => {
  const consumers = [
    ...OF_CHANNELS,
    ...OF_GRIDS,
    ["F.convolve(x, x)", "any", "same"],
    ["F.correlate(x, taps)", "any", "same"],
    ["F.fftshift(x)", "any", "same"],
  ];
  // A third axis changes no type. Each result goes in unnamed, where inference is hardest.
  const sources = RESULTS.filter(([source]) => !source.includes(STARTS[2].o));
  const lines = sources.flatMap(([source, field]) => [
    `{ const x = ${source};`,
    `const ofParts: Shape = S.welch(x.data, { shape: x.shape }).shape;`,
    ...consumers.map(([text, wanted, gives]) => {
      const call = text.replace("...o", "").replace(/\bx\b/, source);
      if (!takes(wanted, field)) return `// @ts-expect-error\n${call};`;
      // Whole spectra may be those of a real signal, so there istft has the type of either.
      if (call.includes("istft") && field === "complex") return `${call} satisfies Either;`;
      return `${call} satisfies ${(gives === "same" ? field : gives) === "real" ? "Re" : "Co"};`;
    }),
    "}",
  ]);
  const file = await Deno.makeTempFile({ suffix: ".ts" });
  await Deno.writeTextFile(
    file,
    `import * as F from "${new URL("mod.ts", ROOT)}";
    import * as A from "${new URL("audio/mod.ts", ROOT)}";
    import * as S from "${new URL("signal/mod.ts", ROOT)}";
    type Shape = readonly number[];
    type Either = { shape: Shape; data: Float32Array };
    type Re = Either & { layout?: undefined };
    type Co = F.Grid<Float32Array>;
    const [samples, taps] = [new Float32Array(144), new Float32Array(3)];
    ${lines.join("\n")}

    // One signal gives no shape, in generic code too.
    export const analytic = <X extends F.Numbers>(x: X): F.Interleaved<F.ResultFor<X>> => S.hilbert(x);
    export const halved = <X extends F.Signal>(x: X): F.LikeSignal<X> => S.resamplePoly(x, 1, 2);
    S.resample(F.interleaved(samples), 3) satisfies F.Interleaved<Float32Array>;
    export const power = <X extends F.Shaped<Float32Array>>(x: X): Either => S.welch(x);
    S.welch({ shape: [1, 2], data: [1, 2] }) satisfies F.Shaped<Float64Array>;`,
  );
  try {
    await output(Deno.execPath(), ["check", file]);
  } finally {
    await Deno.remove(file);
  }
});

Deno.test("interleaved stereo keeps its channels apart through a chain", () => {
  const [left, right] = [noise(600, 1), noise(600, 2)];
  const stereo = new Float64Array(1200).map((_, at) => [left, right][at % 2][at >> 1]);
  const chain = (x, options) =>
    A.melSpectrogram(F.convolve(S.resamplePoly(x, 1, 3, options), taps), {
      sampleRate: 8000,
      size: 32,
      hop: 16,
      bands: 4,
    }).data;
  const expected = [...chain(left), ...chain(right)];
  assertClose(chain(stereo, { shape: [600, 2], axis: 0 }), expected, 1e-13);
  assertClose(chain([left, right]), expected, 1e-13);
});

Deno.test("options override a result's axis, and may repeat its shape but not change it", () => {
  const x = S.resample(samples, 12, { shape: [72, 2], axis: 0 });
  assertSame(S.hilbert(x, { axis: 1, shape: [12, 2] }), S.hilbert(x.data, { shape: [12, 2] }));
  assertSame(F.rfftn(x, { axes: [0, 1] }), F.rfftn(x.data, { shape: [12, 2] }));
  assertSame(
    F.convolve(x, taps, { axes: [1] }),
    F.convolve(x.data, taps, { shapes: [[12, 2], [1, 3]] }),
  );
  for (const job of [S.welch, F.rfftn, F.fft2, F.dctn, F.fftshift, A.decibels]) {
    assertRefuses(() => job(x, { shape: [2, 12] }), "size-mismatch", /shape must be that of/);
  }
});

Deno.test("one signal beside a result serves all its channels in csd", () => {
  const [x, y] = [S.resample(samples, 24, { shape: [72, 2], axis: 0 }), noise(24, 5)];
  const right = x.data.filter((_, at) => at % 2);
  assertClose(S.coherence(x, y, { size: 8 }).data.filter((_, at) => at % 2), [
    ...S.coherence(right, y, { size: 8 }).data,
  ]);
});

Deno.test("numbers with a shape are checked, whoever made them", () => {
  const data = [1, 2, 3, 4, 5, 6];
  for (const job of [S.hilbert, F.rfftn, F.rfft2, F.fftshift, (x) => F.convolve(x, [[1]])]) {
    const expected = job({ shape: [2, 3], data: Float64Array.from(data) });
    assertSame(job({ shape: [2, 3], data: Int16Array.from(data), stride: [3, 1] }), expected);
    assertRefuses(() => job({ shape: [2, 2], data }), "size-mismatch");
    assertRefuses(() => job({ shape: [2, 3], data, axis: 2 }), "invalid-option", /\.axis/);
    assertRefuses(() => job({ shape: [2, 3], data: "123456" }), "invalid-data", /\.data/);
    assertRefuses(
      () => job({ shape: [2, 3], data, stride: [1, 2] }),
      "invalid-layout",
      /row-major/,
    );
  }
  assertRefuses(() => F.rfft({ shape: [2, 3], data }), "invalid-data", /has a shape.*rfftn/);
});

Deno.test("convolve says how to line up taps with channels", () => {
  const rows = [noise(8, 1), noise(8, 2)];
  assertRefuses(() => F.convolve(rows, taps), "size-mismatch", /write \[taps\]/);
  assertRefuses(() => F.correlate(taps, rows), "size-mismatch", /write \[taps\]/);
  const columns = S.resample(samples, 8, { shape: [72, 2], axis: 0 });
  assertRefuses(() => F.convolve(columns, [taps]), "size-mismatch", /axis 0, so pass flat taps/);
  assertRefuses(() => F.convolve(columns, S.resample(rows, 2)), "size-mismatch", /same axis/);
});

Deno.test("two results are convolved channel by channel, and a grid as a picture", () => {
  const [x, y] = [[noise(8, 1), noise(8, 2)], [noise(8, 3), noise(8, 4)]];
  const [a, b] = [S.resample(x, 8), S.resample(y, 8)];
  assertClose(F.correlate(a, b).data, x.flatMap((row, at) => [...F.correlate(row, y[at])]));
  assert.deepEqual(F.convolve(S.hilbert(x), y).shape, [3, 15]);
});

Deno.test("fftshift turns a result about its own axis, and multiply takes one for its gains", () => {
  const options = { shape: [72, 2], axis: 0 };
  const density = S.welch(samples, { ...options, size: 8, onesided: false });
  const shifted = F.fftshift(density);
  assertSame(shifted, F.fftshift(density.data, { shape: [8, 2], axes: [0] }));
  assertSame(F.ifftshift(shifted), density);

  const [bins, gains] = [S.czt(samples, { ...options, m: 8 }), density];
  assertSame(F.multiply(bins, gains), F.multiply(bins, gains.data));
  assertRefuses(() => F.multiply(bins, { ...gains, shape: [2, 8] }), "size-mismatch", /\[8,2\]/);
});
