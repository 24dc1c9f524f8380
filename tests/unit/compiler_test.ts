import assert from "node:assert/strict";
import { compile, explain, fft, measure, workspace } from "@kron/fft";
import * as P from "@kron/fft/plan";
import {
  assertBackendsAgree,
  assertClose,
  assertRefuses,
  BACKENDS,
  inFreshProcess,
} from "../support/helpers.ts";
import { errorOn, exactDft, noise, someBins } from "../support/oracle.ts";

const { compose, dft: W, identity: I, kron, stride, twiddle } = P;

Deno.test("permutations, twiddles and scales cost no sweep of their own", () => {
  const byHand = compose(
    kron(compose(kron(W(8), I(8)), stride(8, 8), twiddle(8, 8), kron(W(8), I(8))), I(13)),
    stride(13, 64),
    twiddle(13, 64),
    kron(W(13), I(64)),
  );
  const plans = [
    P.mixedRadix([13, 8, 8]),
    P.mixedRadix([13, 8, 8], { decimation: "time" }),
    P.digitReversed([13, 8, 8]),
    byHand,
  ];
  for (const plan of [...plans, ...plans.map(P.inverse)]) {
    for (const backend of BACKENDS) {
      const { stages } = explain(plan, { backend });
      assert.deepEqual(
        stages.map(({ indexing }) => indexing),
        ["affine", "affine", "affine"],
        `${plan}`,
      );
    }
  }
  assert.deepEqual(explain(P.primeFactor([3, 4])).stages.map(({ indexing }) => indexing), [
    "table",
    "table",
  ]);
});

Deno.test("explain names the back end, and prints as a table", () => {
  assert.equal(explain(W(64)).backend, "wasm");
  assert.equal(
    Deno.inspect(explain(P.cooleyTukey(3, 4), { backend: "closures", precision: "f32" })),
    [
      "back end: closures, f32",
      "stage  steps                loops  indexing",
      "1      W3, twiddle, stride  4      affine",
      "2      W4                   3      affine",
    ].join("\n"),
  );
});

Deno.test("code grows with the distinct subterms, not with n", () => {
  const [small, large] = [2 ** 18, 2 ** 24].map((n) => explain(P.splitRadix(n)));
  // The other routines are single passes on a tile.
  const subterms = large.routines.filter((stages) => stages.length > 1);
  assert.ok(large.codeBytes < 2 * small.codeBytes && subterms.length <= 4 * 24);
  assert.ok(explain(W(2 ** 26)).codeBytes < 100_000);
});

Deno.test("large plans of each algorithm run, with split tables and blocked batches", () => {
  const n = 2 ** 18, x = noise(2 * n);
  const exact = exactDft(x, someBins(n, 16));
  for (
    const plan of [
      P.splitRadix(n),
      P.radix2(n),
      P.radix2(n, { decimation: "frequency" }),
      P.cooleyTukey(512, 512),
      P.transpose(P.cooleyTukey(4, n / 4)),
      compose(kron(W(512), I(512)), twiddle(512, 512), kron(I(512), W(512)), stride(512, 512)),
    ]
  ) {
    for (const backend of BACKENDS) {
      assert.ok(errorOn(exact, compile(plan, { backend })(x)) < 1e-15, `${plan}`);
    }
  }
});

Deno.test("long products and wide sums run", () => {
  let doubled = P.scale(0.5, W(4));
  for (let level = 0; level < 12; level++) doubled = compose(doubled, doubled);
  const many = P.directSum(...Array(600).fill(W(4)));
  const shuffles = compose(...Array(601).fill(P.permutation([1, 2, 0])));
  for (const backend of BACKENDS) {
    assertClose(compile(doubled, { backend })(noise(8)), noise(8), 1e-12);
    assertClose(compile(many, { backend })(noise(4800)), compile(kron(I(600), W(4)))(noise(4800)));
    assert.deepEqual([...compile(shuffles, { backend })(Float64Array.of(1, 0, 2, 0, 3, 0))], [
      2,
      0,
      3,
      0,
      1,
      0,
    ]);
  }
});

