/**
 * From before the import to the first result, in a new process, bundled and minified, in single
 * precision. Run by itself, it prints its figures.
 */

import { emit } from "@kron/fft/emit";
import { realDft } from "@kron/fft/plan";
import { bundle, MOD } from "./bundle_size.ts";

const [RATE, FRAME, HOP, ROUNDS] = [44_100, 2048, 512, 15];

/** The milliseconds of a job, with the library, with an emitted module, and with fft.js. */
export type FirstResult = Readonly<Record<"library" | "emitted" | "peer", number>>;

/** Each script exports `run(x)`. The emitted one is written after the module for n points. */
interface Job {
  readonly samples: number;
  readonly n: number;
  readonly scripts: Readonly<Record<keyof FirstResult, string>>;
}

const FFT_JS = 'import FFT from "npm:fft.js@4.0.4";';

function oneSpectrum(n: number): Job {
  const scripts = {
    library: `export { rfft as run } from ${MOD};`,
    emitted: 'export { spectrum as run } from "./emitted.js";',
    peer: `${FFT_JS} export const run = (x) => new FFT(${n}).realTransform(new Float32Array(${
      2 * n
    }), x);`,
  };
  return { samples: n, n, scripts };
}

function spectrogram(seconds: number): Job {
  /** `step` takes `frame` to `bins`. */
  const byHand = (start: string, step: string): string =>
    `export function run(x) {
      const [frame, window] = [new Float32Array(${FRAME}), new Float32Array(${FRAME})];
      for (let j = 0; j < ${FRAME}; j++) window[j] = Math.sin(Math.PI * j / ${FRAME}) ** 2;
      const count = Math.floor((x.length - ${FRAME}) / ${HOP}) + 1;
      const all = new Float32Array(count * ${FRAME + 2});
      ${start}
      for (let at = 0; at < count; at++) {
        for (let j = 0; j < ${FRAME}; j++) frame[j] = window[j] * x[at * ${HOP} + j];
        const bins = all.subarray(at * ${FRAME + 2}, (at + 1) * ${FRAME + 2});
        ${step}
      }
      return all;
    }`;
  const scripts = {
    library:
      `import { stft } from ${MOD}; export const run = (x) => stft(x, { size: ${FRAME}, hop: ${HOP} });`,
    emitted: `import { spectrum } from "./emitted.js"; ${byHand("", "spectrum(frame, bins);")}`,
    peer: FFT_JS + byHand(
      `const [plan, full] = [new FFT(${FRAME}), new Float32Array(${2 * FRAME})];`,
      `plan.realTransform(full, frame); bins.set(full.subarray(0, ${FRAME + 2}));`,
    ),
  };
  return { samples: RATE * seconds, n: FRAME, scripts };
}

const JOBS: Readonly<Record<string, Job>> = {
  "One spectrum of 1,024": oneSpectrum(1024),
  "One spectrum of 65,536": oneSpectrum(65_536),
  "A spectrogram of 10 s": spectrogram(10),
  "A spectrogram of 3 minutes": spectrogram(180),
};

/** The version of Node, which runs these jobs; or nothing, and Deno runs them. */
export const NODE_VERSION: string | undefined = (() => {
  try {
    return new TextDecoder().decode(new Deno.Command("node", { args: ["-v"] }).outputSync().stdout)
      .trim();
  } catch {
    return undefined;
  }
})();

function timeOf(driver: string, script: string): number {
  const [program, ...flags] = NODE_VERSION ? ["node"] : [Deno.execPath(), "run", "-A"];
  const { stdout, stderr, success } = new Deno.Command(program, {
    args: [...flags, driver, script],
  }).outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return Number(new TextDecoder().decode(stdout));
}

function measured({ samples, n, scripts }: Job, folder: string): FirstResult {
  Deno.writeTextFileSync(
    `${folder}/emitted.js`,
    emit({ spectrum: realDft(n) }, { precision: "f32" }).code,
  );
  Deno.writeTextFileSync(
    `${folder}/driver.mjs`,
    `import process from "node:process";
    const x = new Float32Array(${samples}).fill(1).fill(-1, ${samples >> 2});
    const start = performance.now();
    (await import(process.argv[2])).run(x);
    const time = performance.now() - start;
    console.log(String(time));`,
  );
  const paths = Object.entries(scripts).map(([name, script]) => {
    Deno.writeFileSync(`${folder}/${name}.mjs`, bundle(script, folder));
    return `${folder}/${name}.mjs`;
  });
  const rounds = Array.from(
    { length: ROUNDS },
    () => paths.map((path) => timeOf(`${folder}/driver.mjs`, path)),
  );
  const [library, emitted, peer] = paths.map((_, at) =>
    Math.min(...rounds.map((times) => times[at]))
  );
  return { library, emitted, peer };
}

/** The best times of each job, whose contenders take turns. */
export function firstResults(): Record<string, FirstResult> {
  const folder = Deno.makeTempDirSync();
  try {
    return Object.fromEntries(
      Object.entries(JOBS).map(([name, job]) => [name, measured(job, folder)]),
    );
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

if (import.meta.main) console.table(firstResults());
