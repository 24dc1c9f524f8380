// A change of rate as a job and on channels: each way to run it gives what convertRate gives on one signal.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import * as fc from "npm:fast-check@5.0.1";
import { compile, interleaved } from "@kron/fft";
import { emit } from "@kron/fft/emit";
import { Eq, JobCodec, PlanCodec } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { convertRate, rateConversion, resamplePoly, resampler } from "@kron/fft/signal";
import { extendedAt } from "../../core/boundaries.ts";
import { emitted, SETTINGS } from "../support/emitted.ts";
import { assertClose, assertRefuses, runs } from "../support/helpers.ts";
import { streamed } from "../support/jobs.ts";
import { noise } from "../support/oracle.ts";

const [SPEECH, AWKWARD] = [{ from: 44_100, to: 16_000 }, { from: 48_000, to: 44_101 }];
const RATES = [
  SPEECH,
  AWKWARD,
  { from: 1, to: 3 },
  { from: Math.PI, to: 1 },
  { from: 1, to: 7.01 },
  { from: 5, to: 5 },
  { from: 700, to: 1 },
];
const conversions = fc.tuple(fc.constantFrom(...RATES), fc.constantFrom("high", "quick"))
  .map(([rates, quality]) => ({ ...rates, quality }));
const sizes = fc.array(
  fc.oneof(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 30_000 })),
  { minLength: 1, maxLength: 4 },
);

Deno.test("the job gives what convertRate gives, whole and streamed", async () => {
  const agrees = (options, n, chunks) => {
    const [run, x] = [compile(rateConversion(options)), Float64Array.from(noise(n))];
    const expected = convertRate(x, options);
    assert.equal(expected.length, Math.ceil(n * options.to / options.from));
    assert.deepEqual(run(x), expected);
    const stream = run.stream();
    for (let round = 0; round < 2; round++) {
      assertClose([1, ...streamed(stream, x, chunks)], [1, ...expected], 1e-14);
    }
  };
  await fc.assert(
    fc.property(conversions, fc.constantFrom(1, 2, 441, 3528, 12_345), sizes, agrees),
    runs(30),
  );
});

Deno.test("a boundary gives what the extended signal gives", async () => {
  const agrees = ([from, to], quality, n, boundary) => {
    // A whole number of samples at both rates, and of the frames' periods.
    const [x, pad] = [noise(n), Math.ceil(400 / from) * from];
    const extended = Array.from(
      { length: n + 2 * pad },
      (_, at) => extendedAt(boundary, at - pad, n, (j) => x[j]),
    );
    const y = convertRate(x, { from, to, quality, boundary });
    const expected = convertRate(extended, { from, to, quality }).subarray(pad * to / from)
      .subarray(0, y.length);
    const peak = Math.max(...extended.map(Math.abs));
    assertClose([10 * peak, ...y], [10 * peak, ...expected], quality === "high" ? 1e-6 : 1e-4);
  };
  await fc.assert(
    fc.property(
      fc.constantFrom([3, 1], [2, 3], [101, 97], [17, 40]),
      fc.constantFrom("high", "quick"),
      fc.constantFrom(1, 2, 50, 5000),
      fc.constantFrom("zeros", "edge", "reflect", "symmetric", "wrap", "odd"),
      agrees,
    ),
    runs(60),
  );
});

Deno.test("channels give what each gives alone: as rows, as columns, complex, and in place", () => {
  const rows = [1, 2].map((seed) => Float64Array.from(noise(9000, seed)));
  const columns = ([a, b]) =>
    Float64Array.from({ length: 2 * a.length }, (_, at) => [a, b][at % 2][at >> 1]);
  for (const rates of RATES) {
    for (const boundary of ["zeros", "odd", "wrap"]) {
      const options = { ...rates, boundary }, alone = rows.map((row) => convertRate(row, options));
      const joined = Float64Array.from([...alone[0], ...alone[1]]), count = alone[0].length;
      assert.deepEqual({ ...convertRate(rows, options) }, {
        shape: [2, count],
        axis: 1,
        data: joined,
      });
      assert.deepEqual(convertRate([rows[0], [...rows[1]]], options).data, joined);
      const stereo = convertRate(columns(rows), { ...options, shape: [9000, 2], axis: 0 });
      assert.deepEqual([stereo.shape, stereo.data], [[count, 2], columns(alone)]);
      assert.deepEqual(convertRate(interleaved(columns(rows)), options).data, columns(alone));
      const both = new Float64Array(Math.max(18_000, 2 * count));
      both.set([...rows[0], ...rows[1]]);
      const [views, out] = [
        [both.subarray(0, 9000), both.subarray(9000, 18_000)],
        both.subarray(-2 * count),
      ];
      assert.deepEqual(convertRate(views, { ...options, out }).data, joined);
    }
  }
});

