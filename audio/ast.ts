/** The front end of the Audio Spectrogram Transformer, as transformers' `ASTFeatureExtractor` has it. */

import { map } from "../plan/pipelines/map.ts";
import { pipeline } from "../plan/pipelines/pipeline.ts";
import type { Job } from "../plan/pipelines/values.ts";
import { whole } from "../plan/pipelines/whole.ts";
import { scale } from "../plan/terms/combinators.ts";
import { identity } from "../plan/terms/operators.ts";
import { kaldi } from "./kaldi.ts";

const FRAMES = 1024;

/** The mean and the standard deviation of the features of AudioSet. */
const [MEAN, DEVIATION] = [-4.2677393, 4.5689974];

/** From samples at 16 kHz to 1,024 rows of bands. */
export function ast(bands: number, normalize: boolean): Job {
  const logMel = kaldi(bands, { window: "hann" });
  if (!normalize) return logMel;
  return pipeline(
    logMel,
    whole("resize", FRAMES * bands),
    map("add", -MEAN),
    scale(1 / (2 * DEVIATION), identity(FRAMES * bands)),
  );
}
