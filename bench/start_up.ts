/** Costs that are paid once, each measured in new processes. */

import { fileURLToPath } from "node:url";
import { NATIVE_VERSIONS } from "./peers/native.ts";

const MOD = JSON.stringify(new URL("../mod.ts", import.meta.url).href);

/** A temporary script lies outside the project, and would not find the names of its entries. */
const CONFIG = `--config=${fileURLToPath(new URL("../deno.json", import.meta.url))}`;

/** The milliseconds that a script takes as a process, and the numbers that it prints. */
function launch(source: string): { readonly total: number; readonly printed: number[] } {
  const file = Deno.makeTempFileSync({ suffix: ".js" });
  Deno.writeTextFileSync(file, source);
  const start = performance.now();
  const { stdout, success } = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", CONFIG, file],
  })
    .outputSync();
  const total = performance.now() - start;
  Deno.removeSync(file);
  if (!success) throw new Error(`failed: ${source}`);
  return { total, printed: JSON.parse(new TextDecoder().decode(stdout) || "[]") };
}

/** The median of each of some measurements, which take turns. */
function medians(rounds: number, measure: () => readonly number[]): number[] {
  const all = Array.from({ length: rounds }, measure);
  return all[0].map((_, at) => all.map((row) => row[at]).sort((a, b) => a - b)[rounds >> 1]);
}

const timed = (imports: string, work: string): number =>
  launch(`${imports}; const x = new Float64Array(2 ** 21).fill(1), start = performance.now();
    ${work}; console.log(JSON.stringify([performance.now() - start]));`).printed[0];

/** Milliseconds, by what they were spent on. */
export function startUp(): Record<string, number> {
  const [loaded, bare] = medians(
    21,
    () => [`import ${MOD};`, ""].map((source) => launch(source).total),
  );
  const [early, all, smooth] = medians(
    3,
    () =>
      launch(`import { fft, interleaved, nextFastLength } from ${MOD};
      const mean = (times) => times.reduce((a, b) => a + b) / times.length;
      const first = (n) => {
        const x = interleaved(new Float64Array(2 * n)), start = performance.now();
        return fft(x), performance.now() - start;
      };
      const lengths = Array.from({ length: 1000 }, (_, at) => 1 + (at + 1) * 2531 % 4095);
      const times = lengths.map(first);
      const fast = [...new Set(lengths.map((n) => nextFastLength(n)))].filter((n) => !lengths.includes(n));
      console.log(JSON.stringify([times.slice(0, 40), times, fast.map(first)].map(mean)));`)
        .printed,
  );
  const [prime, ours, theirs] = medians(5, () => [
    timed(`import { fft, interleaved } from ${MOD}`, "fft(interleaved(x.subarray(0, 2_000_006)))"),
    timed(`import { fft, interleaved } from ${MOD}`, "fft(interleaved(x))"),
    timed(
      'import FFT from "npm:fft.js@4.0.4"',
      "new FFT(2 ** 20).transform(new Float64Array(2 ** 21), x)",
    ),
  ]);
  const [compiled, typical, tabulated, typicalTabulated] = medians(
    3,
    () =>
      launch(`import { fft, interleaved } from ${MOD};
      import { meanOf } from ${JSON.stringify(import.meta.resolve("./page.ts"))};
      import { gsl, NATIVE_VERSIONS } from ${
        JSON.stringify(import.meta.resolve("./peers/native.ts"))
      };
      const ours = (n) => fft(interleaved(new Float64Array(2 * n)));
      const theirs = (n) => NATIVE_VERSIONS.GSL && gsl(n).run();
      function meanTimes(first, call) {
        const times = Array.from({ length: 200 }, (_, at) => {
          const start = performance.now();
          return call(first + at), performance.now() - start;
        });
        return [times.reduce((a, b) => a + b) / times.length, meanOf(times)];
      }
      meanTimes(1000, ours);
      console.log(JSON.stringify([ours, theirs].flatMap((call) => meanTimes(1900, call))));`)
        .printed,
  );
  const [job, stream] = medians(
    7,
    () =>
      launch(`import { compile } from ${MOD};
      import { logMel } from ${JSON.stringify(import.meta.resolve("./log_mel.ts"))};
      const job = logMel(), start = performance.now();
      const run = compile(job, { precision: "f32" }), compiled = performance.now();
      run.stream();
      console.log(JSON.stringify([compiled - start, performance.now() - compiled]));`).printed,
  );
  return {
    "Importing `mod.ts`, warm cache": loaded - bare,
    "First call at a new length under 4,096: arithmetic mean of a process's first 40": early,
    "The same, of its first 1,000": all,
    "The same, then, for lengths with no factor above 11": smooth,
    "First call at each length from 1,900 to 2,099, in a warm process: arithmetic mean": compiled,
    "The same, geometric mean": typical,
    ...NATIVE_VERSIONS.GSL && {
      "GSL's set-up and one call at those lengths: arithmetic mean": tabulated,
      "The same for GSL, geometric mean": typicalTabulated,
    },
    "One transform of 2^20 points, compile included": ours,
    "The same with fft.js: constructor and one call": theirs,
    "One transform of 1,000,003 points, a prime, compile included": prime,
    "Compiling a log-mel job with frames of 400 and 80 bands, in f32": job,
    "Making its first stream, which compiles the block of one frame": stream,
  };
}