Deno.test("rates of any size keep a constant, and give the length that is promised", () => {
  const rates = [[1e6, 1], [48_000, 0.7], [1e-320, 3e-320], [1e308, 3e307], [1e30, 1], [1, 0.1], [
    1,
    5000.5,
  ]];
  for (const [from, to] of rates) {
    const y = convertRate(new Float64Array(30).fill(2), { from, to, boundary: "edge" });
    assertClose(y, Array(Math.ceil(to < 1e300 ? 30 * to / from : 9)).fill(2), 1e-6);
  }
});

Deno.test("bad rates, and results past the limits, are refused", () => {
  for (const call of [rateConversion, (options) => convertRate([1, 2], options)]) {
    for (const bad of [0, -1, NaN, Infinity, "8000", undefined]) {
      assertRefuses(() => call({ from: bad, to: 1 }), "invalid-option", /^from must be a positive/);
      assertRefuses(() => call({ from: 1, to: bad }), "invalid-option", /^to must be a positive/);
    }
    assertRefuses(() => call({ ...SPEECH, quality: "best" }), "invalid-option");
    assertRefuses(() => call({ from: 1, to: 1e9 }), "limit-exceeded");
    assertRefuses(() => call({ from: 1e300, to: 1e-300 }), "limit-exceeded");
  }
  assertRefuses(
    () => convertRate(noise(1000), { from: 1, to: 1e6 }),
    "limit-exceeded",
    /length of the result/,
  );
  assertRefuses(() => convertRate([], SPEECH), "invalid-length");
  assertRefuses(
    () => convertRate([[1], [1, 2]].map((row) => Float32Array.from(row)), SPEECH),
    "size-mismatch",
  );
});

Deno.test("a NaN spoils less than a quarter of a second, and a stream recovers from it", () => {
  for (const rates of [SPEECH, AWKWARD]) {
    const stream = compile(rateConversion(rates)).stream(),
      x = Float64Array.from(noise(rates.from));
    const clean = streamed(stream, x, [128]);
    x[rates.from / 2] = NaN;
    const y = streamed(stream, x, [128]);
    const [first, last] = [y.findIndex(Number.isNaN), y.findLastIndex(Number.isNaN)];
    assert.ok(first <= rates.to / 2 && rates.to / 2 <= last && last - first < rates.to / 4);
    assert.deepEqual(y.fill(0, first, last + 1), clean.fill(0, first, last + 1));
  }
});

Deno.test("from 44.1 to 16 kHz a stream waits at most 100 ms, or 15 if it is quick", () => {
  for (const [quality, most] of [["high", 0.1], ["quick", 0.015]]) {
    const { process } = compile(rateConversion({ ...SPEECH, quality })).stream();
    for (let taken = 1, given = 0; taken < 20_000; taken++) {
      assert.ok(taken / SPEECH.from - given / SPEECH.to <= most);
      given += process(new Float64Array(1)).length;
    }
  }
});

Deno.test("maps and jobs after a conversion take its samples", () => {
  const [x, powers] = [
    Float64Array.from(noise(9000)),
    P.framed(P.pipeline(P.realDft(8), P.map("power")), { hop: 3 }),
  ];
  for (const rates of RATES) {
    const run = compile(P.pipeline(rateConversion(rates), P.map("max", 0), powers));
    const expected = compile(powers)(convertRate(x, rates).map((sample) => Math.max(sample, 0)));
    assertClose(run(x), expected);
    assertClose(streamed(run.stream(), x, [500]), expected);
  }
});

Deno.test("a conversion prints, and is stored in a few terms", () => {
  assert.match(`${rateConversion(AWKWARD)}`, /^framed\(.*lowPass.*rates\(48000, 44101\)\)$/);
  const x = Float64Array.from(noise(5000));
  for (const rates of RATES) {
    const job = rateConversion(rates), text = JSON.stringify(PlanCodec.encode(job));
    const { right } = JobCodec.decode(JSON.parse(text));
    assert.ok(text.length < 3000 && Eq.equals(right, job));
    assert.deepEqual(right, job);
    assert.deepEqual(compile(right)(x), convertRate(x, rates));
  }
  assert.ok(!Eq.equals(rateConversion(AWKWARD), rateConversion({ ...AWKWARD, to: 44_103 })));
  const { terms } = JobCodec.encode(rateConversion(AWKWARD));
  const damages = [
    { rates: [0, 1] },
    { rates: [1e9, 1] },
    { resultLead: 0 },
    { stop: 1e9 },
    { beta: 1e9 },
    { pass: -1 },
    { interpolated: 1 },
  ];
  for (const damage of damages) {
    const damaged = terms.map((term) =>
      Object.keys(damage)[0] in term ? { ...term, ...damage } : term
    );
    assert.equal(JobCodec.decode({ version: 1, terms: damaged })._tag, "Left");
  }
});

