// Runs each kind of transform in whatever host loads it, and reports what the host gave.

import * as F from "../../dist/mod.js";
import * as P from "../../dist/plan/mod.js";
import * as S from "../../dist/signal/mod.js";

export function everything() {
  const x = Array.from({ length: 94 }, (_, j) => j * j % 7);
  const space = F.workspace(P.realDft(94));
  space.input.set(x);
  space.run();
  const returns = [
    F.irfft(F.half(space.output)),
    F.irfft(F.rfft(x)),
    F.ifft(F.fft(F.split(x))).re,
    F.irfft2(F.rfft2(x, { shape: [2, 47] })),
    F.idct(F.dct(x)),
    F.idst(F.dst(x, { type: 4 }), { type: 4 }),
    F.idctn(F.dctn(x, { shape: [2, 47] }), { shape: [2, 47] }),
    S.resample(S.resample(x, 200), 94),
    F.istft(F.stft(x, { size: 16 })),
    F.convolve(x, [1, ...Array(20).fill(0)], { method: "fft" }),
  ];
  const { backend, fusedMultiplyAdd } = F.explain(P.dft(94));
  const right = returns.every((y) => x.every((value, j) => Math.abs(y[j] - value) < 1e-12)) &&
    F.fft([0, 1, 0, 0], { plan: F.measure(4, { milliseconds: 5 }) }).data.join() ===
      "1,0,0,-1,-1,0,0,1";
  return { right, backend, fusedMultiplyAdd };
}

/** The back end that `explain` names for a length, and whether "auto" and "wasm" are right or refuse. */
export function tryLength(n) {
  const [auto, wasm] = ["auto", "wasm"].map((backend) => {
    try {
      const { data } = F.fft(new Float64Array(n).fill(1), { backend });
      return data.every((value, at) => Math.abs(value - (at ? 0 : n)) < 1e-12);
    } catch (error) {
      return error.code;
    }
  });
  return { backend: F.explain(P.dft(n)).backend, auto, wasm };
}

/** Two seconds of taps: the sound itself, and an echo of half its size at the very end. */
export function echo() {
  const taps = new Float32Array(96_000).fill(1, 0, 1).fill(0.5, -1);
  return S.convolver(taps, { block: 128 });
}

/** Holds 1,000 compiled plans and 1,000 workspaces at once, and then runs them all. */
export function manyPlans() {
  const held = Array.from(
    { length: 1000 },
    (_, at) => [F.compile, F.workspace].map((make) => make(P.dft(at + 1))),
  );
  return held.filter(([run, space], at) => {
    space.input.fill(1);
    space.run();
    return [space.output, run(space.input)].every((y) => Math.abs(y[0] - at - 1) < 1e-9);
  }).length;
}

/** Takes every memory that the host will give, and then runs a workspace and a transform. */
export function exhausted() {
  const memories = [];
  try {
    while (memories.length < 100_000) memories.push(new WebAssembly.Memory({ initial: 1 }));
  } catch {
    // That was the last.
  }
  const { input, output, run } = F.workspace(P.identity(2 ** 19 + 1));
  input.fill(2);
  run();
  const { data } = F.rfft(new Float64Array(2 ** 22).fill(1));
  return output.at(-1) === 2 && data[0] === 2 ** 22 && memories.length < 100_000;
}
