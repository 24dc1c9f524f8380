import type { Contender } from "./contender.ts";

/** Something that can be timed. */
export type Entrant = (() => void) | Pick<Contender, "run" | "time">;

const TIMING_MILLISECONDS = 0.5;

function timerOf(entrant: Entrant): (count: number) => number {
  const { run, time } = typeof entrant === "function" ? { run: entrant, time: undefined } : entrant;
  // A loop of its own for each job, so that none is slowed by the others' call sites.
  const loop = new Function("job", "count", `while (count--) job(); // ${Math.random()}`);
  return time ?? ((count) => {
    const start = performance.now();
    loop(run, count);
    return performance.now() - start;
  });
}

/**
 * The best time of each job in nanoseconds. The jobs take turns in each round, so that a noisy
 * moment falls on all alike. Slow ones stop after three rounds, once `patience` milliseconds are up.
 */
export function race(jobs: readonly Entrant[], rounds = 25, warmUp = 60, patience = 500): number[] {
  const timers = jobs.map(timerOf).map((time) => {
    let count = 1;
    for (let spent = 0; spent < warmUp;) {
      const taken = time(count);
      spent += taken;
      if (taken < TIMING_MILLISECONDS) count *= 2;
    }
    return () => 1e6 * time(count) / count;
  });
  const [best, start] = [jobs.map(() => Infinity), performance.now()];
  for (
    let round = 0;
    round < rounds && (round < 3 || performance.now() - start < patience);
    round++
  ) {
    timers.forEach((timer, index) => best[index] = Math.min(best[index], timer()));
  }
  return best;
}
