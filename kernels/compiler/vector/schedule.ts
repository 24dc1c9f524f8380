/**
 * Puts a trace in the order to run it, which decides how many values spill from the registers. The
 * module's sums go in its own order; loads and twiddle multiplications wait until their value is
 * needed; each result is stored as soon as it can be.
 */

import { once, remembered } from "../../../core/cache.ts";
import { tabulate } from "../../../core/integers.ts";
import type { Operation, Trace } from "../../../plan/modules/trace.ts";
import type { Vectors } from "./bundles.ts";
import type { Append, Transfer } from "./transfer.ts";

/** A coefficient of a module. */
export interface Coefficient {
  readonly load: () => number;
  /** Set if it multiplies a packed vector whose parts are exchanged first (see `packed.ts`). */
  readonly imaginary?: boolean;
}

/** What surrounds a module in one turn of a nest. */
export interface Turn {
  readonly append: Append;
  readonly vectors: Vectors;
  readonly reads: readonly Transfer[];
  readonly writes: readonly Transfer[];
  readonly coefficients: readonly Coefficient[];
  readonly gain: number;
  /** Whether the writes may overwrite the reads. */
  readonly inPlace: boolean;
}

const UNMADE = -1;

/** For each step, the last sum that it waits for: the step itself if it is one. */
function readiness(operations: readonly Operation[]): Int32Array {
  const ready = new Int32Array(operations.length);
  operations.forEach(({ operands }, step) => {
    const waits = operands.length === 0 || operations[operands[0]].code === "coefficient";
    for (const operand of operands) {
      ready[step] = waits ? Math.max(ready[step], ready[operand]) : step;
    }
  });
  return ready;
}

/** Appends one turn of a nest's innermost loop. */
export function schedule({ operations, outputs }: Trace, turn: Turn): void {
  const { append, vectors, reads, writes, coefficients, gain, inPlace } = turn;
  const readOf: Transfer[] = [];
  for (const read of reads) for (const port of read.ports) readOf[port] = read;
  const inputs = readOf.map(() => UNMADE);
  const values = new Int32Array(operations.length).fill(UNMADE);
  const exchanged = new Map<number, number>();
  const constant = (...values: number[]): number =>
    append({ code: "constant", operands: [], values });
  const factor = once(() => constant(gain));

  function inputAt(port: number): number {
    if (inputs[port] === UNMADE) {
      const { ports, load } = readOf[port];
      load().forEach((value, at) => inputs[ports[at]] = value);
    }
    return inputs[port];
  }

  function withGain(input: number): number {
    return gain === 1 ? input : append({ code: "multiply", operands: [factor(), input] });
  }

  function withPartsExchanged(z: number): number {
    const picks = tabulate(vectors.lanes, (lane) => lane ^ 1);
    return remembered(exchanged, z, () => append({ code: "shuffle", operands: [z, z], picks }));
  }

  function make({ code, operands, value }: Operation): number {
    if (code === "constant") return constant(value);
    if (code === "coefficient") return coefficients[value].load();
    if (code === "input") return withGain(inputAt(value));
    // Data first: a coefficient is then loaded right before its use.
    const made = operands.slice();
    for (let at = made.length - 1; at > 0; at--) made[at] = valueOf(operands[at]);
    const first = operations[operands[0]];
    const imaginary = first.code === "coefficient" && coefficients[first.value].imaginary;
    if (imaginary) made[1] = withPartsExchanged(made[1]);
    made[0] = valueOf(operands[0]);
    return append({ code, operands: made });
  }

  function valueOf(step: number): number {
    if (values[step] === UNMADE) values[step] = make(operations[step]);
    return values[step];
  }

  const ready = readiness(operations);
  const queue = writes
    .map((write) => ({ write, due: Math.max(...write.ports.map((port) => ready[outputs[port]])) }))
    .sort((a, b) => a.due - b.due);
  let done = 1;
  queue.forEach(({ write, due }, index) => {
    for (; done <= due; done++) if (ready[done] === done) valueOf(done);
    if (inPlace && index === 0) readOf.forEach((_, port) => inputAt(port));
    write.store(write.ports.map((port) => valueOf(outputs[port])));
  });
}
