// Lowering folds each term into its neighbours, so each pair of kinds takes a path of its own. Random
// terms meet a given pair too seldom: here every kind follows every other.

import assert from "node:assert/strict";
import { compile, FftError } from "@kron/fft";
import * as P from "@kron/fft/plan";
import { evaluator } from "../../plan/semantics/evaluate.ts";
import { assertClose, ENGINES, nameOf } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const list = (n, item) => Array.from({ length: n }, (_, at) => item(at));
const reals = (n) => list(n, (at) => 1 + at / 4);
const complexes = (n) => list(n, (at) => [1 + at / 4, 0.5 - at / 8]);

/** A term of each kind on n elements, where n is a multiple of 4. So is the size of its result. */
const KINDS = {
  identity: (n) => P.identity(n),
  dft: (n) => P.dft(n),
  "backward batch": (n) => P.kron(P.identity(n / 4), P.dft(4, 1)),
  columns: (n) => P.kron(P.dft(2), P.identity(n / 2)),
  stride: (n) => P.stride(2, n / 2),
  twiddle: (n) => P.twiddle(2, n / 2),
  ramp: (n) => P.ramp(n, 7, 2),
  bitReversal: (n) => P.kron(P.identity(n / 4), P.bitReversal(4)),
  permutation: (n) => P.permutation(list(n, (at) => (n + 1 - at) % n)),
  "real diagonal": (n) => P.diagonal(reals(n)),
  "complex diagonal": (n) => P.diagonal(complexes(n)),
  "real factor": (n) => P.scale(0.3, P.identity(n)),
  "complex factor": (n) => P.scale([0, 1], P.identity(n)),
  pad: (n) => P.resize(n + 4, n),
  crop: (n) => P.resize(n - 4, n),
  gather: (n) => P.gather(list(n, (at) => at * at % n), n),
  scatter: (n) => P.transpose(P.gather(list(n, (at) => at * at % n), n)),
  frames: (n) => P.frames(n / 2 - 1, 4, 2),
  "overlap-add": (n) => P.transpose(P.frames(n / 4, 4, 8)),
  banded: (n) => P.banded(list(n, (at) => ({ start: at * at % 5, weights: reals(at % 4) })), n),
  matrix: (n) => P.kron(P.identity(n / 2), P.matrix([[1, 2], [3, -1]])),
  circulant: (n) => P.circulant(reals(n)),
  directSum: (n) => P.directSum(P.resize(3, 1), P.resize(n - 3, n - 1)),
  cosineTransform: (n) => P.cosineTransform(n, 2),
  embed: (n) => P.embed(n),
  realPart: (n) => P.realPart(n),
  realDft: (n) => P.realDft(n, "fftpack"),
  "inverse realDft": (n) => P.inverse(P.realDft(2 * n - 2)),
};

/** The second kind after the first, on complex data and on real, where their fields allow. */
function productsOf(makeFirst, makeSecond) {
  return ["complex", "real"].flatMap((field) => {
    try {
      const first = makeFirst(12);
      return P.compose(makeSecond(first.rows), first, P.identity(12, field));
    } catch (error) {
      assert.ok(error instanceof FftError, error);
      return [];
    }
  });
}

for (const { backend, precision, Floats, eps } of ENGINES) {
  Deno.test(`each kind of term can follow each other on ${nameOf(backend)} in ${precision}`, () => {
    const makers = Object.values(KINDS);
    const plans = makers.flatMap((first) => makers.flatMap((second) => productsOf(first, second)));
    assert.ok(plans.length > makers.length ** 2);
    for (const plan of plans) {
      const x = noise(P.sides(plan).input.length);
      const y = compile(plan, { backend, precision })(Floats.from(x));
      assertClose([1, ...y], [1, ...evaluator(plan, 1)(x)], 50 * eps, `${plan}`);
    }
  });
}
