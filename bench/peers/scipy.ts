/** SciPy, in a child process that times itself. */

import { fileURLToPath } from "node:url";
import { type Floats, precisionOf } from "../../core/floats.ts";
import type { Field } from "../../plan/mod.ts";
import type { Contender } from "../contender.ts";
import { PEERS } from "./folder.ts";

/** That of the peers' environment, or else Debian's own, which is the one that python3-scipy is for. */
const PYTHON = `${PEERS ?? "/usr"}/bin/python3`;

/** Its results then reuse their pages, as ours do with `out`. */
const ENVIRONMENT = {
  MALLOC_MMAP_MAX_: "0",
  MALLOC_TRIM_THRESHOLD_: `${2 ** 32}`,
  OPENBLAS_NUM_THREADS: "1",
  MKL_NUM_THREADS: "1",
};

interface Child {
  /** Those of SciPy, and of librosa and soxr if they are there. */
  readonly versions: readonly string[];
  readonly file: string;
  readonly ask: (request: object) => number;
}

function start(): Child | undefined {
  try {
    if (!new Deno.Command(PYTHON, { args: ["-c", "import scipy"] }).outputSync().success) {
      return undefined;
    }
  } catch {
    return undefined;
  }
  const folder = Deno.makeTempDirSync();
  addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
  // Named pipes, as they can be read without awaiting.
  const pipes = [`${folder}/requests`, `${folder}/answers`];
  new Deno.Command("mkfifo", { args: pipes }).outputSync();
  const script = fileURLToPath(new URL("scipy_peer.py", import.meta.url));
  new Deno.Command(PYTHON, { args: [script, ...pipes], env: ENVIRONMENT }).spawn().unref();
  const [requests, answers] = [Deno.openSync(pipes[0], { write: true }), Deno.openSync(pipes[1])];
  function answer(): string {
    const line = new Uint8Array(64);
    return new TextDecoder().decode(line.subarray(0, answers.readSync(line) ?? 0)).trim();
  }
  return {
    versions: answer().split(" "),
    file: `${folder}/data`,
    ask(request): number {
      requests.writeSync(new TextEncoder().encode(`${JSON.stringify(request)}\n`));
      return Number(answer() || NaN);
    },
  };
}

const child = start();

/** SciPy's version, if it is installed. */
export const SCIPY_VERSION: string | undefined = child?.versions[0];

/** The same for librosa. */
export const LIBROSA_VERSION: string | undefined = child?.versions[1];

/** The same for soxr, which comes with librosa. */
export const SOXR_VERSION: string | undefined = child?.versions[2];

const DTYPES = { real: { f32: "f4", f64: "f8" }, complex: { f32: "c8", f64: "c16" } };

/** A Python expression in `x` and the modules of `scipy_peer.py`, on arrays like ours. Only the last to run can be timed. */
export function scipy(
  expression: string,
  shape: readonly number[],
  field: Field,
  like: Contender,
): Contender {
  const { file, ask } = child!;
  const [input, output] = [like.input.slice(), like.output.slice()];
  const bytesOf = (array: Floats): Uint8Array => new Uint8Array(array.buffer);
  return {
    input,
    output,
    run(): void {
      Deno.writeFileSync(file, bytesOf(input));
      ask({ expression, file, shape, dtype: DTYPES[field][precisionOf(input)!] });
      bytesOf(output).set(Deno.readFileSync(file));
    },
    time: (count) => ask({ count }),
  };
}
