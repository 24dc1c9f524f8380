import { lastOf } from "../../core/lists.ts";
import { isLeft } from "npm:fp-ts@^2.16.11/lib/Either.js";
import * as t from "npm:io-ts@^2.2.22/lib/index.js";
import { remembered } from "../../core/cache.ts";
import { describe, FftError, refuse } from "../../core/error.ts";
import { sum } from "../../core/integers.ts";
import { checkLimit } from "../../core/limits.ts";
import { checkStep } from "../pipelines/make.ts";
import { show } from "../pipelines/show.ts";
import { isJob, type Job, type Step } from "../pipelines/values.ts";
import { checkPlan, isAbovePlans, isPlan } from "../terms/is_plan.ts";
import type { Plan } from "../terms/term.ts";
import { attempt } from "./attempt.ts";
import type { Type } from "./foreign_types.ts";
import { stepKeys } from "./step_keys.ts";
import { STEP_FORMS } from "./stored_steps.ts";
import { TERM_FORMS } from "./stored_terms.ts";

/** A plan, a map, a pipeline or a job as JSON. Each distinct term is listed once, after its parts; the last is the whole. */
export interface StoredPlan {
  /** The version of the format. */
  readonly version: 1;
  /** Each has a `kind` and that kind's fields, and names its parts by their places in this list. */
  readonly terms: readonly { readonly kind: string; readonly [field: string]: unknown }[];
}

const VERSION = 1;
const FORMS = new Map([...TERM_FORMS, ...STEP_FORMS]);

/** Refuses a list of terms past the limits, from the lengths of its arrays alone. */
function checkBulk(terms: readonly unknown[]): void {
  checkLimit("the number of stored terms", terms.length, "storedTerms");
  const fields = Array.from(terms).flatMap((term) =>
    t.UnknownRecord.is(term) ? Object.values(term) : []
  );
  const items = sum(fields.map((field) => Array.isArray(field) ? field.length : 0));
  checkLimit("the number of stored indices, entries and parts", items, "storedItems");
}

function encode(plan: Step): StoredPlan {
  const keyOf = stepKeys();
  const places = new Map<string, number>();
  const terms: StoredPlan["terms"][number][] = [];
  function placeOf(step: Step): number {
    return remembered(places, keyOf(step), () => {
      const form = FORMS.get(step.kind) ??
        refuse("invalid-plan", "plan", "whole, not a part of a derived formula", step.kind);
      const fields = Object.entries(form.store(step, placeOf));
      const present = fields.filter(([, value]) => value !== undefined);
      return terms.push({ kind: step.kind, ...Object.fromEntries(present) }) - 1;
    });
  }
  placeOf(checkStep("plan", plan));
  // What is stored must open again.
  checkBulk(terms);
  return { version: VERSION, terms };
}

/** A failure whose message starts with the path to the fault. */
function fault<T>(context: t.Context, reason: string): t.Validation<T> {
  const path = context.map(({ key }) => key).filter((key) => key !== "").join(".");
  return t.failure(lastOf(context)?.actual, context, `${path || "plan"}: ${reason}`);
}

function within(context: t.Context, key: string | number, actual: unknown): t.Context {
  return t.appendContext(context, `${key}`, t.unknown, actual);
}

/** Runs a step that may refuse, and reports a refusal at a path. */
function checking<T>(context: t.Context, step: () => T): t.Validation<T> {
  const result = attempt(step)();
  return isLeft(result) ? fault(context, result.left.message) : result;
}

