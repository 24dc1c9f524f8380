/** SciPy, in a child process that times itself. */

import { fileURLToPath } from "node:url";
import { precisionOf } from "../../core/floats.ts";
import type { Field } from "../../plan/mod.ts";
import type { Contender } from "../contender.ts";
import { inChild, startChild, succeeds } from "./child.ts";
import { PEERS } from "./folder.ts";

/** That of the peers' environment, or else Debian's own, which is the one that python3-scipy is for. */
export const PYTHON: string = `${PEERS ?? "/usr"}/bin/python3`;

/** Its results then reuse their pages, as ours do with `out`. */
export const ENVIRONMENT: Record<string, string> = {
  MALLOC_MMAP_MAX_: "0",
  MALLOC_TRIM_THRESHOLD_: `${2 ** 32}`,
  OPENBLAS_NUM_THREADS: "1",
  MKL_NUM_THREADS: "1",
};

const child = succeeds(PYTHON, ["-c", "import scipy"])
  ? startChild(PYTHON, [fileURLToPath(new URL("scipy_peer.py", import.meta.url))], ENVIRONMENT)
  : undefined;

/** SciPy's version, if it is installed. */
export const SCIPY_VERSION: string | undefined = child?.versions[0];

/** The same for librosa. */
export const LIBROSA_VERSION: string | undefined = child?.versions[1];

/** The same for soxr, which comes with librosa. */
export const SOXR_VERSION: string | undefined = child?.versions[2];

const DTYPES = { real: { f32: "f4", f64: "f8" }, complex: { f32: "c8", f64: "c16" } };

/** A Python expression in `x` and the modules of `scipy_peer.py`, on arrays like ours. */
export function scipy(
  expression: string,
  shape: readonly number[],
  field: Field,
  like: Contender,
): Contender {
  const dtype = DTYPES[field][precisionOf(like.input)!];
  return inChild(child!, { expression, shape, dtype }, like);
}