Deno.test("scales that gather in one stage neither vanish nor overflow", () => {
  const unitary = compose(...Array(60).fill(P.scale(1 / 8, W(64))));
  const tiny = P.scale(1e-200, I(1));
  for (const backend of BACKENDS) {
    assertClose(
      compile(unitary, { backend, precision: "f32" })(Float32Array.from(noise(128))),
      noise(128),
      1e-5,
    );
    assertClose(
      [compile(compose(tiny, tiny), { backend })(Float64Array.of(1e300, 0))[0] / 1e-100],
      [1],
    );
  }
});

Deno.test("the radix-2 plans run in place on closures, and make no copy of the data", async () => {
  const largest = await inFreshProcess((F, P) => {
    const n = 2 ** 20;
    const plans = [P.radix2(n), P.radix2(n, { decimation: "frequency" }), P.realRadix2(n)];
    return [...plans, ...plans.map(P.inverse)].map((plan) => {
      const data = new Float64Array(P.sides(plan).input.length).fill(1);
      globalThis.sizes.length = 0;
      F.compile(plan, { backend: "closures" })(data, data);
      return Math.max(...globalThis.sizes) / data.length;
    });
  }, {
    before: () => {
      globalThis.sizes = [];
      globalThis.Float64Array = new Proxy(Float64Array, {
        construct: (
          type,
          args,
        ) => (globalThis.sizes.push(new type(...args).length), new type(...args)),
      });
    },
  });
  // The largest array is a table of twiddle factors.
  assert.ok(largest.every((share) => share <= 0.5), `${largest}`);
});

Deno.test("kernels that share the arena keep their tables when it starts over", () => {
  const sizes = Array.from({ length: 14 }, (_, at) => 50021 + 2 * at);
  const kernels = sizes.map((n) => compile(P.bluestein(n)));
  const first = kernels.map((run, at) => run(noise(2 * sizes[at])));
  kernels.forEach((run, at) => assertClose(run(noise(2 * sizes[at])), first[at], 0));
});

Deno.test("a compiled plan refuses arrays that do not fit", () => {
  const run = compile(W(4));
  assertRefuses(() => run([1, 2, 3, 4, 5, 6, 7, 8]), "invalid-data");
  assertRefuses(() => run(new Float32Array(8)), "precision-mismatch");
  assertRefuses(() => run(new Float64Array(4)), "size-mismatch");
  assertRefuses(() => run(new Float64Array(8), new Float64Array(9)), "size-mismatch");
  for (const make of [compile, workspace, explain]) {
    assertRefuses(() => make(structuredClone(W(4))), "invalid-plan", /PlanCodec/);
    assertRefuses(() => make(W(4), { precision: "f16" }), "invalid-option");
  }
  const space = workspace(W(4), { backend: "closures" });
  space.output.buffer.transfer();
  assertRefuses(space.run, "invalid-data", /detached/);
});

Deno.test("measure gives an ordinary plan of the transform, and changes nothing else", () => {
  const before = fft(noise(360));
  for (const n of [1, 360, 1009, 94]) {
    for (
      const options of [{ milliseconds: 30 }, { milliseconds: 0 }, {
        milliseconds: 10,
        precision: "f32",
        backend: "closures",
      }]
    ) {
      assert.ok(P.equivalent(measure(n, options), W(n)));
    }
  }
  assert.deepEqual(fft(noise(360)), before);
  assertRefuses(() => measure(8, { milliseconds: Infinity }), "invalid-option");
});

Deno.test("thousands of calls in one stage compile on each back end", () => {
  let p = P.directSum(...Array(100).fill(P.mixedRadix([2, 2])));
  for (let level = 0; level < 3; level++) p = P.directSum(kron(I(2), p), I(1));
  const plan = P.directSum(...Array(60).fill(p)), x = noise(2 * plan.rows);
  const y = assertBackendsAgree((backend) => compile(plan, { backend })(x));
  assertClose(y.subarray(0, 8), exactDft(x.subarray(0, 8)).high);
});

