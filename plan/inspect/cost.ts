import { checkUnary } from "../../core/arguments.ts";
import { gcd, product, sum, tabulate } from "../../core/integers.ts";
import { transposedBands } from "../algorithms/transposed_bands.ts";
import { complex, type Module, pairs } from "../modules/arithmetic.ts";
import { hasModule, smallDft } from "../modules/small_dft.ts";
import { trace } from "../modules/trace.ts";
import { expand } from "../planner/expand.ts";
import { pruned } from "../planner/prune.ts";
import { checkPlan } from "../terms/is_plan.ts";
import { axesOf, fieldAfter, fieldBefore, widthOf } from "../terms/sides.ts";
import type { Band, Complex, Field, Plan } from "../terms/term.ts";
import { memoizedByField } from "../terms/walk.ts";

/** Operations on real numbers. */
export interface Cost {
  /** Additions and subtractions. */
  readonly additions: number;
  /** Multiplications. */
  readonly multiplications: number;
}

type Counted = readonly [times: number, each: Cost];

const FREE: Cost = { additions: 0, multiplications: 0 };
const EIGHTH_TURN: Cost = { additions: 2, multiplications: 2 };
const ROTATION: Cost = { additions: 2, multiplications: 4 };

function total(parts: readonly Counted[]): Cost {
  return {
    additions: sum(parts.map(([times, each]) => times * each.additions)),
    multiplications: sum(parts.map(([times, each]) => times * each.multiplications)),
  };
}

function ofNumber([re, im]: Complex, field: Field): Cost {
  if (re && im) return Math.abs(re) === Math.abs(im) ? EIGHTH_TURN : ROTATION;
  return [0, 1].includes(Math.abs(re + im))
    ? FREE
    : { additions: 0, multiplications: widthOf(field) };
}

function ofBand({ weights }: Band, field: Field): Cost {
  const { multiplications } = total(weights.map((weight) => [1, ofNumber([weight, 0], field)]));
  return { additions: Math.max(0, weights.length - 1) * widthOf(field), multiplications };
}

/** The diagonal ω_order^{step·k}, k < count. */
function ofRoots(count: number, order: number, step: number): Cost {
  const onAxes = (axes: number): number =>
    Math.ceil(count / (order / gcd(order, Math.abs(step) % order * axes)));
  return total([[onAxes(8) - onAxes(4), EIGHTH_TURN], [count - onAxes(8), ROTATION]]);
}

function ofModule(module: Module): Cost {
  const { operations } = trace(module, false);
  const count = (...codes: string[]): number =>
    operations.filter(({ code }) => codes.includes(code)).length;
  return { additions: count("add", "subtract"), multiplications: count("multiply") };
}

function ofDft(f: number): Cost {
  return ofModule({
    name: `W${f}`,
    inputs: 2 * f,
    coefficients: 0,
    apply: (on, x) => smallDft(complex(on), pairs(x)).flatMap((z) => z),
  });
}

function ofTerm(term: Plan, field: Field, recur: (term: Plan, field: Field) => Cost): Cost {
  const lighter = pruned(term);
  if (lighter) return recur(lighter, field);
  switch (term.kind) {
    case "identity":
    case "stride":
    case "bitReversal":
    case "residues":
    case "permutation":
    case "reorder":
    case "resize":
    case "cast":
    case "embed":
    case "realPart":
      return FREE;
    case "gather": {
      const repeats = term.transposed ? term.columns - new Set(term.indices).size : 0;
      return { additions: repeats * widthOf(field), multiplications: 0 };
    }
    case "frames": {
      const overlaps = term.transposed ? Math.max(0, term.columns - term.rows) : 0;
      return { additions: overlaps * widthOf(field), multiplications: 0 };
    }
    case "banded":
      if (term.transposed) return recur(transposedBands(term), field);
      return total(term.bands.map((band) => [1, ofBand(band, field)]));
    case "twiddle": {
      const [short, long] = [Math.min(term.a, term.b), Math.max(term.a, term.b)];
      return total(tabulate(short, (s) => [1, ofRoots(long, term.rows, s)]));
    }
    case "ramp":
      return ofRoots(term.rows, term.order, term.step);
    case "diagonal":
      return total(term.entries.map((entry) => [1, ofNumber(entry, field)]));
    case "weights":
    case "parameter":
      return total([[term.rows, ROTATION]]);
    case "sweep":
      return total(term.pieces.map(({ counts, module }) => [product(counts), ofModule(module)]));
    case "scale":
      return total([[1, recur(term.term, field)], [
        term.rows,
        ofNumber(term.factor, fieldAfter(term, field)),
      ]]);
    case "compose":
    case "kron":
      return total(
        axesOf(term, field).map((axis) => [axis.outer * axis.inner, recur(axis.term, axis.field)]),
      );
    case "directSum":
      return total(term.terms.map((part) => [1, recur(part, field)]));
    default:
      return term.kind === "dft" && hasModule(term.rows)
        ? ofDft(term.rows)
        : recur(expand(term, field), field);
  }
}

/**
 * The real operations that a plan's formula takes. Moving data and multiplying by ±1 or ±i are
 * free, and an eighth of a turn takes two of each. A large `dft` counts as the planner's formula,
 * less what a `resize` beside it prunes.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { cost, splitRadix } from "@kron/fft/plan";
 *
 * const { additions, multiplications } = cost(splitRadix(1024));
 * assert.equal(additions + multiplications, 4 * 1024 * 10 - 6 * 1024 + 8);
 * ```
 */
export function cost(plan: Plan): Cost {
  checkUnary(arguments);
  checkPlan("plan", plan);
  return Object.freeze({ ...memoizedByField(ofTerm)(plan, fieldBefore(plan)) });
}
