/** One `Deno.bench` group for each size. `deno task bench -- FFTW` keeps the rows with that word. */

import { contenders, ROWS, SKIPPED } from "./rows/mod.ts";

SKIPPED.forEach((line) => console.log(line));
for (const row of ROWS) {
  // Python keeps its own time, in another process.
  if (["SciPy", "librosa", "soxr"].includes(row.peer)) continue;
  for (const n of row.sizes) {
    const [ours, theirs] = contenders(row, n);
    const group = `${row.name}, ${row.label?.(n) ?? `n = ${n}`}, beside ${row.peer}`;
    const jobs = Math.round(row.jobs?.(n) ?? 1);
    const repeated = (): void => {
      for (let job = 0; job < jobs; job++) theirs.run();
    };
    Deno.bench({ name: "@kron/fft", group, baseline: true, fn: ours.run });
    Deno.bench({ name: row.peer, group, fn: jobs > 1 ? repeated : theirs.run });
  }
}
