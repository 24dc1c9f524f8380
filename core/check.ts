/** Checks of arguments and options. Each gives back the value it accepts. */

import { FftError, type FftErrorCode, refuse } from "./error.ts";
import { type Floats, type Precision, precisionOf } from "./floats.ts";
import { tabulate } from "./integers.ts";
import { checkLimit, type Limits } from "./limits.ts";

/** An integer from `least` up. */
export function checkCount(name: string, value: unknown, least: 0 | 1 = 1): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least) return value;
  return refuse("invalid-length", name, least ? "a positive integer" : "a whole number", value);
}

/** A positive integer within a limit. */
export function checkLength(name: string, value: unknown, limit: keyof Limits = "length"): number {
  const length = checkCount(name, value);
  checkLimit(name, length, limit);
  return length;
}

/** One of a few values. When there is a fallback, `undefined` stands for it. */
export function checkChoice<const T>(
  name: string,
  value: unknown,
  choices: readonly T[],
  fallback?: T,
): T {
  if (value === undefined && fallback !== undefined) return fallback;
  if (choices.includes(value as T)) return value as T;
  const listed = choices.map((choice) => JSON.stringify(choice)).join(", ");
  return refuse("invalid-option", name, `one of ${listed}`, value);
}

/**
 * Options, or the index that a callback is given in their place. `I` is the type of the number: an
 * index is any `number`, so a literal, such as the 1 in `rader(7, 1)`, is a type error.
 */
export type OptionsOrIndex<T, I extends number = number> = T | (number extends I ? I : never);

/** An options object, or nothing, that has no name beyond those given. */
export function checkOptions<T extends object>(
  options: OptionsOrIndex<T> | undefined,
  names: readonly (keyof T & string)[],
  code: FftErrorCode = "invalid-option",
): Partial<T> {
  if (options === undefined) return {};
  if (typeof options !== "object" || !options || Symbol.iterator in options) {
    refuse(code, "options", `an object such as { ${names[0]} }`, options);
  }
  for (const name in options) {
    if (names.includes(name)) continue;
    throw new FftError(code, `unknown option "${name}": use ${names.join(", ")}`);
  }
  return options;
}

/** Whether a value is an array, plain or typed. */
export function isList(value: unknown): boolean {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Whether a value is an array, plain or typed, that has no items. */
export function isEmptyList(value: unknown): boolean {
  return isList(value) && (value as ArrayLike<unknown>).length === 0;
}

/** A non-empty array or typed array, as a new array of its checked items. */
export function checkList<T>(
  name: string,
  value: unknown,
  checkItem: (name: string, item: unknown) => T,
  limit: keyof Limits = "length",
): T[] {
  if (!isList(value)) refuse("invalid-argument", name, "an array", value);
  const list = value as ArrayLike<unknown>;
  checkLength(`the length of ${name}`, list.length, limit);
  return tabulate(list.length, (index) => checkItem(`${name}[${index}]`, list[index]));
}

/**
 * An array of exactly some precision and length, that a kernel can read or write as it is. `hint`
 * ends the message about a wrong length.
 */
export function checkFloats(
  name: string,
  value: unknown,
  precision: Precision,
  length: number,
  hint = "",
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
  if (floats.length === 0) checkAttached(name, floats);
  if (floats.length === length) return floats;
  throw new FftError(
    "size-mismatch",
    `${name} must hold ${length} numbers, but got ${floats.length}${hint}`,
  );
}

/** Refuses a typed array whose memory is gone. Such an array looks empty. */
export function checkAttached(name: string, array: Pick<Floats, "indexOf">): void {
  try {
    array.indexOf(0);
  } catch {
    throw new FftError(
      "invalid-data",
      `${name} must have its memory, but its buffer is detached or has shrunk: copy the data first`,
    );
  }
}
