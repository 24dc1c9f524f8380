// The promise of compatibility: programs written against released commits check and run on this one.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { asJson } from "../support/as_json.ts";
import { assertClose, output, ROOT } from "../support/helpers.ts";

/** The SHA-256 of each program followed by its results. Neither is ever edited. */
const RELEASES = {
  "e148794": "b6625b5335afe6e5385c0734cd901aa5eb208939c06866f1ce32ea0a58d593c7",
  "40f39eb": "e4fdd28921446d32ae5992339fd685c8844e2625b21d2281a6a2e0a60a6ab638",
  "0ccc7b7": "ebed5a51eff6cca56a255bd2ca8578485a9f63d34fa2b55d1fc0d56d210b176a",
};

const TOLERANCES = { Float64Array: 1e-13, Float32Array: 1e-5 };

const read = (name) => Deno.readTextFileSync(new URL(`tests/released/${name}`, ROOT));

/** Arrays of floats may differ by rounding, and an object may have gained fields. */
function assertKept(actual, recorded, path) {
  if (typeof recorded !== "object" || recorded === null) {
    return assert.equal(actual, recorded, path);
  }
  if (Array.isArray(recorded) && recorded.some((item) => typeof item === "number" && item % 1)) {
    if (recorded.every(Number.isFinite)) {
      return assertClose(actual, recorded, TOLERANCES.Float64Array, path);
    }
  }
  assert.equal(actual?.length, recorded.length, `${path}.length`);
  for (const [key, value] of Object.entries(recorded)) {
    assert.ok(key in actual, `${path} has no ${key}`);
    if (key in TOLERANCES) assertClose(actual[key], value, TOLERANCES[key], path);
    else assertKept(actual[key], value, `${path}.${key}`);
  }
}

for (const [commit, hash] of Object.entries(RELEASES)) {
  Deno.test(`the program for ${commit} is as it was written`, () => {
    const text = read(`${commit}.ts`) + read(`${commit}.json`);
    assert.equal(createHash("sha256").update(text).digest("hex"), hash);
  });

  Deno.test(`the program for ${commit} gives what it gave then`, async () => {
    const { results } = await import(`../released/${commit}.ts`);
    assertKept(JSON.parse(asJson(results)), JSON.parse(read(`${commit}.json`)), "results");
  });
}

Deno.test("the released programs pass the type checker", async () => {
  const programs = Object.keys(RELEASES).map((commit) => `tests/released/${commit}.ts`);
  await output(Deno.execPath(), ["check", ...programs]);
});
