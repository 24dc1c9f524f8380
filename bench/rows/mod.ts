/** What is measured. */

import { fillWithNoise } from "../../core/noise.ts";
import type { Contender } from "../contender.ts";
import { EXTRACTOR_VERSIONS } from "../peers/extractors.ts";
import { HAS_PFFFT } from "../peers/javascript.ts";
import { NATIVE_VERSIONS } from "../peers/native.ts";
import { LIBROSA_VERSION, SCIPY_VERSION, SOXR_VERSION } from "../peers/scipy.ts";
import { BIN_ROWS } from "./bins.ts";
import { CALL_ROWS } from "./calls.ts";
import { EMITTED_ROWS } from "./emitted.ts";
import { FEATURE_ROWS } from "./features.ts";
import { FORMULA_ROWS } from "./formulas.ts";
import { JOB_ROWS } from "./jobs.ts";
import { MEDIA_ROWS } from "./media.ts";
import { NATIVE_ROWS } from "./native.ts";
import { PIPELINE_ROWS } from "./pipelines.ts";
import { RATE_ROWS } from "./rates.ts";
import type { Row } from "./row.ts";
import { WASM_ROWS } from "./wasm.ts";

const ALL = [
  ...WASM_ROWS,
  ...EMITTED_ROWS,
  ...NATIVE_ROWS,
  ...CALL_ROWS,
  ...MEDIA_ROWS,
  ...RATE_ROWS,
  ...JOB_ROWS,
  ...FEATURE_ROWS,
  ...PIPELINE_ROWS,
  ...FORMULA_ROWS,
  ...BIN_ROWS,
];

const MISSING = Object.entries({
  ...NATIVE_VERSIONS,
  ...EXTRACTOR_VERSIONS,
  PFFFT: HAS_PFFFT,
  SciPy: SCIPY_VERSION,
  librosa: LIBROSA_VERSION,
  soxr: SOXR_VERSION,
})
  .filter(([, found]) => !found).map(([peer]) => peer);

/** The rows whose peers are at hand, and whose names hold all the words on the command line. */
export const ROWS: readonly Row[] = ALL.filter(({ name, peer }) =>
  !MISSING.includes(peer) && Deno.args.every((word) => `${name} ${peer}`.includes(word))
);

/** A line for each peer that is not. */
export const SKIPPED: readonly string[] = MISSING.map((peer) =>
  `${peer} is skipped: it is not installed, or needs -A.`
);

/** Both contenders of a row on the same noise, once their results are seen to agree. */
export function contenders(
  { name, peer, ours, theirs, jobs }: Row,
  n: number,
): [Contender, Contender] {
  const pair: [Contender, Contender] = [ours(n), theirs(n)];
  const [a, b] = pair.map(({ input, output, run, result }) => {
    fillWithNoise(input, n);
    run();
    return result?.() ?? output;
  });
  const tolerance = (pair[0].input instanceof Float32Array ? 1e-5 : 1e-9) * Math.sqrt(a.length);
  for (let at = 0; !jobs && at < a.length; at++) {
    if (!(Math.abs(a[at] - b[at]) <= tolerance)) {
      throw new Error(`${name} and ${peer} differ at n = ${n}`);
    }
  }
  return pair;
}
