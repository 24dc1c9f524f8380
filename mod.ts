/**
 * Fast Fourier transforms of any length, real and complex, with numpy's conventions; and the
 * compiler that runs them, which also runs any plan built with `@kron/fft/plan`.
 *
 * @example
 * ```ts
 * import { irfft, magnitude, rfft } from "@kron/fft";
 *
 * const spectrum = rfft([1, 2, 3, 4, 5]);
 * magnitude(spectrum); // 3 bins
 * irfft(spectrum); // 5 samples: the spectrum knows its length
 * ```
 *
 * @module
 */

export type { RealLayout } from "./core/bins.ts";
export { FftError, type FftErrorCode } from "./core/error.ts";
export type { Floats, FloatsOf, OverAnyBuffer, Owned, Precision } from "./core/floats.ts";
export { type Limits, limits } from "./core/limits.ts";
export type { Numbers } from "./core/numbers.ts";

export { fftpack, half, interleaved, radix2, split } from "./layouts/constructors.ts";
export { convert } from "./layouts/convert.ts";
export type {
  Grid,
  InLayout,
  Interleaved,
  Layout,
  RealSpectrum,
  ResultFor,
  ShapedSamples,
  Spectrum,
  Split,
} from "./layouts/types.ts";

export {
  amplitude,
  type AmplitudeOptions,
  magnitude,
  phase,
  power,
} from "./transforms/bin_values.ts";
export type { BinOptions, LikeSpectrum } from "./transforms/bin_by_bin.ts";
export { conjugate } from "./transforms/conjugate.ts";
export { multiply } from "./transforms/multiply.ts";
export {
  dct,
  dctn,
  dst,
  dstn,
  idct,
  idctn,
  idst,
  idstn,
  type LikeArray,
  type TrigonometricGridOptions,
  type TrigonometricKind,
  type TrigonometricOptions,
} from "./transforms/dct.ts";
export { fft, ifft, type Transformed } from "./transforms/fft.ts";
export { fft2, hfft2, ifft2, ihfft2, irfft2, type ResultFor2, rfft2 } from "./transforms/fft2.ts";
export { fftn, type GridOptions, hfftn, ifftn, ihfftn, irfftn, rfftn } from "./transforms/fftn.ts";
export { fftfreq, rfftfreq } from "./transforms/frequencies.ts";
export { nextFastLength, prevFastLength } from "./transforms/fast_lengths.ts";
export type { TransformOptions } from "./transforms/one_dimension.ts";
export type { ExtentOptions } from "./transforms/over_axes.ts";
export type { LikeSignal, ResultForBoth, Signal } from "./transforms/samples.ts";
export type { CommonOptions, Norm } from "./transforms/options.ts";
export { hfft, ihfft, irfft, rfft, type RfftOptions } from "./transforms/rfft.ts";
export { fftshift, ifftshift, type Shifted, type ShiftOptions } from "./transforms/shift.ts";
export type {
  ChannelOptions,
  IfChannels,
  OneOf,
  OneOrRows,
  ResultForChannels,
  Shaped,
} from "./transforms/channels.ts";
export type { Boundary } from "./core/boundaries.ts";
export {
  fht,
  fhtOffset,
  type HankelOptions,
  ifht,
  type OffsetOptions,
} from "./transforms/hankel.ts";
export type { FrameBoundary, Frames, OfChannels, UsualBoundary } from "./transforms/frames.ts";

export { convolve, type ConvolveOptions, correlate } from "./signal/convolution/convolve.ts";
export { istft } from "./signal/spectra/istft.ts";
export { stft, type StftOptions } from "./signal/spectra/stft.ts";
export type { WindowName } from "./signal/windows/get_window.ts";

export { compile, type Compiled } from "./kernels/compile.ts";
export {
  explain,
  type ExplainedPass,
  type ExplainedStage,
  type Explanation,
} from "./kernels/explain.ts";
export { measure, type MeasureOptions } from "./kernels/measure.ts";
export type { Backend, BackendValue, RunOptions } from "./core/options.ts";
export type { Machine, ScalarMachine, VectorMachine } from "./core/machine.ts";
export type { Workspace } from "./kernels/runtime/common/kernel.ts";
export type { CompiledJob } from "./kernels/runtime/jobs/checked_job.ts";
export type { Stream } from "./kernels/runtime/jobs/stream.ts";
export { workspace } from "./kernels/workspace.ts";
