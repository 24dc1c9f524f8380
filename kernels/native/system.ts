/** Linux and glibc, through Deno's foreign function interface. Nothing here runs until it is called. */

import { once } from "../../core/cache.ts";
import { CACHE_LINE } from "../../core/machine.ts";

/** An address, as the interface takes it. */
export type Opaque = object;

/** The C functions that are used. */
export interface Libc {
  readonly mmap: (
    at: bigint,
    size: bigint,
    protection: number,
    flags: number,
    file: number,
    offset: bigint,
  ) => bigint;
  readonly mprotect: (at: bigint, size: bigint, protection: number) => number;
  readonly madvise: (at: bigint, size: bigint, advice: number) => number;
  readonly memcpy: (to: bigint, from: Uint8Array, size: bigint) => void;
  /** Runs a function on an argument when this thread ends. */
  readonly atThreadExit: (run: bigint, argument: bigint, library: Opaque) => number;
  /** The address of `munmap`. */
  readonly munmap: Opaque;
  /**
   * `bsearch`. Searching one element calls the comparison exactly once, on the two arrays. That is the
   * way in to our code: a symbol takes V8's fast path, and a function pointer would cost 2 µs a call.
   */
  readonly callOn: (a: ArrayBufferView, b: ArrayBufferView, count: 1, size: 1, run: Opaque) => void;
  /** The same on two addresses, which is some 25 ns quicker. */
  readonly callAt: (a: Opaque, b: Opaque, count: 1, size: 1, run: Opaque) => void;
  readonly startThread: (
    thread: BigUint64Array,
    attributes: null,
    run: bigint,
    argument: ArrayBufferView,
  ) => number;
  readonly joinThread: (thread: bigint, result: null) => number;
}

/** The part of Deno that is used, spelt out so that other hosts can check this file's types. */
interface Host {
  readonly build: { readonly target: string };
  readonly permissions: { querySync(name: { name: "ffi" }): { readonly state: string } };
  readonly UnsafePointer: {
    of(view: ArrayBufferView): Opaque;
    value(pointer: Opaque): bigint;
    create(address: bigint): Opaque;
  };
  dlopen(file: string, symbols: object): { readonly symbols: object };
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

/** The C library. Before glibc 2.34, threads were in a library of their own, which also loads the rest. */
export const libc: () => Libc = once(() =>
  host().dlopen("libpthread.so.0", {
    mmap: { parameters: ["usize", "usize", "i32", "i32", "i32", "isize"], result: "isize" },
    mprotect: { parameters: ["usize", "usize", "i32"], result: "i32" },
    madvise: { parameters: ["usize", "usize", "i32"], result: "i32" },
    memcpy: { parameters: ["usize", "buffer", "usize"], result: "void" },
    atThreadExit: {
      name: "__cxa_thread_atexit_impl",
      parameters: ["usize", "usize", "pointer"],
      result: "i32",
    },
    munmap: { type: "pointer" },
    callOn: {
      name: "bsearch",
      parameters: ["buffer", "buffer", "u32", "u32", "pointer"],
      result: "void",
    },
    callAt: {
      name: "bsearch",
      parameters: ["pointer", "pointer", "u32", "u32", "pointer"],
      result: "void",
    },
    startThread: {
      name: "pthread_create",
      parameters: ["buffer", "pointer", "usize", "buffer"],
      result: "i32",
    },
    joinThread: { name: "pthread_join", parameters: ["usize", "pointer"], result: "i32" },
  }).symbols as Libc
);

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

/** Zeroed bytes that start on a cache line. The garbage collector owns them. */
export function alignedBytes(length: number): Uint8Array {
  // A long stride touches a new page at each step, and huge ones spare the processor looking them up.
  const alignment = length >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
  const whole = new Uint8Array(new ArrayBuffer(length + alignment));
  const address = addressOf(whole);
  const skipped = Number(-address & BigInt(alignment - 1));
  if (alignment === HUGE_PAGE) {
    libc().madvise(address + BigInt(skipped), BigInt(length - length % HUGE_PAGE), MADV_HUGEPAGE);
  }
  return whole.subarray(skipped, skipped + length);
}
