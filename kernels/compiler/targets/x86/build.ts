import type { VectorMachine } from "../../../../core/machine.ts";
import { CHUNK_INSTRUCTIONS } from "../../../../core/tuning.ts";
import type { X86Program } from "../../../program/x86.ts";
import type { Setup } from "../../stages/setup.ts";
import { hasPorts, type Routine } from "../../stages/stage.ts";
import { checkBounds } from "../../vector/bounds.ts";
import { inChunks } from "../../vector/chunks.ts";
import { vectorize } from "../../vector/vectorize.ts";
import { type Built, builtFrom, type Use } from "../common/built.ts";
import { encodeX86 } from "./encode.ts";
import { threadsWorth } from "./team.ts";

/** The x86-64 program of a routine, for up to some number of threads. Vectors of 64 bytes mean AVX-512. */
export function buildX86(
  routine: Routine,
  setup: Setup<VectorMachine>,
  use: Use,
  threads: number,
): Built<X86Program> {
  // A caller's array is seldom aligned, so only the last stage touches it. A plan with calls or
  // tiles is large, and is not given the buffer more that this would take.
  const writesOutputOnce = use === "kernel" &&
    routine.stages.every(({ nests }) => hasPorts(nests[0]));
  const whole = vectorize(routine, setup, writesOutputOnce);
  const vectorCode = threadsWorth(whole, threads) > 1 ? inChunks(whole, CHUNK_INSTRUCTIONS) : whole;
  checkBounds(vectorCode, setup.lists);
  return builtFrom(
    vectorCode,
    setup.machine,
    encodeX86(vectorCode, use, setup.machine.vectorBytes === 64, threads),
  );
}
