/**
 * How near the native transforms come to what the processor allows. The loads, the stores and the
 * arithmetic of a transform are counted in its vector code. Each of the three is then timed alone, in a loop
 * where no instruction waits for another, and the slowest is the limit.
 */

import { type Precision, workspace } from "@kron/fft";
import { native } from "@kron/fft/native";
import { dft } from "@kron/fft/plan";
import { product, sum } from "../core/integers.ts";
import { lastOf } from "../core/lists.ts";
import type { VectorMachine } from "../core/machine.ts";
import { fillWithNoise } from "../core/noise.ts";
import { setupFor } from "../kernels/back_ends/build.ts";
import { backEndsOf } from "../kernels/back_ends/choice.ts";
import { routineFor } from "../kernels/compiler/passes.ts";
import * as OP from "../kernels/compiler/targets/x86/opcodes.ts";
import { createX86, type X86 } from "../kernels/compiler/targets/x86/x86.ts";
import type { Instruction, VectorCode } from "../kernels/compiler/vector/code.ts";
import { vectorize } from "../kernels/compiler/vector/vectorize.ts";
import { executable } from "../kernels/runtime/native/executable.ts";
import { alignedBytes, libc } from "../kernels/runtime/native/system.ts";
import { race } from "./race.ts";
import { powers } from "./rows/row.ts";

/** The cycles of one transform, and those that its loads, stores or arithmetic would take alone. */
export interface Limit {
  readonly n: number;
  readonly precision: Precision;
  readonly cycles: number;
  readonly loads: number;
  readonly stores: number;
  readonly arithmetic: number;
}

/** The instructions of vector code, by the part of the processor that does them. Constants are not counted. */
const KINDS = {
  load: ["load", "broadcast"],
  store: ["store"],
  add: ["add", "subtract", "negate"],
  multiply: ["multiply", "multiplyAdd", "multiplySubtract"],
  shuffle: ["shuffle"],
} as const satisfies Record<string, readonly Instruction["code"][]>;

type Kind = keyof typeof KINDS;

/** How many instructions of a kind some code runs. One on a narrower vector counts as a share of one. */
function countOf({ procedures }: VectorCode, kind: Kind, widestBytes: number): number {
  const codes: readonly string[] = KINDS[kind];
  const counts: number[] = [];
  for (const procedure of procedures) {
    counts.push(
      procedure.kind === "calls"
        ? sum(procedure.invocations.map(({ callee, turns }) => turns * counts[callee]))
        : procedure.body.filter(({ code }) => codes.includes(code)).length *
          product(procedure.turns.slice(procedure.tileLoops)) * procedure.vectorBytes / widestBytes,
    );
  }
  return lastOf(counts);
}

/** A probe runs so many instructions in its loop, and so many turns of it that the call does not count. */
const PROBE_LENGTH = 240, PROBE_TURNS = 500;

/** A function that runs a loop of some instructions. RDI points at a page that they may use. */
function probe(writeInstruction: (x86: X86, at: number) => void): () => void {
  const x86 = createX86();
  x86.constant(OP.RCX, PROBE_TURNS);
  const top = x86.bytes.length();
  for (let at = 0; at < PROBE_LENGTH; at++) writeInstruction(x86, at);
  x86.unary(OP.UNARY.decrement, OP.RCX);
  x86.back(OP.BRANCH.ifNotEqual, top);
  x86.bare(OP.BARE.vzeroupper);
  x86.constant(OP.RAX, 0);
  x86.bare(OP.BARE.ret);
  const [code, page] = [executable(x86.bytes.written()), alignedBytes(4096)];
  return () => libc().callOn(page, page, code.entry);
}

/** Each addition of two integer registers waits for the one before, and so takes one cycle. */
const clockProbe = (): () => void => probe((x86) => x86.integer(OP.INTEGER.add, OP.RAX, OP.RCX));

function memoryProbe(op: OP.VectorOp, bytes: number): () => void {
  return probe((x86, at) =>
    x86.vector(op, bytes, at % 16, 0, { base: OP.RDI, offset: at % 32 * bytes })
  );
}

/** Additions, multiplications and shuffles in some proportions, evenly mixed. All read one register, of zeros. */
function arithmeticProbe(
  counts: readonly number[],
  precision: Precision,
  bytes: number,
): () => void {
  const { add, multiply } = OP.ARITHMETIC_OPS[precision];
  const [ops, written] = [[add, multiply, OP.MOVE.zipLow], [0, 0, 0]];
  return probe((x86, at) => {
    if (at === 0) return x86.vector(OP.MOVE.xor, bytes, 0, 0, 0);
    const behind = counts.map((count, op) => count / sum(counts) * at - written[op]);
    const next = behind.indexOf(Math.max(...behind));
    written[next]++;
    x86.vector(ops[next], bytes, 1 + at % 15, 0, 0);
  });
}

/** The race is long, so that all its entrants meet a quiet moment: rounds, then milliseconds. */
const ROUNDS = 400, WARM_UP = 30, PATIENCE = 1500;

function limitOf(n: number, precision: Precision): Limit {
  const backend = native();
  const setup = setupFor(backEndsOf(backend)[0], precision);
  const machine = setup.machine as VectorMachine, { vectorBytes } = machine;
  const code = vectorize(routineFor(dft(n), setup), { ...setup, machine });
  const [loads, stores, ...arithmetic] = (["load", "store", "add", "multiply", "shuffle"] as const)
    .map((kind) => countOf(code, kind, vectorBytes));

  const { input, run } = workspace(dft(n), { precision, backend });
  fillWithNoise(input, n);
  const [time, ...probed] = race(
    [
      run,
      clockProbe(),
      memoryProbe(OP.MOVE.load, vectorBytes),
      memoryProbe(OP.MOVE.store, vectorBytes),
      arithmeticProbe(arithmetic, precision, vectorBytes),
    ],
    ROUNDS,
    WARM_UP,
    PATIENCE,
  );
  const [cycle, load, store, operation] = probed.map((all) => all / PROBE_LENGTH / PROBE_TURNS);
  return {
    n,
    precision,
    cycles: time / cycle,
    loads: loads * load / cycle,
    stores: stores * store / cycle,
    arithmetic: sum(arithmetic) * operation / cycle,
  };
}

/** The limits of complex powers of two, with this processor's best instructions. */
export function limits(): Limit[] {
  return (["f64", "f32"] as const).flatMap((precision) =>
    powers(4, 14).map((n) => limitOf(n, precision))
  );
}
