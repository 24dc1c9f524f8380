/** Says whether a plan is the DFT, or which of its relatives. */

import { compile } from "@kron/fft";
import * as P from "@kron/fft/plan";

const LAYOUTS = ["half", "fftpack", "radix2"] as const;

/** The DFTs that take the same input as a plan, the usual one first. */
export function transformsLike(plan: P.Plan): P.Plan[] {
  const { size, field } = P.sides(plan).input;
  return field === "real"
    ? LAYOUTS.map((layout) => P.realDft(size, layout))
    : [P.dft(size), P.dft(size, 1)];
}

type Named = readonly [name: string, plan: P.Plan];

/** The other operators that have a name, and give n elements. */
function relatives(n: number): Named[] {
  const [inverse, isPowerOfTwo] = [P.inverse(P.dft(n)), (n & (n - 1)) === 0];
  const reversed = isPowerOfTwo ? [P.bitReversal(n)] : [];
  return [
    ["the inverse DFT", inverse],
    ["the DFT of real samples, with all of its bins", P.compose(P.dft(n), P.embed(n))],
    ["the real part of the inverse DFT", P.compose(P.realPart(n), inverse)],
    ...LAYOUTS.map((layout): Named => [
      `the inverse of ${P.realDft(n, layout)}, from a spectrum back to real samples`,
      P.inverse(P.realDft(n, layout)),
    ]),
    ...reversed.flatMap((order): Named[] => [
      ["the DFT, with its bins in bit-reversed order", P.compose(order, P.dft(n))],
      ["the DFT of samples that come in bit-reversed order", P.compose(P.dft(n), order)],
    ]),
    ["the identity, which changes nothing", P.identity(n, "complex")],
    ["the identity, which changes nothing", P.identity(n, "real")],
  ];
}

const haveSameSides = (a: P.Plan, b: P.Plan): boolean =>
  JSON.stringify(P.sides(a)) === JSON.stringify(P.sides(b));

/** The real c other than 0 for which a plan is c times another, if there is one. */
function factorBetween(plan: P.Plan, other: P.Plan): number | undefined {
  const x = new Float64Array(P.sides(plan).input.length).map((_, at) => Math.sin(at * at + 1));
  const [y, z] = [plan, other].map((one) => compile(one, { backend: "closures" })(x));
  const along = (v: Float64Array): number => v.reduce((sum, value, at) => sum + value * z[at], 0);
  const factor = along(y) / along(z);
  const isUsable = Number.isFinite(factor) && factor !== 0;
  return isUsable && P.equivalent(plan, P.scale(factor, other)) ? factor : undefined;
}

export function verdictOn(plan: P.Plan): string {
  const transforms = transformsLike(plan);
  const equal = transforms.find((transform) => P.equivalent(plan, transform));
  if (equal) return `Yes, it equals ${equal}.`;

  const named = [...transforms.map((one): Named => [`${one}`, one]), ...relatives(plan.rows)]
    .filter(([, other]) => haveSameSides(plan, other));
  const same = named.find(([, other]) => P.equivalent(plan, other));
  if (same) return `It is ${same[0]}.`;

  for (const [name, other] of named) {
    const factor = factorBetween(plan, other);
    if (factor === undefined) continue;
    const isUnitary = other.kind === "dft" && Math.abs(factor * Math.sqrt(plan.rows) - 1) < 1e-9;
    if (!isUnitary) return `It is ${Number(factor.toPrecision(6))} times ${name}.`;
    const transform = other.sign === 1 ? "inverse DFT" : "DFT";
    return `It is the unitary ${transform}: ${name} over √${plan.rows}.`;
  }
  return "No, it is neither a DFT, nor its inverse, nor a real multiple of one.";
}
