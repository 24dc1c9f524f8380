/** Builds one plan, pipeline or job, and works out all that is shown of it, away from the page. */

import { FftError } from "@kron/fft";
import { PlanCodec } from "@kron/fft/fp";
import { isPlan } from "@kron/fft/plan";
import { evaluate, messageOf } from "./evaluate.ts";
import type { Answer, Choice, Mistake, Refusal, Request, Source } from "./messages.ts";
import { moduleOf } from "./module.ts";
import { panelsOf, TOO_LARGE } from "./panels.ts";
import { passesOf } from "./passes.ts";
import { largestSize, sized, type Subject } from "./subject.ts";
import { writeCode } from "./write_code.ts";

const scope = globalThis as unknown as Worker;
const send = (answer: Answer): void => scope.postMessage(answer);

/** Why there is no result. A limit is told in the page's words, as the library's name its options. */
function refusalOf(error: unknown, tooLarge = "It is too large for this."): Refusal {
  const isLimit = error instanceof FftError && error.code === "limit-exceeded";
  return { refused: isLimit ? tooLarge : messageOf(error) };
}

/** The result of some work, or what stands in for it. */
function attempt<T, Instead>(work: () => T, instead: (error: unknown) => Instead): T | Instead {
  try {
    return work();
  } catch (error) {
    return instead(error);
  }
}

function decode(json: string): Subject | Mistake {
  const broken = (reason: string): Mistake => ({ message: `The link holds no plan: ${reason}` });
  return attempt(() => {
    const opened = PlanCodec.decode(JSON.parse(json));
    return opened._tag === "Right" ? sized(opened.right) : broken(`${opened.left[0].message}`);
  }, (error) => broken(messageOf(error)));
}

async function sendModule(subject: Subject, choice: Choice): Promise<void> {
  send({ module: await moduleOf(subject, choice).catch(refusalOf), choice });
}

async function sendPanels(subject: Subject): Promise<void> {
  for (const [panel, piecesOf] of Object.entries(panelsOf(subject))) {
    // A request for a module gets its turn here, and need not wait for the slow panels.
    await new Promise((resolve) => setTimeout(resolve));
    const pieces = attempt(piecesOf, (error) => [{
      text: refusalOf(error, TOO_LARGE[panel]).refused,
    }]);
    send({ panel, pieces });
    if (panel === "stages") send({ passes: attempt(() => passesOf(subject), refusalOf) });
  }
}

function build(source: Source): void {
  send({ started: true });
  const subject = "code" in source ? evaluate(source.code) : decode(source.json);
  if ("message" in subject) return send({ mistake: subject });

  scope.onmessage = ({ data }: MessageEvent<Request>) =>
    "emit" in data ? sendModule(subject, data.emit) : sendPanels(subject);
  send({
    built: {
      json: attempt(() => JSON.stringify(PlanCodec.encode(subject)), () => undefined),
      code: "code" in source ? source.code : attempt(() => writeCode(subject), () => undefined),
      isPlan: isPlan(subject),
      size: largestSize(subject),
    },
  });
}

scope.onmessage = ({ data }: MessageEvent<Source>) =>
  attempt(() => build(data), (error) => send({ mistake: { message: messageOf(error) } }));
