import { sum } from "../../core/integers.ts";
import { complex, type Module, type Pair, pairs } from "../../plan/modules/arithmetic.ts";
import { smallDft } from "../../plan/modules/small_dft.ts";
import type { Sign } from "../../plan/term.ts";

/** How one table multiplies the legs: each takes no coefficient, a real one, or a complex one's two. */
export type Pattern = readonly number[];

/**
 * Multiplications, the forward W_f, and more multiplications, on elements of `width` numbers.
 * With f = 0 it gives one zero.
 */
export function passModule(
  f: number,
  width: 1 | 2,
  before: readonly Pattern[],
  after: readonly Pattern[],
): Module {
  return {
    name: [...before, `W${f} on ${width}`, ...after].join(" "),
    inputs: f * width,
    coefficients: sum([...before, ...after].flat()),
    apply<T>(on: Parameters<typeof complex<T>>[0], parts: readonly T[], w: readonly T[]): T[] {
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

/**
 * W_f on values that each hold a whole complex number, as the lanes of a vector can. Its one
 * coefficient is i. It takes half the registers of a module on separate parts, and reads
 * interleaved data as it lies.
 *
 * The real DFT gives the sums C and S of cosines and sines, and X[±k] = C[k] ± i S[k].
 */
export function packedModule(f: number, sign: Sign): Module {
  return {
    name: `W${f} packed ${sign}`,
    inputs: f,
    coefficients: 1,
    apply(on, x, [i]) {
      const sums = smallDft(complex(on), x.map((z) => [z, on.zero] as const));
      return x.map((_, k) => {
        const [cosines, sines] = sums[Math.min(k, f - k)];
        return on.add(cosines, on.scale(2 * k < f ? -sign : sign, on.multiply(i, sines)));
      });
    },
  };
}

/** A module whose outputs are multiplied by one more coefficient, its last. */
export function amplifiedModule(module: Module): Module {
  return {
    name: `${module.name} amplified`,
    inputs: module.inputs,
    coefficients: module.coefficients + 1,
    apply: (on, x, w) => module.apply(on, x, w).map((y) => on.multiply(w[module.coefficients], y)),
  };
}
