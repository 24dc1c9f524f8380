/**
 * Mel filters are triangles whose corners are evenly spaced in pitch: each rises from one corner to the
 * next, and falls to the one after.
 */

import { binCount } from "../core/bins.ts";
import { checkChoice, checkLength } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { type Floats, type Owned, zeros } from "../core/floats.ts";
import { tabulate } from "../core/integers.ts";
import { cached, keyOf, type Weighed } from "../kernels/runtime/common/cache.ts";
import type { Band } from "../plan/terms/term.ts";

/** The options that choose the bands. */
export interface BandOptions {
  /** The samples in a second: a positive number. */
  readonly sampleRate: number;
  /** How many there are: 128 by default. */
  readonly bands?: number;
  /** The frequency at which the first starts: 0 by default. */
  readonly from?: number;
  /** The frequency at which the last ends: by default, and at most, half of `sampleRate`. */
  readonly to?: number;
  /** `"slaney"`, the default, is linear up to 1,000 Hz and logarithmic above. `"htk"` is 2595 log₁₀(1 + f/700). */
  readonly scale?: "slaney" | "htk";
  /** `"slaney"`, the default, gives each triangle the area 1, and `"none"` the height 1. */
  readonly norm?: "slaney" | "none";
}

/** The names of the {@linkcode BandOptions}. */
export const BAND_OPTION_NAMES = ["sampleRate", "bands", "from", "to", "scale", "norm"] as const;

/** The filters, as the sparse bands that they are. They must not be changed. */
export interface Bands extends Weighed {
  /** The frequency at the peak of each. */
  readonly frequencies: Owned<Float64Array>;
  /** The weights of each, from its first bin on: the rows of `banded`. */
  readonly rows: readonly Band<Floats>[];
  /** The height of the lowest triangle, which is the last. */
  readonly leastHeight: number;
}

/** Slaney's scale has 15 mels in its linear 1,000 Hz, and above them 27 for each factor of 6.4. */
const KNEE_HERTZ = 1000, KNEE_MELS = 15, MELS_IN_E = 27 / Math.log(6.4);

const SCALES = {
  slaney: {
    toMels: (f: number): number =>
      f < KNEE_HERTZ
        ? f * KNEE_MELS / KNEE_HERTZ
        : KNEE_MELS + MELS_IN_E * Math.log(f / KNEE_HERTZ),
    toHertz: (m: number): number =>
      m < KNEE_MELS
        ? m * KNEE_HERTZ / KNEE_MELS
        : KNEE_HERTZ * Math.exp((m - KNEE_MELS) / MELS_IN_E),
  },
  htk: {
    toMels: (f: number): number => 2595 * Math.log10(1 + f / 700),
    toHertz: (m: number): number => 700 * (10 ** (m / 2595) - 1),
  },
};

/** About what an object and a typed array take, besides their numbers. */
const BYTES_IN_ROW = 256;

function createBands(
  { sampleRate, bands, from, to, scale, norm }: Required<BandOptions>,
  n: number,
  triangles: "hertz" | "mels",
): Bands {
  const { toMels, toHertz } = SCALES[scale];
  const onAxis = triangles === "mels" ? toMels : (f: number): number => f;
  const [low, high] = [toMels(from), toMels(to)];
  const corners = zeros("f64", bands + 2).map((_, at) =>
    toHertz(low + (high - low) * at / (bands + 1))
  ) as Owned<Float64Array>;
  const firstBinFrom = (f: number): number => Math.min(Math.ceil(f * n / sampleRate), binCount(n));
  // A bin on the left corner is left out: its weight of 0 would make NaN of a power that has overflowed.
  const firstBinAbove = (f: number): number =>
    Math.min(Math.floor(f * n / sampleRate) + 1, binCount(n));
  const heightOf = (band: number): number =>
    norm === "none" ? 1 : 2 / (corners[band + 2] - corners[band]);
  const rows = tabulate(bands, (band) => {
    const [left, peak, right] = corners.subarray(band, band + 3);
    const [start, height] = [firstBinAbove(left), heightOf(band)];
    const [a, b, c] = [left, peak, right].map(onAxis);
    const weights = zeros("f64", Math.max(0, firstBinFrom(right) - start)).map((_, at) => {
      const f = onAxis((start + at) * sampleRate / n);
      const share = f < b ? (f - a) / (b - a) : (c - f) / (c - b);
      return share > 0 ? share * height : 0;
    });
    return { start, weights };
  });
  const [frequencies, leastHeight] = [corners.slice(1, -1), heightOf(bands - 1)];
  return { frequencies, rows, leastHeight, bytes: 8 * n + BYTES_IN_ROW * bands };
}

/** Checks the options, and fills in their defaults. */
export function checkBands(given: Partial<BandOptions>): Required<BandOptions> {
  const { sampleRate } = given;
  if (typeof sampleRate !== "number" || !(sampleRate > 0 && sampleRate < 2 ** 53)) {
    refuse("invalid-option", "sampleRate", "a positive number below 2^53", sampleRate);
  }
  const { from = 0, to = sampleRate / 2 } = given;
  if (typeof to !== "number" || !(to > 0 && to <= sampleRate / 2)) {
    refuse(
      "invalid-option",
      "to",
      `a frequency above 0 and up to ${sampleRate / 2}, which is half of sampleRate`,
      to,
    );
  }
  if (typeof from !== "number" || !(from >= 0 && from < to)) {
    refuse("invalid-option", "from", `a frequency from 0 up to, and without, ${to}`, from);
  }
  return {
    sampleRate,
    bands: given.bands === undefined ? 128 : checkLength("bands", given.bands),
    from,
    to,
    scale: checkChoice("scale", given.scale, ["slaney", "htk"], "slaney"),
    norm: checkChoice("norm", given.norm, ["slaney", "none"], "slaney"),
  };
}

/** The bands for the spectra of n samples. The sides of their triangles are straight in hertz, or in mels. */
export function bandsOf(
  checked: Required<BandOptions>,
  n: number,
  triangles: "hertz" | "mels" = "hertz",
): Bands {
  return cached(
    keyOf("mel bands", [n, checked, triangles]),
    () => createBands(checked, n, triangles),
  );
}
