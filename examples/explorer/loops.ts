/**
 * Stops loops that do not end. The page can end a worker too, but a loop that fills a list would
 * have crashed the tab by then.
 */

import type { Node, Program } from "npm:acorn@8.19.2";
import { full } from "npm:acorn-walk@8.3.5";

const [MOST_TURNS, MOST_MILLISECONDS] = [2 ** 23, 1000];

/** The name by which guarded code calls its guard. */
export const GUARD = "$eachTurn";
/** It goes before the body of each loop, and needs nothing after it. */
const CHECK = ` if (${GUARD}()); else `;

export class EndlessLoop extends Error {
  override message = "This loop ran for too long, and was stopped. Does it ever end?";
}

/** A function for loops to call at each turn. It throws once they have had their share. */
export function loopGuard(): () => void {
  let turns = 0;
  let deadline: number | undefined;
  return () => {
    deadline ??= Date.now() + MOST_MILLISECONDS;
    if (++turns > MOST_TURNS || Date.now() > deadline) throw new EndlessLoop();
  };
}

export const isLoop = ({ type }: Node): boolean => /^(For|While|DoWhile)\w*Statement$/.test(type);

/** Code whose loops call the guard, and the way back from a position in it to one in the original. */
export function guarded(
  code: string,
  program: Program,
): { readonly text: string; readonly original: (at: number) => number } {
  const bodies: number[] = [];
  full(program, (node) => isLoop(node) && bodies.push((node as Node & { body: Node }).body.start));
  bodies.sort((a, b) => a - b);
  return {
    text: [0, ...bodies].map((from, at) => code.slice(from, bodies[at])).join(CHECK),
    // A position inside a check stands for the end of its loop's head.
    original: (at) =>
      bodies.reduce(
        (moved, body) =>
          moved < body ? moved : moved < body + CHECK.length ? body - 1 : moved - CHECK.length,
        at,
      ),
  };
}
