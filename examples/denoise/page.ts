/** Sends a sound through the denoiser, and draws it before and after. */

import { linearAxis } from "../shared/axes.ts";
import { byId, markStarted } from "../shared/dom.ts";
import { offerSound, type Sound } from "../shared/sound.ts";
import { spectrogram } from "../shared/spectrogram.ts";
import { throughWorklet } from "../shared/through_worklet.ts";
import { BINS, FRAMES_IN_COLUMN, HOP, SIZE } from "./sizes.ts";

/** The power in the bin of a tone at full scale. */
const FULL_SCALE = (SIZE / 4) ** 2;
/** The share of the reading that each column renews. */
const RENEWED = 0.1;

const on = byId<HTMLInputElement>("on");
const inDecibels = (ratio: number): number => 10 * Math.log10(ratio);

/** Clears both pictures, which show the bins up to 8 kHz, and gives what adds a column to each. */
function pictures(rate = 48_000): ReturnType<typeof spectrogram>[] {
  byId("reading").textContent = "";
  const rows = Math.min(BINS, Math.round(8000 * SIZE / rate));
  const top = Math.round(rows * rate / SIZE / 1000);
  return ["before", "after"].map((id) =>
    spectrogram(byId(id), {
      columnsPerSecond: rate / HOP / FRAMES_IN_COLUMN,
      rows,
      y: linearAxis("Frequency (kHz)", 0, top, [0, top / 2, top]),
      range: [-100, 0],
    })
  );
}

async function listen(sound: Sound): Promise<void> {
  const adders = pictures(sound.context.sampleRate);
  const totals = [0, 0];
  function show(column: Float32Array): void {
    adders.forEach((add, at) => {
      const powers = column.subarray(at * BINS, (at + 1) * BINS);
      add(powers.map((power) => inDecibels(power / FULL_SCALE)));
      totals[at] += RENEWED * (powers.reduce((a, b) => a + b) - totals[at]);
    });
    byId("reading").textContent = totals[1] > 0
      ? `${Math.round(inDecibels(totals[0] / totals[1]))} dB removed`
      : "Silence.";
  }
  const module = new URL("worklet.js", import.meta.url);
  const { parameters } = await throughWorklet(sound, module, "denoise", show);
  const follow = (): number => parameters.get("on")!.value = Number(on.checked);
  on.addEventListener("change", follow, { signal: sound.stopped });
  follow();
}

markStarted();
offerSound({ clear: pictures, listen });
