/** Emits a plan, a pipeline or a job as a module, and weighs it. */

import { emit } from "@kron/fft/emit";
import { type Side, sides } from "@kron/fft/plan";
import { gzippedSize } from "../shared/sizes.ts";
import type { Choice, Module } from "./messages.ts";
import { inputOf, isJob, type Subject, takesAnyLength } from "./subject.ts";

const inWords = ({ size, field }: Side): string =>
  field === "real" ? `${size} real numbers` : `${size} complex numbers: re, im, re, im, …`;

function usageOf(subject: Subject, { precision }: Choice): string {
  const input = inputOf(subject);
  const array = precision === "f32" ? "Float32Array" : "Float64Array";
  const others = takesAnyLength(subject) ? ", or any other number of them" : "";
  const output = isJob(subject) ? "the results of all the frames" : inWords(sides(subject).output);
  return [
    'import { transform } from "./fft.mjs";',
    `const x = new ${array}(${input.length}); // ${inWords(input)}${others}`,
    `const y = transform(x); // ${output}`,
  ].join("\n");
}

/** A module that exports the subject as `transform`. */
export async function moduleOf(subject: Subject, choice: Choice): Promise<Module> {
  const { code, types } = emit({ transform: subject }, choice);
  const file = new Blob([code]);
  const gzippedBytes = await gzippedSize(file);
  return { code, types, bytes: file.size, gzippedBytes, usage: usageOf(subject, choice) };
}
