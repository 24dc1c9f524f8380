/**
 * The features that models take from sound: those of some speech models by name, and librosa's.
 *
 * @module
 */

export type { Shaped, ShapedSamples } from "../layouts/types.ts";
export { type Decibels, decibels, type DecibelsOptions } from "./decibels.ts";
export { type FeatureOptions, features } from "./features.ts";
export { frontEnd, type FrontEndOptions, type ModelName } from "./front_end.ts";
export type { KaldiOptions, KaldiWindow } from "./kaldi.ts";
export type { BandOptions } from "./mel_bands.ts";
export { type BankOptions, melBank } from "./mel_bank.ts";
export { type FilterOptions, type MelFilters, melFilters } from "./mel_filters.ts";
export { type MelOptions, melSpectrogram } from "./mel_spectrogram.ts";
export { type Cepstra, mfcc, type MfccOptions } from "./mfcc.ts";
export type { Spectrogram } from "../signal/spectra/spectrogram.ts";
