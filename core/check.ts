/** Checks of arguments and options. Each gives back the value it accepts. */

import { FftError, refuse } from "./error.ts";
import { type Floats, type Precision, precisionOf } from "./floats.ts";
import { checkLimit, LENGTH, type Limit } from "./limits.ts";

/** A positive integer within a limit. */
export function checkLength(name: string, value: unknown, limit: Limit = LENGTH): number {
  if (typeof value !== "number" || !Number.isInteger(value) || value < 1) {
    refuse("invalid-length", name, "a positive integer", value);
  }
  checkLimit(name, value, limit);
  return value;
}

/** `indexOf` for a short list. The engine inlines this one, which a short transform notices. */
export function placeIn(list: readonly unknown[], value: unknown): number {
  for (let place = 0; place < list.length; place++) if (list[place] === value) return place;
  return -1;
}

/** One of a few values. When there is a fallback, `undefined` stands for it. */
export function checkChoice<const T>(
  name: string,
  value: unknown,
  choices: readonly T[],
  fallback?: T,
): T {
  if (value === undefined && fallback !== undefined) return fallback;
  if (placeIn(choices, value) >= 0) return value as T;
  const listed = choices.map((choice) => JSON.stringify(choice)).join(", ");
  return refuse("invalid-option", name, `one of ${listed}`, value);
}

/** An options object, or nothing, that has no name beyond those given. */
export function checkOptions<T extends object>(
  options: T | undefined,
  names: readonly (keyof T & string)[],
): Partial<T> {
  if (options === undefined) return {};
  if (typeof options !== "object" || !options || Symbol.iterator in options) {
    refuse("invalid-option", "options", `an object such as { ${names[0]} }`, options);
  }
  for (const name in options) {
    if (placeIn(names, name) >= 0) continue;
    throw new FftError("invalid-option", `unknown option "${name}": use ${names.join(", ")}`);
  }
  return options;
}

/**
 * The options of a function that is natural to pass to `map`, which gives an index in their place.
 */
export function unlessIndex<T>(options: T | undefined): T | undefined {
  return typeof options === "number" ? undefined : options;
}

function isList(value: unknown): boolean {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** A non-empty array or typed array, as a new array of its checked items. */
export function checkList<T>(
  name: string,
  value: unknown,
  checkItem: (name: string, item: unknown) => T,
  limit: Limit = LENGTH,
): T[] {
  if (!isList(value)) refuse("invalid-argument", name, "an array", value);
  const list = value as ArrayLike<unknown>;
  checkLength(`the length of ${name}`, list.length, limit);
  return Array.from(list, (item, index) => checkItem(`${name}[${index}]`, item));
}

/** An array of exactly some precision and length, that a kernel can read or write as it is. */
export function checkFloats(
  name: string,
  value: unknown,
  precision: Precision,
  length: number,
): Floats {
  const given = precisionOf(value);
  if (given !== precision) {
    const code = given ? "precision-mismatch" : "invalid-data";
    refuse(
      code,
      name,
      `a Float${precision.slice(1)}Array, as the precision is ${precision}`,
      value,
    );
  }
  const floats = value as Floats;
  if (floats.length === length) return floats;
  checkAttached(name, floats);
  throw new FftError(
    "size-mismatch",
    `${name} must hold ${length} numbers, but got ${floats.length}`,
  );
}

/** Refuses a typed array whose memory is gone. Such an array looks empty. */
export function checkAttached(name: string, array: Pick<Floats, "at">): void {
  try {
    array.at(0);
  } catch {
    throw new FftError(
      "invalid-data",
      `${name} must have its memory, but its buffer is detached or has shrunk: copy the data first`,
    );
  }
}
