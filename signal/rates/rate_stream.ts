import type { Floats, Precision } from "../../core/floats.ts";
import type { Backend } from "../../core/options.ts";
import { flowsOf } from "../../kernels/runtime/jobs/flow.ts";
import { copyRange } from "../../kernels/runtime/jobs/sinks.ts";
import { rehearse, settledLength } from "../../kernels/runtime/jobs/stream.ts";
import { resultLength } from "../../kernels/runtime/jobs/whole.ts";
import { type Conversion, partsFor } from "./rate_conversion.ts";

/** What a resampler is built on. It takes arrays of either precision, and counts from the signal's start. */
export interface RateStream {
  /** The results that some samples settle, and all those of a signal that ends after them. */
  readonly settledBy: (samples: number) => number;
  readonly resultsOf: (samples: number) => number;
  /** Takes samples, and fills y with what they settle. `precision` is the least to work in. */
  readonly take: (samples: Floats, y: Floats, precision: Precision) => void;
  /** Ends the signal, and fills y with the rest. */
  readonly finish: (y: Floats, precision: Precision) => void;
  readonly reset: () => void;
}

/** A new stream of `rateConversion`, which works in one precision. */
export function conversionStream(
  conversion: Conversion,
  backend: Backend,
  precision: Precision,
): RateStream {
  const parts = partsFor(conversion, backend, precision);
  parts.forEach(rehearse);
  // The array that this call fills.
  let target: Floats, filled = 0;
  const flows = flowsOf(parts, {
    take(numbers, from, to): void {
      copyRange(numbers, from, to, target, filled);
      filled += to - from;
    },
  });
  return {
    settledBy: (samples) => settledLength(parts, samples),
    resultsOf: (samples) => resultLength(parts, samples),
    take(samples, y): void {
      [target, filled] = [y, 0];
      flows[0].take(samples, 0, samples.length);
      for (const flow of flows) flow.drain();
    },
    finish(y): void {
      [target, filled] = [y, 0];
      for (const flow of flows) flow.finish();
    },
    reset: () => flows.forEach((flow) => flow.reset()),
  };
}
