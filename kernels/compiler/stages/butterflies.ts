/**
 * The ports, tables and module of a nest of butterflies.
 *
 * There are only forward modules. Exchanging the two parts of a complex number z gives i z̄, so if
 * that is done to each input and each output, the forward transform acts as the backward one. A
 * backward nest therefore lists the imaginary part of each leg first, and conjugates its tables.
 */

import { sum, tabulate } from "../../../core/integers.ts";
import { displacement, type Index } from "../../../core/loops.ts";
import {
  type Arithmetic,
  complex,
  type Module,
  type Pair,
  pairs,
} from "../../../plan/modules/arithmetic.ts";
import { smallDft } from "../../../plan/modules/small_dft.ts";
import type { Roots } from "../../../plan/terms/piece.ts";
import type { Ports } from "../../program/nest.ts";
import type { Lookup, Position, Table } from "../../program/table.ts";
import type { Butterflies, Nest } from "./stage.ts";

/** The ports of some legs whose position counts elements. */
export function portsAt({ offsets, steps, lookup }: Position, { width, sign }: Butterflies): Ports {
  const parts = width === 1 ? [0] : sign < 0 ? [0, 1] : [1, 0];
  const inNumbers = steps.map((step) => step * width);
  return {
    at: offsets.flatMap((leg) =>
      parts.map((part) => ({ offset: leg * width + part, steps: inNumbers }))
    ),
    table: lookup && { source: lookup, parts: offsets.map(() => 1), gain: width, conjugate: false },
  };
}

/** The reverse of {@linkcode portsAt}, for at least one leg. */
export function positionOf({ at, table }: Ports, { width }: Butterflies): Position {
  return {
    offsets: tabulate(at.length / width, (leg) => Math.floor(at[leg * width].offset / width)),
    steps: at[0].steps.map((step) => step / width),
    lookup: table?.source as Lookup | undefined,
  };
}

/** The largest value of an index whose steps are never negative. */
export function largest({ offsets, steps }: Index, counts: readonly number[]): number {
  return Math.max(0, ...offsets) + displacement(steps, counts.map((count) => count - 1));
}

/** The twiddle factors ω_order^(a·b). A leg on which a or b is always 0 has the factor 1, and needs none. */
export function twiddleTable(
  { order, a, b }: Pick<Roots, "order" | "a" | "b">,
  counts: readonly number[],
  conjugate: boolean,
): Table {
  const isZero = ({ offsets, steps }: Index, leg: number): boolean =>
    largest({ offsets: [offsets[leg]], steps }, counts) === 0;
  const parts = a.offsets.map((_, leg) => isZero(a, leg) || isZero(b, leg) ? 0 : 2);
  return { source: { kind: "roots", order, a, b, gain: 1, shift: 0 }, parts, gain: 1, conjugate };
}

/** The module that multiplies by some tables, applies the forward W_f, and multiplies by some more. */
export function butterflyModule(
  f: number,
  width: 1 | 2,
  before: readonly Table["parts"][] = [],
  after: readonly Table["parts"][] = [],
): Module {
  return {
    name: [...before, `W${f} on ${width}`, ...after].join(" "),
    inputs: f * width,
    coefficients: sum([...before, ...after].flat()),
    apply<T>(on: Arithmetic<T>, numbers: readonly T[], w: readonly T[]): T[] {
      const z = complex(on);
      let next = 0;
      const multiplied = (x: readonly Pair<T>[], parts: Table["parts"]): Pair<T>[] =>
        x.map((value, leg) => {
          if (parts[leg] === 2) return z.multiply([w[next++], w[next++]], value);
          return parts[leg]
            ? [on.multiply(w[next], value[0]), on.multiply(w[next++], value[1])]
            : value;
        });
      const x = pairs(width === 2 ? numbers : numbers.flatMap((re) => [re, on.zero]));
      const y = f ? smallDft(z, before.reduce(multiplied, x)) : [z.zero];
      return after.reduce(multiplied, y).flatMap((pair) => pair.slice(0, width));
    },
  };
}

/** The module of any nest that applies one. */
export function moduleOf({ body, tables }: Nest): Module {
  if (body.kind === "module") return body.module;
  if (body.kind !== "butterflies") {
    throw new Error(`the compiler is at fault: a nest of ${body.kind} has no module`);
  }
  const { f, width, before } = body;
  const parts = tables.map((table) => table.parts);
  return butterflyModule(f, width, parts.slice(0, before), parts.slice(before));
}
