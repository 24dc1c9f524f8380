/** The job whose speed, size and memory are measured. */

import { melFilters } from "@kron/fft/audio";
import { banded, diagonal, framed, type Job, map, pipeline, realDft } from "@kron/fft/plan";
import { getWindow } from "@kron/fft/signal";
import { tabulate } from "../core/integers.ts";

/** The samples in a second. */
export const RATE = 16_000;

/** The frames and the bands of a log-mel spectrogram. */
export interface LogMelShape {
  readonly size: number;
  readonly hop: number;
  readonly bands: number;
}

/** The usual shape for speech: frames of 25 ms, 10 ms apart. */
export const SPEECH: LogMelShape = { size: 400, hop: 160, bands: 80 };

/** A log-mel spectrogram, as a user would write it. */
export function logMel({ size, hop, bands }: LogMelShape = SPEECH): Job {
  const { data } = melFilters({ sampleRate: RATE, n: size, bands }), bins = data.length / bands;
  const rows = tabulate(bands, (band) => {
    const row = [...data.subarray(band * bins, (band + 1) * bins)];
    const start = Math.max(0, row.findIndex(Boolean));
    return { start, weights: row.slice(start, row.findLastIndex(Boolean) + 1) };
  });
  const frame = pipeline(
    diagonal(getWindow("hann", size)),
    realDft(size),
    map("power"),
    banded(rows, bins),
    map("max", 1e-10),
    map("log"),
  );
  return framed(frame, { hop, boundary: "reflect" });
}
