/**
 * Why a call was refused. The codes are stable; the messages may be reworded.
 *
 * - `invalid-argument`: a value of the wrong type or outside its range.
 * - `invalid-length`: a length or size that is not a positive integer, or empty data.
 * - `invalid-data`: an array that cannot be read as numbers.
 * - `invalid-option`: an unknown option, or a value that the option does not take.
 * - `invalid-layout`: data in a layout that the function does not take.
 * - `invalid-plan`: a value that is not a plan, or not a plan of the transform asked for.
 * - `size-mismatch`: two sizes or shapes that must agree do not.
 * - `field-mismatch`: a real side meets a complex one.
 * - `precision-mismatch`: single precision meets double.
 * - `not-hermitian`: a spectrum is not that of a real signal.
 * - `singular`: there is no inverse.
 * - `limit-exceeded`: the call is past one of the stated limits.
 * - `out-of-memory`: the host refused an allocation.
 * - `backend-unavailable`: the host does not allow the back end that was asked for.
 */
export type FftErrorCode =
  | "invalid-argument"
  | "invalid-length"
  | "invalid-data"
  | "invalid-option"
  | "invalid-layout"
  | "invalid-plan"
  | "size-mismatch"
  | "field-mismatch"
  | "precision-mismatch"
  | "not-hermitian"
  | "singular"
  | "limit-exceeded"
  | "out-of-memory"
  | "backend-unavailable";

/**
 * Every refusal of this package. It is thrown before anything is written.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { fft } from "@kron/fft";
 *
 * assert.throws(() => fft([]), { name: "FftError", code: "invalid-length" });
 * ```
 */
export class FftError extends Error {
  /** Always `"FftError"`. */
  override readonly name: string = "FftError";
  /** The kind of refusal, for programs to branch on. */
  readonly code: FftErrorCode;

  /** Makes a refusal whose message names the argument, what was given and what is needed. */
  constructor(code: FftErrorCode, message: string) {
    super(message);
    this.code = code;
  }

  /** `instanceof` also knows the refusals of another copy of this package. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const { name, code } = Object(value);
    return Object.prototype.isPrototypeOf.call(this.prototype, Object(value)) ||
      (this === FftError && name === "FftError" && typeof code === "string");
  }
}

/** A short account of any value, for a message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "bigint") return `the BigInt ${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value) && value.length === 0) return "an empty Array";
  const type = Object.prototype.toString.call(value).slice("[object ".length, -1);
  return `${/^[AEIO]/.test(type) ? "an" : "a"} ${type}`;
}

/** Throws "`name` must be `needed`, but got `given`". */
export function refuse(code: FftErrorCode, name: string, needed: string, given: unknown): never {
  throw new FftError(code, `${name} must be ${needed}, but got ${describe(given)}`);
}

/** How hosts say that they have no memory. */
const NO_MEMORY = /out of memory|allocat/i;

/** How they say that no array or string can be so long. A module that is "too large" is another fault. */
const TOO_LONG = /^RangeError: .*(too large|(typed array|buffer|string) length(: \d+)?$)/i;

/**
 * Whether a host's failure is for want of memory. Only its words tell: V8 throws a `RangeError`, as it
 * does for other faults, and Firefox a bare string or an `InternalError`.
 */
export function isOutOfMemory(failure: unknown): boolean {
  return [NO_MEMORY, TOO_LONG].some((words) => words.test(String(failure)));
}

/** Such a failure as a refusal. */
export function outOfMemory(failure: unknown): FftError {
  return new FftError("out-of-memory", `out of memory (${failure}): use a smaller size`);
}

/** Runs work that allocates, and reports the host's refusal as `out-of-memory`. */
export function allocating<T>(work: () => T): T {
  try {
    return work();
  } catch (failure) {
    if (failure instanceof FftError || !isOutOfMemory(failure)) throw failure;
    throw outOfMemory(failure);
  }
}
