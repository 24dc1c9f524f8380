// Calls each public function. It is bundled as a script, for a host that has no modules.

import * as F from "@kron/fft";
import { PlanCodec } from "@kron/fft/fp";
import { hasNative } from "@kron/fft/native";
import * as P from "@kron/fft/plan";
import { stftStream } from "@kron/fft/signal";
import { CALLS } from "../support/calls.ts";

const samples = (n) => Float64Array.from({ length: n }, (_, j) => j * j % 7);

/** A plan is stored, opened again and run. Any other result stays as it is. */
function used(result) {
  if (!P.isPlan(result)) return result;
  const plan = PlanCodec.decode(PlanCodec.encode(result)).right;
  return F.compile(plan)(samples(P.sides(plan).input.length));
}

/** These two give what cannot be compared: a plan picked by the clock, and a stream. */
const OWN_CALLS = {
  measure: () => P.equivalent(F.measure(12, { milliseconds: 5 }), P.dft(12)),
  stftStream() {
    const { readable, writable } = stftStream({ size: 16 });
    writable.getWriter().write(samples(94));
    return readable.getReader().read();
  },
};

/** A chain of two jobs is compiled, and run on a whole signal and as a stream. */
function jobResults() {
  const bands = P.banded([{ start: 0, weights: [1, 2] }, { start: 3, weights: [3, 2, 1] }], 7);
  const features = P.pipeline(P.realDft(12), P.map("power"), bands, P.map("add", 1), P.map("log"));
  const run = F.compile(P.pipeline(
    P.framed(P.cosineTransform(8, 2), { hop: 3, overlapAdd: true }),
    P.framed(features, { hop: 5, boundary: "reflect" }),
  ));
  const { process, flush } = run.stream();
  return [run(samples(2000)), process(samples(94)), flush()];
}

/** The result of each call, by the function's name. */
globalThis.callEveryFunction = async () => {
  const results = [["hasNative", hasNative()]];
  for (const [entry, calls] of CALLS) {
    for (const [names, args] of Object.entries(calls)) {
      for (const name of names.split(" ")) {
        results.push([name, used(await (OWN_CALLS[name]?.() ?? entry[name](...args)))]);
      }
    }
  }
  // Those calls are all short. Longer ones take the compiler's other algorithms.
  for (const n of [94, 257, 360, 1879, 2 ** 16]) {
    for (const name of ["fft", "rfft", "dct"]) {
      results.push([
        `${name} of ${n}`,
        F[name](samples(n)),
        F[name](Float32Array.from(samples(n))),
      ]);
    }
  }
  results.push(["convolve by fft", F.convolve(samples(5000), samples(94), { method: "fft" })]);
  results.push(["a job, whole and streamed", jobResults()]);
  return { results, backend: F.explain(P.dft(12)).backend };
};

/** Transforms so many lengths, no two alike, from `first` on. */
globalThis.transformLengths = (first, count) => {
  for (let n = first; n < first + count; n++) F.fft(new Float64Array(n));
};
