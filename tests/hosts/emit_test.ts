// Each host emits the same text, and each gets the same bits from it.

import assert from "node:assert/strict";
import { compile } from "@kron/fft";
import { features, frontEnd } from "@kron/fft/audio";
import { emit } from "@kron/fft/emit";
import * as P from "@kron/fft/plan";
import { logMel } from "../../bench/log_mel.ts";
import { reportOf } from "../support/browsers.ts";
import { emitted } from "../support/emitted.ts";
import { assertClose, output } from "../support/helpers.ts";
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

const BLOCKS = 100;

/** A worklet that streams what it hears through an emitted job, and a page that plays it a chirp. */
const STREAMING = {
  "worklet.js": `import { logMel } from "./log_mel.js";
    registerProcessor("log-mel", class extends AudioWorkletProcessor {
      stream = logMel.stream();
      output = new Float32Array(160);
      heard = [];
      given = [];
      process([[input]]) {
        this.heard.push(...input);
        this.given.push([...this.stream.process(input, this.output)]);
        if (this.given.length < ${BLOCKS}) return true;
        const last = [...this.stream.flush(this.output)];
        this.port.postMessage({ heard: this.heard, given: this.given, last });
      }
    });`,
  "page.js": `const context = new OfflineAudioContext(1, 128 * ${BLOCKS}, 16000);
    await context.audioWorklet.addModule("worklet.js");
    const buffer = context.createBuffer(1, context.length, 16000);
    buffer.getChannelData(0).forEach((_, j, x) => x[j] = Math.sin(j * j));
    const source = new AudioBufferSourceNode(context, { buffer });
    const node = new AudioWorkletNode(context, "log-mel");
    source.connect(node).connect(context.destination);
    source.start();
    context.startRendering();
    node.port.onmessage = ({ data }) => fetch("/", { method: "POST", body: JSON.stringify(data) });`,
  "page.html": FILES["page.html"],
};

for (const name of ["Chromium", "Firefox"]) {
  Deno.test(`an emitted job streams in an AudioWorklet of ${name}, each frame when it is due`, async () => {
    const [folder, job] = [temporaryFolder(), logMel()];
    const { code } = emit({ logMel: job }, { precision: "f32" });
    for (const [file, text] of Object.entries({ ...STREAMING, "log_mel.js": code })) {
      Deno.writeTextFileSync(`${folder}/${file}`, text);
    }
    const { heard, given, last } = await reportOf(name, folder, "/page.html");
    assertClose(heard, Array.from({ length: 128 * BLOCKS }, (_, j) => Math.sin(j * j)), 1e-6);
    assertClose([...given.flat(), ...last], compile(job)(Float64Array.from(heard)), 1e-5);
    // Frame m is centred on sample 160 m, so it is whole once there are 160 m + 200 samples.
    const framesAfter = (blocks) => Math.max(0, Math.floor((128 * blocks - 200) / 160) + 1);
    assert.deepEqual(
      given.map(({ length }) => length),
      given.map((_, at) => 80 * (framesAfter(at + 1) - framesAfter(at))),
    );
  });
}

const MODELS = ["whisper", "kaldi", "nemo", "ast"];

/** The same page at 48 kHz, with a worklet that streams through all four front ends. */
const FRONT_ENDS = {
  "worklet.js": `import * as models from "./models.js";
    registerProcessor("log-mel", class extends AudioWorkletProcessor {
      streams = Object.entries(models).map(([name, run]) => [name, run.stream(), []]);
      output = new Float32Array(4096);
      heard = [];
      process([[input]]) {
        this.heard.push(...input);
        for (const [, { process }, rows] of this.streams) rows.push(...process(input, this.output));
        if (this.heard.length < 128 * ${BLOCKS}) return true;
        const all = this.streams.map(([name, { flush }, rows]) => [name, [rows, [...flush(this.output)]]]);
        this.port.postMessage({ heard: this.heard, ...Object.fromEntries(all) });
      }
    });`,
  "page.js": STREAMING["page.js"].replaceAll("16000", "48000"),
  "page.html": FILES["page.html"],
};

for (const browser of ["Chromium", "Firefox"]) {
  Deno.test(`the emitted front ends stream from 48 kHz in an AudioWorklet of ${browser}`, async () => {
    const [folder, options] = [temporaryFolder(), { sampleRate: 48_000, normalize: false }];
    const jobs = Object.fromEntries(MODELS.map((name) => [name, frontEnd(name, options)]));
    const { code } = emit(jobs, { precision: "f32" });
    for (const [file, text] of Object.entries({ ...FRONT_ENDS, "models.js": code })) {
      Deno.writeTextFileSync(`${folder}/${file}`, text);
    }
    const report = await reportOf(browser, folder, "/page.html");
    for (const name of MODELS) {
      const [live, last] = report[name];
      assert.ok(live.length > last.length, name);
      assertClose([...live, ...last], features(report.heard, name, options).data, 1e-4, name);
    }
  });
}
