/**
 * What a term means: a plain interpreter in double precision that shares nothing with the
 * compiler. Inspection and comparison stand on it.
 */

import { sum, tabulate } from "../../core/integers.ts";
import { checkLimit } from "../../core/limits.ts";
import { displacement, forEachPoint } from "../../core/loops.ts";
import { SCALAR } from "../../core/machine.ts";
import { roots } from "../../core/roots.ts";
import type { Situation } from "../costs/passes.ts";
import { NUMBERS } from "../modules/arithmetic.ts";
import { hasModule } from "../modules/small_dft.ts";
import { expand } from "../planner/expand.ts";
import { createLists, listIndices } from "../recipes/lists.ts";
import { piecesOf, type Sweeping } from "../terms/derived.ts";
import { dft } from "../terms/operators.ts";
import { axesOf, fieldAfter, fieldBefore, widthOf } from "../terms/sides.ts";
import { entriesOf, indicesOf, isPermuting, isWeighting } from "../terms/tables.ts";
import { type Field, partsOf, type Plan, type Term } from "../terms/term.ts";
import { memoized, memoizedByField } from "../terms/walk.ts";

/** Applies I ⊗ term ⊗ I_inner, with as large a left identity as the vector calls for. */
type Action = (x: Float64Array, inner: number) => Float64Array;

/** Small radices: a module is applied as its matrix here, at f² operations. */
const SMALL_RADICES: Situation = { machine: { ...SCALAR, largestOdd: 1 }, precision: "f64" };

/** What each use of a term costs besides its elements, counted in elements. */
const CALL_WORK = 64;

/** A term on up to this many numbers, once it has been used that often, is applied as a matrix. */
const LARGEST_DENSE = 64;

/**
 * A function that applies a plan to a vector, complex sides interleaved. It refuses a plan that is
 * too much work to run some number of times. `field` is for a plan that has none of its own, and
 * `watch` is shown the input of each part that has a real side.
 */
export function evaluator(
  plan: Plan,
  runs: number,
  field: Field = "complex",
  watch?: (term: Plan, x: Float64Array, inner: number) => void,
): (x: Float64Array) => Float64Array {
  checkLimit("the size of plan", Math.max(plan.rows, plan.columns), "length");
  checkLimit("the work of interpreting plan", runs * workOf(plan), "interpretedWork");
  const actionOf = memoizedByField<Action>((term, field, recur) => {
    const act = interpret(term, field, recur);
    if (watch && term.viaReal) {
      return (x, inner) => {
        watch(term, x, inner);
        return act(x, inner);
      };
    }
    const small = term.depth > 1 && 2 * Math.max(term.rows, term.columns) <= LARGEST_DENSE;
    return small ? densified(act, term.columns * widthOf(field)) : act;
  });
  const act = actionOf(plan, plan.input === "either" ? field : plan.input);
  return (x) => act(x, 1);
}

/** The leaves of a recursive plan are used so often that walking them costs more than their matrix. */
function densified(act: Action, length: number): Action {
  let uses = 0;
  let columns: Float64Array[] | undefined;
  return (x, inner) => {
    if (x.length !== length || ++uses <= LARGEST_DENSE) return act(x, inner);
    columns ??= tabulate(length, (at) => act(new Float64Array(length).fill(1, at, at + 1), 1));
    const y = new Float64Array(columns[0].length);
    columns.forEach((column, at) => {
      for (let row = 0; row < y.length; row++) y[row] += column[row] * x[at];
    });
    return y;
  };
}

function workOf(plan: Plan): number {
  const calls = memoized<number>((term, recur) => 1 + sum(partsOf(term).map(recur)));
  const elements = memoized<number>((term, recur) => {
    if (term.kind === "kron") {
      return sum(
        axesOf(term, fieldBefore(term)).map((axis) => axis.outer * axis.inner * recur(axis.term)),
      );
    }
    const size = Math.max(term.rows, term.columns);
    if (term.depth > 1) return sum(partsOf(term).map(recur)) + (term.kind === "compose" ? 0 : size);
    if (term.kind === "banded") return size + sum(term.bands.map(({ weights }) => weights.length));
    return term.kind === "identity"
      ? 0
      : isPermuting(term) || isWeighting(term)
      ? size
      : size * Math.log2(2 * size);
  });
  return elements(plan) + CALL_WORK * calls(plan);
}

