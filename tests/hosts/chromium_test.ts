// Needs `chromium` on the PATH, or CHROMIUM set to a browser. SCREENSHOT names a file for the example.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { chromium } from "npm:playwright-core@1.66.1";
import { output } from "../support/helpers.ts";
import { builtRepository, serve, temporaryFolder } from "../support/sandbox.ts";

const FULL = { right: true, backend: "wasm", fusedMultiplyAdd: true };
const PLAIN = { right: true, backend: "closures", fusedMultiplyAdd: false };

/** One second of a tone at half of full scale, as a 16-bit WAV file. */
function wav(hertz, rate = 48000) {
  const samples = Int16Array.from(
    { length: rate },
    (_, j) => 2 ** 14 * Math.sin(2 * Math.PI * hertz * j / rate),
  );
  const [PCM, CHANNELS, FRAME_BYTES, BITS] = [1, 1, 2, 16];
  const parts = [
    "RIFF",
    Uint32Array.of(36 + samples.byteLength),
    "WAVEfmt ",
    Uint32Array.of(16),
    Uint16Array.of(PCM, CHANNELS),
    Uint32Array.of(rate, FRAME_BYTES * rate),
    Uint16Array.of(FRAME_BYTES, BITS),
    "data",
    Uint32Array.of(samples.byteLength),
    samples,
  ];
  return Buffer.concat(parts.map((part) => Buffer.from(part.buffer ?? part)));
}

Deno.test({ name: "in Chromium", sanitizeOps: false, sanitizeResources: false }, async (t) => {
  const folder = await builtRepository();
  const tone = `${temporaryFolder()}/tone.wav`;
  Deno.writeFileSync(tone, wav(440));
  const server = serve(folder);
  const browser = await chromium.launch({
    executablePath: Deno.env.get("CHROMIUM") ?? (await output("which", ["chromium"])).trim(),
    args: [
      "--disable-quic",
      "--autoplay-policy=no-user-gesture-required",
      "--use-fake-ui-for-media-stream",
      "--use-fake-device-for-media-stream",
      `--use-file-for-fake-audio-capture=${tone}`,
    ],
  });

  const onPage = (name, path, before, check) =>
    t.step(name, async () => {
      const page = await browser.newPage({ viewport: { width: 960, height: 580 } });
      const failed = new Promise((_, reject) => page.on("pageerror", reject));
      if (before) await page.addInitScript(before);
      await Promise.race([failed, page.goto(server.url + path).then(() => check(page))]);
      await page.close();
    });
  const gives = (expression, expected) => async (page) =>
    assert.deepEqual(await page.evaluate(expression), expected);
  const HOST = "/tests/hosts/page.html";

  function withoutRelaxedSimd() {
    WebAssembly.Module = new Proxy(WebAssembly.Module, {
      construct(Module, [bytes]) {
        const relaxed = (byte, at) =>
          byte === 0xfd && bytes[at + 1] >= 0x85 && bytes[at + 1] <= 0x88 && bytes[at + 2] === 2;
        if (bytes.some(relaxed)) throw new WebAssembly.CompileError("invalid opcode");
        return new Module(bytes);
      },
    });
  }

  const showsPeak = (start, hertz) => async (page) => {
    await start(page);
    await page.waitForFunction(
      (hertz) =>
        Math.abs(document.querySelector("output").value.match(/Peak: (\d+)/)?.[1] - hertz) < 6,
      hertz,
    );
    if (Deno.env.has("SCREENSHOT")) {
      await page.waitForTimeout(500).then(() =>
        page.screenshot({ path: Deno.env.get("SCREENSHOT") })
      );
    }
  };
  const EXAMPLE = "/examples/live_spectrum.html";

  try {
    await onPage("on a page", HOST, null, gives("results.page", FULL));
    await onPage("in a Worker", HOST, null, gives("results.worker()", FULL));
    await onPage("in an AudioWorklet", HOST, null, gives("results.worklet()", FULL));
    await onPage("a convolver in an AudioWorklet", HOST, null, gives("results.convolved()", true));
    await onPage(
      "under a strict content security policy",
      `${HOST}?policy=script-src 'self'`,
      null,
      gives("results.page", PLAIN),
    );
    await onPage("with 1,000 live plans", HOST, null, gives("results.manyPlans()", 1000));
    await onPage("once memories run out", HOST, null, gives("results.exhausted()", true));
    await onPage(
      "without WebAssembly",
      HOST,
      () => delete globalThis.WebAssembly,
      gives("results.page", PLAIN),
    );
    await onPage(
      "without relaxed SIMD",
      HOST,
      withoutRelaxedSimd,
      gives("results.page", { ...FULL, fusedMultiplyAdd: false }),
    );
    await onPage(
      "the example finds a tone at the microphone",
      EXAMPLE,
      null,
      showsPeak((page) => page.click("#microphone"), 440),
    );
    await onPage(
      "the emitted example finds its tone",
      "/examples/ahead_of_time/index.html",
      null,
      async (page) => {
        assert.equal(await page.textContent("output"), "Peak: 3000 Hz, amplitude 1.00");
      },
    );
    const file = { name: "tone.wav", mimeType: "audio/wav", buffer: wav(1000) };
    await onPage(
      "the example finds a tone in a file",
      EXAMPLE,
      null,
      showsPeak((page) => page.setInputFiles("#file", file), 1000),
    );
  } finally {
    await browser.close();
    await server.close();
  }
});
