// Shared links: they can be edited, and their code runs only when asked.

import assert from "node:assert/strict";
import { evaluate } from "../../../examples/explorer/evaluate.ts";
import { writeCode } from "../../../examples/explorer/write_code.ts";
import { PlanCodec } from "../../../plan/fp/mod.ts";
import { STEP_FORMS } from "../../../plan/fp/stored_steps.ts";
import { TERM_FORMS } from "../../../plan/fp/stored_terms.ts";
import * as P from "../../../plan/mod.ts";
import { rateConversion } from "../../../signal/mod.ts";

const jsonOf = (plan) => JSON.stringify(PlanCodec.encode(plan));

/** Its plan is W₃ and its code gives W₅, so the panels and the address tell whether that ran. */
const TWO_FACED = `#${new URLSearchParams({ plan: jsonOf(P.dft(3)), code: "dft(5)" })}`;

export const LINKS = {
  async "shares the text with the plan"(visit) {
    const author = await visit();
    const code = "// 100% mine & yours\nrader(3 + 4)";
    await author.explore(code);
    await author.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await author.page.click("#link");
    await author.shows("copied", "Copied.");
    const copied = await author.page.evaluate("navigator.clipboard.readText()");
    const reader = await visit(new URL(copied).hash);
    await reader.shows("verdict", /W₇/);
    assert.equal(await reader.text(), code);
    await reader.screenshot("link");
    await reader.page.click("#run");
    await reader.explore("rader(11)");
    await reader.shows("verdict", /W₁₁/);
  },

  async "holds a link's code through edits and reloads, until it is asked to run"(visit) {
    const { page, text, shows } = await visit(TWO_FACED);
    await shows("verdict", /W₃/);
    await shows("speed", /ns/);
    // Record all that goes to a worker, and skip past any pause in typing.
    await page.clock.install();
    await page.evaluate(() => {
      const post = Worker.prototype.postMessage;
      globalThis.posted = [];
      Worker.prototype.postMessage = function (request) {
        globalThis.posted.push(request);
        post.call(this, request);
      };
    });
    await page.click("#code");
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.type(";");
    await page.clock.runFor(10_000);
    assert.deepEqual(await page.evaluate("posted"), []);

    await page.reload();
    await shows("verdict", /W₃/);
    await shows("speed", /ns/);
    assert.equal(await text(), "dft(5);");
    await page.getByRole("button", { name: "Run this code" }).click();
    await shows("verdict", /W₅/);
    assert.ok(await page.isHidden("#held"));
  },

  async "edits a link's plan without its code, which Undo does not bring back"(visit) {
    const { page, home, text, shows, settled } = await visit();
    await settled();
    await page.goto(home + TWO_FACED);
    await shows("verdict", /W₃/);
    await page.click("#write-out");
    await settled();
    await page.keyboard.press("ControlOrMeta+z");
    assert.equal(await text(), "dft(3)");
  },

  async "opens a link of JSON alone, as code to edit"(visit) {
    const plan = P.kron(P.dft(2), P.identity(3));
    const { page, text, settled, explore, shows } = await visit(
      `#${encodeURIComponent(jsonOf(plan))}`,
    );
    await settled();
    assert.equal(await text(), "kron(dft(2), identity(3))");
    assert.ok(await page.isHidden("#held"));
    await explore("kron(dft(2), identity(1))");
    await shows("verdict", /W₂/);
  },

  async "shows a stored job of the library's own, for which it can write no code"(visit) {
    const job = rateConversion({ from: 3, to: 2, quality: "quick" });
    const { text, shows } = await visit(`#${encodeURIComponent(jsonOf(job))}`);
    await shows("order", /Each frame/);
    await shows("message", "cannot be written as code");
    assert.doesNotMatch(await text(), /framed/);
  },

  async "refuses a broken link, and shows no markup from it"(visit) {
    const { page, home, shows } = await visit("#dft(4)%");
    await shows("message", /The link holds no plan.*JSON/);
    await page.goto(`${home}#${JSON.stringify({ version: 1, terms: [{ kind: "<b>x</b>" }] })}`);
    await shows("message", "<b>x</b>");
    assert.ok(await page.isVisible(".cm-placeholder") && await page.isHidden("#results"));
  },

  async "leaves out of a link what is too long for it"(visit) {
    const { page, shows, write } = await visit();
    await write(`dft(9) // ${"long ".repeat(7000)}`);
    await shows("verdict", /W₉/);
    const fields = new URLSearchParams((await page.getAttribute("#link", "href")).slice(1));
    assert.deepEqual([...fields], [["plan", jsonOf(P.dft(9))]]);
  },

  "writes every kind of term as code that builds it again"() {
    const plans = [
      P.identity(3, "real"),
      P.scale([1, 2], P.splitRadix(64)),
      P.radix2(8),
      P.cooleyTukey(2, 3),
      P.primeFactor([2, 3]),
      P.realMixedRadix([2, 3]),
      P.rader(7),
      P.bluestein(5, { size: 12 }),
      P.permutation([1, 2, 0]),
      P.diagonal([1, [0, 2]]),
      P.resize(2, 3),
      P.gather([0, 0, 1], 2),
      P.matrix([[1, 2, 3], [4, 5, [6, 7]]]),
      P.circulant([4, 1, 0]),
      P.toeplitz([1, 2], [1, 3, 4]),
      P.frames(3, 4, 2),
      P.banded([{ start: 1, weights: [1, 2] }], 4),
      P.embed(2),
      P.realPart(2),
      P.cosineTransform(4, 2, { orthogonalize: true }),
      P.sineTransform(4, 3),
      P.realDft(6),
      P.realDft(8, "radix2"),
    ];
    const inverses = plans.filter(({ kind }) => /^(realDft|circulant|compose)$/.test(kind))
      .map((plan) => P.inverse(plan));
    const all = [...plans, ...inverses]
      .flatMap((plan) => [plan, P.transpose(plan), P.conjugate(plan), P.adjoint(plan)]);
    const frame = P.pipeline(P.realDft(4), P.map("power"), P.map("max", 1), P.map("log"));
    const job = P.framed(frame, { hop: 2, boundary: "reflect", overlapAdd: true });
    all.push(frame, job, P.pipeline(P.map("exp"), job, P.whole("standardize", 3, 0.5)));
    for (const plan of all) assert.equal(jsonOf(evaluate(writeCode(plan))), jsonOf(plan));
    const kinds = all.flatMap((plan) => PlanCodec.encode(plan).terms.map(({ kind }) => kind));
    // No public term builds a rate's filter.
    const known = [...TERM_FORMS.keys(), ...STEP_FORMS.keys()].filter((kind) => kind !== "weights");
    assert.deepEqual(new Set(kinds), new Set(known));
  },
};
