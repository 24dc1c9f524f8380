import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import * as P from "@kron/fft/plan";
import { assertClose, runs } from "../support/helpers.ts";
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
