// Needs Chromium and Firefox, as their own tests do. SCREENSHOTS names a folder for pictures.
// The steps are in pages/ and explorer/, and share one build and one Chromium. STEPS is a pattern
// that picks some of them.

import assert from "node:assert/strict";
import { chromium } from "npm:playwright-core@1.66.1";
import { reportOf } from "../support/browsers.ts";
import { output } from "../support/helpers.ts";
import { freshRepository, temporaryFolder } from "../support/sandbox.ts";
import { COMPILER } from "./explorer/compiler.ts";
import { EDITING } from "./explorer/editing.ts";
import { LAYOUT } from "./explorer/layout.ts";
import { LINKS } from "./explorer/links.ts";
import { SUBJECTS } from "./explorer/subjects.ts";
import { SITE } from "./pages/site.ts";
import { SOUND } from "./pages/sound.ts";
import { visitor } from "./pages/visitor.ts";
import { tone, wav } from "./pages/wav.ts";

const STEPS = { ...SITE, ...SOUND, ...LAYOUT, ...EDITING, ...SUBJECTS, ...LINKS, ...COMPILER };
const isPicked = (name) => RegExp(Deno.env.get("STEPS") ?? "").test(name);

/** Runs the task that the README names, and gives the address that it prints. */
async function startAsDocumented(cwd) {
  const [, task] = Deno.readTextFileSync(`${cwd}/README.md`).match(/`deno task (pages)`/);
  const server = new Deno.Command(Deno.execPath(), { args: ["task", task], cwd, stdout: "piped" })
    .spawn();
  for await (const text of server.stdout.pipeThrough(new TextDecoderStream())) {
    const [home] = text.match(/http:\S+/) ?? [];
    if (home) return { server, home };
  }
  throw new Error("the task printed no address");
}

Deno.test({ name: "the pages", sanitizeOps: false, sanitizeResources: false }, async (t) => {
  const clone = await freshRepository();
  const atMicrophone = `${temporaryFolder()}/tone.wav`;
  Deno.writeFileSync(atMicrophone, wav(tone(440, 0.1)));
  const { server, home } = await startAsDocumented(clone);
  let browser;
  try {
    browser = await chromium.launch({
      executablePath: Deno.env.get("CHROMIUM") ?? (await output("which", ["chromium"])).trim(),
      args: [
        "--autoplay-policy=no-user-gesture-required",
        "--use-fake-ui-for-media-stream",
        "--use-fake-device-for-media-stream",
        `--use-file-for-fake-audio-capture=${atMicrophone}`,
      ],
    });
    for (const [name, step] of Object.entries(STEPS).filter(([name]) => isPicked(name))) {
      await t.step(name, async () => {
        const faults = [];
        const open = (path, options) => visitor(browser, home, faults, path, options);
        const visit = (hash = "", options) => open(`explorer.html${hash}`, options);
        try {
          await step(visit, { open, browser, clone });
        } finally {
          await Promise.all(browser.contexts().map((context) => context.close()));
        }
        assert.deepEqual(faults, []);
      });
    }
  } finally {
    await browser?.close();
    server.kill();
    await server.status;
  }

  if (!isPicked("in Firefox")) return;
  await t.step("in Firefox", async () => {
    assert.deepEqual(await reportOf("Firefox", clone, "/tests/hosts/pages/by_itself.html"), {
      verdict: "Yes, it equals W₈.",
      pictures: 3,
      misfit: "dft(3)",
      typo: "twidle",
      loop: "while (n > 1) n / 2;",
      job: "Each frame of 8, 4 apart:",
      removed: 20,
      loudestBand: 27,
    });
  });
});
