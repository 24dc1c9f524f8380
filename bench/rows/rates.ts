/** Changes of rate with the quality "high", beside soxr's HQ, in single precision. */

import type { Backend } from "@kron/fft";
import { native } from "@kron/fft/native";
import { convertRate } from "@kron/fft/signal";
import { call, rowOf } from "./call.ts";
import { INSTRUCTION_SETS } from "./native.ts";
import type { Row } from "./row.ts";

type Rates = readonly [from: number, to: number];

const USUAL: readonly Rates[] = [
  [44_100, 16_000],
  [48_000, 16_000],
  [22_050, 16_000],
  [44_100, 48_000],
  [48_000, 44_100],
  [16_000, 48_000],
];

const AWKWARD: readonly Rates[] = [[48_000, 44_101], [44_100, 16_001], [16_000, 44_101]];

const SECONDS = 10;

function besideSoxr(name: string, all: readonly Rates[], backend: Backend): Row {
  const calls = all.map(([from, to]) =>
    call(
      `soxr.resample(x, ${from}, ${to})`,
      [SECONDS * from],
      "real",
      (x, options) => convertRate(x, { ...options, from, to }),
      "f32",
    )
  );
  // The two filters differ near the edge of the band, so their results on noise are not compared.
  return {
    ...rowOf(name, calls, backend, "soxr"),
    label: (at) => all[at].join(" to "),
    jobs: () => 1,
  };
}

/** The rows of `convertRate`. */
export const RATE_ROWS: readonly Row[] = [
  besideSoxr("usual rates, wasm", USUAL, "wasm"),
  ...INSTRUCTION_SETS.length > 0 ? [besideSoxr("usual rates, native", USUAL, native())] : [],
  besideSoxr("rates in no small ratio, wasm", AWKWARD, "wasm"),
];
