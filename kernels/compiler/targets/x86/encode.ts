/** Vector code as machine code that can lie at any address, with the entries that C can call. */

import { remembered } from "../../../../core/cache.ts";
import { bytesOf, type Floats, type Precision, zeros } from "../../../../core/floats.ts";
import { lastOf } from "../../../../core/lists.ts";
import { CACHE_LINE } from "../../../../core/machine.ts";
import type { Regions } from "../../../program/regions.ts";
import {
  type CONTROL,
  controlAt,
  type Link,
  LINKS,
  WORD,
  type X86Program,
} from "../../../program/x86.ts";
import type { VectorCode } from "../../vector/code.ts";
import type { Use } from "../common/built.ts";
import { cFunction } from "./c_function.ts";
import { FAR } from "./memory_access.ts";
import { BARE, BRANCH, INTEGER, RAX, RDI, RDX, RSI, UNARY } from "./opcodes.ts";
import {
  addConstant,
  argumentAt,
  cursorRegistersOf,
  encodeCalls,
  encodeLoops,
} from "./procedures.ts";
import type { Dialect } from "./select.ts";
import { encodeMember, leadTeam, teamFor } from "./team.ts";
import { CODE_START, createX86, type Memory, type X86 } from "./x86.ts";

/** Writes a kernel's arrays into the control block, and does `run` if they may be used together. */
function enterKernel(
  x86: X86,
  { bytes, overlay }: VectorCode,
  control: Memory,
  run: () => void,
): void {
  const field = (name: typeof CONTROL[number]): Memory => ({
    base: RDX,
    offset: WORD * controlAt(name),
  });
  x86.integer(INTEGER.load, RDX, control);
  // The arrays are apart unless 0 ≤ input - output + |input| - 1 < |input| + |output| - 1.
  x86.integer(INTEGER.load, RAX, RDI);
  x86.integer(INTEGER.subtract, RAX, RSI);
  addConstant(x86, RAX, bytes.input - 1);
  x86.constant(FAR, overlay === "output" ? 0 : bytes.input + bytes.output - 1);
  x86.integer(INTEGER.compare, RAX, FAR);
  const apart = x86.forward(BRANCH.ifAboveOrEqual);
  x86.unary(UNARY.set, field("refused"), 1);
  const done = x86.forward(BRANCH.always);
  apart();
  x86.integer(INTEGER.store, RDI, field("input"));
  x86.integer(INTEGER.store, RSI, field("output"));
  run();
  done();
}

/** Constants lie just before the instructions, each a cache line, so their places are known as they are met. */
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

/** Writes each procedure, and gives where each starts and the stack that the last one takes. */
function encodeProcedures(
  x86: X86,
  dialect: Dialect,
  procedures: VectorCode["procedures"],
): { readonly starts: readonly number[]; readonly stackBytes: number } {
  const [starts, stacks]: number[][] = [[], []];
  for (const procedure of procedures) {
    while (x86.bytes.length() % 32 !== 0) x86.bare(BARE.int3);
    starts.push(x86.bytes.length());
    stacks.push(
      procedure.kind === "loops" ? encodeLoops(x86, dialect, procedure) : (
        encodeCalls(x86, procedure, starts) +
        procedure.invocations.reduce((most, { callee }) => Math.max(most, stacks[callee]), 0)
      ),
    );
  }
  return { starts, stackBytes: lastOf(stacks) };
}

/** Some vector code as machine code, for up to some number of threads. */
export function encodeX86(
  code: VectorCode,
  use: Use,
  avx512: boolean,
  mostThreads: number,
): Omit<X86Program, keyof Regions> {
  const x86 = createX86();
  const { lines, numbers, words } = createConstants(code.precision);
  const dialect = { precision: code.precision, avx512, numbers, words };
  const { starts, stackBytes } = encodeProcedures(x86, dialect, code.procedures);
  const codeStart = CACHE_LINE * (1 + lines.length);
  const link = (name: Link): Memory => ({
    base: CODE_START,
    offset: WORD * LINKS.indexOf(name) - codeStart,
  });
  const control = link("control");
  const team = teamFor(code, mostThreads);
  const member = team.threads > 1 ? encodeMember(x86, team, starts, stackBytes) : undefined;
  function run(): void {
    x86.integer(INTEGER.load, RDI, control);
    // The scratch starts with `spare`, and `work` follows.
    x86.integer(INTEGER.load, RAX, { base: RDI, offset: argumentAt("spare") });
    addConstant(x86, RAX, code.bytes.spare);
    x86.integer(INTEGER.store, RAX, { base: RDI, offset: argumentAt("work") });
    if (member === undefined) x86.back(BRANCH.call, lastOf(starts));
    else leadTeam(x86, team, member, link);
  }
  const entry = cFunction(
    x86,
    stackBytes,
    use === "kernel" ? () => enterKernel(x86, code, control, run) : run,
    // The leader of a team changes other registers too, and so saves them all.
    member === undefined ? cursorRegistersOf(code.procedures) : undefined,
  );

  const bytes = new Uint8Array(codeStart + x86.bytes.length());
  lines.forEach((line, at) => bytes.set(line, codeStart - CACHE_LINE * (at + 1)));
  bytes.set(x86.bytes.written(), codeStart);
  return { code: bytes, codeStart, entry: codeStart + entry, scratchBytes: team.end };
}
