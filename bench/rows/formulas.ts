/** The textbook's formulas on each back end, beside the planner's plan on WebAssembly. */

import { workspace } from "@kron/fft";
import { dft, kron, type Plan, realDft } from "@kron/fft/plan";
import { FORMULAS, plannersLike } from "../formulas.ts";
import type { Row } from "./row.ts";

const TEXTBOOK = [1024, 32768].flatMap((n) =>
  Object.entries(FORMULAS).map((
    [name, formula],
  ): [string, Plan] => [`${name} near ${n}`, formula(n)])
);

const PLANNERS: readonly Plan[] = [
  ...[1001, 1009, 2187, 4096, 5183, 10007, 44100].flatMap((n) => [dft(n), realDft(n)]),
  kron(dft(120), dft(91)),
  kron(dft(256), realDft(256)),
];

/** The rows of formulas. */
export const FORMULA_ROWS: readonly Row[] = [
  ...(["wasm", "closures"] as const).map((backend): Row => ({
    name: `textbook formulas, ${backend}`,
    peer: "our planner, wasm",
    sizes: [...TEXTBOOK.keys()],
    label: (at) => TEXTBOOK[at][0],
    ours: (at) => workspace(TEXTBOOK[at][1], { backend }),
    theirs: (at) => workspace(plannersLike(TEXTBOOK[at][1]), { backend: "wasm" }),
  })),
  {
    name: "our planner, closures",
    peer: "our planner, wasm",
    sizes: [...PLANNERS.keys()],
    label: (at) => `${PLANNERS[at]}`,
    ours: (at) => workspace(PLANNERS[at], { backend: "closures" }),
    theirs: (at) => workspace(PLANNERS[at], { backend: "wasm" }),
  },
];
