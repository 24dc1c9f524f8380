// A user's real-time code. It is type-checked with neither the DOM's types nor Node's.

import { fftshift, magnitude, multiply, power, rfft } from "@kron/fft";
import { convolver, resampler, spectralProcessor } from "@kron/fft/signal";

const [block, pcm, rates] = [new Float32Array(4), new Int16Array(4), { from: 3, to: 2 }];
const [narrow, echo] = [resampler({ ...rates, precision: "f32" }), convolver(block, { block: 4 })];
const usual: ReturnType<typeof resampler> = resampler(rates);

export const singles: Float32Array[] = [
  narrow.process(pcm),
  narrow.flush(),
  usual.process(block),
  usual.process(pcm, block),
  usual.flush(block),
  ...[block].map(usual.process),
  echo.process(pcm, block),
  echo.process(block),
  spectralProcessor({ size: 4 }, (spectrum) => multiply(spectrum, [1, 0, 0])).process(pcm),
  magnitude(rfft(block), { out: new Float32Array(3) }),
  fftshift(block, { out: block }),
  ...[rfft(block)].map(power),
];
export const doubles: Float64Array[] = [
  echo.process(pcm),
  echo.process(block, new Float64Array(4)),
];

// @ts-expect-error: without a precision, it is that of the last chunk.
export const unknown: Float32Array = usual.flush();
// @ts-expect-error: flush takes no chunk.
narrow.flush(pcm);
// @ts-expect-error: out has the precision of the bins.
power(rfft(block), { out: new Float64Array(3) });
