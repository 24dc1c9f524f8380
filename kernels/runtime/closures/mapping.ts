/**
 * The plain loops for maps, which closures and emitted JavaScript share. Each map has its own, since a
 * loop that called the map it was handed would be several times slower.
 */

import type { Floats } from "../../../core/floats.ts";
import type { Elementwise } from "../../program/maps.ts";
import type { Task } from "./codelet.ts";
import { plainExp, plainLog, plainMagnitude } from "./elementary.ts";

/** Writes y from `to` up to `end`. It takes the whole step, since an engine would allocate to pass a fraction. */
type MapLoop = (
  x: Floats,
  from: number,
  y: Floats,
  to: number,
  end: number,
  step: Elementwise,
) => void;

const MAP_LOOPS: Readonly<Record<Elementwise["name"], MapLoop>> = {
  power(x, from, y, to, end): void {
    for (; to < end; from += 2) y[to++] = x[from] * x[from] + x[from + 1] * x[from + 1];
  },
  magnitude(x, from, y, to, end): void {
    for (; to < end; from += 2) y[to++] = plainMagnitude(x[from], x[from + 1]);
  },
  log(x, from, y, to, end): void {
    while (to < end) y[to++] = plainLog(x[from++]);
  },
  exp(x, from, y, to, end): void {
    while (to < end) y[to++] = plainExp(x[from++]);
  },
  sqrt(x, from, y, to, end): void {
    while (to < end) y[to++] = Math.sqrt(x[from++]);
  },
  add(x, from, y, to, end, { value }): void {
    while (to < end) y[to++] = x[from++] + value;
  },
  times(x, from, y, to, end, { value }): void {
    while (to < end) y[to++] = x[from++] * value;
  },
  max(x, from, y, to, end, { value }): void {
    while (to < end) y[to++] = Math.max(x[from++], value);
  },
  min(x, from, y, to, end, { value }): void {
    while (to < end) y[to++] = Math.min(x[from++], value);
  },
};

/** The task of some maps on `count` elements. The first writes the output, and the rest work there. */
export function mapping(steps: readonly Elementwise[], count: number): Task {
  return (x, from, y, to) => {
    for (let at = 0; at < steps.length; at++) {
      const step = steps[at];
      MAP_LOOPS[step.name](at === 0 ? x : y, at === 0 ? from : to, y, to, to + count, step);
    }
  };
}
