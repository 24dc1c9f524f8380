// What `deno task repl` starts with: the plan language by its bare names, beside the transforms.

import * as F from "@kron/fft";
import * as A from "@kron/fft/audio";
import { emit } from "@kron/fft/emit";
import * as P from "@kron/fft/plan";
import { hasNative, native } from "@kron/fft/native";
import * as S from "@kron/fft/signal";
import * as fp from "@kron/fft/fp";
import { pipe } from "npm:fp-ts@^2.16.11/lib/function.js";
import * as O from "npm:fp-ts@^2.16.11/lib/Option.js";

/** `sparsity`, whose text prints as a picture and not between quotes. */
function sparsity(plan: P.Plan): object {
  const picture = P.sparsity(plan);
  return Object.assign(Object(picture), { [Symbol.for("Deno.customInspect")]: () => picture });
}

Object.assign(globalThis, F, S, A, P, {
  A,
  emit,
  F,
  P,
  S,
  fp,
  hasNative,
  native,
  pipe,
  O,
  Option: O,
  sparsity,
});
console.log("@kron/fft is loaded. Try cooleyTukey(3, 4), or explain(dft(1024)).");
console.log("F, P, S, A and fp are the entries; radix2 is the algorithm, and F.radix2 the layout.");
console.log("conjugate takes a plan, and F.conjugate a spectrum.");
