import { checkFloats } from "../../../core/check.ts";
import { describe, FftError } from "../../../core/error.ts";
import { type Floats, type Precision, precisionOf } from "../../../core/floats.ts";
import type { LoadedPart } from "./walk.ts";

/** An array of a part's precision, of any length. */
export function checkAnyLength(name: string, value: unknown, { precision }: LoadedPart): Floats {
  return checkFloats(name, value, precision, Object(value).length);
}

/** Refuses a signal of the other precision, and says how to get a job that takes it. */
export function checkSignalPrecision(name: string, value: unknown, precision: Precision): void {
  const given = precisionOf(value);
  if (!given || given === precision) return;
  throw new FftError(
    "precision-mismatch",
    `${name} must be a Float${precision.slice(1)}Array, but got ${describe(value)}` +
      `: compile or emit the job with { precision: "${given}" }`,
  );
}

/** A signal for the first part of a job, or a chunk of one. */
export function checkSignal(name: string, value: unknown, part: LoadedPart): Floats {
  const { size, width, ending } = part.framing;
  const hint = width === 1
    ? ""
    : ": the job takes complex numbers, interleaved as re0 im0 re1 im1 …";
  if (ending === "single") return checkFloats(name, value, part.precision, size * width, hint);
  const x = checkAnyLength(name, value, part);
  if (x.length % width === 0) return x;
  throw new FftError(
    "size-mismatch",
    `${name} must hold pairs of numbers, but got ${x.length}${hint}`,
  );
}
