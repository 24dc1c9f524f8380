/**
 * The jobs of `scipy.signal` that stand on the FFT, with SciPy's values: convolution, FIR filters,
 * short-time transforms, spectral densities, the analytic signal, resampling and the chirp z-transform.
 *
 * @module
 */

export type {
  ChannelOptions,
  IfChannels,
  LikeChannels,
  OneOf,
  OneOrRows,
  ResultForChannels,
  Shaped,
} from "../transforms/channels.ts";
export type { ShapedSamples } from "../layouts/types.ts";
export type { Boundary } from "../core/boundaries.ts";
export type { FrameBoundary, Frames, OfChannels, UsualBoundary } from "../transforms/frames.ts";
export type { LikeSignal, PlainOptions, ResultForBoth, Signal } from "../transforms/samples.ts";
export {
  type Convolvable,
  convolve,
  type Convolved,
  type ConvolveOptions,
  correlate,
  type RowOf,
} from "./convolution/convolve.ts";
export { type Convolver, convolver, type ConvolverOptions } from "./real_time/convolver.ts";
export { czt, type CztOptions, zoomFft, type ZoomOptions } from "./czt.ts";
export type { FrameOptions, SizedByWindow, SpectrogramOptions } from "./spectra/windowing.ts";
export { hilbert, type HilbertOptions } from "./hilbert.ts";
export { istft } from "./spectra/istft.ts";
export { correlationLags, type Mode } from "./convolution/modes.ts";
export { resample, type ResampleOptions } from "./rates/resample.ts";
export { type FramesOf, stft, type StftOptions } from "./spectra/stft.ts";
export { stftStream } from "./spectra/stft_stream.ts";
export { asFrames, type AsFramesOptions } from "./spectra/as_frames.ts";
export { coherence, type CoherenceOptions, csd, type ResultForPair } from "./spectra/csd.ts";
export type { SegmentOptions } from "./spectra/segments.ts";
export { type PowerFramesOptions, type Spectrogram, spectrogram } from "./spectra/spectrogram.ts";
export {
  type Density,
  type DensityOf,
  periodogram,
  type PeriodogramOptions,
  welch,
  type WelchOptions,
} from "./spectra/welch.ts";
export {
  getWindow,
  type WindowKind,
  type WindowName,
  type WindowOptions,
} from "./windows/get_window.ts";
export { type PolyphaseOptions, resamplePoly } from "./rates/resample_poly.ts";
export { convertRate, type ConvertRateOptions } from "./rates/convert_rate.ts";
export { type Quality, rateConversion, type RateOptions } from "./rates/rate_conversion.ts";
export { type Resampler, resampler, type ResamplerOptions } from "./rates/resampler.ts";
export {
  type ProcessorOptions,
  type SpectralProcessor,
  spectralProcessor,
} from "./real_time/spectral_processor.ts";
export { detrend, type DetrendOptions } from "./filters/detrend.ts";
export { firwin, type FirwinOptions } from "./filters/firwin.ts";
export { freqz, type FreqzOptions } from "./filters/freqz.ts";
export { minimumPhase } from "./filters/minimum_phase.ts";
