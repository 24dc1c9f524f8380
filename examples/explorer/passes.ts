/** What each pass of the compiler changes in a plan's stages. */

import { explain } from "@kron/fft";
import { diffArrays } from "npm:diff@9.0.0";
import type { Line, Pass } from "./messages.ts";
import type { Subject } from "./subject.ts";

/** Comparing takes quadratic time, so past this many edits the whole text counts as new. */
const MOST_EDITS = 1000;

const linesOf = (texts: readonly string[], change: Line["change"]): Line[] =>
  texts.map((text) => ({ text, change }));

function compared(before: string, after: string): Line[] {
  const lines = after.split("\n");
  const runs = diffArrays(before.split("\n"), lines, { maxEditLength: MOST_EDITS });
  if (!runs) return linesOf(lines, "added");
  return runs.flatMap(({ value, added, removed }) =>
    linesOf(value, added ? "added" : removed ? "removed" : "kept")
  );
}

/** The passes in order. The first makes the stages, so it has nothing to be compared with. */
export function passesOf(subject: Subject): Pass[] {
  return explain(subject).passes().map(({ name, text }, at, passes) => {
    const before = passes[at - 1]?.text;
    return { name, changed: text !== before, lines: compared(before ?? text, text) };
  });
}
