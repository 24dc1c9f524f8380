/** A signal that may be real or complex, as the functions that take either see it. */

import { refuse } from "../core/error.ts";
import {
  type Floats,
  mayOverlap,
  type Owned,
  type Precision,
  precisionOf,
  type Typed,
  zeros,
} from "../core/floats.ts";
import { copyInto, type Numbers, toFloats } from "../core/numbers.ts";
import { checkSpectrum, isReal, isTagged } from "../layouts/check.ts";
import { interleaved } from "../layouts/constructors.ts";
import { convert } from "../layouts/convert.ts";
import type { Interleaved, ResultFor, Split } from "../layouts/types.ts";
import { widthOf } from "../plan/terms/sides.ts";
import type { Field } from "../plan/terms/term.ts";
import type { CommonOptions } from "./options.ts";

/** Real samples, or complex ones interleaved. */
export interface Samples {
  readonly data: Floats;
  readonly field: Field;
  /** How many there are. */
  readonly n: number;
  readonly precision: Precision;
}

/** Real samples, or complex data in one dimension. */
export type Signal = Numbers | Interleaved | Split;

/** What a function gives that keeps its input's field: complex data is `interleaved`. */
export type LikeSignal<X> = X extends Interleaved | Split ? Interleaved<ResultFor<X>>
  : ResultFor<X>;

/** Checks a signal. Its data is not copied if it need not be. */
export function samplesOf(name: string, x: unknown): Samples {
  const spectrum = isTagged(x) ? checkSpectrum(x) : undefined;
  if (spectrum && isReal(spectrum.layout)) {
    refuse("invalid-layout", `${name}.layout`, '"interleaved" or "split"', spectrum.layout);
  }
  const data = !spectrum
    ? toFloats(name, x)
    : spectrum.layout === "split"
    ? convert(spectrum, "interleaved").data
    : spectrum.data;
  return {
    data,
    field: spectrum ? "complex" : "real",
    n: spectrum?.n ?? data.length,
    precision: precisionOf(data)!,
  };
}

/** The same samples in a wider field or precision. */
export function widenedTo(samples: Samples, field: Field, precision: Precision): Samples {
  const { data, n } = samples;
  if (field === samples.field && precision === samples.precision) return samples;
  const wide = zeros(precision, n * widthOf(field));
  if (field === samples.field) wide.set(data);
  else for (let j = 0; j < n; j++) wide[2 * j] = data[j];
  return { data: wide, field, n, precision };
}

/** Two signals in the field and the precision that hold both. */
export function alike(a: Samples, b: Samples): [Samples, Samples] {
  const [field, precision] = [
    a.field === b.field ? a.field : "complex",
    a.precision === b.precision ? a.precision : "f64",
  ] as const;
  return [widenedTo(a, field, precision), widenedTo(b, field, precision)];
}

/** A result as its field's value: bare numbers, or `interleaved` ones. */
export function inField(data: Floats, field: Field): Floats | Interleaved {
  return field === "real" ? data : interleaved(data);
}

/** An input that stays as it is while `out` is written: a copy, if they overlap. */
export function apartFrom<T extends Typed>(out: Floats, data: T): T | Floats {
  return mayOverlap(out, data)
    ? copyInto(zeros(precisionOf(data) ?? "f64", data.length), data)
    : data;
}

/** The options of a function that has no norm. */
export type PlainOptions<F extends Floats = Floats> = Omit<CommonOptions<F>, "norm">;

/** The array type of a result of two inputs: single precision if both are, else double. */
export type ResultForBoth<A, B> = Owned<
  [ResultFor<A> | ResultFor<B>] extends [Float32Array] ? Float32Array
    : [Extract<ResultFor<A>, Float32Array>, Extract<ResultFor<B>, Float32Array>] extends
      [never, unknown] | [unknown, never] ? Float64Array
    : Floats
>;

/**
 * An input that is safe to read while `out` is written, an element at a time. `out` itself is safe, as
 * each element is read before it is written. Any other overlap takes a copy.
 */
export function safeBeside(out: Floats, input: Floats): Floats {
  const same = out.buffer === input.buffer && out.byteOffset === input.byteOffset &&
    out.byteLength === input.byteLength && out.length === input.length;
  return same ? input : apartFrom(out, input);
}
