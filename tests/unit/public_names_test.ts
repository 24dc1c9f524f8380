// A name that has been released stays: add to these lists, and never take from them.

import assert from "node:assert/strict";

const NAMES = {
  "@kron/fft": `FftError amplitude compile conjugate convert convolve correlate dct dctn dst dstn
    explain fft fft2 fftfreq
    fftn fftpack fftshift fht fhtOffset half hfft hfft2 hfftn idct idctn idst idstn ifft ifft2 ifftn
    ifftshift ifht ihfft ihfft2 ihfftn interleaved irfft irfft2 irfftn
    istft limits magnitude measure multiply nextFastLength phase power
    prevFastLength radix2 rfft rfft2 rfftfreq rfftn split stft workspace`,
  "@kron/fft/plan":
    `adjoint banded bitReversal bluestein choose circulant compose conjugate cooleyTukey
    cosineTransform cost dft diagonal digitReversed directSum embed equivalent factorize framed frames gather
    identity inverse isPlan kron map matrix mixedRadix permutation pipeline primeFactor rader radix2 ramp realDft
    realMixedRadix realPart realPass realRadix2 residues resize scale show sides simplify
    sineTransform sparsity splitRadix stride toLatex toMatrix toSvg toeplitz trace transpose twiddle whole`,
  "@kron/fft/signal":
    `asFrames coherence convertRate convolve convolver correlate correlationLags csd czt
    detrend firwin freqz getWindow hilbert istft minimumPhase
    periodogram rateConversion resample resamplePoly resampler spectralProcessor spectrogram
    stft stftStream welch zoomFft`,
  "@kron/fft/audio": "decibels features frontEnd melBank melFilters melSpectrogram mfcc",
  "@kron/fft/native": "hasNative native",
  "@kron/fft/emit": "emit",
  "@kron/fft/fp": `Eq JobCodec PlanCodec Show andThen attempt bottomUp cancelInverses commuteKron
    commuteTwiddle derivation directSumMonoid dropIdentities flatten hoistScales kronMonoid
    mergeDiagonals mergeIdentities mergeStrides mixedProduct orElse repeat rewrite splitDft topDown`,
};

for (const [entry, names] of Object.entries(NAMES)) {
  Deno.test(`${entry} exports exactly its public names`, async () => {
    assert.deepEqual(Object.keys(await import(entry)), names.split(/\s+/));
  });
}
