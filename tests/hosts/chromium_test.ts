// Needs `chromium` on the PATH, or CHROMIUM set to a browser. SCREENSHOT names a file for the example.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { chromium } from "npm:playwright-core@1.66.1";
import { REAL_TIME } from "../support/browsers.ts";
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

/** In a page: the decibels that the denoiser leaves of a second of hiss, and of the speech after it. */
async function denoised(bytes) {
  const RATE = 48_000, context = new OfflineAudioContext(1, 4 * RATE, RATE);
  const speech = (await context.decodeAudioData(Uint8Array.from(bytes).buffer)).getChannelData(0);
  const buffer = context.createBuffer(1, 4 * RATE, RATE), input = buffer.getChannelData(0);
  input.forEach((_, j) => input[j] = 0.01 * Math.sin(j * j) + (speech[j - 2 * RATE] ?? 0));
  await context.audioWorklet.addModule("worklet.js");
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(new AudioWorkletNode(context, "denoise")).connect(context.destination);
  source.start();
  const output = (await context.startRendering()).getChannelData(0);
  const [hiss, voice] = [[1, 2], [2, 4]].map(([from, to]) => {
    const [before, after] = [input, output].map((x) =>
      x.subarray(from * RATE, to * RATE).reduce((a, b) => a + b * b, 0)
    );
    return 10 * Math.log10(after / before);
  });
  return { hiss, voice };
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
    await onPage(
      "the real-time jobs in an AudioWorklet",
      HOST,
      null,
      gives("results.realTime()", REAL_TIME),
    );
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
    await onPage(
      "the denoiser turns a steady tone down, and hiss but not speech",
      "/examples/denoise/index.html",
      null,
      async (page) => {
        await page.click("#microphone");
        await page.waitForFunction(() => parseInt(document.querySelector("output").value) >= 15);
        const speech = [...Deno.readFileSync("/usr/share/sounds/alsa/Front_Center.wav")];
        const { hiss, voice } = await page.evaluate(denoised, speech);
        assert.ok(hiss < -12 && voice > -3, `${hiss} dB and ${voice} dB`);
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
