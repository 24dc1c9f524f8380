/**
 * The jobs of `scipy.signal` that stand on the FFT, with SciPy's values: convolution, short-time
 * transforms, spectral densities, the analytic signal, resampling and the chirp z-transform.
 *
 * @module
 */

export type { Frames } from "../transforms/frames.ts";
export type { LikeSignal, PlainOptions, ResultForBoth, Signal } from "../transforms/samples.ts";
export {
  type Convolvable,
  convolve,
  type Convolved,
  type ConvolveOptions,
  correlate,
  type RowOf,
  type Shaped,
} from "./convolve.ts";
export { type Convolver, convolver, type ConvolverOptions } from "./convolver.ts";
export { czt, type CztOptions, zoomFft, type ZoomOptions } from "./czt.ts";
export type { FrameOptions, SizedByWindow, SpectrogramOptions } from "./framing.ts";
export { hilbert, type HilbertOptions } from "./hilbert.ts";
export { istft } from "./istft.ts";
export { correlationLags, type Mode } from "./convolution/modes.ts";
export { resample } from "./resample.ts";
export { type FramesOf, stft, type StftOptions } from "./stft.ts";
export { stftStream } from "./stft_stream.ts";
export { csd, type Density, welch, type WelchOptions } from "./welch.ts";
export { getWindow, type WindowKind, type WindowName, type WindowOptions } from "./windows.ts";
