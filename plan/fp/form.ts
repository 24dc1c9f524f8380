import * as t from "npm:io-ts@^2.2.22/lib/index.js";
import type { Step } from "../pipelines/values.ts";
import type { Plan } from "../terms/term.ts";

/** The stored form of one kind of value. Parts are stored as their places in the list of terms. */
export interface Form<Value = Step, Stored = object> {
  readonly fields: t.Props;
  readonly store: (value: Value, placeOf: (part: Step) => number) => Stored;
  /** `planAt` refuses a part that is no plan, and `stepAt` gives any. */
  readonly build: (
    stored: Stored,
    planAt: (place: number) => Plan,
    stepAt: (place: number) => Step,
  ) => Step;
}

/** A kind and its form, whose functions are typed by its fields. */
export function form<Kind extends Step["kind"], Fields extends t.Props>(
  kind: Kind,
  fields: Fields,
  store: Form<Step & { readonly kind: Kind }, t.TypeOfProps<Fields>>["store"],
  build: Form<Step, t.TypeOfProps<Fields>>["build"],
): [Kind, Form] {
  return [kind, { fields, store, build } as unknown as Form];
}

/** A field that is left out where it is `undefined`. So a kind can gain one, and old values still open. */
export function optionalField<T>(type: t.Type<T>): t.Type<T | undefined> {
  return t.union([type, t.undefined], type.name);
}
