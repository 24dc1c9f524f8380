// What the explorer says of the DFT's relatives, of large plans, and of pipelines and jobs.

import assert from "node:assert/strict";
import { evaluate } from "../../../examples/explorer/evaluate.ts";
import { verdictOn } from "../../../examples/explorer/verdict.ts";
import { download } from "./compiler.ts";

export const SUBJECTS = {
  "names the relatives of the DFT"() {
    for (
      const [code, verdict] of [
        ["compose(dft(8), embed(8))", /DFT of real samples, with all of its bins/],
        ["inverse(realDft(8))", /^It is the inverse of F₈\[half\]/],
        ['inverse(realDft(7, "fftpack"))', /^It is the inverse of F₇\[fftpack\]/],
        ["scale(1 / Math.sqrt(8), radix2(8))", /^It is the unitary DFT/],
        ["scale(1 / Math.sqrt(5), dft(5, 1))", /^It is the unitary inverse DFT/],
        ["scale(-2, realDft(6))", /^It is -2 times F₆/],
        ["compose(bitReversal(8), dft(8))", /bins in bit-reversed order/],
        ["compose(inverse(dft(6)), dft(6))", /identity/],
        ["kron(dft(2), dft(4))", /^No/],
        ["scale(0, dft(4))", /^No/],
        ["resize(1, 3)", /^No/],
      ]
    ) assert.match(verdictOn(evaluate(code)), verdict, code);
  },

  async "asks before it works on a large plan, and tells a limit in plain words"(visit) {
    const { page, shows, write, explore } = await visit();
    await explore("dft(256)");
    await shows("diagram", "It is too large to draw. A diagram has room for 128 points.");
    await write("compose(resize(1, 2 ** 26), dft(2 ** 26), resize(2 ** 26, 1))");
    await shows("large-text", /67,108,864 points.* 7\.4 GB/);
    assert.ok(await page.isHidden("#results"));
    await write("identity(2 ** 21 + 1)");
    await shows("large-text", /2,097,153 points/);
    await page.click("#go-on");
    await shows("formula", /2097153/);
    assert.ok(await page.isHidden("#large"));
  },

  async "shows a pipeline's and a job's steps and stages, times them, and emits them"(visit) {
    const { page, shows, write, explore, screenshot } = await visit();
    const moduleOnOffer = async () => {
      const code = new TextDecoder().decode((await download(page, "download")).bytes);
      return (await import(`data:text/javascript,${encodeURIComponent(code)}`)).transform;
    };
    const frame = 'pipeline(realDft(4), map("power"))';
    await explore(frame);
    await shows("order", "F₄[half]: 4 real → 3 complex\npower: 3 complex → 3 real");
    await shows("stages", /power/);
    await shows("speed", /^\d+ ns$/);
    assert.ok(await page.isHidden("#verdict") && await page.isHidden("#diagram"));
    assert.deepEqual([...(await moduleOnOffer())(Float64Array.of(1, 2, 3, 4))], [100, 8, 4]);

    await explore(`framed(${frame}, { hop: 2 })`);
    await shows("order", "Each frame of 4, 2 apart");
    await shows("pass-text", /stage 1/);
    await shows("speed", /for 48,000 samples/);
    await screenshot("job", true);
    const { process } = (await moduleOnOffer()).stream();
    assert.deepEqual([...process(Float64Array.of(1, 2, 3, 4, 5, 6))], [100, 8, 4, 324, 8, 4]);

    await explore('whole("standardize", 7)');
    await shows("speed", /for 48,006 samples/);
    await write('map("log")');
    await shows("message", /A map has no size/);
    await explore("dft(4)");
    assert.ok(await page.isVisible("#verdict") && await page.isHidden("#order"));
  },
};
