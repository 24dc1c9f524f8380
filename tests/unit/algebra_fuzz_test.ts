import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import * as P from "@kron/fft/plan";
import { evaluator } from "../../plan/semantics/evaluate.ts";
import { assertClose, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";
import { mayLackMatrix, terms } from "../support/terms.ts";

const law = (name, arbitrary, check) =>
  Deno.test(name, () => fc.assert(fc.property(arbitrary, check), runs(300)));
const matrix = (plan) => P.toMatrix(plan).flat(2);

law("simplify keeps the operator and its sides, and has nothing left to do", terms(24), (plan) => {
  const simple = P.simplify(plan);
  assert.deepEqual(P.sides(simple), P.sides(plan));
  assert.deepEqual(P.simplify(simple), simple);
  // Beside the identity, an operator that is zero but for rounding compares as zero.
  const beside = (term) => term.input === term.output ? P.directSum(term, P.identity(1)) : term;
  if (plan.input === plan.output || matrix(plan).some((entry) => Math.abs(entry) > 1e-4)) {
    assert.ok(P.equivalent(beside(simple), beside(plan)), `${simple}`);
  }
});

law("inverse undoes a term from either side", terms(24, { invertible: true }), (plan) => {
  const [undone, one] = [P.inverse(plan), P.identity(plan.rows)];
  assert.ok(P.equivalent(P.compose(undone, plan), one));
  assert.ok(P.equivalent(P.compose(plan, undone), one));
  assert.ok(P.equivalent(P.inverse(undone), plan));
  assert.ok(P.equivalent(P.simplify(P.compose(undone, plan)), one));
});

const applied = (plan, x) => evaluator(plan, 1)(x);
const dot = (x, y) => x.reduce((total, value, at) => total + value * y[at], 0);

Deno.test("across fields, inverse undoes a term from its shorter side, or refuses", async () => {
  const outcomes = { undone: 0, refused: 0 };
  const undoes = (plan) => {
    let undone;
    try {
      undone = P.inverse(plan);
    } catch (error) {
      assert.equal(error.code, "singular");
      return void outcomes.refused++;
    }
    const { input, output } = P.sides(plan);
    const [x, y] = [noise(input.length), noise(output.length)];
    if (x.length <= y.length) assertClose(applied(undone, applied(plan, x)), x, 1e-9);
    if (y.length <= x.length) assertClose(applied(plan, applied(undone, y)), y, 1e-9);
    outcomes.undone++;
  };
  await fc.assert(fc.property(terms(24, { invertible: true, crossing: true }), undoes), runs(600));
  assert.ok(outcomes.undone > outcomes.refused && outcomes.refused > 0, JSON.stringify(outcomes));
});

law(
  "across fields, ⟨Ax, y⟩ = ⟨x, A*y⟩, Ā x̄ is the conjugate of Ax, and Aᵀ is Ā*",
  terms(24),
  (plan) => {
    const { input, output } = P.sides(plan);
    const [x, y] = [noise(input.length, 1), noise(output.length, 2)];
    const [Ax, back] = [applied(plan, x), applied(P.adjoint(plan), y)];
    assert.ok(Math.abs(dot(Ax, y) - dot(x, back)) <= 1e-11 * (1 + Math.hypot(...Ax, ...back)));
    const bar = (z, { field }) =>
      z.map((value, at) => field === "complex" && at % 2 ? -value : value);
    const close = (actual, expected) => assertClose([1, ...actual], [1, ...expected], 1e-11);
    close(applied(P.conjugate(plan), bar(x, input)), bar(Ax, output));
    close(applied(P.transpose(plan), bar(y, output)), bar(back, input));
  },
);

law("transpose, conjugate and adjoint are those of the matrix", terms(16), (plan) => {
  assert.deepEqual(P.transpose(P.transpose(plan)), plan);
  if (mayLackMatrix(plan)) return;
  const rows = P.toMatrix(plan);
  const columns = rows[0].map((_, k) => rows.map((row) => row[k])).flat(2);
  const conjugated = (entries) => entries.map((value, at) => at % 2 ? -value : value);
  const close = (term, expected) => assertClose([1, ...matrix(term)], [1, ...expected], 1e-11);
  close(P.transpose(plan), columns);
  close(P.adjoint(plan), conjugated(columns));
  close(P.conjugate(plan), conjugated(rows.flat(2)));
});

law("every term prints, counts and traces", terms(16), (plan) => {
  assert.doesNotMatch(P.show(plan) + P.toLatex(plan), /undefined|NaN|object/);
  assert.ok(Object.values(P.cost(plan)).every((count) => Number.isInteger(count) && count >= 0));
  const { input, output } = P.sides(plan);
  const last = P.trace(plan, new Float64Array(input.length).fill(1, 0, 1)).at(-1).vector;
  if (mayLackMatrix(plan)) return;
  const column = P.toMatrix(plan).flatMap(([entry]) =>
    entry.slice(0, output.field === "real" ? 1 : 2)
  );
  assertClose([1, ...last], [1, ...column], 1e-11);
});
