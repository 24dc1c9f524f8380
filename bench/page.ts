/** The performance page and its charts, from the results of a run. */

import { lengthChart, ratioChart } from "./charts.ts";
import type { FirstResult } from "./first_result.ts";
import type { Limit } from "./limits.ts";

type Errors = Readonly<Record<string, number>>;
type Series = readonly (readonly [n: number, value: number])[];

/** What a run measures. */
export interface Results {
  readonly machine: string;
  readonly versions: string;
  readonly sizes: Readonly<Record<string, number>>;
  readonly firstResults: Readonly<Record<string, FirstResult>>;
  readonly startUp: Readonly<Record<string, number>>;
  readonly rows: readonly {
    readonly name: string;
    readonly peer: string;
    readonly sizes: readonly {
      readonly label: string;
      readonly nanoseconds: number;
      readonly ratio: number;
    }[];
  }[];
  readonly limits: readonly Limit[];
  readonly planner: Series;
  readonly lengths: Series;
  readonly accuracy: readonly { readonly n: number; readonly f64: Errors; readonly f32: Errors }[];
}

const inDocs = (name: string): URL => new URL(`../docs/${name}`, import.meta.url);

/** Where the results of the last run are. */
export const RESULTS_FILE: URL = inDocs("performance.json");

/** The geometric mean. */
export const meanOf = (values: readonly number[]): number =>
  2 ** (values.reduce((total, value) => total + Math.log2(value), 0) / values.length);
const count = (n: number): string => Math.round(n).toLocaleString("en");

const milliseconds = (time: number): string => time.toFixed(time < 10 ? 1 : 0);

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join(
    "\n",
  );
}

/** The section on whole jobs, if they were measured. Each of their rows is a column of its table. */
function wholeJobs(columns: Results["rows"]): string {
  if (columns.length === 0) return "";
  const labels = new Set(columns.flatMap(({ sizes }) => sizes.map(({ label }) => label)));
  const cells = columns.map(({ name, peer, sizes }) => {
    const [backEnd, isLead] = [name.split(", ")[1], peer === "librosa"];
    const text = (ratio?: number): string => ratio ? (isLead ? ratio : 1 / ratio).toFixed(1) : "";
    return [
      `${isLead ? "Lead" : "Cost"}, ${backEnd}`,
      ...[...labels].map((job) => text(sizes.find(({ label }) => label === job)?.ratio)),
      text(meanOf(sizes.map(({ ratio }) => ratio))),
    ];
  });
  const [header, ...lines] = ["Job", ...labels, "Geometric mean"].map((
    label,
    at,
  ) => [label, ...cells.map((column) => column[at])]);
  return `## Whole jobs

These are repeated calls on 30 s of sound at 16 kHz, in single precision, unless a line says otherwise.
The _lead_ is librosa's or SciPy's time over ours. The _cost_ is our time over that of the job's bare
transforms, on the same back end and in batches that stay in the cache.

${table(header, lines)}

`;
}

/** The section on the models' front ends, if they were measured. */
function modelFeatures(columns: Results["rows"]): string {
  if (columns.length === 0) return "";
  const lines = columns[0].sizes.map(({ label, nanoseconds }) => [
    label,
    milliseconds(nanoseconds / 1e6),
    ...columns.map(({ sizes }) =>
      sizes.find((size) => size.label === label)?.ratio.toFixed(1) ?? ""
    ),
  ]);
  return `## A model's features

This is [\`features\`](features.md) on 30 s at 16 kHz, in single precision on WebAssembly, with 80 bands, or
AST's 128. The models' own extractors run on torch with one thread.

${table(["Model", "Milliseconds", ...columns.map(({ peer }) => `Lead over ${peer}`)], lines)}

`;
}

/** The section on the processor's limit, if there is a native back end. */
function nearTheLimit(limits: Results["limits"]): string {
  if (limits.length === 0) return "";
  const lines = limits.map(({ n, precision, cycles, loads, stores, arithmetic }) => [
    `${count(n)}, ${precision}`,
    ...[cycles, loads, stores, arithmetic].map(count),
    `${Math.round(100 * Math.max(loads, stores, arithmetic) / cycles)}%`,
  ]);
  return `## How near the processor's limit

_Cycles_ is the time of one native complex transform, with the processor's widest instructions. _Loads_,
_Stores_ and _Arithmetic_ are the cycles that each kind of its instructions would take alone, if none waited
for another. The largest of those three is the limit for this formula, and _Share_ is the limit over _Cycles_.

${table(["n", "Cycles", "Loads", "Stores", "Arithmetic", "Share"], lines)}

The limit is optimistic. Shuffles count as arithmetic, at the price of the cheapest; a narrow vector counts as
a fraction of an instruction; and constants and spills cost nothing. _Cycles_ includes the call from
JavaScript, which matters below 64 points, and the waits for data that is past the first-level cache. A
cycle is timed as one addition in a chain of them.

`;
}

