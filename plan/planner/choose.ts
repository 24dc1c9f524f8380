import { checkChoice, checkLength, checkOptions } from "../../core/check.ts";
import { type Precision, PRECISIONS } from "../../core/floats.ts";
import { primeFactors } from "../../core/integers.ts";
import { bluestein } from "../algorithms/bluestein.ts";
import { mixedRadix } from "../algorithms/mixed_radix.ts";
import { rader } from "../algorithms/rader.ts";
import { compose, kron } from "../combinators.ts";
import { hasModule } from "../modules/small_dft.ts";
import { dft, identity, stride, twiddle } from "../operators.ts";
import type { Plan, Sign } from "../term.ts";
import { cheapestPasses, paddedLength, type Target } from "./radices.ts";

/** What a plan is chosen for. */
export interface ChooseOptions {
  /** `"f64"` by default. */
  readonly precision?: Precision;
  /** `"wasm"` by default, which `"auto"` also stands for here. */
  readonly backend?: "auto" | "wasm" | "closures";
}

/** The target of a back end at a precision. */
export function targetOf(backend: "auto" | "wasm" | "closures", precision: Precision): Target {
  return { lanes: backend === "closures" ? 1 : precision === "f32" ? 4 : 2 };
}

/** The planner's formula for W_n: a pure function of its arguments. */
export function choose(n: number, options?: ChooseOptions): Plan {
  const { backend, precision } = checkOptions(options, ["precision", "backend"]);
  const target = targetOf(
    checkChoice("backend", backend, ["auto", "wasm", "closures"], "auto"),
    checkChoice("precision", precision, PRECISIONS, "f64"),
  );
  return chooseDft(checkLength("n", n), -1, target);
}

/** The cheapest formula for W_n. It is `dft(n)` itself where one module is best. */
export function chooseDft(n: number, sign: Sign, target: Target): Plan {
  if (n === 1) return dft(1, sign);
  const p = primeFactors(n).at(-1)!;
  if (hasModule(p)) return mixedRadix(cheapestPasses(n, target).radices, { sign });
  if (p < n) {
    const a = n / p;
    return compose(
      kron(dft(a, sign), identity(p)),
      twiddle(a, p, sign),
      kron(identity(a), dft(p, sign)),
      stride(p, a),
    );
  }
  if (primeFactors(p - 1).every(hasModule)) return rader(p, sign);
  return bluestein(n, sign, paddedLength(2 * n - 1, target));
}
