/** Linux and glibc, through Deno's foreign function interface. Nothing here runs until it is called. */

import { once } from "../../../core/cache.ts";
import { CACHE_LINE } from "../../../core/machine.ts";

/** An address, as the interface takes it. */
export type Opaque = object;

/** The C functions that are used. */
export interface Libc {
  readonly mprotect: (at: bigint, size: bigint, protection: number) => number;
  readonly madvise: (at: bigint, size: bigint, advice: number) => number;
  readonly sched_getaffinity: (process: number, size: bigint, mask: Uint8Array) => number;
  /** The addresses of two functions that only machine code calls. */
  readonly pthread_create: Opaque;
  readonly pthread_join: Opaque;
  /**
   * `bsearch`. Searching one element calls the comparison exactly once, on the two arrays. That is the
   * way in to our code: a symbol takes V8's fast path, and a function pointer would cost 2 µs a call.
   */
  readonly callOn: (
    a: ArrayBufferView,
    b: ArrayBufferView,
    count: 1n,
    size: 1n,
    run: Opaque,
  ) => void;
  /** The same on two addresses, which is some 25 ns quicker. */
  readonly callAt: (a: Opaque, b: Opaque, count: 1n, size: 1n, run: Opaque) => void;
}

/** The part of Deno that is used, spelt out so that other hosts can check this file's types. */
interface Host {
  readonly build: { readonly target: string };
  readonly permissions: {
    querySync(name: { name: "ffi" }): { readonly state: string; readonly partial: boolean };
  };
  readonly UnsafePointer: {
    of(view: ArrayBufferView): Opaque;
    value(pointer: Opaque): bigint;
    create(address: bigint): Opaque;
  };
  dlopen(file: string, symbols: object): { readonly symbols: object; close(): void };
}

const host = (): Host => (globalThis as unknown as { Deno: Host }).Deno;

/** Why foreign functions cannot be used here, if they cannot. It never prompts. */
export function hostObstacle(): string | undefined {
  if (typeof host()?.dlopen !== "function") return "it needs Deno";
  const { target } = host().build;
  if (target !== "x86_64-unknown-linux-gnu") {
    return `it needs Linux on x86-64 with glibc, and this is ${target}`;
  }
  const allowed = host().permissions.querySync({ name: "ffi" }).state === "granted";
  return allowed ? undefined : "it needs the permission --allow-ffi";
}

const SYMBOLS = {
  mprotect: { parameters: ["usize", "usize", "i32"], result: "i32" },
  madvise: { parameters: ["usize", "usize", "i32"], result: "i32" },
  sched_getaffinity: { parameters: ["i32", "usize", "buffer"], result: "i32" },
  pthread_create: { type: "pointer" },
  pthread_join: { type: "pointer" },
  callOn: {
    name: "bsearch",
    parameters: ["buffer", "buffer", "usize", "usize", "pointer"],
    result: "void",
  },
  callAt: {
    name: "bsearch",
    parameters: ["pointer", "pointer", "usize", "usize", "pointer"],
    result: "void",
  },
};

/** Before glibc 2.34, threads were in a library of their own, which also loads the rest. */
const LIBRARY = "libpthread.so.0";

/** Where Debian, Fedora and Arch keep it. */
const FOLDERS = ["/lib/x86_64-linux-gnu", "/lib64", "/usr/lib"];

function openFirst([file, ...others]: readonly string[]): Libc {
  try {
    const library = host().dlopen(file, SYMBOLS);
    // Deno itself is linked to it, so it stays loaded. Left open, a test would report it as a leak.
    library.close();
    return library.symbols as Libc;
  } catch (failure) {
    if (others.length === 0) throw failure;
    return openFirst(others);
  }
}

/** The C library. Once `--deny-ffi` names any path, Deno takes a bare name to be a path too. */
export const libc: () => Libc = once(() =>
  openFirst(
    host().permissions.querySync({ name: "ffi" }).partial
      ? FOLDERS.map((folder) => `${folder}/${LIBRARY}`)
      : [LIBRARY],
  )
);

/** Linux can be built for up to 8,192 processors, and its mask has a bit for each. */
const MASK_BYTES = 1024;

/** How many processors this thread may run on. The threads that it starts inherit them. */
export function allowedProcessors(): number {
  const mask = new Uint8Array(MASK_BYTES);
  if (libc().sched_getaffinity(0, BigInt(MASK_BYTES), mask) !== 0) return 1;
  let count = 0;
  for (let bit = 0; bit < 8 * MASK_BYTES; bit++) count += mask[bit >> 3] >> bit % 8 & 1;
  return count;
}

/** Where an array starts, or what a pointer holds. An array's memory never moves. */
export function addressOf(thing: ArrayBufferView | Opaque): bigint {
  const { of, value } = host().UnsafePointer;
  return value(ArrayBuffer.isView(thing) ? of(thing) : thing);
}

/** An address, as the interface takes it. */
export function pointerTo(address: bigint): Opaque {
  return host().UnsafePointer.create(address);
}

const HUGE_PAGE = 2 ** 21, MADV_HUGEPAGE = 14;

/** The bytes of a buffer whose {@linkcode alignedPart} is to have at least some. */
export function roomFor(bytes: number): number {
  return bytes + (bytes >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE);
}

/** A buffer from its first cache line on, or from its first huge page if it has room for one. */
export function alignedPart(buffer: ArrayBufferLike): Uint8Array {
  // A long stride touches a new page at each step, and huge ones spare the processor looking them up.
  const alignment = buffer.byteLength >= 2 * HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
  const skipped = Number(-addressOf(new Uint8Array(buffer)) & BigInt(alignment - 1));
  const part = new Uint8Array(buffer, skipped);
  if (alignment === HUGE_PAGE) {
    libc().madvise(addressOf(part), BigInt(part.length - part.length % HUGE_PAGE), MADV_HUGEPAGE);
  }
  return part;
}

/** At least some zeroed bytes, aligned so. The garbage collector owns them. */
export function alignedBytes(length: number): Uint8Array {
  return alignedPart(new ArrayBuffer(roomFor(length)));
}
