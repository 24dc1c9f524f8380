/** Closes drafts into routines, within the limits. */

import { product, sum } from "../../core/integers.ts";
import { checkLimit } from "../../core/limits.ts";
import type { Target } from "../../plan/costs/passes.ts";
import type { Draft } from "./stages/loops.ts";
import { finish } from "./passes/order_loops.ts";
import { fused } from "./passes/fuse.ts";
import type { Routine } from "./stages/stage.ts";
import { tiled } from "./passes/tile.ts";
import { withSquares } from "./passes/squares.ts";

/** Refuses a plan of too many loop nests. */
export function checkNests(count: number): void {
  checkLimit("the number of distinct loop nests in plan", count, "parts");
}

/** The routine of some drafts. */
export function routineOf(drafts: readonly Draft[], { machine, precision }: Target): Routine {
  const calls = drafts.flatMap(({ parts }) => parts).map((part) =>
    part.kind === "call" && "work" in part.callee ? product(part.counts) * part.callee.work : 0
  );
  const work = sum(drafts.map(({ from, to }) => from + to)) + sum(calls);
  const finished = drafts.map(finish);
  // Scalar code has no loops for new modules, and is too slow to be kept waiting by memory.
  if (machine.kind === "scalar") return { stages: finished, work, tiles: [] };
  const target = { machine, precision };
  const stages = tiled(fused(finished, target), precision).map((stage) =>
    withSquares(stage, target)
  );
  return { stages, work, tiles: [] };
}
