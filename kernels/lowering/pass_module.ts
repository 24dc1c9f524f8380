import { complex, type Module, type Pair } from "../../plan/modules/arithmetic.ts";
import { smallDft } from "../../plan/modules/small_dft.ts";
import type { Sign } from "../../plan/term.ts";

/** How one table multiplies the legs: a letter each, for 1, a real or a complex coefficient. */
export type Pattern = string;

/** The coefficients that each letter of a {@linkcode Pattern} takes. */
export const COEFFICIENTS: Readonly<Record<string, number>> = { 1: 0, r: 1, c: 2 };

/** The coefficients that a pattern takes. */
export function coefficientCount(pattern: Pattern): number {
  return [...pattern].reduce((total, letter) => total + COEFFICIENTS[letter], 0);
}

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
    name: [...before, `W${f}${width === 1 ? " real" : ""}`, ...after].join(" "),
    inputs: f * width,
    coefficients: coefficientCount([...before, ...after].join("")),
    apply<T>(on: Parameters<typeof complex<T>>[0], parts: readonly T[], w: readonly T[]): T[] {
      const z = complex(on);
      let next = 0;
      const multiplied = (x: readonly Pair<T>[], pattern: Pattern): Pair<T>[] =>
        x.map(([re, im], leg) => {
          if (pattern[leg] === "c") return z.multiply([w[next++], w[next++]], [re, im]);
          if (pattern[leg] === "r") return [on.multiply(w[next], re), on.multiply(w[next++], im)];
          return [re, im];
        });
      const x = parts.flatMap((re, at): Pair<T>[] =>
        width === 1 ? [[re, on.zero]] : at % 2 ? [] : [[re, parts[at + 1]]]
      );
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
