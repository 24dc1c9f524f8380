/** Reading a caller's array may run a getter or a proxy, and that may call the library again. */

import assert from "node:assert/strict";
import * as F from "@kron/fft";
import * as fp from "@kron/fft/fp";
import { isPlan } from "@kron/fft/plan";
import * as S from "@kron/fft/signal";
import { CALLS } from "../support/calls.ts";
import { assertClose, BACKENDS } from "../support/helpers.ts";

/** The same value, but each read of it or of its parts does some work first. */
function watched(value, work) {
  if (typeof value !== "object" || ArrayBuffer.isView(value) || isPlan(value)) return value;
  const copy = Array.isArray(value) ? [...value] : { ...value };
  return new Proxy(copy, { get: (target, key) => (work(), watched(target[key], work)) });
}

Deno.test("a getter that runs a transform leaves the outer one right", () => {
  for (const backend of BACKENDS) {
    const get = () => (F.rfft([9, 8, 7, 6], { backend }), 3);
    const x = Object.defineProperty([1, 2, 0, 4], 2, { get });
    assertClose(F.rfft(x, { backend }).data, [10, 0, -2, 2, -2, 0]);
  }
});

/** A first argument like the given one, with other data in it. */
function other(value) {
  if (value.data) return { ...value, data: value.data.map((number) => number + 5) };
  return value.re
    ? { ...value, re: value.im.map((number) => -number) }
    : value.toReversed?.() ?? value;
}

Deno.test("every function gives the same result with calls inside it", () => {
  const [x, rows] = [[1, 2, 3, 4], [[1, 2, 3], [4, 5, 7]]];
  const more = [
    [F, { "fft ifft": [F.split(x, x)], "fft": [F.fftpack(x)], "fft2 rfft2": [rows] }],
    [F, { "fft rfft dct": [x, { n: 3 }], "fft rfft dst": [x, { n: 6 }] }],
    [S, { "convolve correlate": [rows, rows], "convolve": [x, x, { method: "fft" }] }],
  ];
  for (const [entry, calls] of [...CALLS, ...more]) {
    for (const [names, given] of Object.entries(calls)) {
      // These give functions or streams, which cannot be compared.
      if (entry === fp || /compile|measure|stftStream|convolver|resampler|Processor/.test(names)) {
        continue;
      }
      for (const name of names.split(" ")) {
        const expected = entry[name](...given);
        const inner = given.with(0, other(given[0]));
        const work = () => [entry[name](...inner), F.fft([9, 8, 7, 6, 5, 4, 3, 2])];
        assert.deepEqual(entry[name](...given.map((each) => watched(each, work))), expected, name);
      }
    }
  }
});

Deno.test("a block that is processed while another is read comes before it", () => {
  const [echo, plain] = [0, 1].map(() => S.convolver([1, 0.5, 0.25], { block: 4 }));
  const out = new Float64Array(4);
  function get() {
    assert.deepEqual(echo.process([9, 8, 7, 6], out), plain.process([9, 8, 7, 6]));
    return 3;
  }
  const block = Object.defineProperty([1, 2, 0, 4], 2, { get });
  assert.deepEqual(echo.process(block, out), plain.process([1, 2, 3, 4]));
});
