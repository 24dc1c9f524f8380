import { lastOf } from "../../core/lists.ts";
import { isLeft } from "npm:fp-ts@^2.16.11/lib/Either.js";
import * as t from "npm:io-ts@^2.2.22/lib/index.js";
import { describe, refuse } from "../../core/error.ts";
import { sum } from "../../core/integers.ts";
import { checkLimit } from "../../core/limits.ts";
import { checkPlan, isPlan } from "../terms/is_plan.ts";
import type { Plan } from "../terms/term.ts";
import { numbering } from "../terms/walk.ts";
import { attempt } from "./attempt.ts";
import type { Type } from "./foreign_types.ts";
import { FORMS } from "./stored_terms.ts";

/** A plan as JSON. Each distinct term is listed once, after its parts; the last is the plan. */
export interface StoredPlan {
  /** The version of the format. */
  readonly version: 1;
  /** Each has a `kind` and that kind's fields, and names its parts by their places in this list. */
  readonly terms: readonly { readonly kind: string; readonly [field: string]: unknown }[];
}

const VERSION = 1;

/** Refuses a list of terms past the limits, from the lengths of its arrays alone. */
function checkBulk(terms: readonly unknown[]): void {
  checkLimit("the number of stored terms", terms.length, "storedTerms");
  const fields = Array.from(terms).flatMap((term) =>
    t.UnknownRecord.is(term) ? Object.values(term) : []
  );
  const items = sum(fields.map((field) => Array.isArray(field) ? field.length : 0));
  checkLimit("the number of stored indices, entries and parts", items, "storedItems");
}

function encode(plan: Plan): StoredPlan {
  const numberOf = numbering();
  const places = new Map<number, number>();
  const terms: StoredPlan["terms"][number][] = [];
  function placeOf(term: Plan): number {
    if (!places.has(numberOf(term))) {
      const form = FORMS.get(term.kind) ??
        refuse("invalid-plan", "plan", "whole, not a part of a derived formula", term.kind);
      places.set(numberOf(term), terms.push({ kind: term.kind, ...form.store(term, placeOf) }) - 1);
    }
    return places.get(numberOf(term))!;
  }
  placeOf(checkPlan("plan", plan));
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
  earlier: readonly Plan[],
): t.Validation<Plan> {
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
  const partAt = (place: number): Plan =>
    earlier[place] ?? refuse("invalid-plan", "a part", "the place of an earlier term", place);
  return checking(context, () => form.build(stored, partAt));
}

function decode(stored: unknown, context: t.Context): t.Validation<Plan> {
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
  const plans: Plan[] = [];
  for (const [place, term] of Array.from(terms).entries()) {
    const decoded = decodeTerm(term, within(list, place, term), plans);
    if (isLeft(decoded)) return decoded;
    plans.push(decoded.right);
  }
  return t.success(lastOf(plans));
}

/**
 * Stores a plan as JSON-safe data, and opens it again. Shared terms are stored once. Decoding
 * checks all that the constructors check, and each error's message starts with its path. `is`
 * accepts just the plans that `encode` can store.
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
export const PlanCodec: Type<Plan, StoredPlan> = new t.Type(
  "Plan",
  (value): value is Plan => isPlan(value) && !isLeft(attempt(encode)(value)),
  decode,
  encode,
);
