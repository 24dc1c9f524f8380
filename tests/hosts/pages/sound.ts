// The pages with sound. The microphone gives 440 Hz at -20 dB.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { features } from "../../../audio/mod.ts";
import { chosen, SPEECH, tone } from "./wav.ts";

/** In a page: keeps the microphone's tracks, and holds each request until `allowed` resolves. */
function watchMicrophone() {
  const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  globalThis.tracks = [];
  navigator.mediaDevices.getUserMedia = async (wishes) => {
    await globalThis.allowed;
    const stream = await ask(wishes);
    globalThis.tracks.push(...stream.getTracks());
    return stream;
  };
}

/** In a page: keeps the worklets whose output is connected. */
function watchWorklets() {
  const connected = globalThis.connected = new Set();
  for (const [method, change] of [["connect", "add"], ["disconnect", "delete"]]) {
    AudioWorkletNode.prototype[method] = function (...args) {
      connected[change](this);
      return AudioNode.prototype[method].apply(this, args);
    };
  }
}

const tracksAre = (page, states) =>
  page.waitForFunction(
    (states) => globalThis.tracks.map(({ readyState }) => readyState).join() === states,
    states,
  );

const pictureOn = (page) => page.$eval("canvas", (canvas) => canvas.toDataURL());

/** In a page: the decibels by which the denoiser changes some stretches of some signals. */
async function denoised(bytes) {
  const RATE = 48_000, LATENCY = 1024, LENGTH = 4 * RATE;
  const decoder = new OfflineAudioContext(1, 1, RATE);
  const speech = (await decoder.decodeAudioData(Uint8Array.from(bytes).buffer)).getChannelData(0);
  let seed = 1;
  const hiss = () => 0.03 * ((seed = seed * 48_271 % 2_147_483_647) / 2 ** 31 - 0.5);

  async function gains(sampleAt, ...stretches) {
    const context = new OfflineAudioContext(1, LENGTH + LATENCY, RATE);
    const buffer = context.createBuffer(1, LENGTH, RATE), input = buffer.getChannelData(0);
    input.forEach((_, j) => input[j] = sampleAt(j));
    await context.audioWorklet.addModule("files/denoise/worklet.js");
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(new AudioWorkletNode(context, "denoise")).connect(context.destination);
    source.start();
    const output = (await context.startRendering()).getChannelData(0).subarray(LATENCY);
    return stretches.map(([from, to]) => {
      const [before, after] = [input, output].map((x) =>
        x.subarray(from * RATE, to * RATE).reduce((a, b) => a + b * b, 0)
      );
      return 10 * Math.log10(after / before);
    });
  }

  const [noise, inNoise] = await gains((j) => hiss() + (speech[j - 2 * RATE] ?? 0), [1, 2], [
    2,
    4,
  ]);
  const [afterDither] = await gains((j) => hiss() / (j < RATE / 2 ? 300 : 1), [1.5, 2]);
  const [afterNaN] = await gains((j) => j === RATE ? NaN : hiss(), [1.1, 2]);
  // Each of the recording's two words, twice, with pure silence between them.
  const words = [[0, 0.7], [0.7, 1.5], [2, 2.7], [2.7, 3.5]];
  const clean = await gains((j) => speech[j % (2 * RATE)] ?? 0, ...words);
  return { removed: [noise, afterDither, afterNaN], inNoise, clean };
}

