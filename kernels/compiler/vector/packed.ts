/**
 * A packed vector holds both parts of each of its complex numbers, side by side. A module on such
 * vectors takes half the registers of one on separate parts, and reads interleaved data as it lies.
 * But a multiplication by an imaginary number takes a shuffle: is · (re, im) = (-s, s) · (im, re).
 * So an imaginary coefficient is the vector (-s, s): `layout.ts` lays tables out so, and i is (-1, 1).
 */

import { lastOf } from "../../../core/lists.ts";
import { type Arithmetic, complex, type Module } from "../../../plan/modules/arithmetic.ts";
import { smallDft } from "../../../plan/modules/small_dft.ts";
import type { Table } from "../../program/table.ts";
import type { Butterflies, Nest } from "../stages/stage.ts";

/** Whether a nest can run on packed vectors: those of complex butterflies can. */
export function canPack({ body }: Nest): boolean {
  return body.kind === "butterflies" && body.f > 0 && body.width === 2;
}

/** For each coefficient that a nest's tables give, whether it is imaginary. */
export function imaginaryIn({ tables }: Nest): boolean[] {
  const ofLeg = (parts: number): boolean[] => [false, true].slice(0, parts);
  return tables.flatMap(({ parts }) => parts.flatMap(ofLeg));
}

/** The module of such a nest, on values that are each a whole complex number. Its last coefficient is i. */
export function packedModuleOf(nest: Nest): Module {
  const { f, sign, before } = nest.body as Butterflies;
  const parts = nest.tables.map((table) => table.parts);
  return {
    name: [...parts.slice(0, before), `W${f} packed ${sign}`, ...parts.slice(before)].join(" "),
    inputs: f,
    coefficients: imaginaryIn(nest).length + 1,
    apply<T>(on: Arithmetic<T>, given: readonly T[], w: readonly T[]): T[] {
      let next = 0;
      // A backward nest has conjugated tables, for the forward module (see `stages/butterflies.ts`).
      // This one is truly backward, so it undoes that, and subtracts their imaginary parts.
      const multiplied = (x: readonly T[], parts: Table["parts"]): T[] =>
        x.map((z, leg) => {
          const byReal = parts[leg] > 0 ? on.multiply(w[next++], z) : z;
          return parts[leg] > 1
            ? on.add(byReal, on.scale(-sign, on.multiply(w[next++], z)))
            : byReal;
        });
      const x = parts.slice(0, before).reduce(multiplied, given);
      // The real DFT gives the sums C and S of cosines and sines, and X[±k] = C[k] ± i S[k].
      const sums = smallDft(complex(on), x.map((z) => [z, on.zero] as const));
      const y = x.map((_, k) => {
        const [cosines, sines] = sums[Math.min(k, f - k)];
        return on.add(cosines, on.scale(2 * k < f ? -sign : sign, on.multiply(lastOf(w), sines)));
      });
      return parts.slice(before).reduce(multiplied, y);
    },
  };
}
