import { optional } from "../../core/arguments.ts";
import { remembered } from "../../core/cache.ts";
import { checkChoice, checkOptions } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import { SIMD_128, type VectorMachine } from "../../core/machine.ts";
import type { BackendValue } from "../../core/options.ts";
import { USABLE_CACHE } from "../../core/tuning.ts";
import { buildX86 } from "../compiler/targets/x86/build.ts";
import { registerCount } from "../compiler/targets/x86/select.ts";
import type { X86Program } from "../program/x86.ts";
import { loadNative, nativeWorkspace } from "../runtime/native/kernel.ts";
import { allowedProcessors, hostObstacle } from "../runtime/native/system.ts";
import type { BackEnd } from "./back_end.ts";
import { type Instructions, processor } from "./processor.ts";

/** The options of {@linkcode native}. */
export interface NativeOptions {
  /**
   * The most threads that a call may use, its own included: 1 by default, and at most 256. It uses
   * no more than the processors that the process is allowed.
   */
  readonly threads?: number;
  /** By default, the best that the processor and the system allow. */
  readonly instructions?: "avx2" | "avx512";
}

const MOST_THREADS = 256;

const TITLES = { avx2: "AVX2", avx512: "AVX-512" } as const;

function machineOf(instructions: Instructions): VectorMachine {
  const first = processor().caches.find(({ level }) => level === 1);
  const avx512 = instructions === "avx512";
  return Object.freeze({
    ...SIMD_128,
    vectorBytes: avx512 ? 64 : 32,
    registers: registerCount(avx512),
    cacheBytes: first ? Math.round(USABLE_CACHE * first.bytes) : SIMD_128.cacheBytes,
    cacheWays: first?.ways ?? SIMD_128.cacheWays,
    copiesData: false,
  });
}

/** Why the back end cannot run here, on any instructions or on those given. */
function obstacleTo(instructions?: Instructions): string | undefined {
  try {
    const obstacle = hostObstacle();
    if (obstacle) return obstacle;
    const allowed = processor().instructions;
    if (allowed.includes(instructions ?? "avx2")) return undefined;
    return `it needs ${
      allowed.length > 0 ? "AVX-512" : "AVX2 and FMA"
    }, which the processor or the system lacks`;
  } catch (failure) {
    return failure instanceof Error ? failure.message : String(failure);
  }
}

function backEndOf(instructions: Instructions, threads: number): BackEnd<X86Program> {
  const machine = machineOf(instructions);
  return Object.freeze<BackEnd<X86Program>>({
    name: "native",
    title: `native (${TITLES[instructions]}${threads > 1 ? `, ${threads} threads` : ""})`,
    machine,
    threads,
    obstacle: hostObstacle,
    build: (routine, setup, use) => buildX86(routine, { ...setup, machine }, use, threads),
    load: loadNative,
    workspace: nativeWorkspace,
  });
}

const backEnds = new Map<string, BackEnd>();

/**
 * The back end that writes x86-64 machine code, as a value for any `backend` option. Equal options
 * give the same value, so it may be called inline. Where it cannot run, it is refused with the code
 * `backend-unavailable` and the reason.
 */
export function native(options?: NativeOptions): BackendValue {
  const given = checkOptions(optional(options, arguments, 1), ["threads", "instructions"]);
  const { threads = 1 } = given;
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    refuse("invalid-option", "threads", `an integer from 1 to ${MOST_THREADS}`, threads);
  }
  const asked = given.instructions;
  if (asked !== undefined) checkChoice("instructions", asked, ["avx2", "avx512"]);
  const obstacle = obstacleTo(asked);
  if (obstacle) {
    throw new FftError("backend-unavailable", `the native back end cannot run here: ${obstacle}`);
  }
  const instructions = asked ?? processor().instructions[0];
  return remembered(
    backEnds,
    `${instructions} ${threads}`,
    () => backEndOf(instructions, Math.min(threads, allowedProcessors())),
  );
}

/** Whether {@linkcode native} would work. It never throws, and never prompts for a permission. */
export function hasNative(): boolean {
  return obstacleTo() === undefined;
}