Deno.test("an emitted conversion gives the same, whole and streamed", async () => {
  for (const { options, Floats, eps } of SETTINGS) {
    for (const rates of [{ from: 48_000, to: 16_000 }, AWKWARD]) {
      const [{ convert }, x] = [
        await emitted({ convert: rateConversion(rates) }, options),
        Floats.from(noise(30_000)),
      ];
      assertClose(convert(x), convertRate(x, rates), 50 * eps);
      assertClose(streamed(convert.stream(), x, [128]), convertRate(x, rates), 50 * eps);
    }
  }
});

Deno.test("a resampler with a quality gives what convertRate gives, in the precision of its chunks", async () => {
  const agrees = (options, chunks, Floats, precision) => {
    const [x, stream] = [Floats.from(noise(12_345)), resampler({ ...options, precision })];
    stream.process([1, NaN]);
    stream.reset();
    const tolerance = Floats === Float64Array && !precision ? 1e-14 : 2e-6;
    for (let round = 0; round < 2; round++) {
      assertClose([1, ...streamed(stream, x, chunks)], [1, ...convertRate(x, options)], tolerance);
    }
    assert.ok(stream.process(x) instanceof (precision ? Float32Array : Floats));
  };
  const types = fc.constantFrom(Float32Array, Float64Array);
  await fc.assert(
    fc.property(conversions, sizes, types, fc.constantFrom(undefined, "f32"), agrees),
    runs(30),
  );
  assertRefuses(
    () => resampler({ ...SPEECH, quality: "high", window: "hann" }),
    "invalid-option",
    /^window/,
  );
});

Deno.test("a resampler fills an output, also over its chunk, and is unchanged by one that is too short", () => {
  for (const quality of [undefined, "quick"]) {
    const [x, { process, flush }] = [
      Float64Array.from(noise(40_000)),
      resampler({ from: 2, to: 3, quality }),
    ];
    const expected = quality ? convertRate(x, { from: 2, to: 3, quality }) : resamplePoly(x, 3, 2);
    assertRefuses(() => process(x, new Float64Array(9)), "size-mismatch", /^output must hold/);
    const room = new Float64Array(70_000);
    room.set(x);
    const first = process(room.subarray(0, x.length), room);
    assertRefuses(() => flush(new Float64Array(1)), "invalid-argument", /with room for/);
    const last = flush(room.subarray(first.length));
    assertClose(room.subarray(0, first.length + last.length), expected);
  }
});

Deno.test("an emitted conversion holds its filter as a recipe, and is at most 22 KB gzipped", () => {
  const { code } = emit({ convert: rateConversion({ from: 48_000, to: 16_000 }) }, {
    precision: "f32",
  });
  assert.ok(!code.includes("givenEntries") && !code.includes("function interpolating"));
  assert.ok(gzipSync(code).length <= 22_000, `${gzipSync(code).length} bytes`);
});

Deno.test("a conversion does not print as the plain job of its step", () => {
  const endOf = (options) => P.show(rateConversion(options)).replace(/.*, hop\(\d+\), /, "");
  assert.equal(endOf(SPEECH), "zeros, timed, lead(628))");
  assert.equal(
    endOf({ from: 1, to: 7.01 }),
    "zeros, timed, lead(94), resultLead(4), rates(1, 7.01))",
  );
});

Deno.test("a resampler says what it needs in place of a fractional rate, or of an output of no floats", () => {
  assertRefuses(() => resampler({ from: 1.5, to: 1 }), "invalid-length", /^from .* a quality/);
  assertRefuses(() => resampler({ from: 1, to: 0.5 }), "invalid-length", /^to .* a quality/);
  for (const output of [[0, 0], new Int16Array(9)]) {
    assertRefuses(
      () => resampler(SPEECH).process([1], output),
      "invalid-argument",
      /^output must be a Float/,
    );
  }
});

Deno.test("a resampler with a quality refuses a result past the limits", () => {
  const { process, flush, reset } = resampler({ from: 1, to: 1e8 / 3, quality: "quick" });
  assertRefuses(() => process(noise(5000)), "limit-exceeded", /length of the result/);
  assert.equal(process(noise(20)).length, 0);
  assertRefuses(flush, "limit-exceeded", /length of the result/);
  reset();
  assert.equal(flush().length, 0);
});
