/** Vector code as machine code that can lie at any address, with the entries that C can call. */

import { remembered } from "../../core/cache.ts";
import { bytesOf, type Floats, type Precision, zeros } from "../../core/floats.ts";
import { lastOf } from "../../core/lists.ts";
import { CACHE_LINE } from "../../core/machine.ts";
import type { Calls, Invocation, VectorCode } from "../vector/code.ts";
import { FAR } from "./memory_access.ts";
import {
  BARE,
  BRANCH,
  INTEGER,
  R12,
  R13,
  R14,
  R15,
  RAX,
  RBX,
  RDI,
  RDX,
  RSI,
  RSP,
  UNARY,
} from "./opcodes.ts";
import {
  addConstant,
  ARGUMENT_BYTES,
  argumentAt,
  callTurn,
  copyWord,
  encodeCalls,
  encodeSweep,
  inFrame,
  localAt,
  passed,
  WORD,
} from "./procedures.ts";
import type { Dialect } from "./select.ts";
import { CODE_START, createX86, type Memory, type X86 } from "./x86.ts";

/** The words of the block in which a call finds all but its two arrays. Each isolate has one. */
export const CONTROL = { tables: 0, scratch: 1, refused: 2 } as const;

/** The words of a thread's order, after the arguments of the main procedure. */
export const ORDER = {
  ownWork: ARGUMENT_BYTES / WORD,
  ownTurns: ARGUMENT_BYTES / WORD + 1,
  words: ARGUMENT_BYTES / WORD + 2,
} as const;

/** The words of one thread's turns. Each has a cache line, and they are linked in a ring. */
export const TURNS = { next: 0, end: 1, neighbour: 2, words: CACHE_LINE / WORD } as const;

/** Machine code, after its constants. */
export interface Image {
  readonly bytes: Uint8Array;
  /** Where the instructions start. */
  readonly codeStart: number;
  /** `(input, output)` runs the whole plan. If they overlap and must not, it sets `refused` instead. */
  readonly entry: number;
  /** For each invocation of the main procedure, `(order)` does turns of it until none is left. */
  readonly shares: readonly number[];
}

/** The registers that C expects to find as it left them. RBP is the frame's. */
const PRESERVED = [RBX, R12, R13, R14, R15];

/** A function that C can call, and that gives 0. It has two locals after those it preserves. */
function asFunction(x86: X86, body: () => void): number {
  const start = x86.bytes.length();
  inFrame(x86, () => {
    PRESERVED.forEach((register, at) => x86.integer(INTEGER.store, register, localAt(at)));
    body();
    PRESERVED.forEach((register, at) => x86.integer(INTEGER.load, register, localAt(at)));
    return ARGUMENT_BYTES + WORD * (PRESERVED.length + 2);
  });
  // Upper halves left in use would slow down the host's own code.
  x86.bare(BARE.vzeroupper);
  x86.constant(RAX, 0);
  x86.bare(BARE.ret);
  return start;
}

function encodeEntry(
  x86: X86,
  { bytes, overlay }: VectorCode,
  main: number,
  control: bigint,
): number {
  const field = (word: number): Memory => ({ base: RDX, offset: WORD * word });
  return asFunction(x86, () => {
    x86.constant(RDX, control);
    // The arrays are apart unless 0 ≤ input - output + |input| - 1 < |input| + |output| - 1.
    x86.integer(INTEGER.load, RAX, RDI);
    x86.integer(INTEGER.subtract, RAX, RSI);
    addConstant(x86, RAX, bytes.input - 1);
    x86.constant(FAR, overlay === "output" ? 0 : bytes.input + bytes.output - 1);
    x86.integer(INTEGER.compare, RAX, FAR);
    const apart = x86.forward(BRANCH.ifAboveOrEqual);
    x86.unary(UNARY.set, field(CONTROL.refused), 1);
    const done = x86.forward(BRANCH.always);
    apart();
    x86.integer(INTEGER.store, RDI, passed("input"));
    x86.integer(INTEGER.store, RSI, passed("output"));
    copyWord(x86, passed("tables"), field(CONTROL.tables));
    // The scratch holds `spare`, and then `work`.
    x86.integer(INTEGER.load, RAX, field(CONTROL.scratch));
    x86.integer(INTEGER.store, RAX, passed("spare"));
    addConstant(x86, RAX, bytes.spare);
    x86.integer(INTEGER.store, RAX, passed("work"));
    x86.integer(INTEGER.load, RDI, RSP);
    x86.back(BRANCH.call, main);
    done();
  });
}

