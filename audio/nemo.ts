/** The front end of NeMo's models, as transformers' `ParakeetFeatureExtractor` has it. */

import { framed } from "../plan/pipelines/framed.ts";
import { map } from "../plan/pipelines/map.ts";
import { pipeline } from "../plan/pipelines/pipeline.ts";
import type { Job } from "../plan/pipelines/values.ts";
import { whole } from "../plan/pipelines/whole.ts";
import { banded } from "../plan/terms/bands.ts";
import { diagonal, resize } from "../plan/terms/operators.ts";
import { realDft } from "../plan/terms/real_operators.ts";
import { getWindow } from "../signal/windows/get_window.ts";
import { melBank } from "./mel_bank.ts";

const [SIZE, HOP, N] = [400, 160, 512];

/** From samples at 16 kHz to a row of bands for each frame. */
export function nemo(bands: number, normalize: boolean): Job {
  // x[j] - 0.97 x[j - 1], over the signal and before it is extended.
  const difference = banded([{ start: 0, weights: [-0.97, 1] }], 2);
  const preEmphasis = framed(difference, { hop: 1, boundary: "zeros", extension: [1, 0] });
  const frame = pipeline(
    diagonal(getWindow("hann", SIZE, { symmetric: true })),
    // The extractor has the window in the middle of the transform, which changes only the phases.
    resize(N, SIZE),
    realDft(N),
    map("power"),
    melBank({ sampleRate: 16_000, n: N, bands }),
    map("add", 2 ** -24),
    map("log"),
  );
  // The frames are centred, but the last is masked: so the end is extended by a hop less.
  const extension = [SIZE / 2, SIZE / 2 - HOP] as const;
  const logMel = pipeline(preEmphasis, framed(frame, { hop: HOP, boundary: "zeros", extension }));
  return normalize ? pipeline(logMel, whole("standardize", bands, 1e-5)) : logMel;
}
