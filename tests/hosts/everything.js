// Runs each kind of transform in whatever host loads it, and reports what the host gave.

import * as F from "../../dist/mod.js";
import * as P from "../../dist/plan/mod.js";
import * as S from "../../dist/signal/mod.js";

/** A pipeline that gives back small numbers that are not negative, by way of a transform and some maps. */
function unchanged(n) {
  const maps = [P.map("add", 1), P.map("log"), P.map("exp"), P.map("add", -1)];
  return P.pipeline(P.realDft(n), P.inverse(P.realDft(n)), ...maps);
}

/** A job that does the same, up to the last whole hop: each sample is in two frames. */
function overlapping(size) {
  const halved = P.pipeline(unchanged(size), P.scale(0.5, P.identity(size)));
  return P.framed(halved, { hop: size / 2, boundary: "zeros", overlapAdd: true });
}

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
    F.compile(unchanged(94))(Float64Array.from(x)),
    F.compile(overlapping(94))(Float64Array.from(x)),
    F.compile(P.pipeline(overlapping(16), overlapping(6))).stream().process(
      Float64Array.from([...x, ...x]),
    ),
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

/** The jobs for real time. What it gives takes each block, and after the 120th reports how they did. */
export function realTime(report) {
  const [processor, resampler] = [
    S.spectralProcessor({ size: 512, hop: 128 }, () => {}),
    S.resampler({ from: 48_000, to: 16_000 }),
  ];
  const stream = S.stftStream({ size: 512 });
  const [writer, reader] = [stream.writable.getWriter(), stream.readable.getReader()];
  const job = F.compile(overlapping(400), { precision: "f32" }).stream();
  let compiled = 0;
  WebAssembly.Module = new Proxy(WebAssembly.Module, {
    construct: (Module, args) => (compiled++, new Module(...args)),
  });
  const [heard, given, slower, rejoined] = [[], [], [], []];

  async function finish() {
    let frames = 0;
    writer.close();
    for (let chunk; !(chunk = await reader.read()).done;) frames += chunk.value.times.length;
    // The call on the whole signal is only for comparison, and may compile.
    const compiledLate = compiled;
    const whole = S.resamplePoly(Float32Array.from(heard), 1, 3);
    report({
      compiledLate,
      delayed: heard[1] > 0 &&
        given.every((y, j) => Math.abs(y - (heard[j - processor.latency] ?? 0)) < 1e-5),
      resampled: [...slower, ...resampler.flush()].join() === whole.join(),
      frames,
      rejoined: rejoined.length > heard.length - 400 &&
        rejoined.every((y, j) => Math.abs(y - heard[j] / 2) < 1e-5),
    });
  }

  return (input, output) => {
    heard.push(...input);
    given.push(...processor.process(input, output));
    slower.push(...resampler.process(input));
    rejoined.push(...job.process(input.map((sample) => sample / 2)));
    writer.write(input.slice());
    if (heard.length === 120 * input.length) finish();
    return heard.length < 120 * input.length;
  };
}
