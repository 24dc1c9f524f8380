import { checkFloats } from "../../../core/check.ts";
import { FftError } from "../../../core/error.ts";
import type { Floats } from "../../../core/floats.ts";
import type { LoadedPart } from "./walk.ts";

/** An array of a part's precision, of any length. */
export function checkAnyLength(name: string, value: unknown, { precision }: LoadedPart): Floats {
  return checkFloats(name, value, precision, Object(value).length);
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
