/** The types of pipelines and jobs, in the library and in an emitted module. */

import { emit } from "@kron/fft/emit";
import { framed, map, pipeline, realDft } from "@kron/fft/plan";
import { output } from "../support/helpers.ts";
import { CHECKOUT, temporaryFolder } from "../support/sandbox.ts";

const PROGRAM = `
import { map as mapAll, uniq } from "npm:fp-ts@^2.16.11/lib/Array.js";
import { getShow, type Option } from "npm:fp-ts@^2.16.11/lib/Option.js";
import * as t from "npm:io-ts@^2.2.22/lib/index.js";
import { compile, explain, workspace } from "@kron/fft";
import { Eq, JobCodec, PlanCodec, Show, type StoredPlan } from "@kron/fft/fp";
import { dft, framed, inverse, type Job, map, type Pipeline, pipeline, type Plan } from "@kron/fft/plan";
// @ts-types="./emitted.d.ts"
import * as emitted from "./emitted.js";

const plan: Plan = inverse(pipeline(dft(2), dft(2)));
const steps: Pipeline = pipeline(plan, map("power"), map("max", 1));
const job: Job = pipeline(framed(steps, { hop: 1 }), map("log"));
const x = new Float32Array(4);
const results: Float32Array<ArrayBuffer>[] = [
  compile(steps, { precision: "f32" })(x),
  compile(job, { precision: "f32" })(x),
  compile(job, { precision: "f32" }).stream().process(x, x),
  workspace(steps, { precision: "f32" }).output,
  emitted.powers(x),
  emitted.job(x, x),
  emitted.job.stream().process(x),
  emitted.job.stream().flush(x),
];
explain(job);

const stored: StoredPlan[] = [...[plan, steps, job].map(PlanCodec.encode), PlanCodec.encode(job)];
const [asPlan, asJob] = [PlanCodec.decode(stored[0]), JobCodec.decode(stored[2])];
if (asPlan._tag === "Right") inverse(asPlan.right);
if (asJob._tag === "Right") compile(asJob.right).stream();
Eq.equals(job, steps) && Show.show(job);
// What is inferred from the instances and the codec is a plan.
const PlanList = t.array(PlanCodec), distinct = uniq(Eq), shown = getShow(Show);
const plans: Plan[] = distinct([] as t.TypeOf<typeof PlanList>);
const shownPlan: Option<Plan> = undefined as unknown as Parameters<typeof shown.show>[0];
mapAll(PlanCodec.encode)(plans);

// @ts-expect-error: not linear
inverse(steps);
// @ts-expect-error: no fixed size
workspace(job);
// @ts-expect-error: nor here
framed(job, { hop: 1 });
// @ts-expect-error: only a job streams
compile(steps).stream();
// @ts-expect-error: likewise
emitted.powers.stream();
// @ts-expect-error: the other precision
compile(job).stream().process(x);
// @ts-expect-error: likewise
emitted.job(new Float64Array(4));
// @ts-expect-error: no value
map("max");
// @ts-expect-error: no job
JobCodec.encode(plan);
`;

Deno.test("the types take what runs, and refuse what would be refused", async () => {
  const powers = pipeline(realDft(4), map("power"));
  const { code, types } = emit({ powers, job: framed(powers, { hop: 1 }) }, { precision: "f32" });
  const folder = temporaryFolder();
  const files = { "emitted.js": code, "emitted.d.ts": types, "program.ts": PROGRAM };
  for (const [name, text] of Object.entries(files)) {
    Deno.writeTextFileSync(`${folder}/${name}`, text);
  }
  await output(Deno.execPath(), ["check", `--config=${CHECKOUT}deno.json`, `${folder}/program.ts`]);
});
