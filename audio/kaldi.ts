/** Kaldi's filter banks, as `torchaudio.compliance.kaldi.fbank` has them, without dither. */

import { transpose } from "../plan/algebra/flip.ts";
import { framed } from "../plan/pipelines/framed.ts";
import { map } from "../plan/pipelines/map.ts";
import { pipeline } from "../plan/pipelines/pipeline.ts";
import type { Job } from "../plan/pipelines/values.ts";
import { banded, frames } from "../plan/terms/bands.ts";
import { directSum } from "../plan/terms/combinators.ts";
import { diagonal, identity, resize } from "../plan/terms/operators.ts";
import { realDft } from "../plan/terms/real_operators.ts";
import type { Plan } from "../plan/terms/term.ts";
import { getWindow } from "../signal/windows/get_window.ts";
import { melBank } from "./mel_bank.ts";

const [SIZE, HOP, N] = [400, 160, 512];

/** The windows that Kaldi has. Its `"hanning"` is `"hann"`. */
export type KaldiWindow = "povey" | "hann" | "hanning" | "hamming" | "blackman" | "rectangular";

/** The options that only Kaldi's front end takes. */
export interface KaldiOptions {
  /** `"povey"` by default. All are symmetric. */
  readonly window?: KaldiWindow;
  /** By default all frames lie inside the signal. With `false` there is one for each hop, and the ends are mirrored. */
  readonly snipEdges?: boolean;
  /** The frequency at which the first band starts: 20 by default. */
  readonly from?: number;
  /** The frequency at which the last ends: 8,000 by default. As in Kaldi, one of 0 or less is added to that. */
  readonly to?: number;
}

function weightsOf(window: KaldiWindow): Float64Array {
  if (window === "povey") return weightsOf("hann").map((weight) => weight ** 0.85);
  return getWindow(window === "hanning" ? "hann" : window, SIZE, { symmetric: true });
}

/** x - mean(x): the sum of one copy of x as it is, and one that is turned into minus its mean. */
function lessMean(n: number): Plan {
  // With a hop of 0, `frames` makes copies, and its transpose adds them up.
  const [twice, spread] = [frames(2, n, 0), frames(n, 1, 0)];
  // A `scale` would act before the sum. Its rounding would leave some of a constant for the logarithm to show.
  const minusMean = pipeline(transpose(spread), diagonal([-1 / n]), spread);
  return pipeline(twice, directSum(identity(n), minusMean), transpose(twice));
}

/** x[j] - c · x[j - 1] within a frame. The first sample stands in for the one before it. */
function preEmphasis(n: number, c: number): Plan {
  const later = Array.from({ length: n - 1 }, (_, start) => ({ start, weights: [-c, 1] }));
  return banded([{ start: 0, weights: [1 - c] }, ...later], n);
}

/** From samples at 16 kHz to a row of bands for each frame. */
export function kaldi(bands: number, options: KaldiOptions): Job {
  const { window = "povey", snipEdges = true, from = 20, to = 0 } = options;
  const range = { from, to: to <= 0 ? 8000 + to : to };
  const shape = { scale: "htk", norm: "none", triangles: "mels" } as const;
  const frame = pipeline(
    lessMean(SIZE),
    preEmphasis(SIZE, 0.97),
    diagonal(weightsOf(window)),
    resize(N, SIZE),
    realDft(N),
    map("power"),
    melBank({ sampleRate: 16_000, n: N, bands, ...range, ...shape }),
    map("max", 2 ** -23),
    map("log"),
  );
  if (snipEdges) return framed(frame, { hop: HOP });
  // Each frame is centred on the middle of its hop, and counts if the signal reaches that far.
  return framed(frame, {
    hop: HOP,
    boundary: "symmetric",
    extension: [(SIZE - HOP) / 2, SIZE / 2],
  });
}
