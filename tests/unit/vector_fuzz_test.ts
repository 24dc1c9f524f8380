import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import { explain } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { SIMD_128 } from "../../core/machine.ts";
import { shuffleOf } from "../../kernels/compiler/targets/x86/shuffles.ts";
import { inChunks } from "../../kernels/compiler/vector/chunks.ts";
import { evaluator } from "../../plan/semantics/evaluate.ts";
import { vectorCodeOf } from "../support/compiler.ts";
import { runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";
import { assertAgrees, terms } from "../support/terms.ts";
import { interpret } from "../support/vector_interpreter.ts";

function assertRuns(plan, shape, precision, sparesOutput) {
  const code = vectorCodeOf(plan, { ...SIMD_128, ...shape }, precision, sparesOutput);
  const x = noise(P.sides(plan).input.length);
  const expected = evaluator(plan, 1)(x);
  const eps = precision === "f32" ? 2 ** -24 : 2 ** -53;
  assertAgrees(interpret(code, x), expected, plan, x, 32 * eps);
  return code;
}

for (const [vectorBytes, blockBytes] of [[16, 16], [32, 16], [64, 16], [64, 64]]) {
  const name = `vector code of ${vectorBytes} bytes, in blocks of ${blockBytes},`;

  Deno.test(`${name} agrees with the interpreter on random terms`, async () => {
    const agrees = (plan, precision, fused, sparesOutput) =>
      void assertRuns(plan, { vectorBytes, blockBytes, fused }, precision, sparesOutput);
    const precisions = fc.constantFrom("f32", "f64");
    await fc.assert(
      fc.property(terms(200), precisions, fc.boolean(), fc.boolean(), agrees),
      runs(100),
    );
  });

  Deno.test(`${name} multiplies packed vectors by tables, forwards and backwards`, () => {
    for (const sign of [-1, 1]) {
      for (const decimation of ["time", "frequency"]) {
        const plan = P.scale(0.3, P.mixedRadix([8, 12], { sign, decimation }));
        const { procedures } = assertRuns(plan, { vectorBytes, blockBytes }, "f32", false);
        assert.ok(
          procedures.some(({ name }) => /packed/.test(name) && /2,2/.test(name)),
          `${plan}`,
        );
      }
    }
  });

  Deno.test(`${name} gives the same bits in chunks`, async () => {
    let cut = 0;
    function agrees(plan, instructions) {
      const whole = vectorCodeOf(plan, { ...SIMD_128, vectorBytes, blockBytes }, "f64");
      const [chunks, x] = [inChunks(whole, instructions), noise(P.sides(plan).input.length)];
      if (chunks.procedures.some(({ tileLoops }) => tileLoops > 0)) cut++;
      assert.deepEqual(interpret(chunks, x), interpret(whole, x));
    }
    for (const n of [1001, 2187, 3000]) {
      [P.dft(n), P.realDft(n)].forEach((plan) => agrees(plan, 300));
    }
    assert.ok(cut >= 5, `${cut}`);
    await fc.assert(fc.property(terms(200), fc.constantFrom(1, 40, 300), agrees), runs(40));
  });

  Deno.test(`${name} fills its vectors in the planner's transforms`, () => {
    for (const precision of ["f32", "f64"]) {
      for (
        const plan of [P.dft(1024), P.dft(675, 1), P.realDft(1024), P.inverse(P.realDft(1001))]
      ) {
        const { procedures } = assertRuns(plan, { vectorBytes, blockBytes }, precision, false);
        const widths = procedures.flatMap((loops) => loops.vectorBytes ?? []);
        // Odd lengths leave some loops too short for a whole vector.
        const narrowest = plan.columns % 2 ? vectorBytes / 2 : vectorBytes;
        assert.ok(widths.filter((bytes) => bytes === vectorBytes).length > widths.length / 2);
        assert.ok(widths.every((bytes) => bytes >= narrowest), `${plan}: ${widths}`);
      }
    }
  });
}

Deno.test("AVX-512 transposes what a first stage stores without lists of indices", () => {
  for (const [precision, laneWords] of [["f32", 1], ["f64", 2]]) {
    const [first] =
      assertRuns(P.digitReversed([16, 16]), { vectorBytes: 64 }, precision).procedures;
    const shuffles = first.body.filter(({ code }) => code === "shuffle")
      .map(({ picks }) => shuffleOf(picks, laneWords, true));
    // Each of the 16 vectors goes through two rounds that move whole blocks.
    assert.equal(shuffles.filter(({ steps }) => steps?.[0].op.name === "vshuff32x4").length, 32);
    assert.deepEqual(shuffles.filter(({ indices }) => indices), []);
  }
});

Deno.test("vector code prints", () => {
  assert.equal(
    explain(P.kron(P.dft(2), P.identity(3))).listing(),
    `#0: W2 packed -1, in vectors of 16 bytes
  for i0 < 3, across the lanes
    p0 = input + 16·i0
    p1 = output + 16·i0
    v0 = [p0 + 48]
    v1 = [p0]
    v2 = v1 + v0
    [p1] = v2
    v4 = v1 - v0
    [p1 + 48] = v4
#1:
  #0(input, output)`,
  );
});
