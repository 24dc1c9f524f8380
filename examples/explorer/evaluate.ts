/** Runs the editor's code, and finds the place of any mistake in it. */

import { FftError } from "@kron/fft";
import { PlanCodec } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import type { CallExpression, Node, Program } from "npm:acorn@8.19.2";
import { findNodeAround, full } from "npm:acorn-walk@8.3.5";
import { EndlessLoop, GUARD, guarded, isLoop, loopGuard } from "./loops.ts";
import type { Mistake, Place } from "./messages.ts";
import { nearestName } from "./spelling.ts";
import { sized, type Subject } from "./subject.ts";
import { parsed, type ParseError, syntaxMistake } from "./syntax.ts";

/** The name that the code goes by in stack traces, and a frame of it there. */
const SOURCE_URL = "typed-formula";
const FRAME = RegExp(`${SOURCE_URL}:(\\d+):(\\d+)`);

// V8 keeps only ten frames by default, which may all lie inside the library.
Object.assign(Error, { stackTraceLimit: 100 });

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : `${error}`;

const placeOf = (node?: Node): Place | undefined => node && { from: node.start, to: node.end };

function succeeds(work: () => unknown): boolean {
  try {
    return Boolean(work());
  } catch {
    return false;
  }
}

/** For an error of `compose` or `pipeline`, the first argument that does not fit those before it. */
const misfits = new WeakMap<Error, number>();

function notingMisfit<Part>(join: (...parts: Part[]) => unknown): typeof join {
  return (...parts) => {
    try {
      return join(...parts);
    } catch (error) {
      if (error instanceof FftError && error.code.endsWith("-mismatch")) {
        const fitsUpTo = (at: number): boolean => succeeds(() => join(...parts.slice(0, at + 1)));
        misfits.set(error, parts.findIndex((_, at) => !fitsUpTo(at)));
      }
      throw error;
    }
  };
}

const SCOPE = {
  ...P,
  compose: notingMisfit(P.compose),
  pipeline: notingMisfit<P.Step>(P.pipeline),
};

/** The value of the last statement of some code, with every name of the plan language in scope. */
function valueOf(code: string, guard: () => void): unknown {
  const run = new Function(...Object.keys(SCOPE), GUARD, "$code", "return eval($code)");
  const { text } = guarded(code, parsed(code));
  return run(...Object.values(SCOPE), guard, `${text}\n//# sourceURL=${SOURCE_URL}`);
}

/** Where in the code an error was thrown, if the browser's stack trace tells. */
function positionOf(error: Error, code: string, program: Program): number | undefined {
  const frame = error.stack?.match(FRAME);
  if (!frame) return undefined;
  const { text, original } = guarded(code, program);
  const linesBefore = text.split("\n").slice(0, Number(frame[1]) - 1);
  return original(linesBefore.reduce((sum, line) => sum + line.length + 1, Number(frame[2]) - 1));
}

/** What to mark for an error: a loop, an argument that does not fit, or else the name that threw. */
function culpritOf(error: Error, code: string, program: Program): Node | undefined {
  const at = positionOf(error, code, program);
  if (at === undefined) return undefined;
  const around = (test: (node: Node) => boolean): Node | undefined =>
    findNodeAround(program, at, (_, node) => node.end > at && test(node))?.node;
  if (error instanceof EndlessLoop) return around(isLoop);

  const misfit = misfits.get(error);
  const call = around(({ type }) => type === "CallExpression") as CallExpression | undefined;
  if (misfit !== undefined && call) {
    // From a spread on, there is no telling which argument is which.
    const upToMisfit = call.arguments.slice(0, misfit + 1);
    return upToMisfit.find(({ type }) => type === "SpreadElement") ?? upToMisfit.at(-1);
  }
  return around(() => true);
}

/** For a name that is not defined, one that is: the library's, or the code's own. */
function adviceFor({ message }: Error, program: Program): string {
  const [, name] = message.match(/^(\w+) is not defined/) ?? [];
  if (!name) return "";
  const known = Object.keys(P);
  full(program, (node) => {
    if ("id" in node && node.id?.type === "Identifier") known.push(node.id.name);
  });
  const near = nearestName(name, known.filter((other) => other !== name));
  return near ? `. Did you mean ${near}?` : "";
}

function noPlanIn({ body }: Program): Mistake {
  const last = body.at(-1);
  const id = last?.type === "VariableDeclaration" ? last.declarations.at(-1)?.id : undefined;
  return {
    message: id?.type === "Identifier"
      ? `The last line must give a plan, and this one only names it. Add the line: ${id.name}`
      : "The last line must give a plan, such as dft(8).",
    place: placeOf(last),
  };
}

/** The plan, pipeline or job that some code gives, or why it gives none. */
export function evaluate(code: string): Subject | Mistake {
  const guard = loopGuard();
  let program: Program;
  try {
    // `eval` would find a syntax error too, but would not say where.
    program = parsed(code);
  } catch (error) {
    const works = (mended: string): boolean => succeeds(() => PlanCodec.is(valueOf(mended, guard)));
    return syntaxMistake(code, error as ParseError, works);
  }
  try {
    const value = valueOf(code, guard);
    return PlanCodec.is(value) ? sized(value) : noPlanIn(program);
  } catch (error) {
    if (!(error instanceof Error)) return { message: messageOf(error) };
    return {
      message: error.message + adviceFor(error, program),
      place: placeOf(culpritOf(error, code, program)),
    };
  }
}
