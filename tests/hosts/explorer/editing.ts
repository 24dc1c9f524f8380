// The editor: completion, mistakes and reloads.

import assert from "node:assert/strict";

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

  async "brings back what was typed, after a look at the gallery"(visit) {
    const { page, text, shows, settled, explore } = await visit();
    await explore("inverse(dft(6))");
    await shows("verdict", /inverse DFT/);
    await page.selectOption("#gallery", { index: 2 });
    await settled();
    await page.selectOption("#gallery", { label: "Your own" });
    assert.equal(await text(), "inverse(dft(6))");
  },

  async "marks a mistake, and keeps the last good panels"(visit) {
    const { page, shows, write, explore, screenshot } = await visit();
    await explore("cooleyTukey(2, 3)");
    const panels = await page.innerHTML("#results");
    for (
      const [code, message, mark] of [
        ["kron(dft(2) dft(3))", /^Line 1, column 13: Unexpected token$/, "dft"],
        ["kron(dft(2), dft(3)\n", /^Line 1, column 19: The text ends too soon/, ")"],
        [
          "kron(dft(2),\n  dtf(3))",
          /^Line 2, column 3: dtf is not defined. Did you mean dft\?/,
          "dtf",
        ],
        ["kron(dft(2), identity(m))", /^Line 1, column 23: m is not defined/, "m"],
        ["const f = (n) => stride(n, 0);\nf(2)", /^Line 1, column 18: b must be/, "stride"],
        ["inverse(compose(dft(2), dft(3)))", /column 9: compose needs sizes that fit/, "compose"],
        ["dft(2);\n1 + 1", /^Line 2, column 1: The last line must give a plan/, "1 + 1"],
      ]
    ) {
      await write(code);
      await shows("message", message);
      assert.equal(await marked(page), mark);
      assert.equal(await page.getAttribute("#code", "aria-invalid"), "true");
      assert.ok(await page.isVisible("#stale") && await page.isVisible("#formula math"));
      assert.equal(await page.innerHTML("#results"), panels);
    }
    await screenshot("mistake");
    await explore("dft(5)");
    assert.equal(await marked(page), "");
    assert.equal(await page.innerText("#status"), "");
  },

  async "outlasts a plan that never ends"(visit) {
    const { page, shows, settled, write } = await visit();
    await settled();
    const started = page.waitForEvent("console", (message) => message.text() === "looping");
    await write('console.log("looping"); for (;;);');
    await started;
    await shows("verdict", /W₈/);
    await write("dft(4096)");
    await shows("diagram", /must be at most/);
    await shows("verdict", /W₄₀₉₆/);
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
