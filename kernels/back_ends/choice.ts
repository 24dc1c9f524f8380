/** Which back end runs a plan, and which stands in if that one fails. */

import { FftError, isOutOfMemory, outOfMemory } from "../../core/error.ts";
import { checkLimit } from "../../core/limits.ts";
import type { Backend } from "../../core/options.ts";
import type { Sided } from "../../plan/terms/sides.ts";
import type { BackEnd } from "./back_end.ts";
import { closures } from "./closures.ts";
import { wasm } from "./wasm.ts";

const NAMED: Readonly<Record<Extract<Backend, string>, readonly BackEnd[]>> = {
  auto: [wasm, closures],
  wasm: [wasm],
  closures: [closures],
};

/** The back ends that an option stands for and the host allows, the best first. There is at least one. */
export function backEndsOf(backend: Backend): readonly BackEnd[] {
  const all = typeof backend === "string" ? NAMED[backend] : [backend as BackEnd];
  const allowed = all.filter((backEnd) => backEnd.obstacle() === undefined);
  if (allowed.length > 0) return allowed;
  const advice = `backend must be "auto" or "closures", but got "${all[0].name}"`;
  throw new FftError("backend-unavailable", `${advice}: ${all[0].obstacle()}`);
}

/** Whatever a back end throws, as a refusal. */
export function refusalOf(failure: unknown, { name }: BackEnd): FftError {
  if (failure instanceof FftError) return failure;
  if (isOutOfMemory(failure)) return outOfMemory(failure);
  return new FftError("backend-unavailable", `the ${name} back end failed: ${failure}`);
}

/** Tries some work on each back end in turn. It is given that one, and then those that remain. */
export function firstThatWorks<T>(
  backEnds: readonly BackEnd[],
  work: (remaining: readonly BackEnd[]) => T,
): T {
  try {
    return work(backEnds);
  } catch (failure) {
    if (backEnds.length === 1) throw refusalOf(failure, backEnds[0]);
    return firstThatWorks(backEnds.slice(1), work);
  }
}

/** The back ends for a caller's plan. One of the library's own convolutions may be longer. */
export function backEndsFor({ rows, columns }: Sided, backend: Backend): readonly BackEnd[] {
  checkLimit("the size of plan", Math.max(rows, columns), "length");
  return backEndsOf(backend);
}
