/**
 * Threads share out the turns of the main procedure's invocations, and a stage that is not tiled has
 * only one. So its outermost loop is cut into parts, which are called as tiles are. The body stays as
 * it is, and so do the bits of the result.
 */

import { product } from "../../../core/integers.ts";
import { lastOf, withItem } from "../../../core/lists.ts";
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

/** Some loops as equal parts, how many those are, and the loops of what is left over. */
interface Parted {
  readonly part: Loops;
  readonly count: number;
  readonly rest?: Loops;
}

function parted(whole: Loops, instructions: number): Parted {
  const { turns, vectorLoop, cursors, body } = whole;
  const loop = turns.findIndex((count) => count > 1);
  if (loop < 0) return { part: whole, count: 1 };
  const each = Math.ceil(instructions / (product(turns.slice(loop + 1)) * body.length));
  // Loops of one turn are not run as loops, so a turn that retreats keeps the one before it company.
  const kept = loop === vectorLoop && cursors.some(({ retreat }) => retreat !== 0) ? 2 : 0;
  const count = Math.floor((turns[loop] - kept) / each);
  if (count < 2) return { part: whole, count: 1 };
  const rest = count * each < turns[loop] ? lastTurns(whole, loop, count * each) : undefined;
  return { part: firstTurns(whole, loop, count, each), count, rest };
}

/** Some code with the loops that its main procedure calls in parts of at least some instructions. */
export function inParts(code: VectorCode, instructions: number): VectorCode {
  const procedures = code.procedures.slice(0, -1);
  const invocations: Invocation[] = [];
  for (const invocation of (lastOf(code.procedures) as Calls).invocations) {
    const callee = procedures[invocation.callee];
    if (callee.kind === "calls") {
      invocations.push(invocation);
      continue;
    }
    // Loops are called from one place only, and once, so their parts can take their place.
    const { part, count, rest } = parted(callee, instructions);
    procedures[invocation.callee] = part;
    invocations.push({ ...invocation, turns: count });
    if (rest) invocations.push({ ...invocation, callee: procedures.push(rest) - 1 });
  }
  return { ...code, procedures: [...procedures, { kind: "calls", invocations }] };
}
