import { sum } from "../../../core/integers.ts";
import {
  type Arithmetic,
  complex,
  type Module,
  type Pair,
  pairs,
} from "../../../plan/modules/arithmetic.ts";
import { smallDft } from "../../../plan/modules/small_dft.ts";

/** How one table multiplies the legs: each takes no coefficient, a real one, or a complex one's two. */
export type Pattern = readonly number[];

/** Multiplications, the forward W_f, and more multiplications. With f = 0 it gives one zero. */
export interface Recipe {
  readonly f: number;
  /** The numbers in an element. */
  readonly width: 1 | 2;
  readonly before: readonly Pattern[];
  readonly after: readonly Pattern[];
}

/** The module of a recipe. */
export function passModule({ f, width, before, after }: Recipe): Module {
  return {
    name: [...before, `W${f} on ${width}`, ...after].join(" "),
    inputs: f * width,
    coefficients: sum([...before, ...after].flat()),
    apply<T>(on: Arithmetic<T>, parts: readonly T[], w: readonly T[]): T[] {
      const z = complex(on);
      let next = 0;
      const multiplied = (x: readonly Pair<T>[], pattern: Pattern): Pair<T>[] =>
        x.map((value, leg) => {
          if (pattern[leg] === 2) return z.multiply([w[next++], w[next++]], value);
          return pattern[leg]
            ? [on.multiply(w[next], value[0]), on.multiply(w[next++], value[1])]
            : value;
        });
      const x = pairs(width === 2 ? parts : parts.flatMap((re) => [re, on.zero]));
      const y = f ? smallDft(z, before.reduce(multiplied, x)) : [z.zero];
      return after.reduce(multiplied, y).flatMap((pair) => pair.slice(0, width));
    },
  };
}
