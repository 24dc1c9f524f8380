// The editor: completion, mistakes and reloads.

import assert from "node:assert/strict";
import { evaluate } from "../../../examples/explorer/evaluate.ts";

const marked = async (page) =>
  (await page.locator(".cm-lintRange-error").allTextContents()).join("");

export const EDITING = {
  async "completes names by keyboard, and lets Tab out"(visit) {
    const { page, text, shows, settled, write } = await visit();
    await settled();
    await write("1;");
    await page.keyboard.type("real");
    const chosen = page.locator('li[role="option"][aria-selected="true"]');
    await chosen.filter({ hasText: "realDft(n, layout?)" }).waitFor();
    await page.locator(".cm-completionInfo", { hasText: "real samples" }).waitFor();
    const editor = page.getByRole("textbox", { name: "Your plan, in JavaScript" });
    assert.equal(
      await editor.getAttribute("aria-activedescendant"),
      await chosen.getAttribute("id"),
    );
    // A list that has only just opened ignores keys, and the word has had time to fail by now.
    await shows("message", /real is not defined/);
    await page.keyboard.press("ArrowDown");
    await chosen.filter({ hasText: "realMixedRadix" }).waitFor();
    await page.keyboard.press("Enter");
    await page.keyboard.type("([2, 3])");
    assert.equal(await text(), "1;realMixedRadix([2, 3])");
    await shows("verdict", /F₆/);
    await page.keyboard.press("Tab");
    assert.notEqual(await page.evaluate("document.activeElement.id"), "code");
  },

  async "breaks the line after a name that is typed in full"(visit) {
    const { page, text, shows, settled, write } = await visit();
    await settled();
    await write("const size = 4;\nconst n = ");
    await page.keyboard.type("size");
    await page.locator('li[aria-selected="true"]', { hasText: "size" }).waitFor();
    // By the time of this message, the list takes keys.
    await shows("message", /Add the line: n/);
    await page.keyboard.press("Enter");
    assert.equal(await text(), "const size = 4;\nconst n = size\n");
  },

  async "brings back what was typed, after a look at the gallery and an edit there"(visit) {
    const { page, text, shows, settled, explore } = await visit();
    await explore("inverse(dft(6))");
    await shows("verdict", /inverse DFT/);
    await page.selectOption("#gallery", { label: "Pease" });
    await settled();
    await page.click("#code");
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.type(" ");
    const edited = await text();
    await page.selectOption("#gallery", { label: "Your own" });
    assert.equal(await text(), "inverse(dft(6))");
    await page.selectOption("#gallery", { label: "Pease, edited" });
    assert.equal(await text(), edited);
  },

  "says what is missing, and where, when a comma or a bracket is deleted"() {
    const code = [
      "const pass = (q) =>",
      "  compose(stride(2, 4), kron(twiddle(2, q), identity(4 / q)), kron(dft(2), identity(4)));",
      "compose(",
      "  diagonal([1, 2, 3, 4, 5, 6, 7, 8]),",
      "  pass(1),",
      "  pass(2)",
      ");",
    ].join("\n");
    const lineOf = (at) => code.slice(0, at).split("\n").length;
    // The last bracket has a line to itself, and could as well close the line before.
    for (const { 0: mark, index } of code.slice(0, -2).matchAll(/[,()[\]]/g)) {
      const { message, place } = evaluate(code.slice(0, index) + code.slice(index + 1));
      assert.match(message, mark === "," ? /comma/ : /(opening|closing) . after|closes nothing/);
      assert.equal(lineOf(place.from), lineOf(index), `${mark} at ${index}`);
    }
  },

  async "marks a mistake, and keeps the last good panels"(visit) {
    const { page, shows, write, explore, screenshot } = await visit();
    await explore("cooleyTukey(2, 3)");
    const panels = await page.innerHTML("#results");
    for (
      const [code, message, mark] of [
        ["kron(dft(2) dft(3))", /^Line 1, column 11: The comma after this \) seems/, ")"],
        ["kron(dft(2), dft(3)\n", /^Line 1, column 19: The closing \) after this/, ")"],
        ["kron(kron(dft(2", /^Line 1, column 15: The text ends too soon/, "2"],
        ["twidle(2, 2)", /Did you mean twiddle\?/, "twidle"],
        ["const plan = dft(8);", /Add the line: plan$/, "const plan = dft(8);"],
        ["for (const n of [1]) rader(n + m)", /^Line 1, column 32: m is not/, "m"],
        [
          "kron(dft(2),\n  dtf(3))",
          /^Line 2, column 3: dtf is not defined. Did you mean dft\?/,
          "dtf",
        ],
        ["kron(dft(2), identity(m))", /^Line 1, column 23: m is not defined/, "m"],
        ["const f = (n) => stride(n, 0);\nf(2)", /^Line 1, column 18: b must be/, "stride"],
        ["inverse(compose(dft(2), dft(3)))", /column 25: compose needs sizes that fit/, "dft(3)"],
        ['pipeline(dft(2), map("power"), realDft(3))', /pipeline needs sizes/, "realDft(3)"],
        ["dft(2);\n1 + 1", /^Line 2, column 1: The last line must give a plan/, "1 + 1"],
      ]
    ) {
      await write(code);
      await shows("message", message);
      assert.equal(await marked(page), mark);
      assert.equal(await page.getAttribute("#code", "aria-invalid"), "true");
      await shows("stale", /not this code/);
      assert.ok(await page.isVisible("#formula math"));
      assert.equal(await page.innerHTML("#results"), panels);
    }
    await screenshot("mistake");
    await explore("dft(5)");
    assert.equal(await marked(page), "");
    assert.equal(await page.innerText("#status"), "");
  },

  async "stops code that never ends, and marks the old results"(visit) {
    const { page, shows, settled, write, explore } = await visit();
    await settled();
    const heading = () =>
      page.$eval("#results h2", (h2) => getComputedStyle(h2, "::after").content);
    for (
      const [code, loop] of [
        ["let n = 16; while (n > 1) n / 2; dft(16)", "while (n > 1) n / 2;"],
        ["const all = []; for (;;) all.push(Array(999).fill(0))", "for (;;) all.push("],
      ]
    ) {
      await write(code);
      await shows("message", RegExp(`column ${code.indexOf(loop) + 1}: This loop .* was stopped`));
      assert.ok((await marked(page)).startsWith(loop));
      assert.match(await heading(), /from earlier code/);
      await shows("stale", /not this code/);
    }

    // With no loop to stop, the page ends the worker.
    await page.clock.install();
    const started = page.waitForEvent("console", (message) => message.text() === "started");
    await write('console.log("started"); const f = (n) => n && f(n - 1) + f(n - 1); f(99)');
    await started;
    assert.match(await heading(), /from earlier code/);
    await page.clock.runFor(5000);
    await shows("message", /no plan in 5 seconds/);
    await explore("let n = 1; while (n < 16) n *= 2; dft(n)");
    await shows("verdict", /W₁₆/);
    assert.equal(await heading(), "none");
  },

  async "keeps the text over a reload, even with a typo"(visit) {
    const { page, text, shows, settled, write, explore } = await visit();
    const code = "// Mine\nconst n = 7;\nrader(n)";
    await explore(code);
    await page.reload();
    await settled();
    assert.equal(await text(), code);
    assert.ok(await page.isHidden("#held"));

    await write("rader(7))");
    await page.reload();
    await shows("verdict", /W₇/);
    await shows("message", /column 9/);
    assert.equal(await text(), "rader(7))");
  },
};
