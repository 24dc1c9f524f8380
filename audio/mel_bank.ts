import { checkUnary } from "../core/arguments.ts";
import { binCount } from "../core/bins.ts";
import { checkChoice, checkLength, checkOptions } from "../core/check.ts";
import { banded } from "../plan/terms/bands.ts";
import type { Plan } from "../plan/terms/term.ts";
import { BAND_OPTION_NAMES, type BandOptions, bandsOf, checkBands } from "./mel_bands.ts";

/** The options of {@linkcode melBank}. */
export interface BankOptions extends BandOptions {
  /** The length of the transform whose bins are weighed. */
  readonly n: number;
  /** The axis along which the sides of each triangle are straight: `"hertz"` by default, or Kaldi's `"mels"`. */
  readonly triangles?: "hertz" | "mels";
}

/**
 * The mel filters as a step of a pipeline: a `banded` plan from the ⌊n / 2⌋ + 1 bins of a spectrum to the bands.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { melBank } from "@kron/fft/audio";
 * import { map, pipeline, realDft } from "@kron/fft/plan";
 *
 * const bank = melBank({ sampleRate: 16_000, n: 400, bands: 80 });
 * assert.equal(pipeline(realDft(400), map("power"), bank).rows, 80);
 * ```
 */
export function melBank(options: BankOptions): Plan {
  checkUnary(arguments);
  const given = checkOptions(options, [...BAND_OPTION_NAMES, "n", "triangles"]);
  const n = checkLength("n", given.n);
  const triangles = checkChoice("triangles", given.triangles, ["hertz", "mels"], "hertz");
  return banded(bandsOf(checkBands(given), n, triangles).rows, binCount(n));
}
