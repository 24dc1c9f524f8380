import {
  type Host,
  type Libc,
  LIBRARY,
  type Opaque,
  type Process,
  systemObstacle,
} from "./host.ts";

/** The part of `bun:ffi` that is used. Its addresses are numbers. */
interface Ffi {
  dlopen(file: string, symbols: object): { readonly symbols: object };
  ptr(array: ArrayBufferView): number;
}

const SYMBOLS = {
  mprotect: { args: ["u64", "u64", "i32"], returns: "i32" },
  madvise: { args: ["u64", "u64", "i32"], returns: "i32" },
  sched_getaffinity: { args: ["i32", "u64", "ptr"], returns: "i32" },
  dlsym: { args: ["ptr", "ptr"], returns: "u64" },
  bsearch: { args: ["ptr", "ptr", "usize", "usize", "ptr"], returns: "void" },
  twalk: { args: ["ptr", "ptr"], returns: "void" },
};

interface Symbols extends Pick<Libc, "mprotect" | "madvise" | "sched_getaffinity" | "twalk"> {
  readonly dlsym: (library: null, name: Uint8Array) => bigint;
  /** A `ptr` is an address or an array. */
  readonly bsearch: (
    key: Opaque,
    list: Opaque,
    count: number,
    size: number,
    compare: Opaque,
  ) => void;
}

function libcBy(ffi: Ffi): Libc {
  const { dlsym, bsearch, ...calls } = ffi.dlopen(LIBRARY, SYMBOLS).symbols as Symbols;
  const symbolAt = (name: string): bigint =>
    dlsym(null, Uint8Array.from(`${name}\0`, (letter) => letter.charCodeAt(0)));
  return {
    ...calls,
    startThread: symbolAt("pthread_create"),
    tryJoinThread: symbolAt("pthread_tryjoin_np"),
    joinThread: symbolAt("pthread_join"),
    callOn: (a, b, entry) => bsearch(a, b, 1, 1, entry),
    // A small array moves when its buffer is first asked for, so that is asked for here.
    addressOf: ({ buffer, byteOffset }) => BigInt(ffi.ptr(new Uint8Array(buffer)) + byteOffset),
    pointerTo: Number,
  };
}

/** Bun's foreign functions. */
export function bunHost(process: Process): Host {
  const ffi = (): Ffi | undefined => process.getBuiltinModule?.("bun:ffi") as Ffi | undefined;
  return {
    obstacle: () =>
      systemObstacle(process) ??
        (ffi() ? undefined : `it needs Bun 1.5 or later, and this is ${process.versions.bun}`),
    open: () => libcBy(ffi()!),
  };
}
