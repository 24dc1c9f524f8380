/** What the processor says of itself. */

import { once } from "../../core/cache.ts";
import { tabulate } from "../../core/integers.ts";
import {
  BARE,
  INTEGER,
  RAX,
  RBX,
  RCX,
  RDI,
  RDX,
  RSI,
  UNARY,
} from "../compiler/targets/x86/opcodes.ts";
import { createX86 } from "../compiler/targets/x86/x86.ts";
import { executable } from "../runtime/native/executable.ts";
import { libc } from "../runtime/native/system.ts";

/** The instruction sets that code can be made for. */
export type Instructions = "avx2" | "avx512";

/** What the processor has, and the system has turned on. */
export interface Processor {
  /** The best first. */
  readonly instructions: readonly Instructions[];
  readonly caches: readonly {
    readonly level: number;
    readonly bytes: number;
    readonly ways: number;
  }[];
}

type Answer = Readonly<Record<"eax" | "ebx" | "ecx" | "edx", number>>;

/** An instruction that is asked in EAX and ECX, and answers in four registers. */
function asking(instruction: readonly number[]): (eax: number, ecx?: number) => Answer {
  const x86 = createX86();
  x86.unary(UNARY.push, RBX);
  [RAX, RCX].forEach((register, at) =>
    x86.integer(INTEGER.load32, register, { base: RDI, offset: 4 * at })
  );
  x86.bare(instruction);
  [RAX, RBX, RCX, RDX].forEach((register, at) =>
    x86.integer(INTEGER.store32, register, { base: RSI, offset: 4 * at })
  );
  x86.unary(UNARY.pop, RBX);
  x86.constant(RAX, 0);
  x86.bare(BARE.ret);
  const code = executable(x86.bytes.written());
  const words = new Uint32Array(new ArrayBuffer(16));
  return (leaf, subleaf = 0) => {
    words.set([leaf, subleaf]);
    libc().callOn(words, words, code.entry);
    const [eax, ebx, ecx, edx] = words;
    return { eax, ebx, ecx, edx };
  };
}

const LEAF = {
  highest: 0,
  features: 1,
  intelCaches: 4,
  newerFeatures: 7,
  highestExtended: 0x8000_0000,
  amdCaches: 0x8000_001d,
};

/** Bits of ECX in `features`, of EBX in `newerFeatures`, and of the registers that the system saves. */
const FMA = 12, OS_SAVES = 27, AVX = 28;
const AVX2 = 5, AVX512_F = 16, AVX512_DQ = 17, AVX512_VL = 31;
const SAVED_FOR_AVX = [1, 2], SAVED_FOR_AVX512 = [5, 6, 7];

const INSTRUCTION_CACHE = 2;

const has = (word: number, ...bits: number[]): boolean => bits.every((bit) => word >>> bit & 1);
const bitsAt = (word: number, first: number, count: number): number =>
  (word >>> first) % 2 ** count;

function cachesOf(cpuid: (leaf: number, subleaf?: number) => Answer): Processor["caches"] {
  const leaves = cpuid(LEAF.highestExtended).eax >= LEAF.amdCaches
    ? [LEAF.amdCaches, LEAF.intelCaches]
    : [LEAF.intelCaches];
  return leaves.flatMap((leaf) => tabulate(4, (index) => cpuid(leaf, index)))
    .filter(({ eax }) => ![0, INSTRUCTION_CACHE].includes(bitsAt(eax, 0, 5)))
    .map(({ eax, ebx, ecx }) => {
      const [ways, partitions, line] = [
        bitsAt(ebx, 22, 10) + 1,
        bitsAt(ebx, 12, 10) + 1,
        bitsAt(ebx, 0, 12) + 1,
      ];
      return { level: bitsAt(eax, 5, 3), bytes: ways * partitions * line * (ecx + 1), ways };
    });
}

/** Asks the processor, once. */
export const processor: () => Processor = once(() => {
  const cpuid = asking(BARE.cpuid);
  const modern = cpuid(LEAF.highest).eax >= LEAF.newerFeatures &&
    has(cpuid(LEAF.features).ecx, FMA, OS_SAVES, AVX);
  if (!modern) return { instructions: [], caches: [] };
  const [features, saved] = [cpuid(LEAF.newerFeatures).ebx, asking(BARE.xgetbv)(0).eax];
  const avx2 = has(features, AVX2) && has(saved, ...SAVED_FOR_AVX);
  const avx512 = has(features, AVX512_F, AVX512_DQ, AVX512_VL) && has(saved, ...SAVED_FOR_AVX512);
  return {
    instructions: !avx2 ? [] : avx512 ? ["avx512", "avx2"] : ["avx2"],
    caches: cachesOf(cpuid),
  };
});
