/** What the library adds to a web page. */

import { gzipSync } from "node:zlib";
import { fileURLToPath } from "node:url";
import { emit } from "@kron/fft/emit";
import { realDft } from "@kron/fft/plan";
import { logMel } from "./log_mel.ts";

/** The library's main entry, quoted for an import. */
export const MOD: string = JSON.stringify(fileURLToPath(new URL("../mod.ts", import.meta.url)));

/** A script and all that it imports, minified. Its relative imports start from `folder`. */
export function bundle(script: string, folder?: string): Uint8Array {
  const entry = Deno.makeTempFileSync({ dir: folder, suffix: ".js" });
  Deno.writeTextFileSync(entry, script);
  const { stdout, stderr, success } = new Deno.Command(Deno.execPath(), {
    args: ["bundle", "--platform=browser", "--minify", entry],
  }).outputSync();
  Deno.removeSync(entry);
  if (!success) throw new Error(`bundling failed: ${new TextDecoder().decode(stderr)}`);
  return stdout;
}

/** Gzipped bytes, by what they are of. */
export function sizes(): Record<string, number> {
  const emitted = [1024, 65_536].flatMap((n) =>
    (["wasm", "javascript"] as const).map((target) => [
      `\`realDft(${n})\` in f32, emitted for \`"${target}"\`, as it is`,
      gzipSync(emit({ spectrum: realDft(n) }, { precision: "f32", target }).code).length,
    ])
  );
  return {
    "A bundle of `fft` and `rfft`, minified":
      gzipSync(bundle(`export { fft, rfft } from ${MOD};`)).length,
    ...Object.fromEntries(emitted),
    'A log-mel job with frames of 400 and 80 bands in f32, emitted for `"wasm"`, as it is':
      gzipSync(emit({ logMel: logMel() }, { precision: "f32" }).code).length,
  };
}
