/** Says what to mend in code that does not parse. */

import { parse, type Program } from "npm:acorn@8.19.2";
import type { Mistake, Place } from "./messages.ts";

export const parsed = (code: string): Program => parse(code, { ecmaVersion: "latest" });

/** Acorn's errors say where the bad token starts, and how far the parser had read. */
export type ParseError = SyntaxError & { readonly pos: number; readonly raisedAt: number };

/** Each guess is parsed, so only this many characters in all are spent on them. */
const MOST_PARSED = 4_000_000;

const MARKS: Readonly<Record<string, string>> = {
  ",": "comma",
  ")": "closing )",
  "]": "closing ]",
  "}": "closing }",
  "(": "opening (",
  "[": "opening [",
  "{": "opening {",
};

interface Repair extends Mistake {
  readonly code: string;
  readonly place: Place;
}

/**
 * The code with one comma or bracket more, or one bracket fewer. The parser notices a slip only some
 * way past it, so these go back from where it stopped.
 */
function* repairs(code: string, stoppedAt: number): Generator<Repair> {
  if (/[)\]}]/.test(code[stoppedAt] ?? "")) {
    yield {
      code: code.slice(0, stoppedAt) + code.slice(stoppedAt + 1),
      message: `This ${code[stoppedAt]} closes nothing. Take it out, or open it earlier.`,
      place: { from: stoppedAt, to: stoppedAt + 1 },
    };
  }
  for (let at = stoppedAt; at > 0; at--) {
    if (/\s/.test(code[at - 1])) continue;
    for (const [mark, name] of Object.entries(MARKS)) {
      yield {
        code: code.slice(0, at) + mark + code.slice(at),
        message: `The ${name} after this ${code[at - 1]} seems to be missing.`,
        place: { from: at - 1, to: at },
      };
    }
  }
}

/** A slip can also be mended into a list such as `a, b`, which parses, but which nobody means. */
function parses(code: string): boolean {
  try {
    return !parsed(code).body.some((line) =>
      line.type === "ExpressionStatement" && line.expression.type === "SequenceExpression"
    );
  } catch {
    return false;
  }
}

/** Whether the line around a position closes as many brackets as it opens. */
function isBalanced(code: string, at: number): boolean {
  const line = code.slice(code.lastIndexOf("\n", at) + 1).split("\n", 1)[0];
  return line.split(/[([{]/).length === line.split(/[)\]}]/).length;
}

/**
 * The likeliest repair: one that `works` and balances its line, or else one that works, or else one
 * that parses. With none, it gives the parser's own words.
 */
export function syntaxMistake(
  code: string,
  { message, pos, raisedAt }: ParseError,
  works: (code: string) => boolean,
): Mistake {
  const [working, parsing]: Mistake[][] = [[], []];
  let spent = 0;
  for (const repair of repairs(code, pos)) {
    if ((spent += code.length) > MOST_PARSED) break;
    if (!parses(repair.code)) continue;
    const mistake = { message: repair.message, place: repair.place };
    if (!works(repair.code)) parsing.push(mistake);
    else if (isBalanced(repair.code, repair.place.from)) return mistake;
    else working.push(mistake);
  }
  const end = code.trimEnd().length;
  return working[0] ?? parsing[0] ?? (pos >= end
    ? {
      message: "The text ends too soon. Is a bracket still open?",
      place: { from: end - 1, to: end },
    }
    : {
      message: message.replace(/ \(\d+:\d+\)$/, ""),
      place: { from: pos, to: Math.min(end, Math.max(raisedAt, pos + 1)) },
    });
}
