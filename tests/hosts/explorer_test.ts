// Needs Chromium, as chromium_test.ts does. SCREENSHOTS names a folder for pictures of the page.
// The steps are in explorer/, and share one build and one browser.

import assert from "node:assert/strict";
import { chromium } from "npm:playwright-core@1.66.1";
import { buildExplorer, serveExplorer } from "../../tools/explore.ts";
import { output } from "../support/helpers.ts";
import { temporaryFolder } from "../support/sandbox.ts";
import { COMPILER } from "./explorer/compiler.ts";
import { EDITING } from "./explorer/editing.ts";
import { LAYOUT } from "./explorer/layout.ts";
import { LINKS } from "./explorer/links.ts";
import { visitor } from "./explorer/visitor.ts";

Deno.test({ name: "the explorer", sanitizeOps: false, sanitizeResources: false }, async (t) => {
  const folder = temporaryFolder();
  await buildExplorer(folder);
  const server = serveExplorer(folder);
  const home = `http://127.0.0.1:${server.addr.port}/`;
  const browser = await chromium.launch({
    executablePath: Deno.env.get("CHROMIUM") ?? (await output("which", ["chromium"])).trim(),
  });
  try {
    for (const [name, step] of Object.entries({ ...LAYOUT, ...EDITING, ...LINKS, ...COMPILER })) {
      await t.step(name, async () => {
        const faults = [];
        try {
          await step((hash, options) => visitor(browser, home, faults, hash, options));
        } finally {
          await Promise.all(browser.contexts().map((context) => context.close()));
        }
        assert.deepEqual(faults, []);
      });
    }
  } finally {
    await browser.close();
    await server.shutdown();
  }
});
