/** Terms that move data between layouts. */

import { edgeBins, type RealLayout } from "../../core/bins.ts";
import { matrixModule } from "../modules/arithmetic.ts";
import { sweep } from "./derived.ts";
import type { End } from "./make.ts";
import { type Affine, complexAt, moving, type Piece } from "./piece.ts";
import { binAt, spectrumEnd } from "./ports.ts";
import type { Plan } from "./term.ts";

/** The spectrum of n real samples from one layout to another. `"full"` has all n bins. */
export function relayout(n: number, from: RealLayout | "full", to: RealLayout | "full"): Plan {
  const sideOf = (layout: typeof to): End =>
    layout === "full" ? [n, "complex"] : spectrumEnd(layout, n);
  const edge = (layout: typeof to, k: number): Affine[] =>
    layout === "full" ? complexAt(k) : binAt(layout, n, k);
  const inner = (layout: typeof to): Affine[] =>
    layout === "full" ? [...complexAt(1, 1), ...complexAt(n - 1, -1)] : binAt(layout, n, 1, 1);
  const [reads, writes] = [inner(from), inner(to)];
  const rows = [[1, 0], [0, 1], [1, 0], [0, -1]].slice(0, writes.length);
  const pieces: Piece[] = [
    ...edgeBins(n).map((k) => moving([], edge(from, k), edge(to, k), 1, 0)),
    { counts: [(n - 1) >> 1], reads, writes, module: matrixModule(rows, reads.length) },
  ];
  return sweep(`to ${to}`, sideOf(from), sideOf(to), pieces);
}

/** The conjugates of n complex numbers. */
export function conjugation(n: number): Plan {
  return sweep("conjugate", [n, "complex"], [n, "complex"], [
    moving([n], complexAt(0, 1), complexAt(0, 1), 1, -1),
  ]);
}
