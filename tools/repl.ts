// What `deno task repl` starts with: the plan language by its bare names, beside the transforms.

import * as F from "@kron/fft";
import * as P from "@kron/fft/plan";
import * as fp from "@kron/fft/fp";
import { pipe } from "npm:fp-ts@^2.16.11/lib/function.js";

Object.assign(globalThis, { ...F, ...P, F, P, fp, pipe });
console.log("@kron/fft is loaded. Try cooleyTukey(3, 4), or explain(dft(1024)).");
console.log("F, P and fp are the three entries; radix2 is the algorithm, and F.radix2 the layout.");