/**
 * A thread does its own turns, whose data its cache may hold from the last call, and then helps with
 * its neighbours'. So one that starts late, or never, holds nothing up.
 */
function encodeShare(x86: X86, invocation: Invocation, starts: readonly number[]): number {
  const [order, current] = [localAt(PRESERVED.length), localAt(PRESERVED.length + 1)];
  const ofOrder = (word: number): Memory => ({ base: RDI, offset: WORD * word });
  const ofTurns = (word: number): Memory => ({ base: RDX, offset: WORD * word });
  return asFunction(x86, () => {
    x86.integer(INTEGER.store, RDI, order);
    copyWord(x86, passed("tables"), { base: RDI, offset: argumentAt("tables") });
    copyWord(x86, passed("work"), ofOrder(ORDER.ownWork));
    copyWord(x86, current, ofOrder(ORDER.ownTurns));

    const top = x86.bytes.length();
    x86.integer(INTEGER.load, RDI, order);
    x86.integer(INTEGER.load, RDX, current);
    x86.constant(RAX, 1);
    x86.bare(BARE.lock);
    x86.integer(INTEGER.storeAdding, RAX, ofTurns(TURNS.next));
    x86.integer(INTEGER.compare, RAX, ofTurns(TURNS.end));
    const noneLeft = x86.forward(BRANCH.ifAboveOrEqual);
    x86.integer(INTEGER.store, RAX, passed("tile"));
    callTurn(x86, invocation, starts);
    x86.back(BRANCH.always, top);

    noneLeft();
    copyWord(x86, current, ofTurns(TURNS.neighbour));
    x86.integer(INTEGER.load, RDX, current);
    x86.integer(INTEGER.compare, RDX, ofOrder(ORDER.ownTurns));
    x86.back(BRANCH.ifNotEqual, top);
  });
}

/** Constants come first in the image, each a cache line, so their places are known as they are met. */
function createConstants(
  precision: Precision,
): Pick<Dialect, "numbers" | "words"> & { readonly lines: Uint8Array[] } {
  const lines: Uint8Array[] = [];
  const known = new Map<string, Memory>();
  const place = (line: Floats | Int32Array, values: readonly number[]): Memory => {
    line.forEach((_, lane) => line[lane] = values[lane % values.length]);
    return { base: CODE_START, offset: -CACHE_LINE * lines.push(new Uint8Array(line.buffer)) };
  };
  const keyOf = (values: readonly number[]): string =>
    Object.is(values[0], -0) ? "-0" : `${values}`;
  return {
    lines,
    numbers: (values) =>
      remembered(
        known,
        keyOf(values),
        () => place(zeros(precision, CACHE_LINE / bytesOf(precision)), values),
      ),
    words: (values) =>
      remembered(known, `words ${values}`, () => place(new Int32Array(CACHE_LINE / 4), values)),
  };
}

/** The image of some vector code, given the address of the control block. */
export function encodeImage(code: VectorCode, avx512: boolean, control: bigint): Image {
  const x86 = createX86();
  const { lines, numbers, words } = createConstants(code.precision);
  const dialect = { precision: code.precision, avx512, numbers, words };
  const starts: number[] = [];
  for (const procedure of code.procedures) {
    while (x86.bytes.length() % 32 !== 0) x86.bare(BARE.int3);
    starts.push(x86.bytes.length());
    if (procedure.kind === "sweep") encodeSweep(x86, dialect, procedure);
    else encodeCalls(x86, procedure, starts);
  }
  const entry = encodeEntry(x86, code, lastOf(starts), control);
  const shares = (lastOf(code.procedures) as Calls).invocations.map((each) =>
    encodeShare(x86, each, starts)
  );

  const codeStart = CACHE_LINE * lines.length;
  const bytes = new Uint8Array(codeStart + x86.bytes.length());
  lines.forEach((line, at) => bytes.set(line, codeStart - CACHE_LINE * (at + 1)));
  bytes.set(x86.bytes.written(), codeStart);
  return {
    bytes,
    codeStart,
    entry: codeStart + entry,
    shares: shares.map((share) => codeStart + share),
  };
}
