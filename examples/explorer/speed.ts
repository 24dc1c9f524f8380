/** Times a plan, a pipeline or a job. */

import { compile, workspace } from "@kron/fft";
import { Eq } from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import { count } from "../shared/count.ts";
import { inputOf, isJob, type Subject } from "./subject.ts";
import { transformsLike } from "./verdict.ts";

/** One run of a subject, which makes no new array. */
function runOf(subject: Subject): () => unknown {
  const signal = new Float64Array(inputOf(subject).length).map((_, at) => Math.sin(at));
  if (isJob(subject)) {
    const run = compile(subject);
    const output = run(signal);
    return () => run(signal, output);
  }
  const { input, run } = workspace(subject);
  input.set(signal);
  return run;
}

/** What times a subject in nanoseconds, for long enough that a browser's coarse clock can tell. */
function timerOf(subject: Subject): () => number {
  const run = runOf(subject);
  let repeats = 1;
  return () => {
    for (;; repeats *= 2) {
      const start = performance.now();
      for (let done = 0; done < repeats; done++) run();
      const taken = performance.now() - start;
      if (taken >= 10) return 1e6 * taken / repeats;
    }
  };
}

/** The best time of each. They take turns, and all run first, so that the engine treats them alike. */
function timesOf(...subjects: Subject[]): string[] {
  const timers = subjects.map(timerOf);
  const [_first, ...rounds] = Array.from({ length: 9 }, () => timers.map((timer) => timer()));
  return timers.map((_, at) => {
    const best = Math.min(...rounds.map((times) => times[at]));
    return best < 1e5 ? `${count(Math.round(best))} ns` : `${count(Math.round(best / 1000))} µs`;
  });
}

export function speedOf(subject: Subject): string {
  if (isJob(subject)) return `${timesOf(subject)} for ${count(inputOf(subject).size)} samples`;
  const usual = P.isPlan(subject) && transformsLike(subject)[0];
  if (!usual || Eq.equals(subject as P.Plan, usual)) return timesOf(subject)[0];
  const [own, theirs] = timesOf(subject, usual);
  return `${own}, beside ${theirs} for the library's own choice of ${usual}`;
}
