import { checkUnary } from "../core/arguments.ts";
import { binCount } from "../core/bins.ts";
import { checkLength, checkOptions } from "../core/check.ts";
import type { Owned } from "../core/floats.ts";
import type { Shaped } from "../transforms/channels.ts";
import { outputFor } from "../transforms/runner.ts";
import { BAND_OPTION_NAMES, type BandOptions, bandsOf, checkBands } from "./mel_bands.ts";

/** The options of {@linkcode melFilters}. */
export interface FilterOptions extends BandOptions {
  /** The length of the transform whose bins are weighed. */
  readonly n: number;
  /** The array for the result's `data`. */
  readonly out?: Float64Array;
}

/** A row of weights for each band, with one for each bin. */
export interface MelFilters extends Shaped<Owned<Float64Array>> {
  /** The frequency at the peak of each band. */
  readonly frequencies: Owned<Float64Array>;
}

/**
 * The matrix of `librosa.filters.mel`. As there, a band so narrow that it catches no bin is all zeros.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { melFilters } from "@kron/fft/audio";
 *
 * assert.deepEqual(melFilters({ sampleRate: 16_000, n: 400, bands: 80 }).shape, [80, 201]);
 * ```
 */
export function melFilters(options: FilterOptions): MelFilters {
  checkUnary(arguments);
  const given = checkOptions(options, [...BAND_OPTION_NAMES, "n", "out"]);
  const n = checkLength("n", given.n);
  const checked = checkBands(given);
  const [{ bands }, bins] = [checked, binCount(n)];
  const data = outputFor(given.out, "f64", bands * bins);
  const { frequencies, rows } = bandsOf(checked, n);
  data.fill(0);
  rows.forEach(({ start, weights }, band) => data.set(weights, band * bins + start));
  return Object.freeze({
    shape: Object.freeze([bands, bins]),
    frequencies: frequencies.slice(),
    data,
  }) as MelFilters;
}
