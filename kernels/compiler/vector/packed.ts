import { complex, type Module } from "../../../plan/modules/arithmetic.ts";
import { smallDft } from "../../../plan/modules/small_dft.ts";
import type { Sign } from "../../../plan/terms/term.ts";
import type { Nest } from "../stages/stage.ts";

/**
 * W_f on values that each hold a whole complex number, as the lanes of a vector can. Its one
 * coefficient is i. It takes half the registers of a module on separate parts, and reads
 * interleaved data as it lies.
 *
 * The real DFT gives the sums C and S of cosines and sines, and X[±k] = C[k] ± i S[k].
 */
function packedModule(f: number, sign: Sign): Module {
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

/** The packed module of a nest that is complex butterflies and nothing else. */
export function packedModuleOf({ body, tables }: Nest): Module | undefined {
  const isPlain = body.kind === "butterflies" && body.f > 0 && body.width === 2 &&
    tables.length === 0;
  return isPlain ? packedModule(body.f, body.sign) : undefined;
}
