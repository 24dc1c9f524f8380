import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import createWabt from "npm:wabt@1.0.39";
import * as F from "@kron/fft";
import * as P from "@kron/fft/plan";
import { SIMD_128 } from "../../core/machine.ts";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import { routineFor } from "../../kernels/compiler/passes.ts";
import { encodeModule } from "../../kernels/compiler/targets/wasm/encode.ts";
import { REGIONS } from "../../kernels/program/regions.ts";
import { writeTables } from "../../kernels/runtime/common/tables.ts";
import { compileModule, createMemory, instantiate } from "../../kernels/runtime/wasm/host.ts";
import { evaluator } from "../../plan/semantics/evaluate.ts";
import { setupOn, transform, vectorCodeOf } from "../support/compiler.ts";
import { assertBackendsAgree, assertClose, BACKENDS, ENGINES, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";
import { assertAgrees, mayLackMatrix, terms, times } from "../support/terms.ts";

Deno.test("the back ends agree with toMatrix on random terms", async () => {
  const agrees = (plan) => {
    fc.pre(!mayLackMatrix(plan));
    const x = noise(P.sides(plan).input.length);
    const expected = times(P.toMatrix(plan), x, plan);
    for (const { backend, precision, Floats, eps } of ENGINES) {
      assertAgrees(
        F.compile(plan, { backend, precision })(Floats.from(x)),
        expected,
        plan,
        x,
        200 * eps,
      );
    }
  };
  await fc.assert(fc.property(terms(48), agrees), runs(500));
});

Deno.test("the back ends agree on larger terms, in a workspace and on overlapping arrays", async () => {
  const agrees = (plan, shift) => {
    const { input, output } = P.sides(plan);
    const x = noise(input.length);
    const expected = F.compile(plan, { backend: "closures" })(x);
    for (const backend of BACKENDS) {
      const space = F.workspace(plan, { backend });
      space.input.set(x);
      space.run();
      space.run();
      assert.deepEqual(space.input, x);
      assertClose([1, ...space.output], [1, ...expected], 1e-10);
      const both = new Float64Array(input.length + output.length + 8);
      both.set(x, 4);
      const y = F.compile(plan, { backend })(
        both.subarray(4, 4 + x.length),
        both.subarray(4 + shift, 4 + shift + output.length),
      );
      assert.deepEqual(y, space.output);
    }
  };
  await fc.assert(fc.property(terms(1200), fc.constantFrom(0, 0, -3, 2), agrees), runs(200));
});

Deno.test("the back ends agree on random sizes and options of the transforms", async () => {
  const options = fc.record({
    n: fc.option(fc.integer({ min: 1, max: 3000 }), { nil: undefined }),
    norm: fc.constantFrom("backward", "ortho", "forward"),
  });
  const calls = [
    (x, o) => F.fft(x, o).data,
    (x, o) => F.ifft(F.split(x, x.toReversed()), o).im,
    (x, o) => F.rfft(x, { ...o, layout: "radix2" }).data,
    (x, o) => F.irfft(F.fftpack(x), o),
    ...[2, 3, 4].flatMap((type) =>
      [F.dct, F.idst].map((transform) => (x, o) => transform(x, { ...o, type }))
    ),
  ];
  const agrees = (length, call, given, Floats) => {
    assertBackendsAgree(
      (backend) => call(Floats.from(noise(length)), { ...given, backend }),
      Floats === Float32Array ? 2e-6 : 4e-15,
    );
  };
  const types = fc.constantFrom(Float32Array, Float64Array);
  await fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 3000 }),
      fc.constantFrom(...calls),
      options,
      types,
      agrees,
    ),
    runs(200),
  );
});

Deno.test("WebAssembly modules are valid, and touch nothing outside their buffers", async () => {
  const wabt = await createWabt();
  const [GUARD, POISON] = [4096, 0xff]; // All ones is a NaN in both precisions.
  const memory = createMemory(2 ** 25);
  const contained = (plan, precision, fused) => {
    const code = vectorCodeOf(plan, { ...SIMD_128, fused }, precision);
    const binary = encodeModule({ run: code });
    const features = { simd: true, relaxed_simd: fused };
    const module = wabt.readWasm(binary, features);
    module.validate(features);
    module.destroy();

    let end = 0;
    const regions = REGIONS.map((name) => {
      const start = Math.ceil((end + GUARD) / 64) * 64;
      end = start + code.bytes[name];
      return { start, end };
    });
    const [input, output, tables, spare, work] = regions;
    const bytes = new Uint8Array(memory.buffer, 0, end + GUARD).fill(POISON);
    const Floats = precision === "f32" ? Float32Array : Float64Array;
    const view = ({ start, end }) =>
      new Floats(memory.buffer, start, (end - start) / Floats.BYTES_PER_ELEMENT);
    view(input).set(noise(view(input).length));
    bytes.fill(0, tables.start, tables.end);
    writeTables(code, transform, bytes.subarray(tables.start));
    const before = bytes.slice();
    instantiate(compileModule(binary), memory).run(...regions.map(({ start }) => start));

    // A stray read brings a NaN into the result; a stray write changes a byte.
    const x = Float64Array.from(view(input));
    const expected = F.compile(plan, { backend: "closures" })(x);
    const { eps } = ENGINES.find((engine) => engine.precision === precision);
    assertAgrees(view(output), expected, plan, x, 32 * eps);
    for (const { start, end } of [output, spare, work]) bytes.fill(POISON, start, end);
    assert.equal(bytes.findIndex((byte, at) => byte !== before[at]), -1);
  };
  await fc.assert(
    fc.property(terms(300), fc.constantFrom("f32", "f64"), fc.boolean(), contained),
    runs(400),
  );
});

Deno.test("the back ends agree with the interpreter where batches are blocked and tables split", async () => {
  const batches = fc.tuple(terms(100), fc.constantFrom(1, 1, 3, 4), fc.integer({ min: 0, max: 30 }))
    .map(([term, inner, more]) =>
      P.kron(P.identity(Math.ceil(70_000 / term.columns / inner) + more), term, P.identity(inner))
    );
  const radices = fc.array(fc.constantFrom(2, 3, 4, 5, 7, 8, 9, 16), {
    minLength: 18,
    maxLength: 18,
  })
    .map((all) =>
      all.filter((_, count) => all.slice(0, count).reduce((a, b) => a * b, 1) < 70_000)
    );
  const transforms = fc.tuple(
    radices,
    fc.constantFrom(P.mixedRadix, P.digitReversed, P.realMixedRadix),
    fc.constantFrom(P.inverse, P.transpose, P.conjugate),
  )
    .map(([factors, algorithm, flip]) => flip(algorithm(factors)));
  const agrees = (plan, { backend, precision, Floats, eps }) => {
    fc.pre(plan.rows < 2 ** 20);
    routineFor(plan, setupOn(backEndsOf(backend)[0].machine, precision));
    const x = noise(P.sides(plan).input.length);
    const y = F.compile(plan, { backend, precision })(Floats.from(x));
    assertClose([1, ...y], [1, ...evaluator(plan, 1)(x)], 2000 * eps);
  };
  // Each case is some twenty times the work of the others.
  const { seed, numRuns } = runs(400);
  await fc.assert(fc.property(fc.oneof(batches, transforms), fc.constantFrom(...ENGINES), agrees), {
    seed,
    numRuns: Math.ceil(numRuns / 20),
  });
});
