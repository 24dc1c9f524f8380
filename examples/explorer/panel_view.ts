/** Shows the pieces that a worker sends for a panel. */

import katex from "npm:katex@0.19.1";
import { byId, create } from "./dom.ts";
import type { Piece } from "./messages.ts";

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
  return canvas;
}

export function showPanel(id: string, pieces: readonly Piece[]): void {
  byId(id).replaceChildren(...pieces.map(elementOf));
  byId(id).ariaBusy = "false";
}
