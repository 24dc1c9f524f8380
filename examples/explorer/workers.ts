/**
 * Keeps up to two workers: one with the plan on show, and one that tries a new source. The second
 * replaces the first only once it has a plan, so a typo or an endless loop costs no panel.
 */

import type { Answer, Built, Choice, Mistake, Request, Result, Source } from "./messages.ts";

/** What to do when a source has been tried. */
export interface Outcomes {
  readonly built: (built: Built) => void;
  readonly mistake: (mistake: Mistake) => void;
}

/** How long a source may take to give its plan. */
const PATIENCE_SECONDS = 5;

export class Workers {
  #shown?: Worker;
  #trying?: Worker;

  constructor(private readonly onResult: (result: Result) => void) {}

  get hasPlan(): boolean {
    return this.#shown !== undefined;
  }

  /** Tries a source, in place of any that is still being tried. */
  try(source: Source, outcomes: Outcomes): void {
    this.cancel();
    const worker = this.#trying = new Worker(new URL("worker.js", import.meta.url), {
      type: "module",
    });
    const receive = (answer: Answer): void => {
      if (worker !== this.#trying && worker !== this.#shown) return;
      if ("started" in answer) setTimeout(giveUp, 1000 * PATIENCE_SECONDS);
      else if ("mistake" in answer) {
        if (worker === this.#trying) this.cancel();
        outcomes.mistake(answer.mistake);
      } else if ("built" in answer) {
        this.#shown?.terminate();
        [this.#shown, this.#trying] = [worker, undefined];
        outcomes.built(answer.built);
      } else this.onResult(answer);
    };
    const giveUp = (): void => {
      const message = `This gave no plan in ${PATIENCE_SECONDS} seconds, and was stopped.`;
      if (worker === this.#trying) receive({ mistake: { message } });
    };
    worker.onmessage = ({ data }) => receive(data);
    worker.onerror = () => receive({ mistake: { message: "The worker has stopped." } });
    worker.postMessage(source satisfies Request);
  }

  /** Gives up on the source that is being tried, however long it would take. */
  cancel(): void {
    this.#trying?.terminate();
    this.#trying = undefined;
  }

  /** Lets go of the plan on show. */
  forget(): void {
    this.#shown?.terminate();
    this.#shown = undefined;
  }

  /** Asks for the panels of the plan on show. */
  fillPanels(): void {
    this.#shown?.postMessage({ panels: true } satisfies Request);
  }

  /** Asks for the plan on show as a module. */
  emit(choice: Choice): void {
    this.#shown?.postMessage({ emit: choice } satisfies Request);
  }
}
