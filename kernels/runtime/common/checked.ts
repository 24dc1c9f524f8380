import { optional } from "../../../core/arguments.ts";
import { checkFloats } from "../../../core/check.ts";
import { type Floats, type Precision, zeros } from "../../../core/floats.ts";
import type { Side } from "../../../plan/terms/sides.ts";
import type { Kernel } from "./kernel.ts";

/** A kernel as a user gets it: it checks its arrays, and makes the output if there is none. */
export function checked(
  kernel: Kernel,
  precision: Precision,
  { input: from, output: to }: Readonly<Record<"input" | "output", Side>>,
): (input: Floats, output?: Floats) => Floats {
  const [inputHint, outputHint] = [from, to].map(({ size, field }) =>
    field === "complex" ? `: its ${size} complex numbers are interleaved, as re0 im0 re1 im1 …` : ""
  );
  return function (input, output): Floats {
    const x = checkFloats("input", input, precision, from.length, inputHint);
    const given = optional(output, arguments, 2);
    const y = given === undefined
      ? zeros(precision, to.length)
      : checkFloats("output", given, precision, to.length, outputHint);
    kernel(x, y);
    return y;
  };
}
