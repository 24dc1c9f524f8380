/** Builds a plan and works out its panels, away from the page. */

import { PlanCodec } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import type { Answer, Piece, Request } from "./messages.ts";
import { PANELS } from "./panels.ts";

const scope = globalThis as unknown as Worker;
const send = (answer: Answer): void => scope.postMessage(answer);
const messageOf = (error: unknown): string => error instanceof Error ? error.message : `${error}`;

/** The value of the last statement of some code. */
function planOfCode(code: string): P.Plan {
  const value = new Function(...Object.keys(P), "code", "return eval(code)")(
    ...Object.values(P),
    code,
  );
  if (P.isPlan(value)) return value;
  throw new Error("The last line must give a plan, such as dft(8).");
}

function planOfJson(json: string): P.Plan {
  const opened = PlanCodec.decode(JSON.parse(json));
  if (opened._tag === "Right") return opened.right;
  throw new Error(opened.left[0].message);
}

/** The result of some work, or what stands in for it. */
function attempt<T>(work: () => T, instead: (message: string) => T): T {
  try {
    return work();
  } catch (error) {
    return instead(messageOf(error));
  }
}

function explore(request: Request): void {
  const plan = "code" in request ? planOfCode(request.code) : planOfJson(request.json);
  send({ json: attempt(() => JSON.stringify(PlanCodec.encode(plan)), () => "") });
  for (const [panel, piecesOf] of Object.entries(PANELS)) {
    send({ panel, pieces: attempt<Piece[]>(() => piecesOf(plan), (text) => [{ text }]) });
  }
}

scope.onmessage = ({ data }) => attempt(() => explore(data), (mistake) => send({ mistake }));
