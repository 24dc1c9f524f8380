// Node and Bun. NEW_NODE names the folder of a Node 26, with its npm, if that on the PATH is older.

import assert from "node:assert/strict";
import { hasNative } from "@kron/fft/native";
import { output } from "../support/helpers.ts";
import { builtRepository, installBun, newNodeFolder, temporaryFolder } from "../support/sandbox.ts";

const SCRIPT = "tests/native/in_any_host.js";

Deno.test({ name: "the native back end in Node and Bun", ignore: !hasNative() }, async (t) => {
  const [cwd, bundle] = [await builtRepository(), `${temporaryFolder()}/bundle.mjs`];
  await output(Deno.execPath(), ["bundle", "--minify", "--output", bundle, SCRIPT], { cwd });
  const [node, bun] = [`${await newNodeFolder()}/node`, await installBun(temporaryFolder())];

  for (const [name, script] of [["the package", SCRIPT], ["a bundle", bundle]]) {
    await t.step(`${name} in Node`, async () => {
      assert.equal(await output(node, ["--expose-gc", script], { cwd }), "done\n");
    });
    await t.step(`${name} in Bun`, async () => {
      assert.equal(await output(bun, [script], { cwd }), "done\n");
    });
  }

  await t.step("a Node that cannot run it says what it needs", async () => {
    const source = `const { hasNative, native } = await import("./dist/native.js");
      try { native() } catch ({ code, message }) { console.log(hasNative(), code, message) }`;
    const run = (...flags) =>
      output(node, [...flags, "--input-type=module", "-e", source], { cwd });
    assert.match(await run("--no-experimental-ffi"), /^false backend-unavailable .*Node 26/);
    assert.match(
      await run("--permission", "--allow-fs-read=*"),
      /^false backend-unavailable .*--allow-ffi/,
    );
  });
});
