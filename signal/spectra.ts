/** The spectra of a signal's frames: (I ⊗ F · pad · window) · gather. */

import { type Floats, type Owned, zeros } from "../core/floats.ts";
import { copyInto } from "../core/numbers.ts";
import { withScratch } from "../kernels/runtime/common/scratch.ts";
import { grid } from "../layouts/grid.ts";
import type { Grid } from "../layouts/types.ts";
import { fourierOf } from "../plan/algorithms/circulant.ts";
import { compose, repeat } from "../plan/terms/combinators.ts";
import { parameter } from "../plan/terms/derived.ts";
import { resize } from "../plan/terms/operators.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Field } from "../plan/terms/term.ts";
import type { Frames } from "../transforms/frames.ts";
import { apply } from "../transforms/runner.ts";
import type { Samples } from "../transforms/samples.ts";
import { binsFor, cutting, type Framing, frequenciesOf, groupOf, groupRunner } from "./framing.ts";

/** As much of a signal as is at hand. */
export interface Stretch extends Samples {
  /** The place of its first sample in the signal. */
  readonly start: number;
}

/** The signal's place for one that may lie past its ends, or -1 for a zero. */
function extended({ boundary, lead }: Framing, place: number, length: number): number {
  if (place >= 0 && place < length) return place;
  if (boundary !== "even" || place >= length + lead) return -1;
  const period = Math.max(1, 2 * (length - 1));
  const folded = Math.abs(place) % period;
  return Math.min(folded, period - folded);
}

/** Copies the signal from some place on, as its boundary extends it. The stretch ends it. */
function copyExtended(
  framing: Framing,
  { data, field, n, start }: Stretch,
  first: number,
  target: Floats,
): Floats {
  const width = widthOf(field);
  for (let at = 0; at < target.length; at += width) {
    const place = extended(framing, first + at / width, start + n) - start;
    for (let part = 0; part < width; part++) {
      target[at + part] = place < 0 ? 0 : data[place * width + part];
    }
  }
  return target;
}

/** Fills `out` with the spectra of as many frames as it holds, from the one numbered `first` on. */
export function writeSpectra(
  framing: Framing,
  stretch: Stretch,
  first: number,
  out: Floats,
): Floats {
  const { size, hop, n, lead, weights } = framing;
  const { count, span } = groupOf(framing);
  const { data, field, precision } = stretch;
  const runner = groupRunner(
    "stft",
    framing,
    stretch,
    () =>
      compose(
        repeat(count, compose(fourierOf(n, field), resize(n, size), parameter("w", size, "real"))),
        cutting(framing),
      ),
  );
  const width = widthOf(field);
  /** The last group may have fewer frames than the plan makes. */
  function runInto(input: Floats, output: Floats): void {
    if (output.length === runner.to) return runner.run(input, output, weights);
    withScratch(
      precision,
      runner.to,
      (all) => copyInto(output, apply(runner, input, all, weights)),
    );
  }
  for (let done = 0, frame = first; done < out.length; done += runner.to, frame += count) {
    const place = frame * hop - lead;
    const [at, output] = [place - stretch.start, out.subarray(done, done + runner.to)];
    if (at >= 0 && at + span <= stretch.n) {
      runInto(data.subarray(at * width, (at + span) * width), output);
    } else {
      withScratch(
        precision,
        runner.from,
        (input) => runInto(copyExtended(framing, stretch, place, input), output),
      );
    }
  }
  return out;
}

/** Some spectra as frames, from the one numbered `first` on, of a signal of some samples so far. */
export function asFrames(
  framing: Framing,
  field: Field,
  data: Floats,
  first: number,
  samples: number,
): Frames<Floats, Grid["layout"]> {
  const { size, hop, n, sampleRate, boundary, scaling, window } = framing;
  const count = data.length / 2 / binsFor(framing, field);
  const centre = boundary === "none" ? size / 2 : 0;
  const times = zeros("f64", count).map((_, at) =>
    (centre + (first + at) * hop) / sampleRate
  ) as Owned<Float64Array>;
  return Object.freeze({
    ...grid(field === "real" ? "half" : "interleaved", [count, n], [1], data),
    times,
    frequencies: frequenciesOf(framing, field),
    ...{ window, hop, samples, field, sampleRate, boundary, scaling },
  });
}
