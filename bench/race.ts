/**
 * The best time of each job in nanoseconds. The jobs take turns in each round, so that a noisy
 * moment falls on all alike.
 */
export function race(jobs: readonly (() => void)[], rounds = 25, warmUp = 60): number[] {
  const TIMING_MILLISECONDS = 0.5;
  const timers = jobs.map((job, index) => {
    // A loop of its own for each job, so that none is slowed by the others' call sites.
    const loop = new Function(
      "job",
      "count",
      `while (count--) job(); // ${index} ${Math.random()}`,
    );
    const time = (count: number): number => {
      const start = performance.now();
      loop(job, count);
      return performance.now() - start;
    };
    let count = 1;
    for (let spent = 0; spent < warmUp;) {
      const taken = time(count);
      spent += taken;
      if (taken < TIMING_MILLISECONDS) count *= 2;
    }
    return () => 1e6 * time(count) / count;
  });
  const best = jobs.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    timers.forEach((timer, index) => best[index] = Math.min(best[index], timer()));
  }
  return best;
}
