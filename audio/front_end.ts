/** The models' front ends by name: their options, and the change of rate before them. */

import { optional } from "../core/arguments.ts";
import { checkChoice, checkLength, checkOptions } from "../core/check.ts";
import { refuse } from "../core/error.ts";
import { pipeline } from "../plan/pipelines/pipeline.ts";
import type { Job } from "../plan/pipelines/values.ts";
import { rateConversion } from "../signal/rates/rate_conversion.ts";
import { ast } from "./ast.ts";
import { kaldi, type KaldiOptions } from "./kaldi.ts";
import { nemo } from "./nemo.ts";
import { whisper } from "./whisper.ts";

/** The models whose front ends the library has. */
export type ModelName = "whisper" | "kaldi" | "nemo" | "ast";

/** The options of {@linkcode frontEnd}. */
export interface FrontEndOptions extends KaldiOptions {
  /** The rate of the signal: 16,000 by default. Any other is converted to that first. */
  readonly sampleRate?: number;
  /** How many mel bands there are: by default 80 for Whisper and NeMo, 23 for Kaldi and 128 for AST. */
  readonly bands?: number;
  /** `false` leaves out all steps after the logarithm, and any padding. That gives a row for each frame, and can stream. */
  readonly normalize?: boolean;
}

/** A model and its checked options, as plain data. */
export interface Settings extends Required<Omit<FrontEndOptions, keyof KaldiOptions>> {
  readonly name: ModelName;
  readonly own: KaldiOptions;
}

/** The rate that all the models take. */
export const MODEL_RATE = 16_000;

const MODELS: Record<
  ModelName,
  { readonly bands: number; readonly jobOf: (settings: Settings) => Job }
> = {
  whisper: { bands: 80, jobOf: ({ bands, normalize }) => whisper(bands, normalize) },
  kaldi: { bands: 23, jobOf: ({ bands, own }) => kaldi(bands, own) },
  nemo: { bands: 80, jobOf: ({ bands, normalize }) => nemo(bands, normalize) },
  ast: { bands: 128, jobOf: ({ bands, normalize }) => ast(bands, normalize) },
};

/** The names of a model's options. It refuses a model that is not known. */
export function optionNamesOf(name: ModelName): (keyof FrontEndOptions)[] {
  checkChoice("name", name, Object.keys(MODELS));
  const own = name === "kaldi" ? ["window", "snipEdges", "from", "to"] as const : [];
  return ["sampleRate", "bands", "normalize", ...own];
}

/** The frequencies of Kaldi's bands. They are of the signal at 16 kHz, whatever its own rate. */
function checkRange({ from, to }: KaldiOptions): KaldiOptions {
  const most = MODEL_RATE / 2;
  if (from !== undefined && !Number.isFinite(from)) {
    refuse("invalid-option", "from", "a frequency in hertz", from);
  }
  if (to !== undefined && !(Number.isFinite(to) && -most < to && to <= most)) {
    refuse("invalid-option", "to", `a frequency up to ${most}, and above -${most}`, to);
  }
  return { from, to };
}

function checkKaldi({ window, snipEdges, from, to }: KaldiOptions): KaldiOptions {
  const windows = ["povey", "hann", "hanning", "hamming", "blackman", "rectangular"] as const;
  return {
    window: checkChoice("window", window, windows, "povey"),
    snipEdges: checkChoice("snipEdges", snipEdges, [true, false], true),
    ...checkRange({ from, to }),
  };
}

/** Checks a known model's options, and fills in their defaults. */
export function checkSettings(name: ModelName, given: FrontEndOptions): Settings {
  const { sampleRate = MODEL_RATE, bands = MODELS[name].bands } = given;
  if (!(Number.isFinite(sampleRate) && sampleRate > 0)) {
    refuse("invalid-option", "sampleRate", "a positive finite number", sampleRate);
  }
  return {
    name,
    sampleRate,
    bands: checkLength("bands", bands),
    normalize: checkChoice("normalize", given.normalize, [true, false], true),
    own: name === "kaldi" ? checkKaldi(given) : {},
  };
}

/** The job of some settings. */
export function jobOf(settings: Settings): Job {
  const [job, from] = [MODELS[settings.name].jobOf(settings), settings.sampleRate];
  return from === MODEL_RATE ? job : pipeline(rateConversion({ from, to: MODEL_RATE }), job);
}

/**
 * A model's {@linkcode features} as a job, to chain, stream or emit. Only `"kaldi"` streams as it is: the
 * others need `normalize: false`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compile } from "@kron/fft";
 * import { frontEnd } from "@kron/fft/audio";
 *
 * const job = frontEnd("whisper", { normalize: false });
 * const { process } = compile(job, { precision: "f32" }).stream();
 * assert.equal(process(new Float32Array(400)).length, 2 * 80);
 * ```
 */
export function frontEnd(name: ModelName, options?: FrontEndOptions): Job {
  const given = checkOptions(optional(options, arguments, 2), optionNamesOf(name));
  return jobOf(checkSettings(name, given));
}
