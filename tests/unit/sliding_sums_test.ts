// Frames fold into the sums that follow them, and channels are the frames of a job.

import assert from "node:assert/strict";
import * as F from "@kron/fft";
import * as P from "@kron/fft/plan";
import * as S from "@kron/fft/signal";
import { product } from "../../core/integers.ts";
import { backEndsOf } from "../../kernels/back_ends/choice.ts";
import { routineFor } from "../../kernels/compiler/passes.ts";
import { blockOf } from "../../kernels/compiler/lowering/block.ts";
import { evaluator } from "../../plan/semantics/evaluate.ts";
import { lineByLine } from "../../signal/convolution/line_by_line.ts";
import { needsNoBlocks, unblocked } from "../../signal/convolution/unblocked.ts";
import { arrangementOf } from "../../transforms/channels.ts";
import { intoAxis } from "../../transforms/each_channel.ts";
import { setupOn } from "../support/compiler.ts";
import { assertClose, BACKENDS } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

/** Whole numbers, whose sums are exact however they cancel. */
const wholeNoise = (n) => noise(n).map((value) => Math.round(1000 * value));
const bandsOf = (rows) =>
  rows.map(([start, length]) => ({ start, weights: wholeNoise(length + 1).slice(1) }));
const stagesOf = (work, backend) =>
  routineFor(work, setupOn(backEndsOf(backend)[0].machine)).stages;

Deno.test("a FIR filter is one stage, whose neighbouring sums share their loads", () => {
  const fir = (taps) =>
    P.framed(P.pipeline(P.identity(taps, "real"), P.banded(bandsOf([[0, taps]]), taps)), {
      hop: 1,
    });
  for (const backend of BACKENDS) {
    for (const taps of [3, 9, 32, 64]) {
      assert.equal(stagesOf(blockOf(fir(taps), 256), backend).length, 1, `${taps} taps`);
    }
  }
  const [{ nests: [{ reads, writes }] }] = stagesOf(blockOf(fir(9), 256), "wasm");
  assert.deepEqual([reads.at.length, writes.at.length], [9 + 7 * 2, 8]);
});

Deno.test("bands on frames give the sums of their definition, folded or not", () => {
  const banks = [
    [[0, 5]],
    [[2, 13]],
    [[0, 70]],
    [[0, 20], [0, 20]],
    [[0, 3], [4, 3], [5, 3], [1, 0], [2, 11]],
  ];
  for (const rows of banks) {
    const [bands, size] = [bandsOf(rows), Math.max(...rows.map(([start, n]) => start + n))];
    for (const [field, width] of [["real", 1], ["complex", 2]]) {
      for (const hop of [1, 2]) {
        const x = noise(width * 1500), expected = [];
        for (let first = 0; first + size <= 1500; first += hop) {
          for (const { start, weights } of bands) {
            for (let part = 0; part < width; part++) {
              const termAt = (t) => weights[t] * x[(first + start + t) * width + part];
              expected.push([...weights.keys()].reduce((total, t) => total + termAt(t), 0));
            }
          }
        }
        const job = P.framed(P.pipeline(P.identity(size, field), P.banded(bands, size)), { hop });
        for (const backend of BACKENDS) {
          stagesOf(blockOf(job, 16), backend); // which verifies them
          assertClose(F.compile(job, { backend })(x), expected, 1e-14, `${rows} ${field} ${hop}`);
        }
      }
    }
  }
});

Deno.test("sums that run on from one frame into the next are right too", () => {
  for (const [count, size, hop, run] of [[4, 6, 1, 4], [4, 6, 2, 8], [3, 8, 1, 2], [6, 4, 9, 3]]) {
    const columns = count * size / run;
    const plan = P.pipeline(
      P.identity((count - 1) * hop + size, "real"),
      P.frames(count, size, hop),
      P.kron(P.banded(bandsOf([[0, columns], [1, 2]]), columns), P.identity(run)),
    );
    const x = noise(plan.columns);
    const cut = Array.from(
      { length: count * size },
      (_, j) => x[Math.floor(j / size) * hop + j % size],
    );
    const expected = bandsOf([[0, columns], [1, 2]]).flatMap(({ start, weights }) =>
      Array.from(
        { length: run },
        (_, j) => weights.reduce((total, w, t) => total + w * cut[(start + t) * run + j], 0),
      )
    );
    for (const backend of BACKENDS) assertClose(F.compile(plan, { backend })(x), expected, 1e-14);
  }
});

