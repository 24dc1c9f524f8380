import assert from "node:assert/strict";
import { compile, fft, ifft, interleaved, workspace } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { assertClose, BACKENDS, ENGINES, inFreshProcess } from "../support/helpers.ts";
import { errorOn, exactDft, noise, someBins } from "../support/oracle.ts";

/** Primes that all convolve at one size on WebAssembly. */
const LENGTHS = [1879, 1889, 1907, 1913];

Deno.test("lengths that convolve at one size compile once, in both directions", async () => {
  const counts = await inFreshProcess((F) =>
    [1879, 1889, 1907, 1913].map((n) => {
      F.ifft(F.fft(F.interleaved(new Float64Array(2 * n))));
      return globalThis.modules;
    }), {
    before: () => {
      globalThis.modules = 0;
      WebAssembly.Module = new Proxy(WebAssembly.Module, {
        construct: (type, args) => (globalThis.modules++, new type(...args)),
      });
    },
  });
  assert.ok(counts[0] > 0);
  assert.deepEqual(counts, counts.map(() => counts[0]));
});

Deno.test("lengths that share code keep their own sign and factor, in any order of calls", () => {
  for (const { backend, precision, Floats, eps } of ENGINES) {
    const jobs = LENGTHS.flatMap((n) =>
      [[-1, 1], [1, 1], [1, 1 / 8], [-1, -4]].map(([sign, factor]) => {
        const x = Floats.from(noise(2 * n)), plan = P.scale(factor, P.dft(n, sign));
        const space = workspace(plan, { backend, precision });
        space.input.set(x);
        const run = compile(plan, { backend, precision });
        return { x, factor, run, space, exact: exactDft(x, someBins(n, 32), sign) };
      })
    );
    for (const { x, factor, run, space, exact } of [...jobs, ...jobs.toReversed()]) {
      space.run();
      for (const y of [run(x), space.output]) {
        assert.equal(y.length, x.length);
        assert.ok(errorOn(exact, y.map((part) => part / factor)) < 8 * eps);
      }
    }
  }
});

Deno.test("a longer signal leaves nothing behind for a shorter one, not even NaN", () => {
  for (const backend of BACKENDS) {
    const x = interleaved(noise(2 * LENGTHS[0]));
    const before = fft(x, { backend });
    fft(interleaved(new Float64Array(2 * LENGTHS.at(-1)).fill(NaN)), { backend });
    assert.deepEqual(fft(x, { backend }), before);
    assertClose(ifft(before, { backend }).data, x.data);
  }
});

Deno.test("Bluestein's formula is right from the least size up, odd or even", () => {
  for (const backend of BACKENDS) {
    for (const [n, size] of [[1, 2], [2, 3], [2, 4], [8, 15], [8, 16], [7, 16], [3, 16], [9, 34]]) {
      const x = noise(2 * n);
      assertClose(compile(P.bluestein(n, { size }), { backend })(x), exactDft(x).high);
    }
  }
});
