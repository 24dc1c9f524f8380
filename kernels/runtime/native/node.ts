import { WORD } from "../../program/x86.ts";
import {
  type Host,
  type Libc,
  LIBRARY,
  type Opaque,
  type Process,
  systemObstacle,
} from "./host.ts";

/** The part of `node:ffi` that is used. Its addresses are BigInts. */
interface Ffi {
  readonly DynamicLibrary: new (file: string) => {
    getFunction<F>(name: string, signature: { arguments: string[]; return: string }): F;
    getSymbol(name: string): bigint;
  };
  readonly getRawPointer: (array: ArrayBufferView) => bigint;
}

function libcBy({ DynamicLibrary, getRawPointer }: Ffi): Libc {
  const library = new DynamicLibrary(LIBRARY);
  const bind = <F>(name: string, result: string, ...types: string[]): F =>
    library.getFunction<F>(name, { arguments: types, return: result });

  // Node is quick only with few arguments: `bsearch` takes 450 ns, and `tfind` 7. That searches a tree,
  // given the address of a pointer to its root. A node starts with its item, which is compared with the key.
  const tfind = bind<(key: Opaque, root: bigint, compare: Opaque) => void>(
    "tfind",
    "void",
    "pointer",
    "pointer",
    "pointer",
  );
  const [ROOT, ITEM] = [0, 1], tree = new BigUint64Array(4);
  const treeAt = getRawPointer(tree);
  tree[ROOT] = treeAt + BigInt(ITEM * WORD);

  // Asking for an address takes as long as a transform of 64 points, so each array is asked once.
  const addresses = new WeakMap<ArrayBufferView, bigint>();
  function addressOf(array: ArrayBufferView): bigint {
    let address = addresses.get(array);
    if (address === undefined) addresses.set(array, address = getRawPointer(array));
    return address;
  }

  // The call knows the arrays only by their addresses. This holds them, so that they stay.
  const held: (ArrayBufferView | undefined)[] = [undefined, undefined];
  return {
    mprotect: bind("mprotect", "i32", "pointer", "u64", "i32"),
    madvise: bind("madvise", "i32", "pointer", "u64", "i32"),
    sched_getaffinity: bind("sched_getaffinity", "i32", "i32", "u64", "buffer"),
    startThread: library.getSymbol("pthread_create"),
    tryJoinThread: library.getSymbol("pthread_tryjoin_np"),
    joinThread: library.getSymbol("pthread_join"),
    callOn(a, b, entry): void {
      held[0] = a;
      held[1] = b;
      tree[ITEM] = addressOf(b);
      tfind(addressOf(a), treeAt, entry);
      held[0] = held[1] = undefined;
    },
    twalk: bind("twalk", "void", "pointer", "pointer"),
    addressOf,
    pointerTo: (address) => address,
  };
}

/** Node's foreign functions. */
export function nodeHost(process: Process): Host {
  const ffi = (): Ffi | undefined => process.getBuiltinModule?.("node:ffi") as Ffi | undefined;
  return {
    obstacle(): string | undefined {
      const obstacle = systemObstacle(process);
      if (obstacle) return obstacle;
      if (!ffi()) {
        return `it needs Node 26.10 or later with its module node:ffi, and this is Node ${process.versions.node} without`;
      }
      return process.permission?.has("ffi") === false
        ? "it needs the permission --allow-ffi"
        : undefined;
    },
    open: () => libcBy(ffi()!),
  };
}
