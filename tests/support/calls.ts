/** A good call of each public function. */

import * as F from "@kron/fft";
import * as A from "@kron/fft/audio";
import * as fp from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import * as S from "@kron/fft/signal";

const [W, x, rule] = [P.dft(4), [1, 2, 3, 4], fp.flatten];
const [z, h, shape] = [F.fft(x), F.rfft(x), [2, 2]];

/** For each entry: its functions, by all the arguments that they take. */
export const CALLS = [
  [F, {
    "fft rfft ihfft dct idct dst idst fftshift ifftshift": [x, {}],
    "fftn rfftn ihfftn fft2 rfft2 ihfft2 dctn idctn dstn idstn": [x, { shape }],
    "ifftn ifft2": [z, { shape }],
    "irfftn irfft2 hfftn hfft2": [F.rfftn(x, { shape }), {}],
    "ifft irfft hfft amplitude conjugate": [h, {}],
    "multiply": [h, z, {}],
    "magnitude power phase": [h],
    "interleaved fftpack radix2": [x],
    "half": [x, 2],
    "split": [x, x],
    "convert": [h, "split"],
    "convolve correlate": [x, x, {}],
    "stft": [x, { size: 2 }],
    "istft": [F.stft(x, { size: 2 }), {}],
    "fftfreq rfftfreq": [4, 1],
    "nextFastLength prevFastLength measure": [2, {}],
    "fht ifht": [x, { dln: 1, mu: 0 }],
    "fhtOffset": [{ dln: 1, mu: 0 }],
    "compile workspace explain": [W, {}],
  }],
  [P, {
    "adjoint conjugate transpose inverse simplify cost sides sparsity toMatrix isPlan": [W],
    "show toLatex toSvg": [W, {}],
    "rader bluestein splitRadix radix2 choose": [2, {}],
    "mixedRadix digitReversed primeFactor": [[2, 3], {}],
    "bitReversal realRadix2 embed realPart": [4],
    "cosineTransform sineTransform": [4, 2, {}],
    "matrix": [[x]],
    "gather": [x, 5],
    "frames": [2, 3, 1],
    "banded": [[{ start: 1, weights: [1, 2] }], 4],
    "map": ["add", 1],
    "pipeline": [W, W],
    "framed": [W, { hop: 2 }],
    "whole": ["standardize", 2, 1],
    "circulant": [x],
    "toeplitz": [x, x],
    "diagonal permutation": [[1, 0]],
    "realMixedRadix": [[2]],
    "cooleyTukey": [2, 3, {}],
    "stride resize": [2, 3],
    "twiddle ramp": [2, 3, 1],
    "dft": [4, 1],
    "identity": [4, "real"],
    "realDft": [4, "half"],
    "realPass": [2, 2, "radix2"],
    "residues": [[2, 3], "crt"],
    "factorize": [4, [2]],
    "scale": [2, W],
    "equivalent kron compose directSum": [W, W],
    "trace": [W, z.data],
  }],
  [S, {
    "convolve correlate csd coherence": [x, x, {}],
    "correlationLags": [2, 3, {}],
    "getWindow": ["hann", 3, {}],
    "stft welch spectrogram": [x, { size: 2 }],
    "istft": [F.stft(x, { size: 2 }), {}],
    "stftStream": [{ size: 2 }],
    "hilbert czt periodogram": [x, {}],
    "detrend freqz minimumPhase": [x, {}],
    "firwin": [5, [0.2, 0.5], {}],
    "zoomFft": [x, [0, 1], {}],
    "resample": [x, 2, {}],
    "convolver": [x, { block: 2 }],
    "asFrames": [[...x, ...x], { size: 2 }],
    "convertRate": [x, { from: 3, to: 2 }],
    "rateConversion": [{ from: 3, to: 2 }],
    "resamplePoly": [x, 2, 3, {}],
    "resampler": [{ from: 2, to: 1 }],
    "spectralProcessor": [{ size: 4 }, () => {}],
  }],
  [A, {
    "melSpectrogram mfcc": [x, { sampleRate: 8000, size: 8, bands: 2 }],
    "features": [x, "whisper", { bands: 2, normalize: false }],
    "frontEnd": ["whisper", { bands: 2 }],
    "melBank melFilters": [{ sampleRate: 8000, n: 8, bands: 2 }],
    "decibels": [x, {}],
  }],
  [fp, {
    "rewrite repeat topDown bottomUp orElse andThen attempt": [rule],
    "flatten dropIdentities mergeIdentities commuteTwiddle cancelInverses mixedProduct hoistScales":
      [W],
    "commuteKron mergeStrides mergeDiagonals": [W],
    "derivation": [W, {}],
    "splitDft": [2],
  }],
];
