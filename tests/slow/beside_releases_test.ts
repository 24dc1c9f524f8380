// Random calls, made on today's code and on each release. What worked then must give the same today.

import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import { NATIVES, runs } from "../support/helpers.ts";
import { FORMATS, KINDS } from "../support/random_calls.ts";
import { hasCommit, libraryAt, libraryIn, RELEASES } from "../support/releases.ts";
import { CHECKOUT } from "../support/sandbox.ts";

const today = await libraryIn(CHECKOUT);
const BACKENDS = ["auto", "wasm", "closures", ...["avx2", "avx512"].slice(0, NATIVES.length)];

/** The result of a call, or what it threw. Each library has its own values for native code. */
function outcomeOf(library, { run }, given, name) {
  const isNative = name.startsWith("avx");
  const backend = isNative ? library.N.native?.({ instructions: name }) ?? "auto" : name;
  try {
    return { result: run(library, given, backend) };
  } catch (error) {
    return { error };
  }
}

/** The largest number in a result's samples or bins. */
function peakOf(result) {
  const arrays = [result, result.data, result.re, result.im].filter(ArrayBuffer.isView);
  return arrays.flatMap((array) => [...array]).reduce((a, b) => Math.max(a, Math.abs(b)), 0);
}

/** Numbers may differ by rounding, and an object may have gained fields. */
function assertKept(actual, released, allowed, path) {
  if (ArrayBuffer.isView(released)) {
    assert.deepEqual([actual.constructor, actual.length], [released.constructor, released.length]);
    const at = released.findIndex((value, at) => !(Math.abs(actual[at] - value) <= allowed(path)));
    assert.ok(at < 0, `${path}[${at}] is ${actual[at]}, and was ${released[at]}`);
  } else if (typeof released === "object" && !Array.isArray(released)) {
    for (const [key, value] of Object.entries(released)) {
      assertKept(actual[key], value, allowed, key);
    }
  } else {
    assert.deepEqual(actual, released, path);
  }
}

/** Holds today's outcome of a case to a release's. It gives whether there were values to compare. */
function assertNoWorse(now, then, kind, given) {
  if (now.error) {
    if (now.error.name !== "FftError" || then.result) throw now.error;
    // A refusal keeps its code, unless the release did not yet know such data or such an option.
    const { code } = then.error ?? {};
    if (code && !["invalid-data", "invalid-option"].includes(code)) {
      assert.equal(now.error.code, code, now.error.message);
    }
    return false;
  }
  if (!then.result) return false;
  // Whether a result within a few bits of overflow fits depends on the order of its sums.
  const [{ eps, range }, peak] = [FORMATS[given.precision], peakOf(then.result)];
  if (!(peak < 2 ** (range - 3))) return false;
  const error = 400 * eps * Math.max(peak, kind.scale(given));
  const allowed = (path) => ["times", "frequencies", "window"].includes(path) ? 1e-12 : error;
  assertKept(now.result, then.result, allowed, "result");
  return true;
}

const releases = [];
for (const commit of RELEASES) {
  if (await hasCommit(commit)) releases.push({ commit, library: await libraryAt(commit) });
  else Deno.test.ignore(`calls beside ${commit}, which needs git fetch --unshallow`, () => {});
}

for (const [name, kind] of Object.entries(KINDS)) {
  Deno.test(
    `${name} give what they gave at each release`,
    { ignore: !releases.length },
    async () => {
      const compared = releases.map(() => 0);
      const isNoWorse = (given) => {
        for (const backend of BACKENDS) {
          const now = outcomeOf(today, kind, given, backend);
          releases.forEach(({ commit, library }, at) => {
            const then = outcomeOf(library, kind, given, backend);
            try {
              if (assertNoWorse(now, then, kind, given)) compared[at]++;
            } catch (cause) {
              throw new Error(`beside ${commit}, on the back end ${backend}`, { cause });
            }
          });
        }
      };
      const settings = { ...runs(kind.count ?? 150), endOnFailure: true };
      await fc.assert(fc.property(kind.cases, isNoWorse), settings);
      const least = Math.min(...compared);
      assert.ok(least >= settings.numRuns / 4, `only ${least} calls had values to compare`);
    },
  );
}
