/**
 * Puts a trace in the order to emit it. The engine keeps instructions in the order given, so that
 * decides how many values spill. The module's sums go in its own order; loads and twiddle
 * multiplications wait until their value is needed; each result is stored as soon as it can be.
 */

import type { Trace } from "../../plan/modules/trace.ts";
import type { Assembler } from "./assembler.ts";
import * as OP from "./opcodes.ts";
import type { Pools } from "./pools.ts";
import type { Transfer } from "./transfer.ts";

/**
 * Emits one turn of a nest's innermost loop. Each of `coefficients` loads one; a packed module has
 * none there, as its one coefficient is i. `inPlace` says that the writes overwrite the reads.
 */
export function emitTrace(
  code: Assembler,
  { operations, outputs }: Trace,
  laneBytes: number,
  reads: readonly Transfer[],
  writes: readonly Transfer[],
  coefficients: readonly (() => number)[],
  constant: Pools["constant"],
  inPlace: boolean,
): void {
  const readOf: Transfer[] = [];
  for (const read of reads) for (const port of read.ports) readOf[port] = read;
  const [locals, exchanged, ready, uses] = [0, 1, 2, 3].map(() =>
    new Int32Array(operations.length)
  );
  const inputs: number[] = [];

  // For each step, the last sum that it waits for: the step itself if it is one.
  operations.forEach(({ operands }, step) => {
    const waits = operands.length === 0 || operations[operands[0]].code === "coefficient";
    for (const operand of operands) {
      uses[operand]++;
      ready[step] = waits ? Math.max(ready[step], ready[operand]) : step;
    }
  });
  for (const step of outputs) uses[step] = -1;

  function inputAt(port: number): number {
    if (!inputs[port]) {
      const read = readOf[port];
      read.load().forEach((vector, at) => inputs[read.ports[at]] = vector);
    }
    return inputs[port];
  }

  function valueOf(step: number): number {
    if (locals[step]) return locals[step];
    const { code: kind, operands, value } = operations[step];
    if (kind === "constant") return code.global(constant(value));
    if (kind === "coefficient") return locals[step] = coefficients[value]();
    if (kind === "input") return locals[step] = inputAt(value);
    // Data first: a coefficient is then loaded right before its use.
    const c = operands.length > 2 ? valueOf(operands[2]) : undefined;
    let b = operands.length > 1 ? valueOf(operands[1]) : undefined;
    // i (re, im) = (-1, 1) · (im, re).
    const timesI = coefficients.length === 0 && operations[operands[0]].code === "coefficient";
    if (timesI) b = exchanged[operands[1]] ||= code.shuffle(b!, b!, laneBytes, [1, 0, 3, 2]);
    const a = timesI ? code.global(constant("alternating")) : valueOf(operands[0]);
    for (const operand of operands) {
      if (--uses[operand] === 0 && locals[operand]) code.release(locals[operand]);
    }
    return locals[step] = code.operate(OP.ARITHMETIC[kind][laneBytes], a, b, c);
  }

  const dueAt = ({ ports }: Transfer): number =>
    Math.max(...ports.map((port) => ready[outputs[port]]));
  let done = 1;
  writes.toSorted((a, b) => dueAt(a) - dueAt(b)).forEach((write, index) => {
    for (const due = dueAt(write); done <= due; done++) if (ready[done] === done) valueOf(done);
    if (inPlace && index === 0) readOf.forEach((_, port) => inputAt(port));
    write.store(write.ports.map((port) => valueOf(outputs[port])));
  });
}
