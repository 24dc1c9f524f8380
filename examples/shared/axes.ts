/** Axes around a canvas. */

import { create } from "./dom.ts";

export interface Axis {
  readonly title: string;
  /** The values that get a label. */
  readonly ticks: readonly number[];
  /** Where a value lies: 0 at the left or the bottom, and 1 at the other end. */
  readonly place: (value: number) => number;
}

/** An axis with even steps, from one value to another. */
export function linearAxis(title: string, from: number, to: number, ticks: number[]): Axis {
  return { title, ticks, place: (value) => (value - from) / (to - from) };
}

function elementsOf(name: "x" | "y", { title, ticks, place }: Axis): HTMLElement[] {
  const labels = ticks.map((value) => {
    const label = create("span", {}, `${value}`.replace("-", "−"));
    label.style.setProperty("--at", `${100 * place(value)}%`);
    return label;
  });
  return [
    create("div", { className: `${name}-ticks` }, ...labels),
    create("div", { className: `${name}-title` }, title),
  ];
}

/** Puts a canvas in a figure with these axes, in place of any that it had. */
export function withAxes(canvas: HTMLCanvasElement, x: Axis, y: Axis): HTMLElement {
  const figure = create("figure", {}, ...elementsOf("x", x), ...elementsOf("y", y));
  (canvas.closest("figure") ?? canvas).replaceWith(figure);
  figure.append(canvas);
  return figure;
}
