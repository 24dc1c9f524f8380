/** Whisper's front end, as transformers' `WhisperFeatureExtractor` has it. */

import { framed } from "../plan/pipelines/framed.ts";
import { map } from "../plan/pipelines/map.ts";
import { pipeline } from "../plan/pipelines/pipeline.ts";
import type { Job } from "../plan/pipelines/values.ts";
import { whole } from "../plan/pipelines/whole.ts";
import { scale } from "../plan/terms/combinators.ts";
import { diagonal, identity, stride } from "../plan/terms/operators.ts";
import { realDft } from "../plan/terms/real_operators.ts";
import { getWindow } from "../signal/windows/get_window.ts";
import { melBank } from "./mel_bank.ts";

const [SIZE, HOP, FRAMES] = [400, 160, 3000];

/** From samples at 16 kHz to a row of 3,000 frames for each band. */
export function whisper(bands: number, normalize: boolean): Job {
  const frame = pipeline(
    diagonal(getWindow("hann", SIZE)),
    realDft(SIZE),
    map("power"),
    melBank({ sampleRate: 16_000, n: SIZE, bands }),
    map("max", 1e-10),
    map("log"),
    scale(Math.LOG10E, identity(bands)),
  );
  // The frames are centred, but the last is dropped: so the end is extended by a hop less.
  const extension = [SIZE / 2, SIZE / 2 - HOP] as const;
  const logMel = framed(frame, { hop: HOP, boundary: "reflect", extension });
  if (!normalize) return logMel;
  return pipeline(
    whole("resize", FRAMES * HOP),
    logMel,
    whole("clamp", 8),
    stride(FRAMES, bands),
    map("add", 4),
    scale(1 / 4, identity(FRAMES * bands)),
  );
}