Deno.test("closures interpret nothing that the planner or the paper uses, and explain marks the rest", () => {
  const lengths = [1, 2, 9, 14, 17, 47, 94, 143, 256, 361, 1001, 1009, 2 ** 18];
  const plans = [
    ...lengths.flatMap((
      n,
    ) => [W(n), P.realDft(n), P.realDft(n, "radix2"), kron(W(n), P.realDft(6))]),
    ...[[6, 7, 8], [32, 9], [43, 4, 25]].flatMap((factors) =>
      [P.mixedRadix, P.digitReversed, P.realMixedRadix].map((algorithm) => algorithm(factors))
    ),
    ...[P.radix2, P.splitRadix, P.realRadix2, P.bluestein].map((algorithm) => algorithm(64)),
    P.primeFactor([5, 7, 9]),
    P.rader(31),
  ];
  const interpreted = (plan) => /interpreted/.test(`${explain(plan, { backend: "closures" })}`);
  for (const plan of plans.flatMap((plan) => [plan, P.inverse(plan), P.transpose(plan)])) {
    assert.ok(!interpreted(plan), `${plan}`);
  }
  const exotic = P.realPass(6, 5, "radix2");
  assert.ok(interpreted(exotic));
  assertBackendsAgree((backend) => compile(exotic, { backend })(noise(30)));
});

Deno.test("small passes fuse, and passes on large data go a tile at a time", () => {
  assert.ok(explain(P.radix2(1024)).stages.length <= 4);
  assert.ok(explain(kron(I(100), P.realRadix2(16))).stages.length <= 2);
  for (const plan of [kron(I(4096), W(256)), kron(W(256), I(4096))]) {
    const { stages, routines } = explain(plan);
    assert.deepEqual([stages.map(({ steps }) => steps), routines.length], [[["tiles"]], 1]);
  }
});

Deno.test("single precision on closures rounds once, on overlapping arrays too", () => {
  for (const plan of [W(360), W(1009), P.realDft(64), P.inverse(P.realDft(45)), P.radix2(256)]) {
    const { input, output } = P.sides(plan);
    const x = Float32Array.from(noise(input.length));
    const expected = Float32Array.from(
      compile(plan, { backend: "closures" })(Float64Array.from(x)),
    );
    const run = compile(plan, { backend: "closures", precision: "f32" });
    const both = new Float32Array(input.length + output.length);
    both.set(x);
    assert.deepEqual(run(x), expected);
    assert.deepEqual(
      run(both.subarray(0, x.length), both.subarray(2, 2 + output.length)),
      expected,
    );
  }
});

Deno.test("single precision on closures also runs where it stays single", () => {
  const [long, wide] = [2 ** 13, 2 ** 22 + 1];
  for (const plan of [P.radix2(long), compose(stride(2, wide), kron(W(2), I(wide)))]) {
    const x = new Float32Array(2 * plan.columns).fill(1);
    x.set(noise(2 * long));
    const y = compile(plan, { backend: "closures", precision: "f32" })(x);
    assertClose(y, compile(plan, { precision: "f32" })(x), 1e-6);
  }
});

Deno.test("a stage that skips as many numbers as it reads twice is not fused or tiled amiss", () => {
  const crop = P.resize(2, 3), twice = P.gather([0, 0], 1);
  const middle = P.directSum(crop, crop, kron(twice, I(2)));
  for (const around of [kron(P.dft(4), I(2)), kron(I(2), P.dft(4))]) {
    const small = P.compose(around, middle, around);
    for (const plan of [small, kron(I(20_000), small), kron(small, I(20_000))]) {
      const x = noise(2 * plan.columns);
      assertBackendsAgree((backend) => compile(plan, { backend })(x));
    }
  }
});

Deno.test("a complex factor after a pad leaves the zeros alone", () => {
  for (const backend of BACKENDS) {
    const run = compile(P.scale([0, 1], P.resize(2, 1)), { backend });
    assert.deepEqual([...run(Float64Array.of(1, 2))], [-2, 1, 0, 0]);
  }
});
