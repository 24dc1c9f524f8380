/** Closes drafts into routines, within the limits. */

import { product, sum } from "../../core/integers.ts";
import { checkLimit } from "../../core/limits.ts";
import type { Machine } from "../../core/machine.ts";
import type { Draft } from "./draft.ts";
import { finish } from "./finish.ts";
import type { Routine } from "./stage.ts";

/** Refuses a plan of too many loop nests. */
export function checkNests(count: number): void {
  checkLimit("the number of distinct loop nests in plan", count, "parts");
}

/** The routine of some drafts. */
export function routineOf(drafts: readonly Draft[], _machine: Machine): Routine {
  const calls = drafts.flatMap(({ parts }) => parts).map((part) =>
    part.kind === "call" && "work" in part.callee ? product(part.counts) * part.callee.work : 0
  );
  const work = sum(drafts.map(({ from, to }) => from + to)) + sum(calls);
  return { stages: drafts.map(finish), work, tiles: [] };
}
