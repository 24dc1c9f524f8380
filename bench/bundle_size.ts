/** What the library adds to a web page. */

import { gzipSync } from "node:zlib";
import { fileURLToPath } from "node:url";

const MOD = JSON.stringify(fileURLToPath(new URL("../mod.ts", import.meta.url)));

/** The bytes of a bundle of `fft` and `rfft`, minified and gzipped. */
export function bundleSize(): number {
  const entry = Deno.makeTempFileSync({ suffix: ".js" });
  Deno.writeTextFileSync(entry, `export { fft, rfft } from ${MOD};`);
  const { stdout, stderr, success } = new Deno.Command(Deno.execPath(), {
    args: ["bundle", "--platform=browser", "--minify", entry],
  }).outputSync();
  Deno.removeSync(entry);
  if (!success) throw new Error(`bundling failed: ${new TextDecoder().decode(stderr)}`);
  return gzipSync(stdout).length;
}
