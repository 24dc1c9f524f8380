/** Arrays of numbers as people have them. */

import { checkAttached } from "./check.ts";
import { describe, FftError } from "./error.ts";
import { type Floats, type Precision, precisionOf, typedArrayName, zeros } from "./floats.ts";

/** A plain or typed array of numbers. */
export type Numbers = ArrayLike<number>;

function remedyFor(item: unknown): string {
  if (item === undefined || item === null) return "fill the gap";
  if (typeof item === "symbol" || typeof item === "function") return "put a number in its place";
  if (typeof item !== "object") return "convert it with Number()";
  // They may be channels, rows or pairs, and what is right for one gives a wrong result for another.
  if ("length" in item || "layout" in item) return "a flat list of samples is needed here";
  return "pass complex data as interleaved([re, im, …]) or split(re, im)";
}

/** What to pass in place of something that is no array. */
function remedyForAll(value: unknown): string {
  const fields = Object(value);
  if ("byteLength" in fields) {
    return "bytes do not say what numbers they hold. For 16-bit PCM, take " +
      "new Int16Array(buffer, byteOffset, count), with the offset past any header, " +
      "and divide each sample by 32,768";
  }
  if ("layout" in fields) return "it is complex data, and real numbers are needed here";
  if ("shape" in fields && "data" in fields) {
    return "it has a shape, and one signal is needed here. Pass one channel of its data, " +
      "or use a function over axes, such as rfftn";
  }
  return "use a plain array, or a typed array such as Float64Array";
}

function wrong(name: string, needed: string, given: unknown, remedy: string): FftError {
  return new FftError(
    "invalid-data",
    `${name} must be ${needed}, but got ${describe(given)}: ${remedy}`,
  );
}

/** Refuses all but an array of numbers, and gives the precision of its results. */
export function checkNumbers(name: string, value: unknown): Precision {
  const type = typedArrayName(value);
  if (type === undefined) {
    if (!Array.isArray(value)) throw wrong(name, "an array of numbers", value, remedyForAll(value));
    for (let at = 0; at < value.length; at++) {
      if (typeof value[at] === "number") continue;
      throw wrong(`${name}[${at}]`, "a number", value[at], remedyFor(value[at]));
    }
  } else if (type.startsWith("Big")) {
    throw wrong(name, "an array of numbers", value, "convert it with Array.from(x, Number)");
  }
  if ((value as Numbers).length === 0) checkAttached(name, value as Floats);
  return type === "Float32Array" ? "f32" : "f64";
}

/** Refuses an array with nothing in it, where that has no result. */
export function checkNotEmpty<X extends Pick<Numbers, "length">>(name: string, numbers: X): X {
  if (numbers.length > 0) return numbers;
  throw new FftError("invalid-length", `${name} must hold at least one number, but it is empty`);
}

/** Copies checked numbers into an array, cropped or padded with zeros to fit it. */
export function copyInto(target: Floats, numbers: Numbers): Floats {
  if (numbers.length > target.length) {
    if (precisionOf(numbers)) target.set((numbers as Floats).subarray(0, target.length));
    else for (let at = 0; at < target.length; at++) target[at] = numbers[at];
  } else {
    target.set(numbers);
    target.fill(0, numbers.length);
  }
  return target;
}

/** Checked numbers as a {@linkcode Floats}: the array itself if it is one, else a copy. */
export function toFloats(name: string, value: unknown): Floats {
  checkNumbers(name, value);
  const numbers = value as Numbers;
  return precisionOf(value) ? value as Floats : copyInto(zeros("f64", numbers.length), numbers);
}
