/** The stages of single operators, each as operator ⊗ I_inner. */

import { tabulate } from "../../../core/integers.ts";
import type { Index } from "../../../core/loops.ts";
import { piecesOf, type Sweeping } from "../../../plan/terms/derived.ts";
import { type Affine, affine, type Roots } from "../../../plan/terms/piece.ts";
import { widthOf } from "../../../plan/terms/sides.ts";
import type { Sign, Term } from "../../../plan/terms/term.ts";
import type { Ports } from "../../program/nest.ts";
import { type Lookup, mapIndices, type Table } from "../../program/table.ts";
import { portsAt } from "../stages/butterflies.ts";
import type { Butterflies, Description, Nest, Stage } from "../stages/stage.ts";

/** W_f on f runs of `count` elements, which it writes from `start` on. W_0 writes one run of zeros. */
function onRuns(
  f: number,
  count: number,
  width: 1 | 2,
  sign: Sign = -1,
  start = 0,
): Nest<Butterflies> {
  const body: Butterflies = { kind: "butterflies", f, width, sign, before: 0 };
  const runs = (legs: number, first: number): Ports =>
    portsAt({ offsets: tabulate(legs, (leg) => first + leg * count), steps: [1] }, body);
  const [reads, writes] = [runs(f, 0), runs(Math.max(f, 1), start)];
  return { counts: [count], reads, writes, body, tables: [], gain: 1 };
}

/** W_f ⊗ I_inner. */
export function butterflies(term: Term<"dft">, inner: number): Stage {
  const size = 2 * term.rows * inner;
  return { from: size, to: size, nests: [onRuns(term.rows, inner, 2, term.sign)], does: [term] };
}

/** Copies `from` elements to `to`, cropping them or padding with zeros. */
export function copying(from: number, to: number, width: 1 | 2, ...does: Description[]): Stage {
  const nests = [onRuns(1, Math.min(from, to), width)];
  if (to > from) nests.push(onRuns(0, to - from, width, -1, from));
  return { from: from * width, to: to * width, nests, does };
}

/** A gather that is not transposed: a copy that looks up where each run of `inner` elements comes from. */
export function gathering(term: Term<"gather">, inner: number, width: 1 | 2): Stage {
  const { rows, columns, indices } = term;
  const copy = onRuns(1, rows * inner, width);
  const at = (...steps: number[]): Index => ({ offsets: [0], steps });
  const lookup: Lookup = {
    kind: "lookup",
    indices: { kind: "givenIndices", indices },
    run: inner,
    at: at(inner, 0),
  };
  const reads = portsAt({ ...at(0, 1), lookup }, copy.body);
  const nest = { ...copy, counts: [rows, inner], reads, writes: portsAt(at(inner, 1), copy.body) };
  return { from: columns * inner * width, to: rows * inner * width, nests: [nest], does: [term] };
}

/** Frames that are not transposed: a copy that reads each frame `hop` after the last. */
export function cutting(term: Term<"frames">, inner: number, width: 1 | 2): Stage {
  const [size, hop] = [term.size * inner, term.hop * inner];
  const copy = onRuns(1, size, width);
  const apart = (step: number): Ports => portsAt({ offsets: [0], steps: [step, 1] }, copy.body);
  const counts = [term.count, size];
  const nest = { ...copy, counts, reads: apart(hop), writes: apart(size), rereads: hop < size };
  return {
    from: term.columns * inner * width,
    to: term.count * size * width,
    nests: [nest],
    does: [term],
  };
}

/** A term that spells out its own loops, as pieces. Each gets one more, innermost, for the identity. */
export function ofPieces(term: Sweeping, inner: number): Stage {
  const [from, to] = [widthOf(term.input), widthOf(term.output)];
  // Element j moves to j · inner, and the two parts of a complex one stay side by side.
  const spread = (ports: readonly Affine[], width: number): Ports => ({
    at: ports.map(({ offset, steps }) => {
      const part = offset % width;
      return affine((offset - part) * inner + part, ...steps.map((step) => step * inner), width);
    }),
  });
  const tableOf = (roots: Roots): Table => {
    const parts = roots.a.offsets.map(() => 2);
    const table: Table = { source: { kind: "roots", ...roots }, parts, gain: 1, conjugate: false };
    return mapIndices(table, ({ offsets, steps }) => ({ offsets, steps: [...steps, 0] }));
  };
  const nests = piecesOf(term).map(({ counts, reads, writes, module, roots }): Nest => ({
    counts: [...counts, inner],
    reads: spread(reads, from),
    writes: spread(writes, to),
    body: { kind: "module", module },
    tables: roots ? [tableOf(roots)] : [],
    gain: 1,
  }));
  return { from: term.columns * from * inner, to: term.rows * to * inner, nests, does: [term] };
}
