// The pages together: their index, their fit on a phone, and other ways to open them.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { PHONE } from "./visitor.ts";
import { chosen, SPEECH, tone } from "./wav.ts";

const WITH_SOUND = ["live_spectrum", "denoise", "ahead_of_time"];
const PAGES = [...WITH_SOUND, "explorer"];

export const SITE = {
  async "the index leads to each page, which fits a phone and has axes"(_, { open }) {
    const { page, shows, screenshot } = await open("", PHONE);
    await screenshot("index_phone", true);
    assert.equal(await page.locator("nav a").count(), PAGES.length);
    for (const name of PAGES) {
      await page.tap(`a[href="${name}.html"]`);
      await page.locator("canvas").first().waitFor();
      assert.equal(await page.locator("#unstarted").count(), 0);
      if (WITH_SOUND.includes(name)) {
        await page.setInputFiles("#file", SPEECH);
        await shows("reading", /\d/);
      }
      const labels = await page.$$eval(
        "canvas",
        (all) =>
          all.flatMap((canvas) =>
            [".x-title", ".y-title", ".x-ticks", ".y-ticks"].map((part) =>
              canvas.closest("figure").querySelector(part).innerText
            )
          ),
      );
      assert.ok(labels.every(Boolean), name);
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 375, name);
      await screenshot(`${name}_phone`, true);
      await page.getByRole("link", { name: "All pages" }).tap();
    }
  },

  async "a page says how to start it, when it is unbuilt or opened as a file"(
    _,
    { browser, clone },
  ) {
    const page = await browser.newPage();
    const unbuilt = ["", ...PAGES].map((name) => `examples/${name}/index.html`);
    for (const path of [...unbuilt, "site/denoise.html"]) {
      await page.goto(`file://${clone}/${path}`);
      await page.getByText("deno task pages").waitFor();
    }
  },

  async "the pages work where a server drops .html and a last slash"(_, { browser, clone }) {
    const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
      const { pathname } = new URL(url);
      const clean = pathname.replace(/(\/index)?\.html$|\/$/, "");
      if (clean !== pathname) return Response.redirect(new URL(clean, url));
      const file = ["/index.html", ".html", ""].map((end) => clone + clean + end).find(existsSync);
      if (!file) return new Response("", { status: 404 });
      const type = `text/${file.split(".").at(-1).replace(/^js$/, "javascript")}`;
      return new Response(Deno.readFileSync(file), { headers: { "content-type": type } });
    });
    const page = await browser.newPage();
    try {
      await page.goto(`http://127.0.0.1:${server.addr.port}/site/`);
      await page.getByRole("link", { name: /noise/ }).click();
      await page.setInputFiles("#file", chosen("hum.wav", tone(200, 0.1)));
      await page.getByText(/dB removed/).waitFor();
      assert.match(page.url(), /\/site\/denoise$/);
    } finally {
      await page.context().close();
      await server.shutdown();
    }
  },
};
