// Each host emits the same text, and each gets the same bits from it.

import assert from "node:assert/strict";
import { emit } from "@kron/fft/emit";
import * as P from "@kron/fft/plan";
import { reportOf } from "../support/browsers.ts";
import { emitted } from "../support/emitted.ts";
import { output } from "../support/helpers.ts";
import { builtRepository, bundled, installBun, temporaryFolder } from "../support/sandbox.ts";
import { askWorkerd, COMPATIBILITY_DATES } from "../support/workerd.ts";
import { plansBy, resultsOf, textsBy } from "./emitted_plans.js";

const PLANS = plansBy(P);
const SHARED = Deno.readTextFileSync(new URL("emitted_plans.js", import.meta.url));

const FILES = {
  "package.json": '{ "type": "module" }',
  "shared.js": SHARED,
  "wasm.js": emit(PLANS).code,
  "javascript.js": emit(PLANS, { target: "javascript" }).code,
  "worklet.js": `import * as module from "./wasm.js";
    import { resultsOf } from "./shared.js";
    registerProcessor("fft", class extends AudioWorkletProcessor {
      process() { this.port.postMessage(resultsOf(module)); }
    });`,
  "report.js": `import { resultsOf, textsBy } from "./shared.js";
    import { emit, P } from "./library.js";
    const resultsIn = (path) => import(path).then(resultsOf, ({ name }) => name);
    export const report = {
      texts: textsBy(P, emit),
      wasm: await resultsIn("./wasm.js"),
      javascript: await resultsIn("./javascript.js"),
    };`,
  "print.js": 'import { report } from "./report.js"; console.log(JSON.stringify(report));',
  // The page's policy does not reach into a worklet in every browser, so only an open page has one.
  "page.js": `import { report } from "./report.js";
    if (!location.search) {
      const context = new OfflineAudioContext(1, 128, 48000);
      await context.audioWorklet.addModule("worklet.js");
      const node = new AudioWorkletNode(context, "fft");
      node.connect(context.destination);
      context.startRendering();
      report.worklet = (await new Promise((done) => node.port.onmessage = done)).data;
    }
    fetch("/", { method: "POST", body: JSON.stringify(report) });`,
  "page.html": '<!DOCTYPE html><meta charset="utf-8"><script type="module" src="page.js"></script>',
};

Deno.test("emitted modules", async (t) => {
  const [cwd, built] = [temporaryFolder(), await builtRepository()];
  const entry =
    `export { emit } from "${built}/dist/emit.js"; export * as P from "${built}/dist/plan/mod.js";`;
  Deno.writeTextFileSync(`${cwd}/entry.js`, entry);
  for (
    const [name, text] of Object.entries({ ...FILES, "library.js": await bundled(cwd, "entry.js") })
  ) {
    Deno.writeTextFileSync(`${cwd}/${name}`, text);
  }
  const expected = {
    texts: textsBy(P, emit),
    wasm: resultsOf(await emitted(PLANS)),
    javascript: resultsOf(await emitted(PLANS, { target: "javascript" })),
  };

  for (const [name, program] of [["Node", "node"], ["Bun", await installBun(temporaryFolder())]]) {
    await t.step(`in ${name}`, async () => {
      assert.deepEqual(JSON.parse(await output(program, ["print.js"], { cwd })), expected);
    });
  }
  for (const name of ["Chromium", "Firefox"]) {
    await t.step(`in ${name}: on a page, and in an AudioWorklet`, async () => {
      assert.deepEqual(await reportOf(name, cwd, "/page.html"), {
        ...expected,
        worklet: expected.wasm,
      });
    });
    await t.step(`in ${name}: under a strict policy, in JavaScript`, async () => {
      const report = await reportOf(name, cwd, "/page.html?policy=script-src%20'self'");
      assert.deepEqual(report, { ...expected, wasm: "CompileError" });
    });
  }
  await t.step(
    "in workerd: inside a request, from a file of WebAssembly, at either date",
    async () => {
      const { code, wasm } = emit(PLANS, { wasmFile: "fft.wasm" });
      const worker = `import * as module from "./fft.js";
      import { resultsOf } from "./shared.js";
      export default { fetch: () => Response.json(resultsOf(module)) };`;
      const modules = {
        "worker.js": worker,
        "shared.js": SHARED,
        "fft.js": code,
        "fft.wasm": wasm,
      };
      for (const date of Object.values(COMPATIBILITY_DATES)) {
        assert.deepEqual(await askWorkerd(modules, date), expected.wasm);
      }
    },
  );
});
