/** The drafts of operators, each as operator ⊗ I_inner. */

import { tabulate } from "../../core/integers.ts";
import { type Affine, affine, complexAt, moving, type Piece } from "../../plan/piece.ts";
import { widthOf } from "../../plan/sides.ts";
import type { Term } from "../../plan/term.ts";
import { type Butterflies, direct, type Draft } from "./draft.ts";
import type { Call, Nest } from "./stage.ts";

/** W_f ⊗ I_inner. */
export function butterflies({ rows: f, sign }: Term<"dft">, inner: number): Draft {
  const legs = direct(tabulate(f, (leg) => leg * inner), [1]);
  const part = { ...copy(inner, 2), sign, gather: legs, scatter: legs };
  return { from: 2 * f * inner, to: 2 * f * inner, parts: [part], does: [`W${f}`] };
}

function copy(count: number, width: 1 | 2): Butterflies {
  const each = direct([0], [1]);
  const counts = [count];
  return { kind: "butterflies", counts, width, sign: -1, gather: each, scatter: each, factors: [] };
}

/** Copies `from` elements to `to`, cropping them or padding with zeros. */
export function copying(from: number, to: number, width: 1 | 2): Draft {
  const parts = [copy(Math.min(from, to), width)];
  if (to > from) {
    parts.push({
      ...copy(to - from, width),
      gather: direct([], [0]),
      scatter: direct([from], [1]),
    });
  }
  const does = from === to ? [] : [from < to ? "pad" : "crop"];
  return { from: from * width, to: to * width, parts, does };
}

/** One call of a routine or a reversal. */
export function calling(callee: Call["callee"], from: number, to: number, does: string): Draft {
  const call: Call = { kind: "call", counts: [], from: affine(0), to: affine(0), callee };
  return { from, to, parts: [call], does: [does] };
}

/** A sweep or a cast. */
export function sweeping(term: Term<"sweep" | "cast">, inner: number): Draft {
  const [from, to] = [widthOf(term.input), widthOf(term.output)];
  const spread = (width: number) => ({ offset, steps }: Affine): Affine => {
    const part = offset % width;
    return affine((offset - part) * inner + part, ...steps.map((step) => step * inner), width);
  };
  const pieces = term.kind === "sweep" ? term.pieces : [castPiece(term)];
  const parts = pieces.map(({ counts, reads, writes, module, coefficients }): Nest => ({
    kind: "nest",
    counts: [...counts, inner],
    reads: { at: reads.map(spread(from)) },
    writes: { at: writes.map(spread(to)) },
    module,
    tables: coefficients
      ? [{
        keys: counts.map((_, loop) => tabulate(counts.length + 1, (at) => at === loop ? 1 : 0)),
        width: module.coefficients,
        fill: (point, row) => row.set(coefficients(point)),
      }]
      : [],
  }));
  const does = [term.kind === "sweep" ? term.label : "cast"];
  return { from: term.columns * from * inner, to: term.rows * to * inner, parts, does };
}

function castPiece({ rows, columns }: Term<"cast">): Piece {
  const ports = complexAt(0, 1);
  return moving([Math.min(rows, columns)], ports, ports);
}
