import { compile, type Precision } from "@kron/fft";
import { emit, type EmitOptions } from "@kron/fft/emit";
import { dft, type Field, type Job, type Plan, realDft, sides } from "@kron/fft/plan";
import { type Floats, zeros } from "../../core/floats.ts";
import type { Contender } from "../contender.ts";
import { fftJs } from "../peers/javascript.ts";
import { powers, type Row } from "./row.ts";

type Run = (input: Floats, output: Floats) => unknown;

const planOf = (field: Field, n: number): Plan => field === "real" ? realDft(n) : dft(n);

function contender(plan: Plan, precision: Precision, run: Run): Contender {
  const [input, output] = Object.values(sides(plan)).map(({ length }) => zeros(precision, length));
  return { input, output, run: () => void run(input, output) };
}

/** The function that `emit` makes of a plan or a job. */
export function emittedFunction(plan: Plan | Job, options: EmitOptions): Run {
  // A row is set up at once, and importing takes a wait. So the module is run as a function.
  const body = emit({ run: plan }, options).code.replace(
    /^export { (\w+) as run };/m,
    "return $1;",
  );
  return new Function(`"use strict"; ${body}`)();
}

function emitted(plan: Plan, options: EmitOptions & { precision: Precision }): Contender {
  return contender(plan, options.precision, emittedFunction(plan, options));
}

/** Repeated calls of emitted modules. */
export const EMITTED_ROWS: readonly Row[] = (["complex", "real"] as const).flatMap((field) => [
  {
    name: `${field} f32, emitted`,
    peer: "our compile",
    sizes: [...powers(6, 16), 1000, 1009, 48000],
    ours: (n) => emitted(planOf(field, n), { precision: "f32" }),
    theirs: (n) =>
      contender(planOf(field, n), "f32", compile(planOf(field, n), { precision: "f32" }) as Run),
  },
  {
    name: `${field} f64, emitted JavaScript`,
    peer: "fft.js",
    sizes: powers(6, 16),
    ours: (n) => emitted(planOf(field, n), { precision: "f64", target: "javascript" }),
    theirs: (n) => fftJs(n, field),
  },
]);