function decodeTerm(
  stored: unknown,
  context: t.Context,
  earlier: readonly Step[],
): t.Validation<Step> {
  if (!t.UnknownRecord.is(stored)) {
    return fault(context, `must be an object, but got ${describe(stored)}`);
  }
  const { kind } = stored;
  const form = FORMS.get(kind as string);
  if (!form) {
    return fault(
      within(context, "kind", kind),
      `must be a kind of term, but got ${describe(kind)}`,
    );
  }
  const stray = Object.keys(stored).find((name) =>
    name !== "kind" && !Object.hasOwn(form.fields, name)
  );
  if (stray !== undefined) {
    return fault(within(context, stray, stored[stray]), `is not a field of ${kind}`);
  }
  for (const [name, type] of Object.entries(form.fields)) {
    const value = stored[name];
    if (type.is(value) && !(Array.isArray(value) && value.includes(undefined))) continue;
    const path = within(context, name, value);
    if (!(type instanceof t.ArrayType && Array.isArray(value))) {
      return fault(path, `must be ${type.name}, but got ${describe(value)}`);
    }
    // Only the first bad item: io-ts would collect an error for each.
    const at = value.findIndex((item) => !type.type.is(item));
    return fault(
      within(path, at, value[at]),
      `must be ${type.type.name}, but got ${describe(value[at])}`,
    );
  }
  const stepAt = (place: number): Step =>
    earlier[place] ?? refuse("invalid-plan", "a part", "the place of an earlier term", place);
  const planAt = (place: number): Plan => checkPlan("a part", stepAt(place));
  return checking(context, () => form.build(stored, planAt, stepAt));
}

function decode(stored: unknown, context: t.Context): t.Validation<Step> {
  if (!t.UnknownRecord.is(stored)) {
    return fault(context, `must be an object, but got ${describe(stored)}`);
  }
  const { version, terms } = stored;
  if (version !== VERSION) {
    return fault(
      within(context, "version", version),
      `must be ${VERSION}, but got ${describe(version)}`,
    );
  }
  const list = within(context, "terms", terms);
  if (!Array.isArray(terms) || terms.length === 0) {
    return fault(list, `must be an array of at least one term, but got ${describe(terms)}`);
  }
  const bulk = checking(list, () => checkBulk(terms));
  if (isLeft(bulk)) return bulk;
  const steps: Step[] = [];
  for (const [place, term] of Array.from(terms).entries()) {
    const decoded = decodeTerm(term, within(list, place, term), steps);
    if (isLeft(decoded)) return decoded;
    if (decoded.right.kind === "chain" && place < terms.length - 1) {
      return fault(within(list, place, term), "a chain is part of nothing, so it must come last");
    }
    steps.push(decoded.right);
  }
  return t.success(lastOf(steps));
}

function isStorable(value: unknown): value is Step {
  return (isPlan(value) || isAbovePlans(value)) && !isLeft(attempt(encode)(value as Step));
}

/**
 * Stores a plan as JSON-safe data, and opens it again. Shared terms are stored once. Decoding
 * checks all that the constructors check, and each error's message starts with its path. `is`
 * accepts just what `encode` can store.
 *
 * It stores and opens maps, pipelines and jobs too, though the type of what it opens is `Plan`. Tell them
 * apart with `isPlan`, or open a job with {@linkcode JobCodec}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Eq, PlanCodec } from "@kron/fft/fp";
 * import { splitRadix } from "@kron/fft/plan";
 *
 * const plan = splitRadix(2 ** 20);
 * const opened = PlanCodec.decode(JSON.parse(JSON.stringify(PlanCodec.encode(plan))));
 * assert.ok(opened._tag === "Right" && Eq.equals(opened.right, plan));
 * ```
 */
export const PlanCodec: { readonly encode: (step: Step) => StoredPlan } & Type<Plan, StoredPlan> =
  new t.Type("Plan", isStorable, decode, encode) as Type<Step, StoredPlan> & Type<Plan, StoredPlan>;

function checkJob(value: unknown): Job {
  const step = checkStep("job", value);
  if (isJob(step)) return step;
  throw new FftError(
    "invalid-plan",
    `job must come from framed, but got ${show(step)}: use PlanCodec for that`,
  );
}

/**
 * {@linkcode PlanCodec} for jobs alone. What it opens has the type `Job`, so it can be compiled to a stream.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JobCodec } from "@kron/fft/fp";
 * import { framed, realDft } from "@kron/fft/plan";
 *
 * const opened = JobCodec.decode(JobCodec.encode(framed(realDft(4), { hop: 2 })));
 * assert.ok(opened._tag === "Right" && opened.right.kind === "framed");
 * ```
 */
export const JobCodec: Type<Job, StoredPlan> = new t.Type(
  "Job",
  (value): value is Job => isStorable(value) && isJob(value),
  (stored, context) => {
    const opened = decode(stored, context);
    return isLeft(opened) ? opened : checking(context, () => checkJob(opened.right));
  },
  (job) => encode(checkJob(job)),
);
