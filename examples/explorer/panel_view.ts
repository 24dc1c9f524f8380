/** Shows the pieces that a worker sends for a panel. */

import katex from "npm:katex@0.19.1";
import { type Axis, linearAxis, withAxes } from "../shared/axes.ts";
import { byId, create } from "../shared/dom.ts";
import type { Piece } from "./messages.ts";

/** An axis of n entries, with a label at the middle of the first and of the last. */
function indices(title: string, n: number, isDownward: boolean): Axis {
  const [from, to] = isDownward ? [n - 0.5, -0.5] : [-0.5, n - 0.5];
  return linearAxis(title, from, to, [0, n - 1]);
}

function elementOf(piece: Piece): HTMLElement {
  if ("text" in piece) return create("p", { textContent: piece.text });
  if ("table" in piece) return create("pre", { textContent: piece.table });
  if ("svg" in piece) {
    const src = `data:image/svg+xml,${encodeURIComponent(piece.svg)}`;
    return create("img", { src, alt: "The plan's factors as wires, from left to right" });
  }
  if ("latex" in piece) {
    const holder = create("div");
    katex.render(piece.latex, holder, { output: "mathml", throwOnError: false, strict: false });
    return holder;
  }
  const { width, height } = piece.pixels;
  const canvas = create("canvas", {
    width,
    height,
    role: "img",
    ariaLabel: `${height} × ${width} entries`,
  });
  canvas.getContext("2d")!.putImageData(piece.pixels, 0, 0);
  return withAxes(canvas, indices("Input", width, false), indices("Output", height, true));
}

export function showPanel(id: string, pieces: readonly Piece[]): void {
  byId(id).replaceChildren(...pieces.map(elementOf));
  byId(id).ariaBusy = "false";
}
