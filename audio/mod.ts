/**
 * The features that models take from sound, with librosa's values and defaults, and a row for each frame.
 *
 * @module
 */

export type { Shaped, ShapedSamples } from "../layouts/types.ts";
export { type Decibels, decibels, type DecibelsOptions } from "./decibels.ts";
export type { BandOptions } from "./mel_bands.ts";
export { type FilterOptions, type MelFilters, melFilters } from "./mel_filters.ts";
export { type MelOptions, melSpectrogram } from "./mel_spectrogram.ts";
export { type Cepstra, mfcc, type MfccOptions } from "./mfcc.ts";
export type { Spectrogram } from "../signal/spectra/spectrogram.ts";
