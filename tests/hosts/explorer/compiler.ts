// The passes of the compiler, and the module that it emits.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { explain } from "../../../mod.ts";
import * as P from "../../../plan/mod.ts";

/** Clicks a link, and gives the file that arrives. */
export async function download(page, id) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(`#${id}[href]`)]);
  return { name: file.suggestedFilename(), bytes: Deno.readFileSync(await file.path()) };
}

/** The DFT of interleaved numbers, by its definition. */
function definition(x) {
  const n = x.length / 2;
  return Array.from(x, (_, at) => {
    let sum = 0;
    for (let j = 0; j < n; j++) {
      const angle = -2 * Math.PI * j * (at >> 1) / n;
      const [re, im, cos, sin] = [x[2 * j], x[2 * j + 1], Math.cos(angle), Math.sin(angle)];
      sum += at % 2 ? re * sin + im * cos : re * cos - im * sin;
    }
    return sum;
  });
}

export const COMPILER = {
  async "steps through the passes, and says what each does and changes"(visit) {
    const { page, shows, explore } = await visit();
    await explore("scale(2, kron(identity(8), cooleyTukey(2, 2)))");
    const passes = explain(P.scale(2, P.kron(P.identity(8), P.cooleyTukey(2, 2)))).passes();
    const linesOf = async (tags) =>
      (await page.locator(`#pass-text :is(${tags})`).allTextContents()).join("").trimEnd();
    const changing = [];
    for (const [at, { name, text }] of passes.entries()) {
      await shows("pass-about", RegExp(`^${at + 1} of ${passes.length}, ${name}\\. .{20,}\\. It `));
      assert.equal(await linesOf("span, ins"), text);
      assert.equal(await linesOf("span, del"), passes[Math.max(0, at - 1)].text);
      if (/changed the lines/.test(await page.innerText("#pass-about"))) changing.push(name);
      if (at < passes.length - 1) await page.click("#pass-next");
    }
    assert.deepEqual(changing, ["gains", "fusion"]);
    assert.ok(await page.isDisabled("#pass-next"));
    await page.click("#pass-back");
    await page.getByRole("radio", { name: "tiles no change", checked: true }).focus();
    await page.keyboard.press("ArrowLeft");
    await page.getByRole("radio", { name: "fusion changed", checked: true }).waitFor();
    await shows("pass-about", /fusion/);
  },

  async "scrolls to the first line that a pass has changed"(visit) {
    const { page, settled } = await visit();
    await page.selectOption("#gallery", { label: "MDCT" });
    await settled();
    await page.click("#pass-list label:has-text('fusion')");
    const [list, change] = await Promise.all(
      ["#pass-text", "#pass-text :is(ins, del)"].map((part) =>
        page.locator(part).first().boundingBox()
      ),
    );
    assert.ok(await page.$eval("#pass-text", (list) => list.scrollTop > 0));
    assert.ok(change.y >= list.y && change.y + change.height <= list.y + list.height);
  },

  async "offers a module that gives right values, in each precision and target"(visit) {
    const { page, shows, write, explore } = await visit();
    await explore("cooleyTukey(3, 4)");
    // What is on offer is still the last good plan.
    await write("cooleyTukey(3, ");
    await shows("message", /seems to be missing/);
    for (
      const [precision, Floats, error] of [["f32", Float32Array, 1e-5], [
        "f64",
        Float64Array,
        1e-12,
      ]]
    ) {
      for (const target of ["javascript", "wasm"]) {
        await page.getByLabel("Precision").selectOption(precision);
        await page.getByLabel("Target").selectOption(target);
        const { name, bytes } = await download(page, "download");
        assert.equal(name, "fft.mjs");
        const code = new TextDecoder().decode(bytes);
        assert.equal(code.includes("WebAssembly.Instance"), target === "wasm");

        const sizes = (await page.innerText("#size")).replaceAll(",", "").match(/\d+/g).map(Number);
        assert.equal(sizes[0], bytes.length);
        // Builds of zlib differ a little.
        assert.ok(Math.abs(sizes[1] / gzipSync(bytes).length - 1) < 0.05);

        const { transform } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
        const x = Floats.from({ length: 24 }, (_, at) => Math.sin(at * at + 1));
        const y = transform(x);
        assert.ok(y instanceof Floats);
        definition(x).forEach((value, at) => assert.ok(Math.abs(y[at] - value) < error));

        await shows("usage", `new ${Floats.name}(24)`);
        const types = await download(page, "download-types");
        assert.match(new TextDecoder().decode(types.bytes), RegExp(Floats.name));
      }
    }
  },
};