export const SOUND = {
  async "the spectrum reads the microphone's true level, and then a file's"(_, { open }) {
    const { page, shows, screenshot } = await open("live_spectrum.html");
    await page.evaluate(watchMicrophone);
    await page.click("#microphone");
    await shows("reading", /^Peak: (439|441) Hz, -20 dB$/);
    // A browser's own treatment takes a while to set in, so ask it too.
    const settings = await page.evaluate("tracks[0].getSettings()");
    assert.ok(!settings.noiseSuppression && !settings.autoGainControl);
    await screenshot("live_spectrum");

    await page.setInputFiles("#file", chosen("tone.wav", tone(861, 0.5))); // on a bin, at 44.1 and 48 kHz
    await shows("reading", /^Peak: 861 Hz, -6 dB$/);
    await shows("state", "Playing tone.wav");
    await tracksAre(page, "ended");
  },

  async "the spectrum's peak is one that its axis shows"(_, { open }) {
    const { page, shows } = await open("live_spectrum.html");
    const withOffset = tone(861, 0.1).map((sample) => sample + 0.5);
    await page.setInputFiles("#file", chosen("offset.wav", withOffset));
    await shows("reading", /^Peak: 861 Hz, -20 dB$/);
  },

  async "the microphone is released, and each state is shown"(_, { open }) {
    const { page, shows } = await open("denoise.html");
    await page.evaluate(watchMicrophone);
    await shows("state", "Nothing is playing");
    assert.ok(await page.isDisabled("#stop"));
    const blank = await pictureOn(page);

    await page.click("#microphone");
    await shows("reading", /dB removed/);
    // This is what cancelling the picker does.
    await page.dispatchEvent("#file", "change");
    await shows("state", "Listening to the microphone");
    await tracksAre(page, "live");
    await page.click("#stop");
    await shows("state", "Stopped");
    await tracksAre(page, "ended");
    assert.notEqual(await pictureOn(page), blank);

    // The answer to a request may come after another choice.
    await page.evaluate("void (allowed = new Promise((resolve) => allow = resolve))");
    await page.click("#microphone");
    await shows("state", "Asking for the microphone");
    await page.setInputFiles("#file", chosen("tone.wav", tone(1000, 0.5)));
    await shows("reading", /dB removed/);
    await page.evaluate("allow()");
    await tracksAre(page, "ended,ended");
    await shows("state", "Playing tone.wav");

    await page.setInputFiles("#file", { ...chosen("notes.wav", []), buffer: Buffer.from("Milk") });
    await shows("state", "notes.wav is no sound that this browser can read");
    assert.equal(await pictureOn(page), blank);
    assert.equal(await page.innerText("#reading"), "");

    await page.evaluate(`void (navigator.mediaDevices.getUserMedia = () =>
      Promise.reject(new DOMException("", "NotAllowedError")))`);
    await page.click("#microphone");
    await shows("state", "The microphone is not allowed");
  },

  async "the denoiser plays a file, and its switch turns it off and on"(_, { open }) {
    const { page, shows, screenshot } = await open("denoise.html");
    await page.setInputFiles("#file", chosen("hum.wav", tone(200, 0.1)));
    await shows("reading", /^20 dB removed/);
    await page.uncheck("#on");
    await shows("reading", /^0 dB removed/);
    await page.check("#on");
    await shows("reading", /^1\d dB removed/);
    await screenshot("denoise");
  },

  async "the denoiser removes hiss within a second, keeps speech, and outlasts a NaN"(_, { open }) {
    const { page } = await open("denoise.html");
    const speech = [...Deno.readFileSync(SPEECH)];
    const gains = await page.evaluate(denoised, speech);
    assert.ok(gains.removed.every((gain) => gain < -12 && gain > -21), JSON.stringify(gains));
    assert.ok(gains.inNoise > -3 && gains.clean.every((gain) => gain > -1), JSON.stringify(gains));
  },

  async "a model that is replaced is taken off the speakers"(_, { open }) {
    const { page, shows } = await open("ahead_of_time.html");
    await page.evaluate(watchWorklets);
    await page.locator("#tone").fill("2000");
    await shows("reading", "of 80");
    await page.getByLabel("Model").selectOption("kaldi");
    await shows("reading", "of 23");
    assert.equal(await page.evaluate("connected.size"), 1);
  },

  async "a module that cannot be loaded is said to be so, and has no size"(_, { open }) {
    const { page, shows } = await open("ahead_of_time.html");
    await page.route("**/kaldi.js", (route) => route.fulfill({ status: 404, body: "Not found" }));
    await page.getByLabel("Model").selectOption("kaldi");
    await shows("size", "could not be loaded: the server answered 404");
  },

  async "each model's emitted front end gives the library's features"(_, { open, clone }) {
    const { page, shows, screenshot } = await open("ahead_of_time.html");
    await page.locator("#tone").fill("2000");
    await shows("hertz", "2,000 Hz");
    const samples = Float32Array.from({ length: 1600 }, (_, j) => Math.sin(Math.PI * j / 4));
    for (const name of ["kaldi", "nemo", "ast", "whisper"]) {
      const { shape: [, bands], data } = features(samples, name, { normalize: false });
      const frame = data.subarray(4 * bands, 5 * bands), most = Math.max(...frame);
      await page.getByLabel("Model").selectOption(name);
      await shows("reading", `band ${frame.indexOf(most) + 1} of ${bands}, at ${most.toFixed(1)}`);
      const { size } = Deno.statSync(`${clone}/site/files/ahead_of_time/${name}.js`);
      await shows("size", `${size.toLocaleString("en")} bytes, or`);
    }
    await page.click("#microphone");
    await shows("reading", /band 1[12] of 80/);
    await screenshot("ahead_of_time");
    // The library is many times this size, so neither script has taken it in.
    for (const script of ["page", "worklet"]) {
      assert.ok(Deno.statSync(`${clone}/site/files/ahead_of_time/${script}.js`).size < 10_000);
    }
  },
};