Deno.test("any number of channels, along any axis, give what each gives alone", () => {
  for (const [outer, n, inner] of [[131, 32, 1], [128, 20, 1], [67, 12, 3], [2, 9000, 35]]) {
    const x = noise(outer * n * inner);
    const { data } = S.hilbert(x, { shape: [outer, n, inner], axis: 1 });
    for (const [row, column] of [[0, 0], [outer - 1, inner - 1], [outer >> 1, inner >> 1]]) {
      const places = Array.from({ length: n }, (_, j) => (row * n + j) * inner + column);
      const own = places.flatMap((at) => [data[2 * at], data[2 * at + 1]]);
      assertClose(own, S.hilbert(places.map((at) => x[at])).data, 1e-14, `${[outer, n, inner]}`);
    }
  }
});

Deno.test("intoAxis puts each channel's results where its samples stood", () => {
  const counting = (rows) => rows.forEach((_, at) => rows[at] = at);
  const placed = (
    shape,
    axis,
    field,
  ) => [...intoAxis(arrangementOf(shape, axis), field, new Float64Array(8), counting)];
  assert.deepEqual(placed([2, 9], 1, "real"), [0, 1, 2, 3, 4, 5, 6, 7]);
  assert.deepEqual(placed([9, 2], 0, "real"), [0, 4, 1, 5, 2, 6, 3, 7]);
  assert.deepEqual(placed([9, 2], 0, "complex"), [0, 1, 4, 5, 2, 3, 6, 7]);
});

Deno.test("sums without blocks are those of plain loops, at the borders too", () => {
  const cases = [ // The signal's shape, the kernel's, the axes, and the box that is wanted.
    [[40_000], [7], [0], [0], [40_006]],
    [[40_000], [64], [0], [63], [39_937]],
    [[150, 130, 3], [3, 4, 1], [0, 1], [1, 1, 0], [150, 130, 3]],
    [[150, 130], [5, 2], [0, 1], [4, 0], [146, 130]],
    [[40, 900], [1, 5], [1], [0, 2], [40, 900]],
    [[20_000, 2], [9, 1], [0], [0, 0], [20_008, 2]],
    [[30, 31, 32], [3, 2, 3], [0, 1, 2], [1, 0, 1], [30, 31, 32]],
  ];
  const operand = (shape) => ({ shape, data: Float64Array.from(noise(product(shape))) });
  for (const [a, b, axes, start, shape] of cases) {
    const job = { signal: operand(a), kernel: operand(b), field: "real", axes, start, shape };
    job.signal.data[a.at(-1) - 1] = NaN; // It must not reach the start of the next row.
    assert.ok(needsNoBlocks(job), `${a}`);
    const expected = lineByLine(job, new Float64Array(product(shape)));
    const marked = (y) => y.map((value) => Number.isNaN(value) ? 9 : value);
    for (const backend of BACKENDS) {
      const y = unblocked({ ...job, backend }, expected.map(() => 7));
      assertClose(marked(y), marked(expected), 1e-14, `${a} ${backend}`);
    }
  }
});

Deno.test("any plain copy before sums gives what the interpreter gives", () => {
  const copies = [1, 2, 4, 6].flatMap((n) => [
    P.resize(n, n + 3),
    P.frames(n, 4, 0),
    P.frames(3, 2 * n, 1),
    P.frames(4, n, n + 1),
    P.stride(n, 4),
    P.compose(P.stride(4, n), P.frames(4, n, 1)),
  ]);
  for (const copy of copies) {
    for (const run of [1, 2, 4].filter((run) => copy.rows % run === 0)) {
      const columns = copy.rows / run, last = columns - 1;
      const allSums = [
        P.banded(bandsOf([[0, columns]]), columns),
        P.banded(bandsOf([[last, 1], [0, 1], [last >> 1, 1], [0, 0]]), columns),
        P.transpose(P.frames(columns, 1, 0)),
      ];
      for (const sums of allSums) {
        const plan = P.compose(P.kron(sums, P.identity(run)), copy);
        for (const field of ["real", "complex"]) {
          const typed = P.compose(plan, P.identity(plan.columns, field));
          const x = wholeNoise(plan.columns * (field === "real" ? 1 : 2));
          for (const backend of BACKENDS) {
            const expected = evaluator(typed, 1)(x);
            assertClose(F.compile(typed, { backend })(x), expected, 1e-14, `${typed} ${backend}`);
          }
        }
      }
    }
  }
});
