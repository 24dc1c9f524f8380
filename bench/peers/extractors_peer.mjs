// Runs transformers.js in Node for bench/peers/extractors.ts, as scipy_peer.py runs SciPy.

import { createReadStream, openSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import process from "node:process";
import { createInterface } from "node:readline";

const [folder, requestPipe, answerPipe] = process.argv.slice(2);
const requests = createReadStream("", { fd: openSync(requestPipe, "r") });
const answers = openSync(answerPipe, "w");
const library = await import(`${folder}/dist/transformers.node.mjs`);
library.env.logLevel = library.LogLevel.ERROR;

const SPEECH = { sampling_rate: 16_000, hop_length: 160, feature_size: 80 };
const AUDIO_SET = { mean: -4.2677393, std: 4.5689974, do_normalize: true };

const EXTRACTORS = {
  whisper: new library.WhisperFeatureExtractor({
    ...SPEECH,
    n_fft: 400,
    n_samples: 480_000,
    nb_max_frames: 3000,
  }),
  nemo: new library.ParakeetFeatureExtractor({
    ...SPEECH,
    n_fft: 512,
    win_length: 400,
    preemphasis: 0.97,
  }),
  ast: new library.ASTFeatureExtractor({
    ...SPEECH,
    ...AUDIO_SET,
    num_mel_bins: 128,
    max_length: 1024,
  }),
};

writeSync(answers, `${library.env.version}\n`);
let job;
for await (const line of createInterface({ input: requests })) {
  const { model, file, count = 0 } = JSON.parse(line);
  if (model) {
    const x = new Float32Array(new Uint8Array(readFileSync(file)).buffer);
    job = () => EXTRACTORS[model](x);
    const [{ data }] = Object.values(await job());
    // NeMo's last frame is masked.
    writeFileSync(file, model === "nemo" ? data.subarray(0, -SPEECH.feature_size) : data);
  }
  const start = performance.now();
  for (let turn = 0; turn < count; turn++) await job();
  writeSync(answers, `${performance.now() - start}\n`);
}
