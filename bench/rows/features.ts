/** A model's features for 30 s at 16 kHz, in single precision on WebAssembly, beside other extractors. */

import { features, type ModelName } from "@kron/fft/audio";
import type { Contender } from "../contender.ts";
import { extractor } from "../peers/extractors.ts";
import type { Row } from "./row.ts";

function ours(model: ModelName): Contender {
  const input = new Float32Array(30 * 16_000);
  const options = { backend: "wasm", bands: model === "ast" ? 128 : 80 } as const;
  const out = features(input, model, options).data;
  return { input, output: out, run: () => void features(input, model, { ...options, out }) };
}

function beside(peer: Parameters<typeof extractor>[0], models: readonly ModelName[]): Row {
  return {
    name: "a model's features",
    peer,
    sizes: [...models.keys()],
    label: (at) => models[at],
    ours: (at) => ours(models[at]),
    theirs: (at) => extractor(peer, models[at], ours(models[at])),
  };
}

/** transformers.js has no extractor for Kaldi's features alone. */
export const FEATURE_ROWS: readonly Row[] = [
  beside("torch", ["whisper", "kaldi", "nemo", "ast"]),
  beside("transformers.js", ["whisper", "nemo", "ast"]),
];
