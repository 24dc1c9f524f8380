/** The models on offer, for the build and for the page. */

import type { ModelName } from "@kron/fft/audio";

export interface Model {
  readonly title: string;
  readonly bands: number;
  /** The features that are drawn darkest and brightest. Whisper's logarithms are to base 10. */
  readonly range: readonly [number, number];
}

export const MODELS: Readonly<Record<ModelName, Model>> = {
  whisper: { title: "Whisper", bands: 80, range: [-8, 2] },
  kaldi: { title: "Kaldi", bands: 23, range: [-16, 7] },
  nemo: { title: "NeMo (Parakeet)", bands: 80, range: [-17, 3] },
  ast: { title: "AST", bands: 128, range: [-16, 7] },
};

/** All four take this rate, and give this many frames. */
export const [SAMPLE_RATE, FRAMES_PER_SECOND] = [16_000, 100];
