/** A row of whole calls, with `out` where they take it, beside the same calls in Python. */

import type { Backend, Floats, Precision } from "@kron/fft";
import { zeros } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import type { Contender } from "../contender.ts";
import { scipy } from "../peers/scipy.ts";
import type { Row } from "./row.ts";

type Options = { readonly backend: Backend; readonly out?: never };

/** One call in both languages, on an array `x` of some shape. */
export interface Call {
  readonly python: string;
  readonly shape: readonly number[];
  readonly field: "real" | "complex";
  readonly precision: Precision;
  readonly ours: (x: Floats, options: Options) => Floats;
}

/** A {@linkcode Call}. */
export const call = (
  python: string,
  shape: number[],
  field: Call["field"],
  ours: Call["ours"],
  precision: Precision = "f64",
): Call => ({ python, shape, field, precision, ours });

function ours({ shape, field, precision, ours }: Call, backend: Backend): Contender {
  const input = zeros(precision, product(shape) * (field === "real" ? 1 : 2));
  let output = ours(input, { backend });
  const options = { backend, out: output as never };
  return { input, output, run: () => void (output = ours(input, options)), result: () => output };
}

/** Some calls on one back end. */
export function rowOf(name: string, calls: readonly Call[], backend: Backend, peer = "SciPy"): Row {
  return {
    name,
    peer,
    sizes: [...calls.keys()],
    label: (at) =>
      `${calls[at].python.match(/(\w+)\(/)![1]} ${calls[at].shape.join("×")} ${
        calls[at].precision
      }`,
    ours: (at) => ours(calls[at], backend),
    theirs: (at) =>
      scipy(calls[at].python, calls[at].shape, calls[at].field, ours(calls[at], backend)),
  };
}
