import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { output, ROOT } from "../support/helpers.ts";
import { CHECKOUT, temporaryFolder } from "../support/sandbox.ts";

const cwd = temporaryFolder();
Deno.writeTextFileSync(
  `${cwd}/entry.ts`,
  `export { fft, rfft } from ${JSON.stringify(`${CHECKOUT}mod.ts`)};`,
);
const bundle = (...flags) =>
  output(Deno.execPath(), ["bundle", "--platform=browser", ...flags, "entry.ts"], { cwd });

Deno.test("a bundle of fft and rfft holds nothing else that the package offers", async () => {
  const code = await bundle();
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
    ]
  ) {
    assert.doesNotMatch(code, new RegExp(`function ${name}\\(`));
  }
});

Deno.test("the README states that bundle's size", async () => {
  const kilobytes = gzipSync(await bundle("--minify"), { level: 9 }).length / 1000;
  const stated = Number(Deno.readTextFileSync(new URL("README.md", ROOT)).match(/(\d+) KB/)[1]);
  assert.ok(Math.abs(kilobytes - stated) < 1, `it is ${kilobytes} KB`);
});
