/** The peers from npm, each on its fastest path. */

import createPffft from "npm:@echogarden/pffft-wasm@0.4.2/simd";
import FFT from "npm:fft.js@4.0.4";
import { stft } from "npm:fourier-transform@2.5.0/stft";
import ndarray from "npm:ndarray@1.1.1";
import ndarrayFft from "npm:ndarray-fft@1.0.3";
import type { Field } from "../../plan/mod.ts";
import type { Contender } from "../contender.ts";

const PFFFT = { real: 0, complex: 1, forward: 0 } as const;

/** Its loader reads a file, which needs permission. */
const module = Deno.permissions.querySync({ name: "read" }).state === "granted"
  ? await createPffft()
  : undefined;

/** Whether PFFFT has loaded. */
export const HAS_PFFFT: boolean = module !== undefined;

// Growing its heap would detach the views of earlier contenders, so it grows once, now.
module?._pffft_aligned_free(module._pffft_aligned_malloc(2 ** 26));

/** PFFFT's SIMD build, on its own heap, with ordered output. */
export function pffft(n: number, field: Field): Contender {
  const length = field === "real" ? n : 2 * n;
  const setup = module._pffft_new_setup(n, PFFFT[field]);
  const [from, to, work] = [0, 1, 2].map(() => module._pffft_aligned_malloc(4 * length));
  const transform = module._pffft_transform_ordered;
  const [input, output] = [from, to].map((at) =>
    new Float32Array(module.HEAPF32.buffer, at, length)
  );
  return {
    input,
    output,
    run: () => transform(setup, from, to, work, PFFFT.forward),
    // A real spectrum has bin n/2 in the place of bin 0's imaginary part.
    result: () => field === "real" ? [...output.with(1, 0), output[1], 0] : output,
  };
}

/** fft.js, on `Float64Array`s. Its real transform fills in bins 0 … n/2 only. */
export function fftJs(n: number, field: Field): Contender {
  const plan = new FFT(n);
  const [input, output] = [new Float64Array(field === "real" ? n : 2 * n), new Float64Array(2 * n)];
  return field === "complex" ? { input, output, run: () => plan.transform(output, input) } : {
    input,
    output,
    run: () => plan.realTransform(output, input),
    result: () => output.subarray(0, n + 2),
  };
}

/** ndarray-fft on a square. It works in place on two planes, so each run first refills them. */
export function ndarrayFft2(side: number): Contender {
  const size = side * side;
  const [input, output] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  const [re, im] = [0, size].map((at) => ndarray(output.subarray(at, at + size), [side, side]));
  let planes: Float64Array | undefined;
  return {
    input,
    output,
    run(): void {
      output.set(planes ??= input.map((_, at) => input[2 * (at % size) + Math.floor(at / size)]));
      // Its forward sign is the opposite of ours, which exchanging the planes undoes.
      ndarrayFft(1, im, re);
    },
    result: () => output.map((_, at) => output[(at >> 1) + at % 2 * size]),
  };
}

/** The frames of fourier-transform's STFT, with a Hann window. */
export function fourierTransformStft(
  signal: Float64Array,
  frameSize: number,
  hopSize: number,
): { readonly re: Float64Array; readonly im: Float64Array; readonly time: number }[] {
  return stft(signal, { frameSize, hopSize });
}
