/** What the native back end needs of Deno, Node or Bun. Each has one file that provides it. */

/** An address, in the form that the host's calls take it. */
export type Opaque = object | bigint | number;

/** Linux's C library, and the way into machine code. */
export interface Libc {
  readonly mprotect: (at: bigint, size: bigint, protection: number) => number;
  readonly madvise: (at: bigint, size: bigint, advice: number) => number;
  readonly sched_getaffinity: (process: number, size: bigint, mask: Uint8Array) => number;
  /** The addresses of `pthread_create`, `pthread_tryjoin_np` and `pthread_join`, which only machine code calls. */
  readonly startThread: bigint;
  readonly tryJoinThread: bigint;
  readonly joinThread: bigint;
  /**
   * Calls the C function at `entry` on two arrays. Hosts make only a library's own symbols quick to
   * call. So the way in is a function of the C library that searches a list of one item, and so calls
   * its comparison exactly once.
   */
  readonly callOn: (a: ArrayBufferView, b: ArrayBufferView, entry: Opaque) => void;
  /**
   * A quicker way in, for a function that takes nothing. C's `twalk` calls it for each node of a tree,
   * so it is given a tree of one.
   */
  readonly twalk: (tree: Opaque, entry: Opaque) => void;
  /** Where an array starts. Once that has been asked, its memory never moves. */
  readonly addressOf: (array: ArrayBufferView) => bigint;
  readonly pointerTo: (address: bigint) => Opaque;
}

/** A host's interface to foreign functions. */
export interface Host {
  /** Why it cannot be used, if it cannot. It never prompts. */
  obstacle(): string | undefined;
  open(): Libc;
}

/** Before glibc 2.34, threads were in a library of their own, which also loads the rest. */
export const LIBRARY = "libpthread.so.0";

/** The part of Node's `process` that is used, which Bun has too. */
export interface Process {
  readonly platform: string;
  readonly arch: string;
  readonly versions: Readonly<Record<string, string | undefined>>;
  readonly permission?: { has(scope: string): boolean };
  /** Unlike an import, this is left alone by bundlers, and by hosts that lack the module. */
  readonly getBuiltinModule?: (name: string) => unknown;
}

/** Why the system under Node or Bun is not one that code is made for, if it is not. */
export function systemObstacle({ platform, arch }: Process): string | undefined {
  if (platform === "linux" && arch === "x64") return undefined;
  return `it needs Linux on x86-64 with glibc, and this is ${platform} on ${arch}`;
}
