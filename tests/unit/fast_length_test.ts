import assert from "node:assert/strict";
import { nextFastLength, prevFastLength } from "@kron/fft";
import { assertRefuses, fixture } from "../support/helpers.ts";

Deno.test("prevFastLength gives SciPy's lengths", () => {
  for (const [n, ...expected] of fixture("windows").prevFastLength) {
    assert.deepEqual([prevFastLength(n), prevFastLength(n, { real: true })], expected);
  }
});

Deno.test("prevFastLength gives the last length that nextFastLength leaves as it is", () => {
  for (const real of [false, true]) {
    for (let n = 1, last = 1; n <= 1000; n++) {
      if (nextFastLength(n, { real }) === n) last = n;
      assert.equal(prevFastLength(n, { real }), last);
    }
  }
});

Deno.test("prevFastLength is a callback, and refuses what is no length", () => {
  assert.deepEqual([13, 97].map(prevFastLength), [12, 96]);
  assert.deepEqual(Array.from([13, 97], prevFastLength), [12, 96]);
  for (const n of [0, -1, 2.5, NaN]) assertRefuses(() => prevFastLength(n), "invalid-length");
  assertRefuses(() => prevFastLength(2 ** 26 + 1), "limit-exceeded");
  assertRefuses(() => prevFastLength(7, true), "invalid-option");
});
