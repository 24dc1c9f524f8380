import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import * as F from "@kron/fft";
import * as P from "@kron/fft/plan";
import { BACKENDS, output } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";
import { CHECKOUT, temporaryFolder } from "../support/sandbox.ts";

const cwd = temporaryFolder();

function bundle(names, ...flags) {
  const source = `export { ${names} } from ${JSON.stringify(`${CHECKOUT}mod.ts`)};`;
  Deno.writeTextFileSync(`${cwd}/entry.ts`, source);
  return output(Deno.execPath(), ["bundle", "--platform=browser", ...flags, "entry.ts"], { cwd });
}

Deno.test("a bundle of fft and rfft has not pulled in fp-ts, pictures or native code", async () => {
  const code = await bundle("fft, rfft");
  assert.match(code, /function rfft\(/);
  assert.doesNotMatch(code, /fp-ts|io-ts|<svg|dlopen/);
});

Deno.test("the driver of jobs is in a bundle of stft, and not in one of fft and rfft", async () => {
  assert.match(await bundle("stft"), /function runPart\(/);
  assert.doesNotMatch(await bundle("fft, rfft"), /function (runPart|walk|loadPart)\(/);
});

Deno.test("that bundle runs on each back end, and takes plans from another copy", async () => {
  Deno.writeTextFileSync(`${cwd}/bundle.js`, await bundle("fft, rfft", "--minify"));
  const bundled = await import(pathToFileURL(`${cwd}/bundle.js`).href);
  for (const backend of BACKENDS) {
    for (const n of [60, 141, 257]) {
      const x = noise(n);
      for (const name of ["fft", "rfft"]) {
        assert.deepEqual(bundled[name](x, { backend }), F[name](x, { backend }));
      }
    }
    const options = { backend, plan: P.primeFactor([3, 4, 5]) };
    assert.deepEqual(bundled.fft(noise(60), options), F.fft(noise(60), options));
  }
  assert.throws(() => bundled.fft([1, 2, 3], { plan: P.dft(3, 1) }), /but got W̄₃/);
});