function interpret(
  term: Plan,
  field: Field,
  actionOf: (term: Plan, field: Field) => Action,
): Action {
  const { rows, columns } = term;
  const [from, to] = [widthOf(field), widthOf(fieldAfter(term, field))];

  /** Calls `fill` for each block of the left identity, with where it starts in x and in y. */
  const blockwise = (
    fill: (x: Float64Array, i: number, y: Float64Array, j: number, inner: number) => void,
  ): Action =>
  (x, inner) => {
    const y = new Float64Array(x.length / (columns * from) * rows * to);
    for (let i = 0, j = 0; i < x.length; i += columns * from * inner, j += rows * to * inner) {
      fill(x, i, y, j, inner);
    }
    return y;
  };
  const weighting =
    (entries: ArrayLike<number>, count: number, run: number, width: number): Action =>
    (
      x,
      inner,
    ) => {
      const y = new Float64Array(x.length);
      for (let at = 0, entry = 0; at < x.length; entry = entry + 1 < count ? entry + 1 : 0) {
        const c = entries[2 * entry];
        const s = entries[2 * entry + 1];
        for (const end = at + width * run * inner; at < end; at += width) {
          y[at] = width === 1 ? c * x[at] : c * x[at] - s * x[at + 1];
          if (width === 2) y[at + 1] = c * x[at + 1] + s * x[at];
        }
      }
      return y;
    };

  if (term.kind === "identity") return (x) => x;
  if (isPermuting(term)) {
    const indices = listIndices(indicesOf(term));
    return blockwise((x, i, y, j, inner) => {
      const run = inner * from;
      for (let k = 0; k < rows; k++) {
        for (let at = 0; at < run; at++) y[j + k * run + at] = x[i + indices[k] * run + at];
      }
    });
  }
  if (isWeighting(term)) {
    return weighting(
      createLists((z) => actionOf(dft(z.length / 2), "complex")(z, 1)).entries(entriesOf(term)),
      rows,
      1,
      from,
    );
  }
  switch (term.kind) {
    case "resize":
      return blockwise((x, i, y, j, inner) =>
        y.set(x.subarray(i, i + Math.min(rows, columns) * from * inner), j)
      );
    case "gather":
      return blockwise((x, i, y, j, inner) => {
        const run = inner * from;
        term.indices.forEach((index, k) => {
          const [source, target] = term.transposed ? [k, index] : [index, k];
          for (let at = 0; at < run; at++) y[j + target * run + at] += x[i + source * run + at];
        });
      });
    case "frames":
    case "banded":
      return blockwise((x, i, y, j, inner) => {
        const run = inner * from;
        forEachEntry(term, (row, column, weight) => {
          const [source, target] = term.transposed ? [row, column] : [column, row];
          for (let at = 0; at < run; at++) {
            y[j + target * run + at] += weight * x[i + source * run + at];
          }
        });
      });
    case "cast":
    case "embed":
    case "realPart":
    case "sweep":
      return blockwise((x, i, y, j, inner) => {
        for (let lane = 0; lane < inner; lane++) {
          const place = (at: number, width: number): number =>
            (at - at % width) * inner + lane * width + at % width;
          swept(term, (at) => x[i + place(at, from)], (at, value) => y[j + place(at, to)] = value);
        }
      });
    case "scale": {
      const [act, times] = [actionOf(term.term, field), weighting(term.factor, 1, rows, to)];
      return (x, inner) => times(act(x, inner), inner);
    }
    case "compose":
    case "kron": {
      const steps = axesOf(term, field).map((axis) => ({
        ...axis,
        act: actionOf(axis.term, axis.field),
      }));
      return (x, inner) => steps.reduce((v, step) => step.act(v, step.inner * inner), x);
    }
    case "directSum": {
      const actions = term.terms.map((part) => actionOf(part, field));
      return blockwise((x, i, y, j, inner) =>
        term.terms.forEach((part, index) => {
          y.set(actions[index](x.subarray(i, i += part.columns * from * inner), inner), j);
          j += part.rows * to * inner;
        })
      );
    }
    default: {
      if (term.kind !== "dft" || !hasModule(rows)) {
        return actionOf(expand(term, field, SMALL_RADICES), field);
      }
      const w = roots(rows, rows, (k) => -term.sign * k);
      return blockwise((x, i, y, j, inner) => byDefinition(w, x, i, y, j, 2 * inner));
    }
  }
}

/** Visits the entries that such a matrix has, before any transpose. */
function forEachEntry(
  term: Term<"frames" | "banded">,
  visit: (row: number, column: number, weight: number) => void,
): void {
  if (term.kind === "frames") {
    const { count, size, hop } = term;
    return forEachPoint([count, size], ([m, j]) => visit(m * size + j, m * hop + j, 1));
  }
  term.bands.forEach(({ start, weights }, row) =>
    weights.forEach((weight, j) => visit(row, start + j, weight))
  );
}

/** y[k] = Σ w[jk] x[j], for elements that are runs of complex numbers. */
function byDefinition(
  w: Float64Array,
  x: Float64Array,
  from: number,
  y: Float64Array,
  to: number,
  run: number,
): void {
  const n = w.length / 2;
  for (let k = 0; k < n; k++) {
    for (let j = 0; j < n; j++) {
      const c = w[2 * (j * k % n)];
      const s = w[2 * (j * k % n) + 1];
      for (let at = 0; at < run; at += 2) {
        const re = x[from + j * run + at];
        const im = x[from + j * run + at + 1];
        y[to + k * run + at] += c * re - s * im;
        y[to + k * run + at + 1] += c * im + s * re;
      }
    }
  }
}

function swept(
  term: Sweeping,
  read: (at: number) => number,
  write: (at: number, value: number) => void,
): void {
  for (const { counts, reads, writes, module, coefficients } of piecesOf(term)) {
    forEachPoint(counts, (point) => {
      const inputs = reads.map(({ offset, steps }) => read(offset + displacement(steps, point)));
      const outputs = module.apply(NUMBERS, inputs, coefficients?.(point) ?? []);
      writes.forEach(({ offset, steps }, at) =>
        write(offset + displacement(steps, point), outputs[at])
      );
    });
  }
}
