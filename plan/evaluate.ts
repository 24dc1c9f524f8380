/**
 * What a term means: a plain interpreter in double precision that shares nothing with the
 * compiler. Inspection and comparison stand on it.
 */

import { roots } from "../core/roots.ts";
import type { Arithmetic } from "./modules/arithmetic.ts";
import { hasModule } from "./modules/small_dft.ts";
import { dft } from "./operators.ts";
import { displacement, forEachPoint } from "./piece.ts";
import { expand } from "./planner/expand.ts";
import { axesOf, fieldAfter, widthOf } from "./sides.ts";
import { entriesOf, indicesOf, isPermuting, isWeighting } from "./tables.ts";
import type { Field, Plan, Term } from "./term.ts";

type Action = (x: Float64Array) => Float64Array;

const NUMBERS: Arithmetic<number> = {
  zero: 0,
  add: (a, b) => a + b,
  scale: (constant, a) => constant * a,
  multiply: (coefficient, a) => coefficient * a,
};

/** A function that applies a plan to a vector, complex sides interleaved. Nothing is checked. */
export function evaluator(plan: Plan): Action {
  const done = { real: new Map<Plan, Action>(), complex: new Map<Plan, Action>() };
  function actionOf(term: Plan, field: Field): Action {
    if (!done[field].has(term)) done[field].set(term, interpret(term, field, actionOf));
    return done[field].get(term)!;
  }
  return actionOf(plan, plan.input === "real" ? "real" : "complex");
}

function interpret(term: Plan, field: Field, actionOf: (term: Plan, field: Field) => Action): Action {
  const width = widthOf(field);
  const blank = (): Float64Array => new Float64Array(term.rows * widthOf(fieldAfter(term, field)));
  const inTurn = (actions: Action[]): Action => (x) => actions.reduce((v, act) => act(v), x);
  const next = (part: Plan, before: Field): [Action, Field] => [
    actionOf(part, before),
    fieldAfter(part, before),
  ];
  if (isPermuting(term)) {
    const indices = indicesOf(term);
    return (x) => x.map((_, at) => x[indices[Math.floor(at / width)] * width + at % width]);
  }
  if (isWeighting(term)) {
    const entries = entriesOf(term, (z) => evaluator(dft(z.length / 2))(z));
    return (x) => weighted(x, width, entries, 2);
  }
  switch (term.kind) {
    case "resize":
    case "cast":
      return (x) => {
        const y = blank();
        y.set(x.subarray(0, y.length));
        return y;
      };
    case "sweep":
      return (x) => swept(term, x, blank());
    case "scale": {
      const act = actionOf(term.term, field);
      return (x) => weighted(act(x), widthOf(fieldAfter(term, field)), term.factor, 0);
    }
    case "compose": {
      let [action, current]: [Action?, Field?] = [undefined, field];
      return inTurn(term.terms.toReversed().map((part) => {
        [action, current] = next(part, current!);
        return action;
      }));
    }
    case "kron": {
      let current = field;
      return inTurn(
        axesOf(term).filter((axis) => axis.term.kind !== "identity").map((axis) => {
          const [action, after] = next(axis.term, current);
          const widths = [widthOf(current), widthOf(after)] as const;
          current = after;
          return (x) => alongAxis(action, x, axis.outer, axis.term, axis.inner, ...widths);
        }),
      );
    }
    case "directSum": {
      const actions = term.terms.map((part) => actionOf(part, field));
      return (x) => {
        const y = blank();
        let [from, to] = [0, 0];
        term.terms.forEach((part, index) => {
          const block = actions[index](x.subarray(from, from += part.columns * width));
          y.set(block, to);
          to += block.length;
        });
        return y;
      };
    }
    default:
      if (term.kind === "dft" && hasModule(term.rows)) return byDefinition(term);
      return actionOf(expand(term), field);
  }
}

/** x times complex entries that lie `step` numbers apart; real data takes their real parts. */
function weighted(
  x: Float64Array,
  width: number,
  entries: ArrayLike<number>,
  step: number,
): Float64Array {
  if (width === 1) return x.map((value, j) => value * entries[j * step]);
  return x.map((value, at) => {
    const entry = (at >> 1) * step;
    return value * entries[entry] + (at % 2 ? x[at - 1] : -x[at + 1]) * entries[entry + 1];
  });
}

function byDefinition({ rows: n, sign }: Term<"dft">): Action {
  const w = roots(n, n, (k) => -sign * k);
  return (x) => {
    const y = new Float64Array(2 * n);
    for (let k = 0; k < n; k++) {
      for (let j = 0; j < n; j++) {
        const at = 2 * (j * k % n);
        y[2 * k] += w[at] * x[2 * j] - w[at + 1] * x[2 * j + 1];
        y[2 * k + 1] += w[at] * x[2 * j + 1] + w[at + 1] * x[2 * j];
      }
    }
    return y;
  };
}

function swept({ pieces }: Term<"sweep">, x: Float64Array, y: Float64Array): Float64Array {
  for (const { counts, reads, writes, module, coefficients } of pieces) {
    forEachPoint(counts, (point) => {
      const inputs = reads.map(({ offset, steps }) => x[offset + displacement(steps, point)]);
      module.apply(NUMBERS, inputs, coefficients?.(point) ?? []).forEach((value, index) => {
        y[writes[index].offset + displacement(writes[index].steps, point)] = value;
      });
    });
  }
  return y;
}

function alongAxis(
  act: Action,
  x: Float64Array,
  outer: number,
  { rows, columns }: Plan,
  inner: number,
  from: number,
  to: number,
): Float64Array {
  const y = new Float64Array(outer * rows * inner * to);
  const line = new Float64Array(columns * from);
  forEachPoint([outer, inner], ([block, lane]) => {
    const place = (at: number, size: number, width: number): number =>
      ((block * size + Math.floor(at / width)) * inner + lane) * width + at % width;
    for (let at = 0; at < line.length; at++) line[at] = x[place(at, columns, from)];
    const result = act(line);
    for (let at = 0; at < result.length; at++) y[place(at, rows, to)] = result[at];
  });
  return y;
}
