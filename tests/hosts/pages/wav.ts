// Sound for the pages.

import { Buffer } from "node:buffer";

/** A voice that says "Front, center", from alsa-utils. */
export const SPEECH = "/usr/share/sounds/alsa/Front_Center.wav";

const RATE = 48_000;

/** One second of a tone. */
export const tone = (hertz, amplitude) =>
  Array.from({ length: RATE }, (_, j) => amplitude * Math.sin(2 * Math.PI * hertz * j / RATE));

/** Some samples as a 16-bit WAV file. */
export function wav(signal) {
  const samples = Int16Array.from(signal, (sample) => Math.round(2 ** 15 * sample));
  const [PCM, CHANNELS, FRAME_BYTES, BITS] = [1, 1, 2, 16];
  const parts = [
    "RIFF",
    Uint32Array.of(36 + samples.byteLength),
    "WAVEfmt ",
    Uint32Array.of(16),
    Uint16Array.of(PCM, CHANNELS),
    Uint32Array.of(RATE, FRAME_BYTES * RATE),
    Uint16Array.of(FRAME_BYTES, BITS),
    "data",
    Uint32Array.of(samples.byteLength),
    samples,
  ];
  return Buffer.concat(parts.map((part) => Buffer.from(part.buffer ?? part)));
}

/** The same, as a file to choose. */
export const chosen = (name, signal) => ({ name, mimeType: "audio/wav", buffer: wav(signal) });
