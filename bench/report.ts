/**
 * Measures everything into docs/performance.json, and writes the page and the README's figures from
 * that. Given some words, it
 * only prints the rows that hold them.
 */

import { cpus } from "node:os";
import { measure, workspace } from "@kron/fft";
import { hasNative, native } from "@kron/fft/native";
import { dft } from "@kron/fft/plan";
import { tabulate } from "../core/integers.ts";
import { fillWithNoise } from "../core/noise.ts";
import { sizes } from "./bundle_size.ts";
import { firstResults, NODE_VERSION } from "./first_result.ts";
import { README, withHeadline } from "./headline.ts";
import { limits } from "./limits.ts";
import { meanOf, pages, type Results, RESULTS_FILE } from "./page.ts";
import { EXTRACTOR_VERSIONS } from "./peers/extractors.ts";
import { NATIVE_VERSIONS } from "./peers/native.ts";
import { LIBROSA_VERSION, SCIPY_VERSION, SOXR_VERSION } from "./peers/scipy.ts";
import { race } from "./race.ts";
import { contenders, ROWS, SKIPPED } from "./rows/mod.ts";
import { startUp } from "./start_up.ts";

function step<T>(name: string, work: () => T): T {
  console.log(name);
  return work();
}

function runOf(plan: Parameters<typeof workspace>[0]): () => void {
  const { input, run } = workspace(plan);
  fillWithNoise(input, 0);
  return run;
}

/** A noisy spell can outlast one race, so all are run several times over, and the best counts. */
function rows(): Results["rows"] {
  const sweeps = tabulate(
    3,
    () => ROWS.map((row) => row.sizes.map((n) => race(contenders(row, n), 15, 30, 150))),
  );
  return ROWS.map(({ name, peer, sizes, label, jobs }, row) => ({
    name,
    peer,
    sizes: sizes.map((n, size) => {
      const [ours, theirs] = [0, 1].map((side) =>
        Math.min(...sweeps.map((sweep) => sweep[row][size][side]))
      );
      return {
        label: label?.(n) ?? n.toLocaleString("en"),
        nanoseconds: ours,
        ratio: theirs * (jobs?.(n) ?? 1) / ours,
      };
    }),
  }));
}

/** Nanoseconds over n log₂ n: every length to 2,048, and a sample beyond. */
function everyLength(): Results["lengths"] {
  const lengths = [
    ...tabulate(2047, (n) => n + 2),
    ...tabulate(96, (at) => Math.round(2048 * 2 ** ((at + 1) / 12))),
  ];
  const TOGETHER = 16;
  const sweeps = tabulate(2, () =>
    tabulate(Math.ceil(lengths.length / TOGETHER), (group) => {
      const some = lengths.slice(group * TOGETHER, (group + 1) * TOGETHER);
      return race(some.map((n) => runOf(dft(n))), 8, 15);
    }).flat());
  return lengths.map((n, at) => [
    n,
    Math.min(...sweeps.map((times) => times[at])) / (n * Math.log2(n)),
  ]);
}

// The tests' oracle has no types, so it stays out of the type checker's sight.
const { errorsAt, POCKETFFT } = await import(
  new URL("../tests/support/accuracy.ts", import.meta.url).href
);

function errorsByName(n: number, precision: string): Record<string, number> {
  const backends = { wasm: "wasm", closures: "closures", ...hasNative() && { native: native() } };
  const errors = errorsAt(n, precision, "complex", Object.values(backends));
  return Object.fromEntries(Object.keys(backends).map((name, at) => [name, errors[at]]));
}

/** Under a hypervisor the name may say little, and the family and model tell the generation. */
function processorName(): string {
  const info = Deno.build.os === "linux" ? Deno.readTextFileSync("/proc/cpuinfo") : "";
  const [, family, model] = info.match(/cpu family\s*: (\d+)\nmodel\s*: (\d+)/) ?? [];
  return cpus()[0].model.trim() + (family ? ` (family ${family}, model ${model})` : "");
}

SKIPPED.forEach((line) => console.log(line));
if (Deno.args.length > 0) {
  for (const { name, peer, sizes } of rows()) {
    console.log(`${name}, beside ${peer}: ${meanOf(sizes.map(({ ratio }) => ratio)).toFixed(2)}`);
    console.log(`  ${sizes.map(({ label, ratio }) => `${label}: ${ratio.toFixed(2)}`).join(", ")}`);
  }
  Deno.exit();
}

const results: Results = {
  machine: `${processorName()}, ${cpus().length} cores, ${Deno.build.os} ${Deno.build.arch}`,
  versions: [
    `Deno ${Deno.version.deno}`,
    `V8 ${Deno.version.v8}`,
    NODE_VERSION && `Node ${NODE_VERSION.slice(1)}`,
    SCIPY_VERSION && `SciPy ${SCIPY_VERSION}`,
    LIBROSA_VERSION && `librosa ${LIBROSA_VERSION}`,
    SOXR_VERSION && `soxr ${SOXR_VERSION}`,
    ...Object.entries(EXTRACTOR_VERSIONS).map(([peer, version]) => version && `${peer} ${version}`),
    NATIVE_VERSIONS.FFTW,
    NATIVE_VERSIONS.MKL && `MKL ${NATIVE_VERSIONS.MKL}`,
    NATIVE_VERSIONS.GSL && `GSL ${NATIVE_VERSIONS.GSL}`,
  ].filter(Boolean).join(", "),
  sizes: step("sizes", sizes),
  firstResults: step("first results", firstResults),
  startUp: step("start-up", startUp),
  rows: step("rows", rows),
  limits: step("limits", () => hasNative() ? limits() : []),
  planner: step(
    "planner",
    () =>
      [96, 360, 512, 729, 1000, 1009, 1536, 2048, 3000, 5000, 8192, 10007, 20000, 32768].map(
        (n) => {
          const [chosen, measured] = race([dft(n), measure(n, { milliseconds: 1000 })].map(runOf));
          return [n, chosen / measured];
        },
      ),
  ),
  lengths: step("every length", everyLength),
  accuracy: step("accuracy", () =>
    POCKETFFT.map(({ n, f64, f32 }: Record<string, number>) => ({
      n,
      f64: { ...errorsByName(n, "f64"), pocketfft: f64 },
      f32: { ...errorsByName(n, "f32"), pocketfft: f32 },
    }))),
};

const rounded = (_: string, value: unknown): unknown =>
  typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(4)) : value;
const text = JSON.stringify({
  about: "Generated by bench/report.ts (deno task bench:report)",
  ...results,
}, rounded);
Deno.writeTextFileSync(RESULTS_FILE, `${text}\n`);
Deno.writeTextFileSync(README, withHeadline(Deno.readTextFileSync(README), JSON.parse(text)));
for (const [file, page] of pages(JSON.parse(text))) Deno.writeTextFileSync(file, page);
