// The library's own way of running a job on channels, whichever route they take.

import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import { compile } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { placed } from "../../plan/pipelines/framed.ts";
import { channelsOf } from "../../transforms/channels.ts";
import { runJob } from "../../transforms/jobs.ts";
import { assertClose, BACKENDS, runs } from "../support/helpers.ts";
import { jobs, resultOf, streamed } from "../support/jobs.ts";
import { noise } from "../support/oracle.ts";

let formulas = 0;

Deno.test("channels give what each gives alone: few or many, rows or columns, cropped or padded", async () => {
  const agrees = (job, count, n, more, asColumns, backend) => {
    fc.pre(job.kind === "framed" && job.input === "real" && job.output === "real");
    const rows = Array.from({ length: count }, (_, channel) => noise(n, channel + 1));
    const length = Math.max(
      0,
      resultOf(job, rows[0]).length + (job.overlapAdd ? Math.min(more, 0) : more),
    );
    const expected = rows.flatMap((row) => [...resultOf(job, row), 0, 0, 0].slice(0, length));
    const columns = Float64Array.from(
      { length: n * count },
      (_, at) => rows[at % count][Math.floor(at / count)],
    );
    const channels = asColumns
      ? channelsOf("x", columns, { shape: [n, count], axis: 0 })
      : channelsOf("x", rows, {});
    const formula = { name: `test ${formulas++}`, jobOf: () => job };
    const out = new Float64Array(expected.length).fill(NaN);
    runJob(formula, { settings: {}, backend, length }, channels, out);
    assertClose([1, ...out], [1, ...expected], 1e-13);
  };
  await fc.assert(
    fc.property(
      jobs(),
      fc.constantFrom(1, 3, 17, 40),
      fc.integer({ min: 1, max: 200 }),
      fc.constantFrom(0, 0, -2, 3),
      fc.boolean(),
      fc.constantFrom(...BACKENDS),
      agrees,
    ),
    runs(100),
  );
});

Deno.test("a timed job lasts as long as its signal, whole and streamed", () => {
  // Three results for each two samples: the sample before, and the two themselves.
  const step = P.pipeline(P.identity(4, "real"), P.resize(3, 4));
  const job = placed(P.framed(step, { hop: 2, boundary: "edge" }), { lead: 1, ending: "timed" });
  const [run, x] = [compile(job), Float64Array.of(1, 2, 3, 4, 5)];
  assert.deepEqual([...run(x)], [1, 1, 2, 2, 3, 4, 4, 5]);
  assert.deepEqual(streamed(run.stream(), x, [1]), [...run(x)]);
});

Deno.test("a map after a placed job acts on its sums, and a plan cannot take its frames", () => {
  const pairs = P.framed(P.identity(2, "real"), { hop: 2 });
  const run = compile(P.pipeline(placed(pairs, { resultHop: 1 }), P.map("max", 4)));
  assert.deepEqual([...run(Float64Array.of(1, 2, 3, 6))], [4, 5, 6]);
  for (const placement of [{ resultHop: 1 }, { resultHop: 2 }, { resultLead: 1 }]) {
    assert.throws(() => P.pipeline(placed(pairs, placement), P.resize(3, 2)), /use framed/);
  }
});
