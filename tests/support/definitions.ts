// Transforms by their definitions, on lists of [re, im]. They use none of the library.

import { noise } from "./oracle.ts";

export const range = (n) => [...Array(n).keys()];
export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const conjugate = ([re, im]) => [re, -im];
export const total = (list) => list.reduce(([a, b], [c, d]) => [a + c, b + d], [0, 0]);
export const turn = (share) => [Math.cos(2 * Math.PI * share), Math.sin(2 * Math.PI * share)];

/** The DFT of length n, of a list that is cropped or padded to it. */
export function dft(x, n = x.length, sign = -1) {
  return range(n).map((k) =>
    total(x.slice(0, n).map((value, j) => times(value, turn(sign * (j * k % n) / n))))
  );
}

/** Noise as a list, exact in either precision, and as the library takes it. */
export function sample(n, field, Floats, seed = 1) {
  const data = Floats.from(noise(field === "real" ? n : 2 * n, seed), Math.fround);
  const list = range(n).map((j) =>
    field === "real" ? [data[j], 0] : [data[2 * j], data[2 * j + 1]]
  );
  return [list, field === "real" ? data : { layout: "interleaved", n, data }];
}

/** A list as the flat numbers of a field. */
export const flat = (list, field = "complex") =>
  field === "real" ? list.map(([re]) => re) : list.flat();

/** All the points of a shape, in row-major order. */
export function pointsOf(shape) {
  return shape.reduce((all, n) => all.flatMap((point) => range(n).map((j) => [...point, j])), [[]]);
}

/** An element of a row-major list, or 0 outside its shape. */
export function at(list, shape, point) {
  if (point.some((j, axis) => j < 0 || j >= shape[axis])) return [0, 0];
  return list[point.reduce((place, j, axis) => place * shape[axis] + j, 0)];
}

/** A function of lists, applied along one axis. It gives the new list and its shape. */
export function along([list, shape], axis, transform) {
  const lineAt = (point) =>
    transform(range(shape[axis]).map((j) => at(list, shape, point.with(axis, j))));
  const next = shape.with(axis, lineAt(shape.map(() => 0)).length);
  return [pointsOf(next).map((point) => lineAt(point)[point[axis]]), next];
}
