/** Builds one plan and works out all that is shown of it, away from the page. */

import { PlanCodec } from "@kron/fft/fp";
import { isPlan, type Plan } from "@kron/fft/plan";
import { evaluate, messageOf, onlyPlan } from "./evaluate.ts";
import type { Answer, Choice, Mistake, Refusal, Request, Source } from "./messages.ts";
import { moduleOf } from "./module.ts";
import { PANELS } from "./panels.ts";
import { passesOf } from "./passes.ts";
import { writeCode } from "./write_code.ts";

const scope = globalThis as unknown as Worker;
const send = (answer: Answer): void => scope.postMessage(answer);
const refusalOf = (error: unknown): Refusal => ({ refused: messageOf(error) });

/** The result of some work, or what stands in for it. */
function attempt<T, Instead>(work: () => T, instead: (error: unknown) => Instead): T | Instead {
  try {
    return work();
  } catch (error) {
    return instead(error);
  }
}

function decode(json: string): Plan | Mistake {
  const broken = (reason: string): Mistake => ({ message: `The link holds no plan: ${reason}` });
  return attempt(() => {
    const opened = PlanCodec.decode(JSON.parse(json));
    return opened._tag === "Right" ? onlyPlan(opened.right) : broken(`${opened.left[0].message}`);
  }, (error) => broken(messageOf(error)));
}

async function sendModule(plan: Plan, choice: Choice): Promise<void> {
  send({ module: await moduleOf(plan, choice).catch(refusalOf), choice });
}

async function explore(source: Source): Promise<void> {
  const plan = "code" in source ? evaluate(source.code) : decode(source.json);
  if (!isPlan(plan)) return send({ mistake: plan });

  scope.onmessage = ({ data }: MessageEvent<Request>) =>
    "emit" in data && sendModule(plan, data.emit);
  const json = attempt(() => JSON.stringify(PlanCodec.encode(plan)), () => undefined);
  send({ built: { json, code: "code" in source ? source.code : writeCode(plan) } });

  for (const [panel, piecesOf] of Object.entries(PANELS)) {
    send({ panel, pieces: attempt(() => piecesOf(plan), (error) => [{ text: messageOf(error) }]) });
    if (panel === "stages") send({ passes: attempt(() => passesOf(plan), refusalOf) });
    // A request for a module gets its turn here, and need not wait for the slow panels.
    await new Promise((resolve) => setTimeout(resolve));
  }
}

scope.onmessage = ({ data }: MessageEvent<Source>) =>
  explore(data).catch((error) => send({ mistake: { message: messageOf(error) } }));
