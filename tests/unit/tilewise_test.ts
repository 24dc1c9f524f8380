// Large data goes into WebAssembly and out again a tile at a time. A workspace runs the same stages
// and copies nothing, so the two must agree.

import assert from "node:assert/strict";
import { compile, workspace } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { programOf } from "../../kernels/back_ends/build.ts";
import { wasm } from "../../kernels/back_ends/wasm.ts";
import { emitted } from "../support/emitted.ts";
import { assertClose } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const { compose, dft, identity: I, kron, realDft } = P;

/** Each plan, and which of its two sides go by tiles. */
const CASES = {
  rows: [kron(I(300), dft(256)), "in out"],
  growingRows: [kron(I(600), realDft(256)), "in out"],
  shrinkingRows: [kron(I(600), P.inverse(realDft(256))), "in out"],
  croppedRows: [kron(I(600), compose(dft(100), P.resize(100, 128))), "in out"],
  columns: [kron(dft(24), I(4096)), "in out"],
  paddedColumns: [kron(compose(dft(32), P.resize(32, 20)), I(4096)), "in out"],
  middleAxis: [kron(I(5), kron(dft(16), I(1024))), "in out"],
  rowsWithLookups: [kron(I(400), P.rader(257)), "in out"],
  columnsWithLookups: [kron(P.permutation([3, 0, 2, 4, 1]), I(2 ** 15)), "out"],
  exchangedAxes: [compose(kron(P.stride(4, 6), I(4096)), kron(I(24), dft(4096))), "in out"],
  volume: [kron(dft(48), kron(dft(48), dft(64))), "in out"],
  narrowColumnsLast: [compose(kron(dft(512), I(256)), kron(I(512), dft(256))), "in out"],
  narrowColumns: [kron(dft(512), I(200)), ""],
  small: [kron(I(30), dft(256)), ""],
};

function inWorkspace(plan, x) {
  const { input, output, run } = workspace(plan, { backend: "wasm" });
  input.set(x);
  run();
  return output.slice();
}

/** The results of a function: into a new array, in place, and into arrays that overlap its input. */
function resultsOf(transform, x, length) {
  const overlapping = [[0, 0], [0, 4098], [4098, 0]].map(([from, to]) => {
    const both = new Float64Array(Math.max(x.length, length) + 4098);
    both.set(x, from);
    const input = both.subarray(from, from + x.length);
    const isOne = from === to && x.length === length;
    return transform(input, isOne ? input : both.subarray(to, to + length));
  });
  return [transform(x), ...overlapping];
}

for (const [name, [plan, sides]] of Object.entries(CASES)) {
  Deno.test(`copying by tiles changes no result, however the arrays overlap: ${name}`, async () => {
    const { input = [], output = [] } = programOf(plan, "f64", wasm, "kernel").tilewise ?? {};
    assert.equal([input.length && "in", output.length && "out"].filter(Boolean).join(" "), sides);

    const x = noise(P.sides(plan).input.length);
    const expected = inWorkspace(plan, x);
    const { run } = await emitted({ run: plan }, { target: "wasm" });
    for (const transform of [compile(plan, { backend: "wasm" }), run]) {
      for (const y of resultsOf(transform, x, expected.length)) assertClose(y, expected);
    }
  });
}
