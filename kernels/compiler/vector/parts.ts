/**
 * Threads share out the turns of the main procedure's invocations, and a stage that is not tiled has
 * only one. So its outermost loop is cut into parts, which are called as tiles are. The body stays as
 * it is, and so do the bits of the result.
 */

import { product } from "../../../core/integers.ts";
import { lastOf, withItem } from "../../../core/lists.ts";
import { PART_INSTRUCTIONS } from "../../../core/tuning.ts";
import type { Calls, Invocation, Loops, VectorCode } from "./code.ts";

/** The first `count · each` turns of a loop, as `count` tiles. */
function firstTurns(whole: Loops, loop: number, count: number, each: number): Loops {
  const { turns, vectorLoop, cursors } = whole;
  return {
    ...whole,
    turns: [count, ...withItem(turns, loop, each)],
    tileLoops: 1,
    vectorLoop: vectorLoop + 1,
    cursors: cursors.map((cursor) => ({
      ...cursor,
      steps: [cursor.steps[loop] * each, ...cursor.steps],
      // Only the last turn of all retreats.
      retreat: loop === vectorLoop ? 0 : cursor.retreat,
    })),
  };
}

/** The turns of a loop but for the first `done`. */
function lastTurns(whole: Loops, loop: number, done: number): Loops {
  const left = whole.turns[loop] - done;
  return {
    ...whole,
    turns: withItem(whole.turns, loop, left),
    cursors: whole.cursors.map((cursor) => ({
      ...cursor,
      start: cursor.start + done * cursor.steps[loop],
    })),
  };
}

/** Some loops as equal parts and then the rest, if any, each with how often it is called. */
function partsOf(whole: Loops): (readonly [loops: Loops, calls: number])[] {
  const { turns, vectorLoop, cursors, body } = whole;
  const loop = turns.findIndex((count) => count > 1);
  if (loop < 0) return [[whole, 1]];
  const each = Math.ceil(PART_INSTRUCTIONS / (product(turns.slice(loop + 1)) * body.length));
  // Loops of one turn are not run as loops, so a turn that retreats keeps the one before it company.
  const kept = loop === vectorLoop && cursors.some(({ retreat }) => retreat !== 0) ? 2 : 0;
  const count = Math.floor((turns[loop] - kept) / each);
  if (count < 2) return [[whole, 1]];
  const parts = [firstTurns(whole, loop, count, each), count] as const;
  return count * each === turns[loop]
    ? [parts]
    : [parts, [lastTurns(whole, loop, count * each), 1]];
}

/** Some code with the long loops of its main procedure in parts. */
export function inParts(code: VectorCode): VectorCode {
  const procedures = code.procedures.slice(0, -1);
  const invocations = (lastOf(code.procedures) as Calls).invocations.flatMap(
    (invocation): Invocation[] => {
      const callee = procedures[invocation.callee];
      if (callee.kind !== "loops") return [invocation];
      const [[parts, turns], rest] = partsOf(callee);
      procedures[invocation.callee] = parts;
      const last = rest ? [{ ...invocation, callee: procedures.push(rest[0]) - 1 }] : [];
      return [{ ...invocation, turns }, ...last];
    },
  );
  return { ...code, procedures: [...procedures, { kind: "calls", invocations }] };
}
