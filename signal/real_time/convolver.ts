/**
 * A running convolution with no delay, by overlap-save on partitions of the taps. The first taps are
 * in partitions of one block. The rest are in longer ones, whose products are spread over the blocks
 * that pass before their result is due, so that every block takes about as long.
 */

import { checkArity, optional } from "../../core/arguments.ts";
import { checkFloats, checkLength, checkOptions } from "../../core/check.ts";
import { FftError } from "../../core/error.ts";
import {
  type Floats,
  type OverAnyBuffer,
  type Owned,
  precisionOf,
  zeros,
} from "../../core/floats.ts";
import { tabulate } from "../../core/integers.ts";
import {
  checkNotEmpty,
  checkNumbers,
  copyInto,
  type Numbers,
  toFloats,
} from "../../core/numbers.ts";
import { type Backend, checkBackend } from "../../core/options.ts";
import { REHEARSED_SAMPLES } from "../../core/tuning.ts";
import { buildWorkspace } from "../../kernels/kernel.ts";
import type { Workspace } from "../../kernels/runtime/common/kernel.ts";
import type { ResultFor } from "../../layouts/types.ts";
import { fastLength } from "../../plan/costs/radices.ts";
import { inverse } from "../../plan/semantics/inverse.ts";
import { realDft } from "../../plan/terms/real_operators.ts";

/** The options of {@linkcode convolver}. */
export interface ConvolverOptions {
  /** The samples in each block. */
  readonly block: number;
  /** `"auto"` by default. */
  readonly backend?: Backend;
}

/** A convolution in progress. */
export interface Convolver {
  /**
   * Takes the next block, and gives that block of the result. With `output`, which may have either
   * precision, it allocates nothing.
   */
  readonly process: {
    (input: Numbers, output: Float32Array): Owned<Float32Array>;
    (input: Numbers, output: Float64Array): Owned<Float64Array>;
    <X extends Numbers>(input: X, output?: OverAnyBuffer<ResultFor<X>>): ResultFor<X>;
  };
  /** Forgets all input so far. */
  readonly reset: () => void;
}

/** Some taps in partitions of `length`, and the state of their convolution. */
interface Level {
  readonly length: number;
  /** Its input holds the latest samples, the newest last. */
  readonly forward: Workspace<Floats>;
  /** Its input gathers the products; its output ends with a segment of the result. */
  readonly backward: Workspace<Floats>;
  readonly gains: readonly Floats[];
  /** The spectra of the latest segments, in a ring. */
  readonly history: readonly Floats[];
  newest: number;
}

function createLevel(taps: Floats, length: number, backend: Backend): Level {
  const F = realDft(fastLength(2 * length));
  const [forward, backward] = [F, inverse(F)].map((plan) => buildWorkspace(plan, "f64", backend));
  const gains = tabulate(Math.ceil(taps.length / length), (at) => {
    copyInto(forward.input, taps.subarray(at * length, (at + 1) * length));
    forward.run();
    return forward.output.slice();
  });
  return {
    length,
    forward,
    backward,
    gains,
    history: gains.map((spectrum) => spectrum.slice()),
    newest: 0,
  };
}

/** Puts a block into the segment that is being gathered, some samples in. */
function receive({ forward: { input }, length }: Level, block: Floats, offset: number): void {
  input.set(block, input.length - length + offset);
}

/** Transforms the segment that has been gathered, and makes room for the next. */
function advance(level: Level): void {
  const { forward, history, length } = level;
  forward.run();
  level.newest = (level.newest + 1) % history.length;
  history[level.newest].set(forward.output);
  forward.input.copyWithin(0, length);
  level.backward.input.fill(0);
}

/**
 * Adds each of some partitions' gains times the spectrum that is as old. A plan cannot read a ring, so it
 * would have the history moved for each block. That is no faster for long taps, and far slower on closures.
 */
