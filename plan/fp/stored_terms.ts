/** How each kind of term is stored: its fields, and the constructor that checks and rebuilds it. */

import * as t from "npm:io-ts@^2.2.22/lib/index.js";
import type { RealLayout } from "../../core/bins.ts";
import { checkChoice, checkCount, checkList } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import { sum, tabulate } from "../../core/integers.ts";
import { conjugate, transpose } from "../algebra/flip.ts";
import { bluestein } from "../algorithms/bluestein.ts";
import { rader } from "../algorithms/rader.ts";
import { inverse } from "../semantics/inverse.ts";
import { banded, frames } from "../terms/bands.ts";
import { compose, directSum, kroneckerProduct, scale } from "../terms/combinators.ts";
import { lowPass } from "../terms/low_pass.ts";
import { circulant, gather, matrix, toeplitz } from "../terms/matrices.ts";
import {
  bitReversal,
  checkSize,
  dft,
  diagonal,
  identity,
  permutation,
  ramp,
  residues,
  resize,
  stride,
  twiddle,
} from "../terms/operators.ts";
import {
  cosineTransform,
  embed,
  realDft,
  realPart,
  realPass,
  sineTransform,
} from "../terms/real_operators.ts";
import type { Band, Complex, Direction, Field, Plan, Sign, Term } from "../terms/term.ts";
import { type Form, form } from "./form.ts";

const n = t.number;
const numbers = t.array(t.number);
const sign = t.number as unknown as t.Type<Sign>;
const complex = t.tuple([t.number, t.number]);
const direction = { inverted: t.boolean, transposed: t.boolean };

function directed(forward: Plan, { inverted, transposed }: Direction): Plan {
  const undone = inverted ? inverse(forward) : forward;
  return transposed ? transpose(undone) : undone;
}

const copied = (entries: readonly Complex[]): [number, number][] =>
  entries.map(([re, im]) => [re, im]);

/** The rows of a banded matrix, whose weights are stored in one list. */
function bandsOf(starts: number[], lengths: number[], weights: number[]): Band[] {
  lengths.forEach((length, row) => checkCount(`lengths[${row}]`, length, 0));
  if (lengths.length !== starts.length || sum(lengths) !== weights.length) {
    throw new FftError(
      "size-mismatch",
      `lengths must share out the ${weights.length} weights among the ${starts.length} starts`,
    );
  }
  let used = 0;
  return starts.map((start, row) => ({
    start,
    weights: weights.slice(used, used += lengths[row]),
  }));
}

function trigonometric(
  kind: "cosineTransform" | "sineTransform",
  make: typeof cosineTransform,
): [string, Form] {
  return form(
    kind,
    { n, type: n, orthogonal: t.boolean, transposed: t.boolean },
    ({ rows, type, orthogonal, transposed }) => ({ n: rows, type, orthogonal, transposed }),
    ({ n, type, orthogonal, transposed }) =>
      directed(make(n, type as 1, { orthogonalize: orthogonal }), { inverted: false, transposed }),
  );
}

function combination(
  kind: "kron" | "compose" | "directSum",
  join: (...terms: Plan[]) => Plan,
): [string, Form] {
  return form(
    kind,
    { terms: t.array(t.number) },
    ({ terms }, placeOf) => ({ terms: terms.map(placeOf) }),
    ({ terms }, planAt) =>
      join(...checkList("terms", terms, (_, place) => planAt(place as number), "parts")),
  );
}

