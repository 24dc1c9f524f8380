/** Runs the editor's code, and finds the place of any mistake in it. */

import { PlanCodec } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { parse, type Program } from "npm:acorn@8.19.2";
import { findNodeAround } from "npm:acorn-walk@8.3.5";
import type { Mistake, Place } from "./messages.ts";

/** The name that the code goes by in stack traces, and a frame of it there. */
const SOURCE_URL = "typed-formula";
const FRAME = RegExp(`${SOURCE_URL}:(\\d+):(\\d+)`);

// V8 keeps only ten frames by default, which may all lie inside the library.
Object.assign(Error, { stackTraceLimit: 100 });

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : `${error}`;

/** Acorn's errors say where the bad token starts, and how far the parser had read. */
type ParseError = SyntaxError & { readonly pos: number; readonly raisedAt: number };

function syntaxMistake(code: string, { message, pos, raisedAt }: ParseError): Mistake {
  const end = code.trimEnd().length;
  if (pos >= end) {
    return {
      message: "The text ends too soon. Is a bracket still open?",
      place: { from: end - 1, to: end },
    };
  }
  return {
    message: message.replace(/ \(\d+:\d+\)$/, ""),
    place: { from: pos, to: Math.min(end, Math.max(raisedAt, pos + 1)) },
  };
}

/** The name or expression at which an error was thrown, if the browser's stack trace tells. */
function placeOfThrow(code: string, program: Program, error: unknown): Place | undefined {
  const frame = error instanceof Error ? error.stack?.match(FRAME) : undefined;
  if (!frame) return undefined;
  const [line, column] = [Number(frame[1]), Number(frame[2])];
  const linesBefore = code.split("\n").slice(0, line - 1);
  const at = linesBefore.reduce((sum, text) => sum + text.length + 1, column - 1);
  const node = findNodeAround(program, at, (_, { end }) => end > at)?.node;
  return node && { from: node.start, to: node.end };
}

/** The value of the last statement of some code, with every name of the plan language in scope. */
function valueOf(code: string): unknown {
  const run = new Function(...Object.keys(P), "code", "return eval(code)");
  return run(...Object.values(P), `${code}\n//# sourceURL=${SOURCE_URL}`);
}

/** A plan as it is. Of a map, a pipeline or a job, it says why there is nothing to draw. */
export function onlyPlan(step: P.Step): P.Plan | Mistake {
  if (P.isPlan(step)) return step;
  const what = step.kind === "map" || step.kind === "pipeline" ? step.kind : "job";
  return {
    message: `This is a ${what}: ${P.show(step)}. The explorer draws only plans, ` +
      "which are linear and have a fixed size.",
  };
}

/** The plan that some code gives, or why it gives none. */
export function evaluate(code: string): P.Plan | Mistake {
  let program: Program;
  try {
    // `eval` would find a syntax error too, but would not say where.
    program = parse(code, { ecmaVersion: "latest" });
  } catch (error) {
    return syntaxMistake(code, error as ParseError);
  }
  try {
    const value = valueOf(code);
    if (P.isPlan(value) || PlanCodec.is(value)) return onlyPlan(value);
  } catch (error) {
    return { message: messageOf(error), place: placeOfThrow(code, program, error) };
  }
  const last = program.body.at(-1);
  return {
    message: "The last line must give a plan, such as dft(8).",
    place: last && { from: last.start, to: last.end },
  };
}
