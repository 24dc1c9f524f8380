/** Runs machine code on the caller's arrays, where they lie, or on those of a workspace. */

import { once } from "../../../core/cache.ts";
import { FftError } from "../../../core/error.ts";
import { ARRAYS, bytesOf, type Floats, type Precision } from "../../../core/floats.ts";
import { copyInto } from "../../../core/numbers.ts";
import { NATIVE_KERNEL_BYTES, OWN_SCRATCH } from "../../../core/tuning.ts";
import type { SpectrumOf } from "../../../plan/recipes/recipe.ts";
import { padded } from "../../program/regions.ts";
import { CONTROL, controlAt, LINKS, WORD, type X86Program } from "../../program/x86.ts";
import type { Kernel, Loaded, Values, Workspace } from "../common/kernel.ts";
import { idleBlock, withScratch } from "../common/scratch.ts";
import { type Fill, loadTables, openBytes } from "../common/tables.ts";
import { type Executable, executable } from "./executable.ts";
import { alignedBytes, alignedPart, libc, roomFor } from "./system.ts";

const [TABLES, SPARE, REFUSED] = [controlAt("tables"), controlAt("spare"), controlAt("refused")];

/** A control block, in halves of words so that a call makes no BigInt. */
const createControl = (): Int32Array => new Int32Array(new ArrayBuffer(WORD * CONTROL.length));
const sharedControl = once(createControl);

/** The two halves of an array's address. Whoever uses them must hold the array, or it is collected. */
function halvesOf(array: ArrayBufferView): Int32Array {
  return new Int32Array(BigUint64Array.of(libc().addressOf(array)).buffer);
}

const readByteLength = Object.getOwnPropertyDescriptor(
  Object.getPrototypeOf(Int8Array.prototype),
  "byteLength",
)!.get!;

/** Asks the engine itself, just before the call: the caller's code may have run since the last check. */
function checkIntact(name: string, array: Floats, bytes: number): void {
  if (readByteLength.call(array) >= bytes) return;
  throw new FftError(
    "invalid-data",
    `${name} must have its memory, but its buffer is detached or has shrunk`,
  );
}

/** A program in memory. */
interface Linked {
  readonly code: Executable;
  /** The arrays that the code knows by their addresses. They are here only to be held. */
  readonly memory: readonly ArrayBufferView[];
  /**
   * Nothing reads this. But it is cleared after each call, and the engine cannot drop a write to an
   * object that outlives the function. So all of this is still held while the code runs.
   */
  running: boolean;
}

/** Each gives whether it has run. It has not where the arrays overlap, and must not. */
type Attempt = (x: Floats, y: Floats) => boolean;

/** Writes an address into the control block. */
function setWord(halves: Int32Array, word: number, address: Int32Array): void {
  halves[2 * word] = address[0];
  halves[2 * word + 1] = address[1];
}

/** The address of some aligned scratch. The pool holds it for as long as a call lasts. */
function pooled(room: number): Int32Array {
  const block = idleBlock(room);
  return block.address ??= halvesOf(alignedPart(block.f64.buffer));
}

function attempting(program: X86Program, tables: Uint8Array): Attempt {
  const [{ scratchBytes }, halves] = [program, sharedControl()];
  const linked = link(program, halves, [tables]);
  const [{ entry }, { callOn }, room] = [linked.code, libc(), roomFor(scratchBytes)];
  const [tablesAt, needsScratch] = [halvesOf(tables), scratchBytes > 0];
  return (x, y) => {
    if (needsScratch) setWord(halves, SPARE, pooled(room));
    setWord(halves, TABLES, tablesAt);
    halves[2 * REFUSED] = 0;
    linked.running = true;
    callOn(x, y, entry);
    linked.running = false;
    return halves[2 * REFUSED] === 0;
  };
}

function checked(
  attempt: Attempt,
  { input, output }: X86Program["bytes"],
  precision: Precision,
  fill: Fill,
): Kernel {
  function onCopy(x: Floats, y: Floats): void {
    withScratch(precision, input / bytesOf(precision), (copy) => attempt(copyInto(copy, x), y));
  }
  return (x, y, values) => {
    checkIntact("input", x, input);
    checkIntact("output", y, output);
    fill(values);
    if (!attempt(x, y)) onCopy(x, y);
  };
}

/** A program's code made executable, with its control block and this isolate's functions in its links. */
function link(
  { code, entry }: X86Program,
  control: ArrayBufferView,
  others: readonly ArrayBufferView[],
): Linked {
  const addresses = { ...libc(), control: libc().addressOf(control) };
  const copy = code.slice();
  new BigUint64Array(copy.buffer, 0, LINKS.length).set(LINKS.map((name) => addresses[name]));
  return { code: executable(copy, entry), memory: [control, ...others], running: false };
}

function kernelOf(program: X86Program, transform: SpectrumOf): Kernel {
  const { bytes, precision } = program;
  const tables = alignedBytes(bytes.tables);
  const fill = loadTables(program, transform, tables);
  return checked(attempting(program, tables), bytes, precision, fill);
}

/** A program for the caller's arrays. `transform` is for the tables that hold a spectrum. */
export function loadNative(program: X86Program, transform: SpectrumOf): Loaded {
  const { code, bytes, tables } = program;
  return {
    createKernel: () => kernelOf(program, transform),
    bytes: NATIVE_KERNEL_BYTES + code.length + bytes.tables + openBytes(tables),
  };
}

/**
 * What `twalk` is given: a tree of one node. Its words are a key, two children and, in musl, a height.
 * glibc knows a leaf by its having no children, and musl by its height of 1.
 */
const leaf = once(() => alignedBytes(4 * WORD).fill(1, 3 * WORD, 3 * WORD + 1));

/** The workspace of a program, on aligned arrays, with some values for its parameters. */
export function nativeWorkspace(
  program: X86Program,
  transform: SpectrumOf,
  values?: Values,
): Workspace<Floats> {
  const { bytes, precision, scratchBytes } = program;
  const memory = alignedBytes(padded(bytes.input) + bytes.output);
  const [input, output] = [[0, bytes.input], [padded(bytes.input), bytes.output]].map((
    [start, size],
  ) => new ARRAYS[precision](memory.buffer, memory.byteOffset + start, size / bytesOf(precision)));
  const tables = alignedBytes(bytes.tables);
  loadTables(program, transform, tables)(values);

  const borrows = scratchBytes > OWN_SCRATCH;
  const ownScratch = alignedBytes(borrows ? 0 : scratchBytes);

  // Its arrays never overlap and never move, so a run has nothing to pass and little to check.
  const control = createControl();
  setWord(control, controlAt("input"), halvesOf(input));
  setWord(control, controlAt("output"), halvesOf(output));
  setWord(control, TABLES, halvesOf(tables));
  setWord(control, SPARE, halvesOf(ownScratch));
  const linked = link(program, control, [tables, memory, ownScratch]);
  const { addressOf, pointerTo, twalk } = libc();
  const [tree, { entry }, room] = [
    pointerTo(addressOf(leaf())),
    linked.code,
    roomFor(scratchBytes),
  ];
  function run(): void {
    // The caller has no hold of this view, so its length is the engine's word.
    if (memory.length === 0) checkIntact("input", input, bytes.input);
    if (borrows) setWord(control, SPARE, pooled(room));
    linked.running = true;
    twalk(tree, entry);
    linked.running = false;
  }
  return { input, output, run };
}
