import assert from "node:assert/strict";
import * as F from "@kron/fft";
import * as P from "@kron/fft/plan";
import { assertClose, assertRefuses, inFreshProcess, nested, ROOT } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const past = F.limits.length + 1;

Deno.test("past a limit comes a refusal that names it", () => {
  const exponential = nested(100, (plan) => P.compose(plan, plan), P.dft(2));
  const cases = {
    length: [
      ...[F.fft, F.rfft, F.dct].map((transform) => () => transform([1], { n: past })),
      ...[F.fftfreq, F.rfftfreq, F.nextFastLength, F.measure, P.choose].map((call) => () =>
        call(past)
      ),
      ...[F.compile, F.workspace, F.explain].map((make) => () => make(P.dft(past))),
      () => F.fftn([1], { shape: [2 ** 14, 2 ** 13] }),
      () => P.equivalent(P.dft(past), P.dft(past)),
    ],
    termSize: [
      () => P.dft(2 ** 53),
      () => P.kron(P.dft(2 ** 20), P.dft(2 ** 20)),
      () => P.splitRadix(2 ** 40),
    ],
    depth: [() => nested(F.limits.depth, (plan) => P.scale(2, plan), P.dft(2))],
    parts: [() => P.compose(...Array(F.limits.parts + 1).fill(P.dft(2)))],
    work: [() => F.compile(exponential)],
    interpretedWork: [() => P.toMatrix(exponential), () => P.equivalent(exponential, P.dft(2))],
    matrixEntries: [() => P.toMatrix(P.dft(1025))],
    pictureSize: [() => P.toSvg(P.dft(129)), () => P.sparsity(P.dft(129))],
    steps: [() => P.toSvg(exponential), () => P.trace(exponential, [1, 2, 3, 4])],
  };
  for (const [limit, calls] of Object.entries(cases)) {
    for (const call of calls) {
      assertRefuses(call, "limit-exceeded", new RegExp(`limits\\.${limit}\\b`));
    }
  }
});

Deno.test("a term at the limit of depth overflows no stack", () => {
  const wraps = [
    (plan) => P.kron(P.identity(1), plan),
    (plan) => P.compose(P.stride(1, plan.rows), plan),
    (plan) => P.directSum(plan, P.identity(1)),
  ];
  for (const wrap of wraps) {
    const plan = nested(F.limits.depth - 1, wrap, P.dft(2));
    const x = noise(2 * plan.rows);
    assertClose(F.compile(plan)(x), P.trace(plan, x).at(-1).vector);
    assert.ok(P.equivalent(P.simplify(P.transpose(plan)), plan));
    assert.equal(P.cost(plan).additions, 4);
  }
});

Deno.test("the docs state each limit", () => {
  const page = Deno.readTextFileSync(new URL("docs/errors.md", ROOT));
  for (const [name, value] of Object.entries(F.limits)) {
    assert.match(page, new RegExp(`\\| \`${name}\` +\\| ${value.toLocaleString("en")} `));
  }
});

Deno.test("2^26 points work", async () => {
  const error = await inFreshProcess((F) => {
    const n = 2 ** 26, data = new Float64Array(2 * n).fill(1, 6, 7);
    F.fft(F.interleaved(data), { out: data });
    let worst = 0;
    for (let k = 0; k < n; k += 1009) {
      const angle = 2 * Math.PI * (3 * k % n) / n;
      worst = Math.max(
        worst,
        Math.hypot(data[2 * k] - Math.cos(angle), data[2 * k + 1] + Math.sin(angle)),
      );
    }
    return `${worst}`;
  });
  assert.ok(Number(error) < 1e-14);
});

Deno.test("frames, batches and convolutions are limited by memory alone", async () => {
  const results = await inFreshProcess((F) => {
    const x = new Float32Array(F.limits.length + 5000).fill(3);
    const frames = F.stft(x, { size: 2048, hop: 2048, window: "boxcar" });
    const last = frames.bins[1] * (frames.bins[0] - 3);
    return [
      F.amplitude(frames)[last],
      F.istft(frames).at(-1),
      F.irfftn(frames).at(-5000) * 2048,
      F.convolve(x, new Float32Array(64).fill(1 / 64)).at(-100),
    ];
  });
  assertClose(results, [3, 3, 3, 3], 1e-6);
});
