/**
 * The codelets of an odd radix that has no generated ones: Singleton's module (`small_dft.ts`) with
 * its sums as loops. Calls never overlap, so all such codelets work in the same few arrays.
 */

import { SCALAR } from "../../../core/machine.ts";
import { writeRoot } from "../../../core/roots.ts";
import type { OddForm } from "../../../plan/modules/arithmetic.ts";
import { cached, type Key, type Weighed } from "../common/cache.ts";
import type { Codelet, Setting } from "./codelet.ts";

/** The sums of this many bins are taken together, so that they share their loads. */
const BLOCK = 3;

/** The room for one real vector, in pairs; a complex vector takes two such lanes. */
const LANE = SCALAR.largestOdd + 2 * BLOCK;

const data = new Float64Array(2 * LANE);
const terms = new Float64Array(2 * LANE);
const sums = new Float64Array(2 * LANE);
/** Where each port stands. */
const cursors = new Int32Array(4 * LANE);

/** ω_f^{jk} for 2j and 2k below f, in the order that {@linkcode addUp} reads them. */
function rootsOf({ n: f }: Key): Weighed & { readonly roots: Float64Array } {
  const half = (f - 1) / 2;
  const table = new Float64Array(2 * half * (half + BLOCK));
  for (let first = 0, at = 0; first <= half; first += BLOCK) {
    for (let j = 1; j <= half; j++) {
      for (let k = first; k < first + BLOCK; k++, at += 2) writeRoot(table, at, j * k, f);
    }
  }
  return { roots: table, bytes: table.byteLength };
}

/**
 * In one lane, pair k of `sums` becomes Σ Re ω^{jk} a[j] and Σ Im ω^{jk} b[j], where a[j] and b[j]
 * are pair j of `terms`. This map is its own transpose.
 */
function addUp(f: number, roots: Float64Array, lane: number): void {
  const end = lane + f | 0;
  for (let k = lane, at = 0; k < end; k = k + 2 * BLOCK | 0) {
    let re0 = terms[lane], re1 = re0, re2 = re0, im0 = 0, im1 = 0, im2 = 0;
    for (let j = lane + 2 | 0; j < end; j = j + 2 | 0, at = at + 2 * BLOCK | 0) {
      const a = terms[j], b = terms[j + 1 | 0];
      re0 += roots[at] * a;
      im0 += roots[at + 1 | 0] * b;
      re1 += roots[at + 2 | 0] * a;
      im1 += roots[at + 3 | 0] * b;
      re2 += roots[at + 4 | 0] * a;
      im2 += roots[at + 5 | 0] * b;
    }
    sums[k] = re0;
    sums[k + 1] = im0;
    sums[k + 2] = re1;
    sums[k + 3] = im1;
    sums[k + 4] = re2;
    sums[k + 5] = im2;
  }
  sums[lane + 1] = 0;
}

/** The terms x[j] ± x[f - j] of one part of the samples in `data`, in that part's lane. */
function fold(f: number, width: number, part: number): void {
  const lane = part * LANE;
  terms[lane] = data[part];
  for (let j = 1; 2 * j < f; j++) {
    const low = data[width * j + part], high = data[width * (f - j) + part];
    terms[lane + 2 * j] = low + high;
    terms[lane + 2 * j + 1] = low - high;
  }
}

/** Multiplies the legs in `data` by a row of a table. */
function twiddle(f: number, { table, whole }: Setting, row: number): void {
  for (let at = whole ? 0 : 2; at < 2 * f; at += 2) {
    const re = data[at], im = data[at + 1], cosine = table[row + at], sine = table[row + at + 1];
    data[at] = cosine * re - sine * im;
    data[at + 1] = cosine * im + sine * re;
  }
}

/** W_f on the complex numbers in `data`. */
function onComplex(f: number, roots: Float64Array): void {
  for (let part = 0; part < 2; part++) {
    fold(f, 2, part);
    addUp(f, roots, part * LANE);
  }
  data[0] = sums[0];
  data[1] = sums[LANE];
  for (let low = 2, high = 2 * f - 2; low < high; low += 2, high -= 2) {
    const re = sums[low], im = sums[LANE + low];
    const turnedRe = sums[LANE + low + 1], turnedIm = sums[low + 1];
    data[low] = re - turnedRe;
    data[low + 1] = im + turnedIm;
    data[high] = re + turnedRe;
    data[high + 1] = im - turnedIm;
  }
}

/** From the real samples in `data` to the bins in `sums`. */
function fromReal(f: number, roots: Float64Array): void {
  fold(f, 1, 0);
  addUp(f, roots, 0);
}

/** The transpose of that, from `terms` to `data`. */
function toReal(f: number, roots: Float64Array): void {
  addUp(f, roots, 0);
  data[0] = sums[0];
  for (let j = 1; 2 * j < f; j++) {
    data[j] = sums[2 * j] + sums[2 * j + 1];
    data[f - j] = sums[2 * j] - sums[2 * j + 1];
  }
}

/** The codelet of a module in that form. Its tables have a complex number for every leg. */
export function oddCodelet({ f, width, transposed, samples, bins }: OddForm): Codelet {
  const { roots } = cached({ job: "odd roots", n: f }, rootsOf);
  const wires = transposed ? [...bins, ...samples] : [...samples, ...bins];
  const inputs = (transposed ? bins : samples).length;
  // With the parts of each number exchanged, W_f and twiddle factors act as their transposes.
  const exchange = transposed && width === 2 ? 1 : 0;
  const places = Int32Array.from(wires, ([place]) => place ^ exchange);
  const factors = Float64Array.from(wires, ([, factor]) => factor);
  const source = width === 1 && transposed ? terms : data;
  const result = width === 1 && !transposed ? sums : data;
  const transform = width === 2 ? onComplex : transposed ? toReal : fromReal;

  return (setting, x, from, y, to, v, w) => {
    const { turns, rounds, offsets, perTurn, perRound, before, after, gain } = setting;
    const ports = offsets.length;
    for (let port = 0; port < ports; port++) {
      cursors[port] = offsets[port] + (port < inputs ? from : to);
    }
    for (let round = 0; round < rounds; round++) {
      for (let turn = 0; turn < turns; turn++, v += setting.vPerTurn, w += setting.wPerTurn) {
        for (let port = 0; port < inputs; port++) {
          source[places[port]] = gain * factors[port] * x[cursors[port]];
          cursors[port] += perTurn[port];
        }
        for (let at = 0; at < before; at++) twiddle(f, setting, at === 0 ? v : w);
        transform(f, roots);
        for (let at = before; at < before + after; at++) twiddle(f, setting, at === 0 ? v : w);
        for (let port = inputs; port < ports; port++) {
          y[cursors[port]] = factors[port] * result[places[port]];
          cursors[port] += perTurn[port];
        }
      }
      for (let port = 0; port < ports; port++) cursors[port] += perRound[port];
      v += setting.vPerRound;
      w += setting.wPerRound;
    }
  };
}
