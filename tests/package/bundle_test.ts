import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import * as F from "@kron/fft";
import * as P from "@kron/fft/plan";
import { BACKENDS, output, ROOT } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";
import { CHECKOUT, temporaryFolder } from "../support/sandbox.ts";

const cwd = temporaryFolder();

function bundle(names, ...flags) {
  const source = `export { ${names} } from ${JSON.stringify(`${CHECKOUT}mod.ts`)};`;
  Deno.writeTextFileSync(`${cwd}/entry.ts`, source);
  return output(Deno.execPath(), ["bundle", "--platform=browser", ...flags, "entry.ts"], { cwd });
}

const kilobytesOf = (code) => gzipSync(code, { level: 9 }).length / 1000;
const minified = await bundle("fft, rfft", "--minify");

Deno.test("a bundle of fft and rfft holds nothing else that the package offers", async () => {
  const code = await bundle("fft, rfft");
  assert.match(code, /function rfft\(/);
  for (
    const name of [
      "fftn",
      "trigonometric",
      "convolution",
      "stft",
      "checkWindow",
      "measure",
      "explain",
      "toSvg",
      "simplify",
      "evaluator",
      "seal",
      "show",
      "flip",
      "convert",
    ]
  ) {
    assert.doesNotMatch(code, new RegExp(`function ${name}\\(`));
  }
});

Deno.test("that bundle is at most 25 KB minified and gzipped", () => {
  assert.ok(kilobytesOf(minified) <= 25, `it is ${kilobytesOf(minified)} KB`);
});

Deno.test("the README states its size, and its size with the inverses", async () => {
  const sizes = [minified, await bundle("fft, ifft, rfft, irfft", "--minify")].map(kilobytesOf);
  const stated = Deno.readTextFileSync(new URL("README.md", ROOT)).match(/[\d.]+(?= KB)/g);
  assert.ok(sizes.every((size, at) => Math.abs(size - stated[at]) < 0.2), `they are ${sizes} KB`);
});

Deno.test("that bundle runs on both back ends, and takes plans from another copy", async () => {
  Deno.writeTextFileSync(`${cwd}/bundle.js`, minified);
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
