// Needs `chromium` on the PATH, or CHROMIUM set to a browser.

import assert from "node:assert/strict";
import { chromium } from "npm:playwright-core@1.66.1";
import { REAL_TIME } from "../support/browsers.ts";
import { output } from "../support/helpers.ts";
import { builtRepository, serve } from "../support/sandbox.ts";

const FULL = { right: true, backend: "wasm", fusedMultiplyAdd: true };
const PLAIN = { right: true, backend: "closures", fusedMultiplyAdd: false };

Deno.test({ name: "in Chromium", sanitizeOps: false, sanitizeResources: false }, async (t) => {
  const folder = await builtRepository();
  const server = serve(folder);
  const browser = await chromium.launch({
    executablePath: Deno.env.get("CHROMIUM") ?? (await output("which", ["chromium"])).trim(),
    args: ["--disable-quic", "--autoplay-policy=no-user-gesture-required"],
  });

  const onPage = (name, path, before, check) =>
    t.step(name, async () => {
      const page = await browser.newPage({ viewport: { width: 960, height: 580 } });
      const failed = new Promise((_, reject) => page.on("pageerror", reject));
      if (before) await page.addInitScript(before);
      await Promise.race([failed, page.goto(server.url + path).then(() => check(page))]);
      await page.close();
    });
  const gives = (expression, expected) => async (page) =>
    assert.deepEqual(await page.evaluate(expression), expected);
  const HOST = "/tests/hosts/page.html";

  function withoutRelaxedSimd() {
    WebAssembly.Module = new Proxy(WebAssembly.Module, {
      construct(Module, [bytes]) {
        const relaxed = (byte, at) =>
          byte === 0xfd && bytes[at + 1] >= 0x85 && bytes[at + 1] <= 0x88 && bytes[at + 2] === 2;
        if (bytes.some(relaxed)) throw new WebAssembly.CompileError("invalid opcode");
        return new Module(bytes);
      },
    });
  }

  try {
    await onPage("on a page", HOST, null, gives("results.page", FULL));
    await onPage("in a Worker", HOST, null, gives("results.worker()", FULL));
    await onPage("in an AudioWorklet", HOST, null, gives("results.worklet()", FULL));
    await onPage(
      "the real-time jobs in an AudioWorklet",
      HOST,
      null,
      gives("results.realTime()", REAL_TIME),
    );
    await onPage("a convolver in an AudioWorklet", HOST, null, gives("results.convolved()", true));
    await onPage(
      "under a strict content security policy",
      `${HOST}?policy=script-src 'self'`,
      null,
      gives("results.page", PLAIN),
    );
    await onPage("with 1,000 live plans", HOST, null, gives("results.manyPlans()", 1000));
    await onPage("once memories run out", HOST, null, gives("results.exhausted()", true));
    await onPage(
      "without WebAssembly",
      HOST,
      () => delete globalThis.WebAssembly,
      gives("results.page", PLAIN),
    );
    await onPage(
      "without relaxed SIMD",
      HOST,
      withoutRelaxedSimd,
      gives("results.page", { ...FULL, fusedMultiplyAdd: false }),
    );
  } finally {
    await browser.close();
    await server.close();
  }
});