function gatherProducts(
  { gains, history, newest, backward }: Level,
  first: number,
  end: number,
): void {
  const sums = backward.input;
  for (let age = first; age < end; age++) {
    const H = gains[age], X = history[(newest - age + history.length) % history.length];
    for (let at = 0; at < sums.length; at += 2) {
      const re = X[at], im = X[at + 1];
      sums[at] += re * H[at] - im * H[at + 1];
      sums[at + 1] += re * H[at + 1] + im * H[at];
    }
  }
}

/** Adds a block of a level's last result, from some samples in. */
function addResult({ backward: { output }, length }: Level, offset: number, block: Floats): void {
  const start = output.length - length + offset;
  for (let at = 0; at < block.length; at++) block[at] += output[start + at];
}

function clear({ forward, backward, history }: Level): void {
  for (const array of [forward.input, backward.input, backward.output, ...history]) array.fill(0);
}

/**
 * A convolution of a stream of real samples with some taps, a block at a time and with no delay, as an
 * AudioWorklet needs it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { convolver } from "@kron/fft/signal";
 *
 * const echo = convolver([1, 0, 0.5], { block: 2 });
 * assert.deepEqual([...echo.process([4, 8]), ...echo.process([0, 0])], [4, 8, 2, 4]);
 * ```
 */
export function convolver(taps: Numbers, options: ConvolverOptions): Convolver {
  checkArity(arguments, 2);
  const given = checkOptions(options, ["block", "backend"]);
  const all = checkNotEmpty("taps", toFloats("taps", taps));
  const [block, backend] = [checkLength("block", given.block), checkBackend(given.backend)];
  // The blocks in a long partition, so that both levels have about as many products in a block.
  const period = 2 ** Math.max(1, Math.round(Math.log2(all.length / block / 2) / 2));
  // A long segment is gathered in one period and worked on in the next, so its taps start two in.
  const split = 2 * period * block;
  const head = createLevel(all.subarray(0, split), block, backend);
  const tail = all.length > split
    ? createLevel(all.subarray(split), period * block, backend)
    : undefined;
  const usual = zeros("f64", block);
  let phase = 0;
  let callsReading = 0;

  /** A block's samples. A getter or a proxy may call `process` while they are read. */
  function read(input: Numbers): Floats {
    const samples = callsReading > 0 ? zeros("f64", block) : usual;
    callsReading++;
    try {
      samples.set(input);
    } finally {
      callsReading--;
    }
    return samples;
  }

  /** Replaces the samples by their block of the result. */
  function step(samples: Floats): void {
    receive(head, samples, 0);
    if (tail) receive(tail, samples, phase * block);
    advance(head);
    gatherProducts(head, 0, head.gains.length);
    head.backward.run();
    addResult(head, 0, samples.fill(0));
    if (!tail) return;
    addResult(tail, phase * block, samples);
    const { length } = tail.gains;
    gatherProducts(
      tail,
      Math.floor(length * phase / period),
      Math.floor(length * (phase + 1) / period),
    );
    phase = (phase + 1) % period;
    if (phase > 0) return;
    tail.backward.run();
    advance(tail);
  }

  function process(input: Numbers, output?: Floats, extra?: unknown): Floats {
    // An `arguments` object would be an allocation.
    const given = extra === undefined ? output : optional(output, [input, output, extra], 2);
    const precision = checkNumbers("input", input);
    if (input.length !== block) {
      throw new FftError(
        "size-mismatch",
        `input must hold a block of ${block} samples, but got ${input.length}`,
      );
    }
    const result = given === undefined
      ? zeros(precision, block)
      : checkFloats("output", given, precisionOf(given) ?? precision, block);
    const samples = read(input);
    step(samples);
    result.set(samples);
    return result;
  }

  function reset(): void {
    for (const level of tail ? [head, tail] : [head]) clear(level);
    phase = 0;
  }

  for (let done = 0; done < Math.min(REHEARSED_SAMPLES, 8 * all.length); done += block) {
    process(usual.fill(0), usual);
  }
  reset();
  return Object.freeze({ process, reset }) as Convolver;
}
