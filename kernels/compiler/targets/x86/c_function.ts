/** Functions that C can call. */

import { PAGE, WORD } from "../../../program/x86.ts";
import { BARE, INTEGER, R12, R13, R14, R15, RAX, RBX, RSP, UNARY } from "./opcodes.ts";
import { addConstant, ARGUMENT_BYTES, inFrame, localAt } from "./procedures.ts";
import type { Memory, X86 } from "./x86.ts";

/** The registers that C expects to find as it left them. RBP is the frame's. */
const PRESERVED = [RBX, R12, R13, R14, R15];

/** Two words of such a function's frame that are free for its own use. */
export const LOCALS: readonly Memory[] = [0, 1].map((at) => localAt(PRESERVED.length + at));

/**
 * Touches each page of some bytes of stack, from the top down. One guard page lies below a stack,
 * and a large frame could otherwise step over it into other memory.
 */
function probeStack(x86: X86, bytes: number): void {
  const pages = Math.floor(bytes / PAGE);
  for (let page = 0; page < pages; page++) {
    addConstant(x86, RSP, -PAGE);
    x86.unary(UNARY.set, { base: RSP, offset: 0 }, 0);
  }
  addConstant(x86, RSP, pages * PAGE);
}

/**
 * Writes a function that gives 0, and tells where it starts. The procedures that its body calls take
 * at most `stackBytes` of stack. Of the registers that C expects back, it saves those that are `changed`.
 */
export function cFunction(
  x86: X86,
  stackBytes: number,
  body: () => void,
  changed: readonly number[] = PRESERVED,
): number {
  const saved = PRESERVED.filter((register) => changed.includes(register));
  const start = x86.bytes.length();
  inFrame(x86, () => {
    saved.forEach((register, at) => x86.integer(INTEGER.store, register, localAt(at)));
    probeStack(x86, stackBytes);
    body();
    saved.forEach((register, at) => x86.integer(INTEGER.load, register, localAt(at)));
    return ARGUMENT_BYTES + WORD * (PRESERVED.length + LOCALS.length);
  });
  // Upper halves left in use would slow down the host's own code.
  x86.bare(BARE.vzeroupper);
  x86.constant(RAX, 0);
  x86.bare(BARE.ret);
  return start;
}
