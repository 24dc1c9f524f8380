// What a newcomer sees, on a desktop and on a phone.

import assert from "node:assert/strict";
import * as P from "../../../plan/mod.ts";
import { PHONE } from "../pages/visitor.ts";

export const LAYOUT = {
  async "opens with what it is, a key, and every name"(visit) {
    const { page, shows, settled, screenshot } = await visit();
    await settled();
    await screenshot("explorer");
    await screenshot("desktop", true);
    await shows("intro", /discrete Fourier transform \(DFT\).* is a formula/s);
    const key = (await page.locator("#key dt").allInnerTexts()).join();
    for (const symbol of [..."W⊗⊕IPDJ→", "Re", "AT", "A−1"]) {
      assert.ok(key.includes(symbol), symbol);
    }
    assert.ok(await page.isVisible("#key") && await page.isVisible("#names"));
    assert.deepEqual((await page.locator("#names b").allInnerTexts()).sort(), Object.keys(P));
  },

  async "fills every panel for each formula of the gallery, picked by keyboard"(visit) {
    const { page, shows, settled } = await visit();
    await page.focus("#gallery");
    for (let at = 0; at < 11; at++) {
      await settled();
      assert.equal(await page.$eval("#gallery", (list) => list.selectedIndex), at + 1);
      await shows("about", /\w+ .*\.$/);
      await shows("speed", /ns, beside/);
      await shows("verdict", at < 5 ? /^Yes/ : /^No/);
      await shows("cost", /additions/);
      await shows("stages", /back end: wasm/);
      await shows("steps", /Step 1|No rule|only regroup/);
      await shows("pass-text", /stage 1/);
      await shows("size", /gzipped/);
      assert.equal(await page.locator("#formula math, #diagram img, #matrix canvas").count(), 3);
      assert.equal(await page.locator(".katex-error").count(), 0);
      await page.keyboard.press("ArrowDown");
    }
    await settled();
    await shows("order", /Each frame of 512/);
  },

  async "fits a phone, in the dark"(visit) {
    const { page, shows, settled, write, screenshot } = await visit("", {
      ...PHONE,
      colorScheme: "dark",
    });
    const fits = async () =>
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 375);
    await settled();
    await page.tap("#pass-list label:has-text('fusion')");
    await shows("pass-about", /fusion/);
    await screenshot("phone", true);
    await page.selectOption("#gallery", { label: "MDCT" });
    await settled();
    for (const summary of await page.locator("summary").all()) await summary.tap();
    assert.ok(await page.isVisible("#key"));
    await fits();

    await write("co");
    await page.keyboard.type("s");
    await page.getByRole("option", { name: /cosineTransform/ }).waitFor();
    await shows("message", /not defined/);
    await screenshot("phone_editing");
    await fits();

    const cramped = await page.$$eval(
      "a, button, select, summary, #pass-list label, li[role=option]",
      (all) =>
        all.filter((control) => {
          const { width, height } = control.getBoundingClientRect();
          return control.checkVisibility() && Math.min(width, height) < 44;
        }).map((control) => control.outerHTML),
    );
    assert.deepEqual(cramped, []);
    const sizes = await page.$$eval(
      "p, pre, dd, code, small, label, .cm-line",
      (all) => all.map((element) => parseFloat(getComputedStyle(element).fontSize)),
    );
    assert.ok(Math.min(...sizes) >= 14);
  },
};
