/** The drafts of operators, each as operator ⊗ I_inner. */

import { tabulate } from "../../../core/integers.ts";
import { piecesOf, type Sweeping } from "../../../plan/terms/derived.ts";
import { type Affine, affine } from "../../../plan/terms/piece.ts";
import { widthOf } from "../../../plan/terms/sides.ts";
import type { Sign, Term } from "../../../plan/terms/term.ts";
import type { Access, Butterflies, Draft, Index } from "../stages/loops.ts";
import type { Call, Nest, Step } from "../stages/stage.ts";

/** W_f on f runs of `count` elements, which it writes from `start` on. W_0 writes one run of zeros. */
function onRuns(f: number, count: number, width: 1 | 2, sign: Sign = -1, start = 0): Butterflies {
  const runs = (legs: number, first: number): Access => ({
    base: { offsets: tabulate(legs, (leg) => first + leg * count), steps: [legs === 0 ? 0 : 1] },
    keys: [],
  });
  const [gather, scatter] = [runs(f, 0), runs(Math.max(f, 1), start)];
  return {
    kind: "butterflies",
    counts: [count],
    width,
    sign,
    gather,
    scatter,
    factors: [],
    gain: 1,
  };
}

/** W_f ⊗ I_inner. */
export function butterflies(term: Term<"dft">, inner: number): Draft {
  const { rows: f, sign } = term;
  const size = 2 * f * inner;
  return { from: size, to: size, parts: [onRuns(f, inner, 2, sign)], does: [term] };
}

/** Copies `from` elements to `to`, cropping them or padding with zeros. */
export function copying(from: number, to: number, width: 1 | 2, ...does: Step[]): Draft {
  const parts = [onRuns(1, Math.min(from, to), width)];
  if (to > from) parts.push(onRuns(0, to - from, width, -1, from));
  return { from: from * width, to: to * width, parts, does };
}

/** A gather that is not transposed: a copy that looks up each run of `inner` elements. */
export function gathering(term: Term<"gather">, inner: number, width: 1 | 2): Draft {
  const { rows, columns, indices } = term;
  const at = (...steps: number[]): Index => ({ offsets: [0], steps });
  const part: Butterflies = {
    ...onRuns(1, rows * inner, width),
    counts: [rows, inner],
    gather: { base: at(0, 1), keys: [at(1, 0)], lookUp: ([j]) => indices[j] * inner },
    scatter: { base: at(inner, 1), keys: [] },
  };
  return { from: columns * inner * width, to: rows * inner * width, parts: [part], does: [term] };
}

/** One call of a routine or a reversal. */
export function calling(callee: Call["callee"], from: number, to: number, does: string): Draft {
  const start = { at: [affine(0)] };
  const call: Call = { kind: "call", counts: [], reads: start, writes: start, tables: [], callee };
  return { from, to, parts: [call], does: [does] };
}

/** A term that spells out its own loops. */
export function sweeping(term: Sweeping, inner: number): Draft {
  const [from, to] = [widthOf(term.input), widthOf(term.output)];
  const spread = (width: number) => ({ offset, steps }: Affine): Affine => {
    const part = offset % width;
    return affine((offset - part) * inner + part, ...steps.map((step) => step * inner), width);
  };
  const parts = piecesOf(term).map(({ counts, reads, writes, module, coefficients }): Nest => ({
    kind: "nest",
    counts: [...counts, inner],
    reads: { at: reads.map(spread(from)) },
    writes: { at: writes.map(spread(to)) },
    module,
    gain: 1,
    tables: coefficients
      ? [{
        keys: counts.map((_, loop) => tabulate(counts.length + 1, (at) => at === loop ? 1 : 0)),
        width: module.coefficients,
        fill: (point, row) => row.set(coefficients(point)),
      }]
      : [],
  }));
  return { from: term.columns * from * inner, to: term.rows * to * inner, parts, does: [term] };
}
