/** Emits a plan as a module, and weighs it. */

import { emit } from "@kron/fft/emit";
import { type Plan, type Side, sides } from "@kron/fft/plan";
import type { Choice, Module } from "./messages.ts";

async function gzippedSize(file: Blob): Promise<number> {
  const stream = file.stream().pipeThrough(new CompressionStream("gzip"));
  return (await new Response(stream).arrayBuffer()).byteLength;
}

const inWords = ({ size, field }: Side): string =>
  field === "real" ? `${size} real numbers` : `${size} complex numbers: re, im, re, im, …`;

function usageOf(plan: Plan, { precision }: Choice): string {
  const { input, output } = sides(plan);
  const array = precision === "f32" ? "Float32Array" : "Float64Array";
  return [
    'import { transform } from "./fft.mjs";',
    `const x = new ${array}(${input.length}); // ${inWords(input)}`,
    `const y = transform(x); // ${inWords(output)}`,
  ].join("\n");
}

/** A module that exports the plan as `transform`. */
export async function moduleOf(plan: Plan, choice: Choice): Promise<Module> {
  const { code, types } = emit({ transform: plan }, choice);
  const file = new Blob([code]);
  const gzippedBytes = await gzippedSize(file);
  return { code, types, bytes: file.size, gzippedBytes, usage: usageOf(plan, choice) };
}
