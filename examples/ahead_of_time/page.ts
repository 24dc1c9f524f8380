/** Shows a sound as the features of a model. */

import type { ModelName } from "@kron/fft/audio";
import { linearAxis } from "../shared/axes.ts";
import { count } from "../shared/count.ts";
import { byId, markStarted } from "../shared/dom.ts";
import { gzippedSize, sizesInWords } from "../shared/sizes.ts";
import { offerSound, type Sound, type Source } from "../shared/sound.ts";
import { spectrogram } from "../shared/spectrogram.ts";
import { throughWorklet } from "../shared/through_worklet.ts";
import { FRAMES_PER_SECOND, MODELS, SAMPLE_RATE } from "./models.ts";

const choice = byId<HTMLSelectElement>("model");
const slider = byId<HTMLInputElement>("tone");
const beside = (file: string): URL => new URL(file, import.meta.url);

/** Clears the picture, and gives what adds a frame of the chosen model to it. */
function picture(): (frame: Float32Array) => void {
  const { bands, range } = MODELS[choice.value as ModelName];
  const add = spectrogram(byId("features"), {
    columnsPerSecond: FRAMES_PER_SECOND,
    rows: bands,
    y: linearAxis("Mel band (up to 8 kHz)", 0.5, bands + 0.5, [1, Math.round(bands / 2), bands]),
    range,
  });
  byId("reading").textContent = "";
  return (frame) => {
    add(frame);
    const most = Math.max(...frame);
    byId("reading").textContent = most > range[0] + 1
      ? `Loudest: band ${frame.indexOf(most) + 1} of ${bands}, at ${most.toFixed(1)}`
      : "Silence.";
  };
}

/** Runs the chosen model on a sound, until the sound stops or another model is chosen. */
async function showFeatures(sound: Sound): Promise<void> {
  const name = choice.value as ModelName, { bands } = MODELS[name];
  const add = picture();
  const replaced = new AbortController();
  const stopped = AbortSignal.any([sound.stopped, replaced.signal]);
  choice.addEventListener("change", () => {
    replaced.abort();
    showFeatures(sound).catch(sound.fail);
  }, { signal: stopped });
  await throughWorklet({ ...sound, stopped }, beside(`${name}_worklet.js`), name, (frames) => {
    for (let at = 0; at < frames.length; at += bands) add(frames.subarray(at, at + bands));
  });
}

function listen(sound: Sound): Promise<void> {
  if (sound.isAudible) sound.node.connect(sound.context.destination);
  return showFeatures(sound);
}

async function sizesOf(module: URL): Promise<string> {
  const response = await fetch(module);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const file = await response.blob();
  return sizesInWords(file.size, await gzippedSize(file));
}

/** Offers the chosen model's module, with its size. */
async function showModule(): Promise<void> {
  const name = choice.value, module = beside(`${name}.js`);
  byId<HTMLAnchorElement>("module").href = module.href;
  byId("size").textContent = "";
  const sizes = await sizesOf(module).catch((error) => `could not be loaded: ${error.message}`);
  if (name === choice.value) byId("size").textContent = sizes;
}

/** The slider's tone, while it plays. */
let oscillator: OscillatorNode | undefined;

const TONE: Source = {
  opening: "Starting the tone…",
  playing: "The slider's tone goes to the model, and not to the speakers.",
  open(context, stopped) {
    oscillator = new OscillatorNode(context, { frequency: slider.valueAsNumber });
    stopped.addEventListener("abort", () => oscillator = undefined);
    oscillator.start();
    return oscillator;
  },
};

function showHertz(): void {
  byId("hertz").textContent = `${count(slider.valueAsNumber)} Hz`;
}

markStarted();
choice.append(...Object.entries(MODELS).map(([name, { title }]) => new Option(title, name)));
choice.addEventListener("change", () => {
  picture();
  showModule();
});
// The browser converts each source to the models' rate.
const play = offerSound({ clear: picture, listen, sampleRate: SAMPLE_RATE });
slider.oninput = () => {
  showHertz();
  if (oscillator) oscillator.frequency.value = slider.valueAsNumber;
  else play(TONE);
};
showHertz();
showModule();