/** The forms of all kinds but the derived ones. Of those only the `weights` of a change of rate are stored. */
export const TERM_FORMS: ReadonlyMap<string, Form> = new Map<string, Form>([
  form(
    "identity",
    { n, field: t.string },
    ({ rows, input }) => ({ n: rows, field: input }),
    ({ n, field }) => identity(n, field as Field),
  ),
  form("dft", { n, sign }, ({ rows, sign }) => ({ n: rows, sign }), ({ n, sign }) => dft(n, sign)),
  form("stride", { a: n, b: n }, ({ a, b }) => ({ a, b }), ({ a, b }) => stride(a, b)),
  form(
    "twiddle",
    { a: n, b: n, sign },
    ({ a, b, sign }) => ({ a, b, sign }),
    ({ a, b, sign }) => twiddle(a, b, sign),
  ),
  form(
    "ramp",
    { n, order: n, step: n },
    ({ rows, order, step }) => ({ n: rows, order, step }),
    ({ n, order, step }) => ramp(n, order, step),
  ),
  form("bitReversal", { n }, ({ rows }) => ({ n: rows }), ({ n }) => bitReversal(n)),
  form(
    "residues",
    { factors: t.array(n), map: t.string, transposed: t.boolean },
    ({ factors, map, transposed }) => ({ factors: [...factors], map, transposed }),
    ({ factors, map, transposed }) =>
      directed(residues(factors, map as "good"), { inverted: false, transposed }),
  ),
  form(
    "permutation",
    { indices: t.array(n) },
    ({ indices }) => ({ indices: [...indices] }),
    ({ indices }) => permutation(indices),
  ),
  form(
    "diagonal",
    { entries: t.array(complex) },
    ({ entries }) => ({ entries: copied(entries) }),
    ({ entries }) => diagonal(entries),
  ),
  form(
    "resize",
    { rows: n, columns: n },
    ({ rows, columns }) => ({ rows, columns }),
    ({ rows, columns }) => resize(rows, columns),
  ),
  form(
    "gather",
    { indices: t.array(n), columns: n, transposed: t.boolean },
    ({ indices, rows, columns, transposed }) => ({
      indices: [...indices],
      columns: transposed ? rows : columns,
      transposed,
    }),
    ({ indices, columns, transposed }) =>
      directed(gather(indices, columns), { inverted: false, transposed }),
  ),
  form(
    "frames",
    { count: n, size: n, hop: n, transposed: t.boolean },
    ({ count, size, hop, transposed }) => ({ count, size, hop, transposed }),
    ({ count, size, hop, transposed }) =>
      directed(frames(count, size, hop), { inverted: false, transposed }),
  ),
  form(
    "banded",
    { starts: numbers, lengths: numbers, weights: numbers, columns: n, transposed: t.boolean },
    ({ bands, rows, columns, transposed }) => ({
      starts: bands.map(({ start }) => start),
      lengths: bands.map(({ weights }) => weights.length),
      weights: bands.flatMap(({ weights }) => weights),
      columns: transposed ? rows : columns,
      transposed,
    }),
    ({ starts, lengths, weights, columns, transposed }) =>
      directed(banded(bandsOf(starts, lengths, weights), columns), { inverted: false, transposed }),
  ),
  form(
    "matrix",
    { entries: t.array(complex), columns: n },
    ({ entries, columns }) => ({ entries: copied(entries.flat()), columns }),
    ({ entries, columns }) =>
      matrix(
        tabulate(Math.ceil(entries.length / checkSize("columns", columns)), (row) =>
          entries.slice(row * columns, (row + 1) * columns)),
      ),
  ),
  form(
    "circulant",
    { column: t.array(complex), inverted: t.boolean },
    ({ column, inverted }) => ({ column: copied(column), inverted }),
    ({ column, inverted }) => directed(circulant(column), { inverted, transposed: false }),
  ),
  form(
    "toeplitz",
    { column: t.array(complex), row: t.array(complex) },
    ({ column, row }) => ({ column: copied(column), row: copied(row) }),
    ({ column, row }) => toeplitz(column, row),
  ),
  form("embed", { n }, ({ rows }) => ({ n: rows }), ({ n }) => embed(n)),
  form("realPart", { n }, ({ rows }) => ({ n: rows }), ({ n }) => realPart(n)),
  trigonometric("cosineTransform", cosineTransform),
  trigonometric("sineTransform", sineTransform),
  form(
    "realDft",
    { n, layout: t.string, sign, ...direction },
    ({ n, layout, sign, inverted, transposed }) => ({ n, layout, sign, inverted, transposed }),
    (stored) => {
      const plan = directed(realDft(stored.n, stored.layout as RealLayout), stored) as Term<
        "realDft"
      >;
      // Only the half layout has a complex side, and so a conjugate.
      checkChoice("sign", stored.sign, plan.layout === "half" ? [-1, 1] : [-1]);
      return plan.sign === stored.sign ? plan : conjugate(plan);
    },
  ),
  form(
    "realPass",
    { f: n, p: n, layout: t.string, ...direction },
    ({ f, p, layout, inverted, transposed }) => ({ f, p, layout, inverted, transposed }),
    (stored) => directed(realPass(stored.f, stored.p, stored.layout as "radix2"), stored),
  ),
  form(
    "weights",
    { n, pass: n, stop: n, beta: n, lead: n, interpolated: n },
    ({ recipe, kind }) => {
      if (recipe.kind !== "lowPass") {
        return refuse("invalid-plan", "plan", "whole, not a part of a derived formula", kind);
      }
      const { kind: _, ...fields } = recipe;
      return fields;
    },
    lowPass,
  ),
  form(
    "rader",
    { n, sign },
    ({ rows, sign }) => ({ n: rows, sign }),
    ({ n, sign }) => rader(n, { sign }),
  ),
  form(
    "bluestein",
    { n, sign, size: n },
    ({ rows, sign, size }) => ({ n: rows, sign, size }),
    ({ n, sign, size }) => bluestein(n, { sign, size }),
  ),
  form(
    "scale",
    { factor: complex, term: t.number },
    ({ factor: [re, im], term }, placeOf) => ({
      factor: [re, im] as [number, number],
      term: placeOf(term),
    }),
    ({ factor, term }, planAt) => scale(factor, planAt(term)),
  ),
  combination("kron", kroneckerProduct),
  combination("compose", compose),
  combination("directSum", directSum),
]);
