// Random pipelines and jobs, and what they mean, in plain loops.

import * as fc from "npm:fast-check@5.0.1";
import * as P from "@kron/fft/plan";
import { evaluator } from "../../plan/semantics/evaluate.ts";

export const BOUNDARIES = ["none", "zeros", "edge", "reflect", "symmetric", "wrap", "odd"];

const list = (n, item) => Array.from({ length: n }, (_, at) => item(at));
const widthOf = (field) => field === "real" ? 1 : 2;

/** What each map gives for a real number, or for the two parts of a complex one. */
export const MAPS = {
  power: (re, im) => re * re + im * im,
  magnitude: Math.hypot,
  log: Math.log,
  exp: Math.exp,
  sqrt: Math.sqrt,
  add: (x, value) => x + value,
  max: Math.max,
  min: Math.min,
};

const evaluators = { real: new WeakMap(), complex: new WeakMap() };

/** A plan or a pipeline on one vector. */
export function applied(step, x) {
  let field = step.input === "real" ? "real" : "complex";
  for (const each of step.kind === "pipeline" ? step.steps : [step]) {
    if (each.kind !== "map") {
      if (!evaluators[field].has(each)) evaluators[field].set(each, evaluator(each, 1, field));
      x = evaluators[field].get(each)(Float64Array.from(x));
    } else if (each.input === "real") x = x.map((value) => MAPS[each.name](value, each.value));
    else x = list(x.length / 2, (at) => MAPS[each.name](x[2 * at], x[2 * at + 1]));
    if (each.output !== "either") field = each.output;
  }
  return [...x];
}

/** The sample at any place of some real ones. Each mirror turns the place back towards them. */
function sampleAt(x, boundary, at) {
  const n = x.length;
  if (at >= 0 && at < n) return x[at];
  if (boundary === "zeros") return 0;
  const end = at < 0 ? 0 : n - 1;
  if (boundary === "edge" || n === 1) return x[end];
  if (boundary === "wrap") return sampleAt(x, boundary, at < 0 ? at + n : at - n);
  if (boundary === "symmetric") return sampleAt(x, boundary, 2 * end - at + Math.sign(at));
  const mirrored = sampleAt(x, boundary, 2 * end - at);
  return boundary === "odd" ? 2 * x[end] - mirrored : mirrored;
}

/** A job on a whole signal. */
export function resultOf(job, x) {
  if (job.kind === "chain") return job.parts.reduce((signal, part) => resultOf(part, signal), x);
  if (job.kind !== "framed") return applied(job, x);
  const { step, hop, boundary, overlapAdd } = job;
  const [from, to] = [widthOf(step.input), widthOf(step.output)];
  const [n, size] = [x.length / from, step.columns];
  if (n === 0) return [];
  const lead = boundary === "none" ? 0 : Math.floor(size / 2);
  const [before, after] = job.extension ?? [lead, lead];
  const parts = list(from, (part) => list(n, (at) => x[at * from + part]));
  const extended = list(
    before + n + after,
    (at) => parts.map((part) => sampleAt(part, boundary, at - before)),
  )
    .flat();
  const y = [];
  let reach = 0;
  for (let start = 0; start + size <= before + n + after; start += hop) {
    const result = applied(step, extended.slice(start * from, (start + size) * from));
    const first = overlapAdd ? start * to : y.length;
    while (y.length < first + result.length) y.push(0);
    result.forEach((value, at) => y[first + at] += value);
    reach = start + size;
  }
  if (!overlapAdd) return y;
  return y.slice(lead * to, Math.max(0, y.length - Math.max(0, reach - lead - n) * to));
}

/** Steps that keep numbers near 1 and away from where they are steep, so that results can be compared. */
function stepsFrom(below, size, field) {
  const pick = (items) => items[below(items.length)];
  const weight = () => pick([-1, 1]) * (5 + below(11)) / 15;
  const steps = [P.identity(size, field)];
  const shrunk = (plan) => P.scale(1 / Math.sqrt(size), plan);
  for (let count = below(5); count > 0; count--) {
    const bands = () =>
      list(1 + below(size + 2), () => {
        const start = below(size), length = below(Math.min(size - start, pick([3, 30])) + 1);
        return { start, weights: list(length, () => weight() / Math.sqrt(length)) };
      });
    const either = [
      () => [P.diagonal(list(size, weight))],
      () => [P.banded(bands(), size)],
      () => [P.resize(1 + below(size + 3), size)],
      () => [P.scale(pick([0.25, -1, 1.5]), P.identity(size))],
    ];
    const own = field === "real"
      ? [
        () => [shrunk(P.realDft(size))],
        () => [shrunk(P.cosineTransform(size, 2))],
        () => [shrunk(P.realDft(size)), P.map(pick(["power", "magnitude"]))],
        () => [P.map("max", 0.5), P.map(pick(["log", "sqrt"]))],
        () => [P.map("min", 1), P.map("exp")],
        () => [P.map("add", weight())],
      ]
      : [
        () => [shrunk(P.dft(size))],
        () => [P.map(pick(["power", "magnitude"]))],
        () => [P.adjoint(P.scale(1 / Math.sqrt(size), P.realDft(2 * size - 1)))],
      ];
    steps.push(...pick([...either, ...own, ...own])());
    ({ rows: size, output: field } = P.pipeline(...steps));
  }
  return P.pipeline(...steps);
}

function seeded(generate) {
  return fc.noShrink(fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 }))).map((state) =>
    generate((count) => Math.floor((state = state * 48271 % (2 ** 31 - 1)) / 2 ** 31 * count))
  );
}

const sizeFrom = (below) => below(8) ? 1 + below(below(2) ? 12 : 70) : 128;
const fieldFrom = (below) => below(4) ? "real" : "complex";

/** Pipelines of up to about a hundred elements, and now and then a plain plan. */
export const pipelines = () =>
  seeded((below) => stepsFrom(below, sizeFrom(below), fieldFrom(below)));

/** Jobs of one to three parts, at any hop, with some of the boundaries. */
export const jobs = (boundaries = BOUNDARIES) =>
  seeded((below) => {
    let field = fieldFrom(below);
    return P.pipeline(...list([1, 1, 1, 2, 2, 3][below(6)], (at) => {
      const step = stepsFrom(below, sizeFrom(below), field);
      field = step.output;
      // A later part with a short hop would multiply the length of the signal again.
      const hop = (at > 0 ? step.rows >> 1 : 0) + 1 +
        below(below(4) ? step.columns : 2 * step.columns);
      const boundary = below(3) ? boundaries[below(boundaries.length)] : "none";
      const overlapAdd = below(3) === 0, isUneven = boundary !== "none" && !overlapAdd && below(2);
      const extension = isUneven ? list(2, () => below(step.columns)) : undefined;
      return P.framed(step, { hop, boundary, extension, overlapAdd });
    }));
  });

/** A stream's results for a signal, cut into chunks of some lengths, over and over. */
export function streamed(stream, x, lengths, output) {
  const results = [];
  for (let at = 0, turn = 0; at < x.length; turn++) {
    const chunk = x.subarray(at, at += lengths[turn % lengths.length]);
    for (const value of stream.process(chunk, output)) results.push(value);
  }
  return [...results, ...stream.flush(output)];
}
