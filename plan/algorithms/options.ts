/** The options that the complex algorithms share. Each is written once, for the forward transform. */

import { checkChoice, checkOptions, type OptionsOrIndex } from "../../core/check.ts";
import { conjugate } from "../algebra/flip.ts";
import { checkSign } from "../terms/operators.ts";
import type { Plan, Sign } from "../terms/term.ts";

/** The options of a complex algorithm. */
export interface SignOptions {
  /** The sign of the exponent: -1 by default. */
  readonly sign?: Sign;
}

/** The options of `mixedRadix` and `radix2`. */
export interface DecimationOptions extends SignOptions {
  /** `"frequency"` puts each pass's twiddle factors after its butterflies, `"time"` before. */
  readonly decimation?: "frequency" | "time";
}

/** A formula of the forward transform, conjugated if the options ask for the backward one. */
export function signed(forward: Plan, options: OptionsOrIndex<SignOptions> | undefined): Plan {
  return checkSign(checkOptions(options, ["sign"]).sign) < 0 ? forward : conjugate(forward);
}

/** Checks {@linkcode DecimationOptions} and fills in the decimation. */
export function checkDecimation(
  options: DecimationOptions | undefined,
  fallback: "frequency" | "time",
): DecimationOptions {
  const { decimation, sign } = checkOptions(options, ["decimation", "sign"]);
  return {
    decimation: checkChoice("decimation", decimation, ["frequency", "time"], fallback),
    sign,
  };
}