/** Each file of the page, and its text. */
export function pages(results: Results): [URL, string][] {
  const { machine, versions, sizes, firstResults, startUp, rows, planner, lengths, accuracy } =
    results;
  const { calls = [], peers = [], own = [], jobs = [], models = [] } = Object.groupBy(
    rows,
    ({ name, peer }) =>
      name.startsWith("whole jobs")
        ? "jobs"
        : name === "a model's features"
        ? "models"
        : ["SciPy", "librosa", "soxr"].includes(peer)
        ? "calls"
        : peer.startsWith("our")
        ? "own"
        : "peers",
  );
  const chartOf = (some: Results["rows"]): string =>
    ratioChart(some.map(({ name, peer, sizes }) => {
      const each = sizes.map(({ ratio }) => ratio);
      return [peer === "SciPy" ? name : `${name}, beside ${peer}`, meanOf(each), each];
    }));
  const timed = rows.filter(({ name }) => /^(complex|real) f\d+$/.test(name));
  const timeAt = (row: Results["rows"][number], n: number): string =>
    count(row.sizes.find((size) => size.label === count(n))!.nanoseconds);
  const long = lengths.filter(([n]) => n >= 16).toSorted(([, a], [, b]) => a - b);
  const [best, median, worst] = [0, long.length >> 1, -1].map((at) => long.at(at)!);
  const errors = (precision: "f64" | "f32", unit: number): string[][] =>
    Object.keys(accuracy[0][precision]).map((by) => [
      `${precision} ${by}, × ${unit.toExponential()}`,
      ...accuracy.map((row) => (row[precision][by] / unit).toFixed(1)),
    ]);

  const page =
    `<!-- Generated by bench/report.ts (deno task bench:report) from performance.json. Do not edit. -->

# Performance and accuracy

## Choosing a back end

| Back end | Choose it |
| --- | --- |
| \`"auto"\`, which is WebAssembly SIMD where the host allows | Unless you have a reason not to |
| [\`native()\`](native.md) | In Deno, Node 26 or Bun on Linux x86-64, for the most speed and for threads |
| \`"closures"\` | To make no code at run time, as under a strict content security policy |

These are whole, repeated calls beside SciPy's. Above 1, we are faster.

![Whole calls on each back end beside SciPy's](pictures/calls.svg)

WebAssembly's vectors are half as wide as AVX2's, so its transforms take about twice as long. A call
on it also copies its data in and out, which a \`workspace\` does not. Most batches and grids of over 1 MiB are
copied a tile at a time, which stays in the cache. On any back end,
the first call at a length [compiles it](#start-up).

${wholeJobs(jobs)}${modelFeatures(models)}## Beside other libraries

![Transforms beside those of other libraries](pictures/peers.svg)

Our own times, in nanoseconds:

${
      table(
        ["n", ...timed.map(({ name }) => name)],
        [64, 256, 1024, 4096, 65536].map((n) => [count(n), ...timed.map((row) => timeAt(row, n))]),
      )
    }

## Beside ourselves

![Formulas and options beside the usual ones](pictures/own.svg)

- A log-mel job takes ten seconds of sound in single precision, at frames of 400, 512 and 2,048. Its bare
  transforms are as many real DFTs, on data in the cache. The functions beside it are \`melSpectrogram\`
  and \`decibels\`. "In 128s" is its stream, given 128 samples at a time.
- On AMD's Zen 3, an array at one of the 256 places that it can have in a page copies slowly enough
  to double the time of \`fft(x, { out })\`, so a single size may stand out.
- At 4,096 points in double precision, sixteen legs lie 4 KiB apart and evict one another from the
  first-level cache. The planner avoids that; a formula typed by hand runs as it is written.
- Closures do not fuse stages, so a radix-2 formula takes one there for each bit of its length.
- The planner's plan takes ${
      meanOf(planner.map(([, ratio]) => ratio)).toFixed(2)
    } times as long as \`measure\`'s on average over ${planner.length} lengths, and ${
      Math.max(...planner.map(([, ratio]) => ratio)).toFixed(2)
    } times at worst.

${nearTheLimit(results.limits)}## Every length

![Time over n log n for every length to 2,048 and a sample beyond](pictures/lengths.svg)

From 16 points up, the time over n log₂ n runs from ${best[1].toFixed(2)} ns (n = ${
      count(best[0])
    }) to ${worst[1].toFixed(2)} ns
(n = ${count(worst[0])}), with a median of ${
      median[1].toFixed(2)
    } ns. The upper band is lengths with a large prime factor, which take
two transforms of about twice their length. Each point is the best of two sweeps.

## Start-up

These are the milliseconds from before the import to the first result, in single precision: the best
of 15 new processes of Node, each of which loads one minified bundle. An [emitted](emit.md) module
has no compiler to load or to run.

${
      table(
        ["Job", "`@kron/fft`", "Emitted", "fft.js"],
        Object.entries(firstResults).map((
          [name, { library, emitted, peer }],
        ) => [name, ...[library, emitted, peer].map(milliseconds)]),
      )
    }

${
      table(
        ["Download", "KB, gzipped"],
        Object.entries(sizes).map(([name, bytes]) => [name, (bytes / 1000).toFixed(1)]),
      )
    }

Each length is compiled at its first call, unless it shares the code of a convolution with an earlier
one. The compiler is JavaScript, so it speeds up as the engine warms to it.
Each figure below is a median over new processes of Deno.

${
      table(
        ["Cost", "ms"],
        Object.entries(startUp).map(([name, time]) => [name, milliseconds(time)]),
      )
    }

## Accuracy

The relative L2 error of \`fft\` on uniform complex noise, against the definition summed in
double-double arithmetic: over all bins up to 2,000 points, and a seeded sample of them beyond.
pocketfft's figures are SciPy's against its own long-double result, not measured in this run. The
closures back end does single precision's arithmetic in double, and up to 2^23 numbers it rounds only
the result.

${
      table(["n", ...accuracy.map(({ n }) => count(n))], [
        ...errors("f64", 1e-16),
        ...errors("f32", 1e-7),
      ])
    }

## Method

Measured on ${machine}, with ${versions}. The versions of the npm peers are in
\`bench/peers/javascript.ts\`.

\`\`\`sh
deno task bench                  # the same comparisons as Deno.bench groups
deno task bench -- complex PFFFT # only the rows with these words
deno task bench:report           # measures everything and rewrites this page
deno task bench:report SciPy     # prints each size of the rows with these words
deno task bench:cliffs 7         # the worst of 200 jobs drawn at random, with the seed 7
\`\`\`

FFTW, GSL and SciPy take part when they are installed (Debian: \`libfftw3-dev libgsl-dev
python3-scipy\`). For MKL, librosa and a newer SciPy, set \`PEERS\` to an environment that has conda-forge's \`mkl\`,
\`librosa\` and \`scipy=1.18\`. [performance.json](performance.json) has every size of every row.
For the models' extractors, \`PEERS\` also needs \`torchaudio\` and \`transformers\`, and \`npm install --prefix $PEERS @huggingface/transformers\`.

Debian's and conda-forge's builds of FFTW stop at AVX. To race FFTW at its best, build it from
its source, which is at fftw.org, and set \`FFTW\` to the prefix:

\`\`\`sh
export FFTW=$HOME/fftw
for precision in "" --enable-float; do
  ./configure --prefix=$FFTW --enable-shared --enable-sse2 --enable-avx --enable-avx2 $precision
  make clean install
done
\`\`\`

On a processor with AVX-512, add \`--enable-avx512\`, and set \`FFTW_AVX2\` to a second build without it, to
compare with our AVX2 code. The versions above list the instructions of each build that was measured. FFTW is
planned with \`FFTW_MEASURE\`, for as long as it likes.

MKL runs on one thread, through its FFTW interface. It may choose slower code on a processor that is
not Intel's.

A ratio is the peer's time over ours in one process, so above 1 we are faster; a mean is geometric.
Ours is a \`workspace\` with the planner's plan on WebAssembly, unless the row says otherwise; a row marked
AVX2 or AVX-512 is the native back end. Both sides run out of
place on their own buffers and the same noise, and where they do the same job their results are
compared first. After a warm-up they take turns, up to 45 rounds in three separate bursts, and the best round of
each counts. Ratios move by about a tenth from run to run on a shared machine.

PFFFT is its SIMD build with ordered output. SciPy runs in a child process that times itself and reuses its pages; beside
it, ours are whole repeated calls, with \`out\` where they take it. GSL and ndarray-fft work only in place, so their times include
one copy. fourier-transform's STFT also works out magnitudes and phases, which ours leaves out.
`;
  return [
    [inDocs("performance.md"), page],
    ...Object.entries({ calls, peers, own }).map((
      [name, some],
    ): [URL, string] => [inDocs(`pictures/${name}.svg`), chartOf(some)]),
    [inDocs("pictures/lengths.svg"), lengthChart(lengths)],
  ];
}
