/**
 * Where machine code lies. No page is ever writable and executable at once.
 *
 * An isolate reserves one range of addresses, and fills it from the start. Code is unmapped when its
 * owner is collected. But finalizers wait for the event loop, so the range also starts over once it
 * holds enough, and code that is still wanted is mapped again at its next call.
 */

import { once } from "../../core/cache.ts";
import { FftError } from "../../core/error.ts";
import { RAX, RSI, UNARY } from "./opcodes.ts";
import { addressOf, libc, type Opaque, pointerTo } from "./system.ts";
import { createX86 } from "./x86.ts";

const PAGE = 4096;
const PROT_NONE = 0, PROT_READ = 1, PROT_WRITE = 2, PROT_EXEC = 4;
const MAP_PRIVATE = 0x02,
  MAP_FIXED = 0x10,
  MAP_ANONYMOUS = 0x20,
  MAP_NORESERVE = 0x4000,
  MAP_FAILED = -1n;

/** The addresses reserved, which no plan's code may exceed; and the code after which it starts over. */
const RESERVED_BYTES = 2 ** 28, WORKING_BYTES = 2 ** 24;

/** Machine code that can be called. */
export interface Loaded {
  /** The address of its first byte, for a call that is made at once. */
  readonly address: () => bigint;
  /** Likewise, that of its entry. */
  readonly entry: () => Opaque;
}

/** Where some code lies, if the range is still in the round that it came in. */
interface Placement {
  address: bigint;
  round: number;
  readonly size: number;
}

let [used, round] = [PAGE, 0];

function refusal(what: string): FftError {
  return new FftError("backend-unavailable", `the system refuses ${what}`);
}

/** Makes some pages inaccessible and empty: anywhere, or at an address of ours. */
function blank(size: number, at?: bigint): bigint {
  const flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | (at === undefined ? 0 : MAP_FIXED);
  const address = libc().mmap(at ?? 0n, BigInt(size), PROT_NONE, flags, -1, 0n);
  if (address === MAP_FAILED) throw refusal("addresses for code");
  return address;
}

function install(address: bigint, code: Uint8Array): void {
  const { mprotect, memcpy } = libc();
  const size = BigInt(code.length);
  if (mprotect(address, size, PROT_READ | PROT_WRITE) !== 0) throw refusal("pages for code");
  memcpy(address, code, size);
  if (mprotect(address, size, PROT_READ | PROT_EXEC) !== 0) throw refusal("executable pages");
}

/** The range. Its first page unmaps all of it when the thread ends, as a Worker's may at any time. */
const range = once(() => {
  const start = blank(RESERVED_BYTES);
  const x86 = createX86();
  x86.constant(RSI, RESERVED_BYTES);
  x86.constant(RAX, addressOf(libc().munmap));
  x86.unary(UNARY.jump, RAX);
  install(start, x86.bytes.written());
  libc().atThreadExit(start, start, libc().munmap);
  return start;
});

const owners = once(() =>
  new FinalizationRegistry<Placement>((placement) => {
    if (placement.round === round) blank(placement.size, placement.address);
  })
);

function place(placement: Placement, code: Uint8Array): void {
  if (used > PAGE && used + placement.size > WORKING_BYTES) {
    round++;
    blank(used - PAGE, range() + BigInt(PAGE));
    used = PAGE;
  }
  const address = range() + BigInt(used);
  install(address, code);
  used += placement.size;
  [placement.address, placement.round] = [address, round];
}

/** Maps some code, whose entry is some bytes in. */
export function loadCode(code: Uint8Array, entryAt = 0): Loaded {
  const size = Math.ceil(code.length / PAGE) * PAGE;
  if (size > RESERVED_BYTES - PAGE) {
    throw new FftError("limit-exceeded", "the plan's machine code is too large");
  }
  const placement = { address: 0n, round: -1, size };
  let entry: Opaque;
  function refresh(): void {
    place(placement, code);
    entry = pointerTo(placement.address + BigInt(entryAt));
  }
  refresh();
  // Whoever can still ask for an address holds this function.
  owners().register(refresh, placement);
  return {
    address(): bigint {
      if (placement.round !== round) refresh();
      return placement.address;
    },
    entry(): Opaque {
      if (placement.round !== round) refresh();
      return entry;
    },
  };
}
