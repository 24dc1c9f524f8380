import { type Host, type Libc, LIBRARY, type Opaque } from "./host.ts";

/** The part of Deno that is used, spelt out so that other hosts can check this file's types. */
export interface DenoGlobal {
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

const SYMBOLS = {
  mprotect: { parameters: ["usize", "usize", "i32"], result: "i32" },
  madvise: { parameters: ["usize", "usize", "i32"], result: "i32" },
  sched_getaffinity: { parameters: ["i32", "usize", "buffer"], result: "i32" },
  pthread_create: { type: "pointer" },
  pthread_tryjoin_np: { type: "pointer" },
  pthread_join: { type: "pointer" },
  bsearch: { parameters: ["buffer", "buffer", "usize", "usize", "pointer"], result: "void" },
  twalk: { parameters: ["pointer", "pointer"], result: "void" },
};

interface Symbols extends Pick<Libc, "mprotect" | "madvise" | "sched_getaffinity" | "twalk"> {
  readonly pthread_create: Opaque;
  readonly pthread_tryjoin_np: Opaque;
  readonly pthread_join: Opaque;
  readonly bsearch: (
    key: ArrayBufferView,
    list: ArrayBufferView,
    count: bigint,
    size: bigint,
    compare: Opaque,
  ) => void;
}

/** Where Debian, Fedora and Arch keep the library. */
const FOLDERS = ["/lib/x86_64-linux-gnu", "/lib64", "/usr/lib"];

/**
 * A user's test would report an open library as a leak, so it is closed. Deno itself is linked to it,
 * so it stays loaded. But Deno does not promise that its symbols then work: if not, it is left open.
 */
function symbolsOf(deno: DenoGlobal, file: string): Symbols {
  const library = deno.dlopen(file, SYMBOLS);
  const symbols = { ...library.symbols } as Symbols;
  library.close();
  try {
    // Advice on no bytes does nothing.
    symbols.madvise(0n, 0n, 0);
    return symbols;
  } catch {
    return deno.dlopen(file, SYMBOLS).symbols as Symbols;
  }
}

function openFirst(deno: DenoGlobal, [file, ...others]: readonly string[]): Symbols {
  try {
    return symbolsOf(deno, file);
  } catch (failure) {
    if (others.length === 0) throw failure;
    return openFirst(deno, others);
  }
}

/** Deno's foreign functions. */
export function denoHost(deno: DenoGlobal): Host {
  return {
    obstacle(): string | undefined {
      const { target } = deno.build;
      if (target !== "x86_64-unknown-linux-gnu") {
        return `it needs Linux on x86-64 with glibc, and this is ${target}`;
      }
      const allowed = deno.permissions.querySync({ name: "ffi" }).state === "granted";
      return allowed ? undefined : "it needs the permission --allow-ffi";
    },

    open(): Libc {
      // Once `--deny-ffi` names any path, Deno takes a bare name to be a path too.
      const { partial } = deno.permissions.querySync({ name: "ffi" });
      const files = partial ? FOLDERS.map((folder) => `${folder}/${LIBRARY}`) : [LIBRARY];
      const { bsearch, pthread_create, pthread_tryjoin_np, pthread_join, ...calls } = openFirst(
        deno,
        files,
      );
      const { of, value, create } = deno.UnsafePointer;
      return {
        ...calls,
        startThread: value(pthread_create),
        tryJoinThread: value(pthread_tryjoin_np),
        joinThread: value(pthread_join),
        callOn: (a, b, entry) => bsearch(a, b, 1n, 1n, entry),
        addressOf: (array) => value(of(array)),
        pointerTo: create,
      };
    },
  };
}
