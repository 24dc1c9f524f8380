// The package where only the built-ins of Hermes 0.12 are there. Hermes has no WebAssembly, so that
// is given back for a second run.

import assert from "node:assert/strict";
import { output } from "../support/helpers.ts";
import { builtInsOfHermes, hostWith } from "../support/hermes.ts";
import { bundled, CHECKOUT, temporaryFolder } from "../support/sandbox.ts";

const MIB = 2 ** 20;

const LACKING = `[
  globalThis.FinalizationRegistry, globalThis.WeakRef, globalThis.TextEncoder, globalThis.performance,
  [].at, [].with, [].toSorted, [].toReversed, [].toSpliced, "".at, new Int8Array().at, [].keys().map,
].every((builtIn) => builtIn === undefined)`;

async function resultsIn(run, script) {
  run(script);
  // `stftStream` gives a web stream, so whoever wants it in Hermes must bring the class.
  run("globalThis").TransformStream = TransformStream;
  return JSON.parse(await run("callEveryFunction().then(JSON.stringify)"));
}

/** The bytes in use after each of three rounds of new lengths, in a process of its own. */
async function bytesHeld(host, script) {
  const program = `${temporaryFolder()}/held.js`;
  Deno.writeTextFileSync(
    program,
    `import { hostWith } from "${import.meta.resolve("../support/hermes.ts")}";
    const run = hostWith(${JSON.stringify(host)});
    run(${JSON.stringify(script)});
    const held = [];
    for (const first of [20_000, 20_050, 20_100]) {
      run("transformLengths")(first, 50);
      for (let round = 0; round < 3; round++) await new Promise((done) => setTimeout(done, 0, gc()));
      const { heapUsed, external } = Deno.memoryUsage();
      held.push(heapUsed + external);
    }
    console.log(JSON.stringify(held));`,
  );
  const flags = ["-A", "--config=deno.json", "--v8-flags=--expose-gc"];
  return JSON.parse(await output(Deno.execPath(), ["run", ...flags, program]));
}

Deno.test("with only the built-ins of Hermes", async (t) => {
  const names = await builtInsOfHermes();
  const script = await bundled(CHECKOUT, "tests/hosts/every_function.js", "iife");

  for (const backend of ["wasm", "closures"]) {
    const webAssembly = backend === "wasm";

    await t.step(`every function gives what it does in a full host, on ${backend}`, async () => {
      const stripped = hostWith({ names, webAssembly });
      const full = hostWith({ webAssembly });
      assert.deepEqual([stripped(LACKING), full(LACKING)], [true, false]);
      const results = await resultsIn(stripped, script);
      assert.equal(results.backend, backend);
      assert.deepEqual(results, await resultsIn(full, script));
    });

    await t.step(`memory stops growing, on ${backend}`, async () => {
      const held = await bytesHeld({ names, webAssembly }, script);
      assert.ok(held[2] - held[0] < 16 * MIB, `${held.map((bytes) => bytes / MIB)} MiB`);
    });
  }
});
