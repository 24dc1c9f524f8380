/** Runs machine code on the caller's arrays, where they lie. */

import { once } from "../../../core/cache.ts";
import { FftError } from "../../../core/error.ts";
import { ARRAYS, bytesOf, type Floats, type Precision } from "../../../core/floats.ts";
import { createLease, createScratch } from "../lease.ts";
import { NATIVE_KERNEL_BYTES } from "../../../core/tuning.ts";
import { padded } from "../../compiler/stages/buffers.ts";
import type { Kernel, Workspace } from "../../back_ends/back_end.ts";
import { type Fill, openBytes } from "../../program/placed_table.ts";
import { checkBounds } from "../../compiler/vector/bounds.ts";
import { fillOf, type VectorCode } from "../../compiler/vector/code.ts";
import { type Executable, executable } from "./executable.ts";
import { CONTROL, type Image, LINKS } from "../../compiler/targets/x86/image.ts";
import { WORD } from "../../compiler/targets/x86/procedures.ts";
import { addressOf, alignedBytes, libc, type Opaque, pointerTo } from "./system.ts";

/** The control block, in halves of words so that a call makes no BigInt. */
const control = once(() => {
  const halves = new Int32Array(new ArrayBuffer(WORD * Object.keys(CONTROL).length));
  return { halves, address: addressOf(halves) };
});

/** Some memory and its address. Whoever uses the address must hold the block, or it is collected. */
interface Block {
  readonly bytes: Uint8Array;
  readonly address: bigint;
  readonly halves: Int32Array;
}

function allocateBlock(length: number): Block {
  const bytes = alignedBytes(Math.max(length, 1));
  const address = addressOf(bytes);
  return { bytes, address, halves: new Int32Array(BigUint64Array.of(address).buffer) };
}

/** Calls never overlap, so all kernels of an isolate keep their buffers here. */
const scratch = createLease<Block>();

function scratchOf(length: number): Block {
  const known = scratch.find();
  return known && known.bytes.length >= length ? known : scratch.keep(allocateBlock(length));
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

/** What a kernel keeps: nothing of the compiler's. */
interface Linked {
  readonly code: Executable;
  readonly tables: Block;
  readonly scratchBytes: number;
}

/** Each gives whether it has run. It has not where the arrays overlap, and must not. */
type Attempt = (x: Floats, y: Floats) => boolean;

/** Enters some code on two arrays. */
type Enter = (x: Floats, y: Floats, entry: Opaque) => void;

/** A call knows its code and tables only by their addresses. This holds them, so that they stay. */
const running: { linked?: Linked } = {};

function attempting(linked: Linked, enter: Enter): Attempt {
  const { code, tables, scratchBytes } = linked;
  const { halves } = control();
  return (x, y) => {
    const block = scratchOf(scratchBytes);
    halves[2 * CONTROL.tables] = tables.halves[0];
    halves[2 * CONTROL.tables + 1] = tables.halves[1];
    halves[2 * CONTROL.scratch] = block.halves[0];
    halves[2 * CONTROL.scratch + 1] = block.halves[1];
    halves[2 * CONTROL.refused] = 0;
    running.linked = linked;
    enter(x, y, code.entry);
    running.linked = undefined;
    return halves[2 * CONTROL.refused] === 0;
  };
}

const aside = createScratch();

function checked(
  attempt: Attempt,
  { input, output }: VectorCode["bytes"],
  precision: Precision,
  fill: Fill,
): Kernel["run"] {
  return (x, y, values) => {
    checkIntact("input", x, input);
    checkIntact("output", y, output);
    fill(values);
    if (attempt(x, y)) return;
    const copy = aside(precision, input / bytesOf(precision));
    copy.set(x);
    attempt(copy, y);
  };
}

/** An image made executable, with this isolate's addresses in its links. */
function loaded({ bytes, entry }: Image): Executable {
  const addresses = {
    control: control().address,
    startThread: addressOf(libc().pthread_create),
    joinThread: addressOf(libc().pthread_join),
  };
  const copy = bytes.slice();
  new BigUint64Array(copy.buffer, 0, LINKS.length).set(LINKS.map((name) => addresses[name]));
  return executable(copy, entry);
}

function link(code: VectorCode, image: Image, enter: Enter): Kernel {
  const { bytes, precision } = code;
  const tables = allocateBlock(bytes.tables);
  code.writeTables(tables.bytes.buffer, tables.bytes.byteOffset);
  checkBounds(code, tables.bytes.subarray(0, bytes.tables));
  const linked = { code: loaded(image), tables, scratchBytes: image.scratchBytes };
  return {
    run: checked(attempting(linked, enter), bytes, precision, fillOf(code, tables.bytes)),
    bytes: NATIVE_KERNEL_BYTES + linked.code.pages.length + bytes.tables + openBytes(code.open),
  };
}

function onAnyArrays(): Enter {
  const { callOn } = libc();
  return (x, y, entry) => callOn(x, y, 1n, 1n, entry);
}

/** The kernel of some vector code and its image. */
export function nativeKernel(code: VectorCode, image: Image): Kernel {
  return link(code, image, onAnyArrays());
}

function onTheseArrays(input: Floats, output: Floats): Enter {
  const { callAt } = libc();
  const [from, to] = [input, output].map((array) => pointerTo(addressOf(array)));
  return (_x, _y, entry) => callAt(from, to, 1n, 1n, entry);
}

/** Their workspace, on aligned arrays. */
export function nativeWorkspace(
  code: VectorCode,
  image: Image,
  values?: Floats,
): Workspace<Floats> {
  const { bytes, precision } = code;
  const { buffer, byteOffset } = alignedBytes(padded(bytes.input) + bytes.output);
  const input = new ARRAYS[precision](buffer, byteOffset, bytes.input / bytesOf(precision));
  const output = new ARRAYS[precision](
    buffer,
    byteOffset + padded(bytes.input),
    bytes.output / bytesOf(precision),
  );
  const { run } = link(code, image, onTheseArrays(input, output));
  return { input, output, run: () => run(input, output, values) };
}
