/** The spectrogram of a rising tone: `deno run examples/spectrogram.ts`. */

import { amplitude, stft } from "@kron/fft";

const RATE = 8000;
const sweep = Float32Array.from(
  { length: RATE },
  (_, j) => Math.sin(Math.PI * 4000 * (j / RATE) ** 2),
);

const frames = stft(sweep, { size: 32, hop: 125, sampleRate: RATE });
const levels = amplitude(frames);
const { times, frequencies } = frames;

for (let bin = frequencies.length - 1; bin >= 0; bin--) {
  const shades = [...times.keys()].map((frame) =>
    " ░▒▓█"[Math.min(4, Math.round(4 * levels[frame * frequencies.length + bin]))]
  );
  console.log(`${frequencies[bin]} Hz`.padStart(8), `│${shades.join("")}`);
}
console.log(" ".repeat(9), "0 s".padEnd(times.length - 4), `${times.at(-1)} s`);
