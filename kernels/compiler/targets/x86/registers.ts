/**
 * Gives out vector registers to straight-line code, by Belady's rule: when none is free, the value
 * that is needed furthest ahead goes. A value may also have a home in memory, from which instructions
 * can take it as it lies: the place it is loaded from, or a slot on the stack once it is spilled.
 */

import { lastOf } from "../../../../core/lists.ts";
import { SOON } from "../../../../core/tuning.ts";
import type { Instruction } from "../../vector/code.ts";
import { MOVE, RSP } from "./opcodes.ts";
import type { Memory, Operand, X86 } from "./x86.ts";

/** The registers of one body. Values are the positions of its instructions. */
export interface Registers {
  /** Starts an instruction. Its operands keep their registers until it is done. */
  readonly begin: (at: number) => void;
  /** Says where a value can be read, in place of loading it now. */
  readonly setHome: (value: number, home: Memory) => void;
  /** The register that holds a value, if one does. */
  readonly find: (value: number) => number | undefined;
  /** A value in a register, loaded if need be. */
  readonly loaded: (value: number) => number;
  /** A value as the operand that may be in memory. */
  readonly anywhere: (value: number) => Operand;
  /** Whether this instruction is the last to use a value. */
  readonly endsHere: (value: number) => boolean;
  /** A register that holds nothing, until this instruction is done. */
  readonly spare: () => number;
  /** Frees the operands that end here, so that the result may have one's register. */
  readonly release: () => void;
  /** Puts this instruction's result in a register. */
  readonly define: (register: number) => void;
  /** Loads each living value whose home is about to be overwritten. */
  readonly leaveHomes: (isDoomed: (home: Memory) => boolean) => void;
  /** The bytes of stack that spills have taken. */
  readonly stackBytes: () => number;
}

const NONE = -1;

/** The registers for a body, on vectors of some bytes. */
export function createRegisters(
  x86: X86,
  body: readonly Instruction[],
  count: number,
  size: number,
): Registers {
  const uses = body.map((): number[] => []);
  for (let at = body.length - 1; at >= 0; at--) {
    for (const value of body[at].operands) uses[value].push(at);
  }
  const held = new Int32Array(count).fill(NONE);
  const registerOf = new Int32Array(body.length).fill(NONE);
  const homes: (Memory | undefined)[] = body.map(() => undefined);
  const freeSlots: Memory[] = [];
  // Slots that are free once this instruction has read them.
  const stillRead: Memory[] = [];
  let [now, slots] = [0, 0];
  let spares: number[] = [];

  /** The use after this instruction's. */
  const nextUse = (value: number): number => uses[value].findLast((at) => at > now) ?? Infinity;
  const endsHere = (value: number): boolean => uses[value][0] === now;

  function hold(value: number, register: number): number {
    held[register] = value;
    registerOf[value] = register;
    return register;
  }

  function evict(register: number): void {
    const value = held[register];
    if (!homes[value] && nextUse(value) < Infinity) {
      homes[value] = freeSlots.pop() ?? { base: RSP, offset: size * slots++ };
      x86.vector(MOVE.store, size, register, 0, homes[value]);
    }
    held[register] = registerOf[value] = NONE;
  }

  function free(): number {
    let [best, furthest] = [NONE, -Infinity];
    for (let register = 0; register < count; register++) {
      const value = held[register];
      if (spares.includes(register)) continue;
      if (value === NONE) return register;
      if (body[now].operands.includes(value) && lastOf(uses[value]) === now) continue;
      // Of two that wait about as long, the one with a home saves a store.
      const wait = (nextUse(value) - now) * (homes[value] ? 2 : 1);
      if (wait > furthest) [best, furthest] = [register, wait];
    }
    evict(best);
    return best;
  }

  function loaded(value: number): number {
    if (registerOf[value] === NONE) {
      x86.vector(MOVE.load, size, hold(value, free()), 0, homes[value]!);
    }
    return registerOf[value];
  }

  function release(): void {
    for (const value of body[now].operands) {
      uses[value].pop();
      if (uses[value].length > 0) continue;
      if (registerOf[value] !== NONE) held[registerOf[value]] = NONE;
      if (homes[value]?.base === RSP) stillRead.push(homes[value]);
      [registerOf[value], homes[value]] = [NONE, undefined];
    }
  }

  return {
    begin(at): void {
      [now, spares] = [at, []];
      while (stillRead.length > 0) freeSlots.push(stillRead.pop()!);
    },
    setHome: (value, home) => void (homes[value] = home),
    find: (value) => registerOf[value] === NONE ? undefined : registerOf[value],
    loaded,
    anywhere(value): Operand {
      const worthLoading = !endsHere(value) &&
        (nextUse(value) - now <= SOON || held.includes(NONE));
      return registerOf[value] !== NONE || worthLoading ? loaded(value) : homes[value]!;
    },
    endsHere,
    spare(): number {
      spares.push(free());
      return lastOf(spares);
    },
    release,
    define: (register) => void hold(now, register),
    leaveHomes(isDoomed): void {
      homes.forEach((home, value) => {
        if (!home || !isDoomed(home) || uses[value].length === 0) return;
        loaded(value);
        homes[value] = undefined;
      });
    },
    stackBytes: () => size * slots,
  };
}
