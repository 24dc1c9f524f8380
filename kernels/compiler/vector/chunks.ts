/**
 * Threads share out the turns of the main procedure's invocations, and a nest that is not tiled has
 * only one. So its outermost loop is cut into chunks, which are called as tiles are. The body stays as
 * it is, and so do the bits of the result. The loops of the routines that it calls are left whole.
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
    inChunks: true,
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

/** Some loops as equal chunks, how many those are, and the loops of what is left over. */
interface Chunked {
  readonly chunk: Loops;
  readonly count: number;
  readonly rest?: Loops;
}

function chunked(whole: Loops, instructions: number): Chunked {
  const { turns, vectorLoop, cursors, body } = whole;
  const loop = turns.findIndex((count) => count > 1);
  if (loop < 0) return { chunk: whole, count: 1 };
  const each = Math.ceil(instructions / (product(turns.slice(loop + 1)) * body.length));
  // A loop whose last turn retreats leaves that to the rest, and one more: a lone turn would not retreat.
  const leftToRest = loop === vectorLoop && cursors.some(({ retreat }) => retreat !== 0) ? 2 : 0;
  const count = Math.floor((turns[loop] - leftToRest) / each);
  if (count < 2) return { chunk: whole, count: 1 };
  const rest = count * each < turns[loop] ? lastTurns(whole, loop, count * each) : undefined;
  return { chunk: firstTurns(whole, loop, count, each), count, rest };
}

/** Some code with the loops of its main routine in chunks, each of which runs at least so many `instructions`. */
export function inChunks(code: VectorCode, instructions: number): VectorCode {
  const procedures = code.procedures.slice(0, -1);
  const invocations: Invocation[] = [];
  for (const invocation of (lastOf(code.procedures) as Calls).invocations) {
    const callee = procedures[invocation.callee];
    if (callee.kind === "calls") {
      invocations.push(invocation);
      continue;
    }
    // Nothing else calls these loops, so their chunks can take their place.
    const { chunk, count, rest } = chunked(callee, instructions);
    procedures[invocation.callee] = chunk;
    invocations.push({ ...invocation, turns: count });
    if (rest) invocations.push({ ...invocation, callee: procedures.push(rest) - 1 });
  }
  return { ...code, procedures: [...procedures, { kind: "calls", invocations }] };
}
