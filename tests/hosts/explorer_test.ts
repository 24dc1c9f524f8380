// Needs Chromium, as chromium_test.ts does. SCREENSHOTS names a folder for pictures of the page.

import assert from "node:assert/strict";
import { chromium } from "npm:playwright-core@1.66.1";
import { buildExplorer, serveExplorer } from "../../tools/explore.ts";
import { output } from "../support/helpers.ts";
import { temporaryFolder } from "../support/sandbox.ts";

Deno.test({ name: "the explorer", sanitizeOps: false, sanitizeResources: false }, async (t) => {
  const folder = temporaryFolder();
  await buildExplorer(folder);
  const server = serveExplorer(folder);
  const home = `http://127.0.0.1:${server.addr.port}/`;
  const browser = await chromium.launch({
    executablePath: Deno.env.get("CHROMIUM") ?? (await output("which", ["chromium"])).trim(),
  });
  const page = await browser.newPage({ viewport: { width: 1000, height: 900 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("request", (request) => request.url().startsWith(home) || faults.push(request.url()));
  const shows = (id, hasText) => page.locator(`#${id}`, { hasText }).waitFor();
  const screenshot = (name, fullPage) =>
    Deno.env.has("SCREENSHOTS") &&
    page.screenshot({ path: `${Deno.env.get("SCREENSHOTS")}/${name}.png`, fullPage });

  try {
    await t.step(
      "fills every panel for each formula of the gallery, picked by keyboard",
      async () => {
        await page.goto(home);
        await shows("speed", /ns, beside/);
        await screenshot("explorer");
        await page.keyboard.press("Tab");
        for (let at = 0; at < 11; at++) {
          await shows("speed", /ns, beside/);
          await shows("verdict", at < 5 ? /^Yes/ : /^No/);
          await shows("cost", /additions/);
          await shows("stages", /back end: wasm/);
          await shows("steps", /Step 1|No rule/);
          assert.equal(
            await page.locator("#formula math, #diagram img, #matrix canvas").count(),
            3,
          );
          assert.equal(await page.locator(".katex-error").count(), 0);
          await page.keyboard.press("ArrowDown");
        }
      },
    );

    await t.step("shows a mistake, and outlasts a plan that never ends", async () => {
      await page.fill("#code", "compose(dft(2), dft(3))");
      await shows("message", /compose needs sizes that fit/);
      await page.fill("#code", "for (;;);");
      await shows("message", /^$/);
      await page.fill("#code", "dft(4096)");
      await shows("diagram", /must be at most/);
      await shows("verdict", /^Yes/);
    });

    await t.step("carries a plan in a link, and never code or markup", async () => {
      await page.fill("#code", "rader(7)");
      await shows("verdict", /W₇/);
      const address = await page.locator("#link").evaluate(({ href }) => href);
      assert.equal(JSON.parse(decodeURIComponent(address.split("#")[1])).version, 1);
      await page.goto("about:blank");
      await page.goto(address);
      await shows("verdict", /W₇/);
      await page.goto(`${home}#dft(4)%`);
      await shows("message", /JSON/);
      await page.goto(`${home}#${JSON.stringify({ version: 1, terms: [{ kind: "<b>x</b>" }] })}`);
      await shows("message", "<b>x</b>");
      assert.equal(await page.inputValue("#code"), "");
    });

    await t.step("fits a phone, in the dark", async () => {
      await page.setViewportSize({ width: 360, height: 740 });
      await page.emulateMedia({ colorScheme: "dark" });
      await page.selectOption("#gallery", { label: "Haar" });
      await shows("speed", /ns, beside/);
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
      await screenshot("phone", true);
    });
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
    await server.shutdown();
  }
});
