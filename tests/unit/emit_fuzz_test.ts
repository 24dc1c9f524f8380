import * as fc from "npm:fast-check@5.0.1";
import * as P from "@kron/fft/plan";
import { evaluator } from "../../plan/semantics/evaluate.ts";
import { emitted, SETTINGS } from "../support/emitted.ts";
import { runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";
import { assertAgrees, mayLackMatrix, terms } from "../support/terms.ts";

Deno.test("emitted modules agree with the interpreter on random terms, also on overlapping arrays", async () => {
  const agrees = async (plans, { options, Floats, eps }, shift) => {
    fc.pre(!plans.some(mayLackMatrix));
    const module = await emitted({ first: plans[0], second: plans[1] }, options);
    [module.first, module.second].forEach((run, at) => {
      const { input, output } = P.sides(plans[at]);
      const x = noise(input.length);
      const expected = evaluator(plans[at], 1)(x);
      assertAgrees(run(Floats.from(x)), expected, plans[at], x, 200 * eps);
      const both = new Floats(input.length + output.length + 8);
      both.set(x, 4);
      const y = both.subarray(4 + shift, 4 + shift + output.length);
      assertAgrees(run(both.subarray(4, 4 + x.length), y), expected, plans[at], x, 200 * eps);
    });
  };
  const pairs = fc.tuple(terms(48), terms(200));
  await fc.assert(
    fc.asyncProperty(pairs, fc.constantFrom(...SETTINGS), fc.constantFrom(0, -3, 2), agrees),
    runs(300),
  );
});
