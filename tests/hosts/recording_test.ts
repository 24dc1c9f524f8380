// Needs the recording of speech in Debian's alsa-utils, or RECORDING set to another WAV file.

import assert from "node:assert/strict";
import decodeWav from "npm:@audio/decode-wav@1.5.1";
import { features } from "@kron/fft/audio";
import { assertMatches, CASES } from "../support/features.ts";
import { assertClose, output } from "../support/helpers.ts";
import { builtRepository, bundled, temporaryFolder } from "../support/sandbox.ts";
import { askWorkerd, COMPATIBILITY_DATES } from "../support/workerd.ts";

const FRONT_CENTER = "/usr/share/sounds/alsa/Front_Center.wav";
const RECORDING = Deno.env.get("RECORDING") ?? FRONT_CENTER;

/** Every frame by its definition: zeros at both ends, a Hann window, and the sum for each bin. */
function framesByDefinition({ samples, size, hop }) {
  const [cos, sin] = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from({ length: size }, (_, j) => wave(2 * Math.PI * j / size))
  );
  const windowOverItsSum = cos.map((value) => (1 - value) / size);
  const frames = [];
  for (let centre = 0; centre < samples.length + hop; centre += hop) {
    const frame = windowOverItsSum.map((w, j) => w * (samples[centre - size / 2 + j] ?? 0));
    for (let k = 0; k <= size / 2; k++) {
      let [re, im] = [0, 0];
      for (let j = 0; j < size; j++) {
        re += frame[j] * cos[j * k % size];
        im -= frame[j] * sin[j * k % size];
      }
      frames.push(re, im);
    }
  }
  return frames;
}

function filteredByDefinition({ samples, taps }) {
  const sums = new Float64Array(samples.length + taps.length - 1);
  for (let j = 0; j < samples.length; j++) {
    for (let k = 0; k < taps.length; k++) sums[j + k] += samples[j] * taps[k];
  }
  return sums;
}

const WORKER = `import { analyse } from "./library.js";
  export default { fetch: async (request) => Response.json(analyse(await request.json())) };`;

Deno.test("stft and convolve on a recording of speech", async (t) => {
  const { channelData: [sound] } = await decodeWav(Deno.readFileSync(RECORDING));
  assert.ok(sound.some((sample) => Math.abs(sample) > 0.1), "the recording is silent");
  // A tone that dies away, rounded so that both precisions hold the same taps.
  const taps = Array.from({ length: 501 }, (_, k) => Math.fround(Math.cos(k / 20) * 0.99 ** k));
  const job = { samples: [...sound], taps, size: 480, hop: 240 };
  const expected = { frames: framesByDefinition(job), filtered: filteredByDefinition(job) };

  const [cwd, file] = [await builtRepository(), `${temporaryFolder()}/job.json`];
  Deno.writeTextFileSync(file, JSON.stringify(job));
  const program = `import { readFileSync } from "node:fs";
    import { analyse } from "./tests/hosts/recording.js";
    console.log(JSON.stringify(analyse(JSON.parse(readFileSync(${
    JSON.stringify(file)
  }, "utf8")))));`;
  const run = async (host, ...args) => JSON.parse(await output(host, [...args, program], { cwd }));
  const library = await bundled(cwd, "tests/hosts/recording.js");
  const ask = (date) =>
    askWorkerd({ "worker.js": WORKER, "library.js": library }, date, JSON.stringify(job));

  const hosts = [
    ["Deno", "wasm", () => run(Deno.execPath(), "eval")],
    ["Node", "wasm", () => run("node", "--input-type=module", "--eval")],
    ["workerd at an old date", "closures", () => ask(COMPATIBILITY_DATES.old)],
    ["workerd at a new date", "closures", () => ask(COMPATIBILITY_DATES.new)],
  ];
  for (const [host, backend, analyse] of hosts) {
    await t.step(`in ${host}, on ${backend}`, async () => {
      const report = await analyse();
      assert.equal(report.backend, backend);
      for (const [name, values] of Object.entries(expected)) {
        assertClose(report.f64[name], values, 1e-14, `${name} in f64`);
        assertClose(report.f32[name], values, 1e-6, `${name} in f32`);
      }
    });
  }
});

Deno.test("features gives the values of each model's own extractor for a recording", () => {
  const { channelData: [sound] } = decodeWav(Deno.readFileSync(FRONT_CENTER));
  for (const each of CASES.filter(({ sound }) => sound === "speech")) {
    // The fixture takes every third sample.
    const x = new Float32Array(each.n).map((_, j) => sound[3 * j]);
    assertMatches(features(x, each.name), each);
  }
});

Deno.test("the Whisper example gives the extractor's features for a recording, and draws them", async () => {
  const picture = `${temporaryFolder()}/features.png`;
  const printed = await output(Deno.execPath(), [
    "run",
    "-RW",
    "examples/whisper.ts",
    RECORDING,
    picture,
  ]);
  // Whisper's own extractor gives this mean for the samples that `convertRate` gives.
  assert.equal(printed, "3000 frames of 80 bands. 143 hold sound, and their mean is -0.2439.\n");
  const header = new DataView(Deno.readFileSync(picture).buffer);
  assert.deepEqual([header.getUint32(16), header.getUint32(20)], [4 * 143, 4 * 80]);
});
