import assert from "node:assert/strict";
import * as F from "@kron/fft";
import * as fp from "@kron/fft/fp";
import * as P from "@kron/fft/plan";
import * as S from "@kron/fft/signal";
import { assertRefuses } from "../support/helpers.ts";

const [W, x, rule] = [P.dft(4), [1, 2, 3, 4], fp.flatten];
const [z, h, shape] = [F.fft(x), F.rfft(x), [2, 2]];

/** For each entry: its functions, by all the arguments that they take. */
const CALLS = [
  [F, {
    "fft rfft ihfft dct idct dst idst fftshift ifftshift": [x, {}],
    "fftn rfftn ihfftn fft2 rfft2 ihfft2 dctn idctn dstn idstn": [x, { shape }],
    "ifftn ifft2": [z, { shape }],
    "irfftn irfft2 hfftn hfft2": [F.rfftn(x, { shape }), {}],
    "ifft irfft hfft amplitude": [h, {}],
    "magnitude power phase": [h],
    "interleaved fftpack radix2": [x],
    "half": [x, 2],
    "split": [x, x],
    "convert": [h, "split"],
    "convolve correlate": [x, x, {}],
    "stft": [x, { size: 2 }],
    "istft": [F.stft(x, { size: 2 }), {}],
    "fftfreq rfftfreq": [4, 1],
    "nextFastLength measure": [2, {}],
    "compile workspace explain": [W, {}],
  }],
  [P, {
    "adjoint conjugate transpose inverse simplify cost sides sparsity toMatrix isPlan": [W],
    "show toLatex toSvg": [W, {}],
    "rader bluestein splitRadix radix2 choose": [2, {}],
    "mixedRadix digitReversed primeFactor": [[2, 3], {}],
    "bitReversal realRadix2 embed realPart": [4],
    "cosineTransform sineTransform": [4, 2, {}],
    "matrix": [[x]],
    "gather": [x, 5],
    "circulant": [x],
    "toeplitz": [x, x],
    "diagonal permutation": [[1, 0]],
    "realMixedRadix": [[2]],
    "cooleyTukey": [2, 3, {}],
    "stride resize": [2, 3],
    "twiddle ramp": [2, 3, 1],
    "dft": [4, 1],
    "identity": [4, "real"],
    "realDft": [4, "half"],
    "realPass": [2, 2, "radix2"],
    "residues": [[2, 3], "crt"],
    "factorize": [4, [2]],
    "scale": [2, W],
    "equivalent kron compose directSum": [W, W],
    "trace": [W, z.data],
  }],
  [S, {
    "convolve correlate csd": [x, x, {}],
    "correlationLags": [2, 3, {}],
    "getWindow": ["hann", 3, {}],
    "stft welch": [x, { size: 2 }],
    "istft": [F.stft(x, { size: 2 }), {}],
    "stftStream": [{ size: 2 }],
    "hilbert czt": [x, {}],
    "zoomFft": [x, [0, 1], {}],
    "resample": [x, 2, {}],
    "convolver": [x, { block: 2 }],
  }],
  [fp, {
    "rewrite repeat topDown bottomUp orElse andThen attempt": [rule],
    "flatten dropIdentities mergeIdentities commuteTwiddle cancelInverses mixedProduct hoistScales":
      [W],
    "commuteKron mergeStrides mergeDiagonals": [W],
    "derivation": [W, {}],
    "splitDft": [2],
  }],
];

Deno.test("every public function refuses one argument more than it takes", () => {
  for (const [entry, calls] of CALLS) {
    const functions = Object.keys(entry).filter((name) =>
      typeof entry[name] === "function" && name !== "FftError"
    );
    assert.deepEqual(Object.keys(calls).join(" ").split(" ").sort(), functions.sort());
    for (const [names, given] of Object.entries(calls)) {
      for (const name of names.split(" ")) {
        entry[name](...given, ...entry[name].length ? [undefined] : []);
        assert.throws(() => entry[name](...given, { sign: 1 }), F.FftError, name);
      }
    }
  }
  const others = [
    () => F.compile(W)(z.data, z.data, z.data),
    () => F.workspace(W).run(z.data),
    () => fp.rewrite(rule)(W, W),
    () => fp.topDown(rule)(W, W),
    () => fp.kronMonoid.concat(W, W, W),
    () => fp.Eq.equals(W, W, W),
  ];
  for (const call of others) assertRefuses(call, "invalid-argument");
});

Deno.test("a bare value in the place of options is refused", () => {
  const calls = [
    () => P.rader(7, 1),
    () => P.cooleyTukey(2, 3, 1),
    () => P.splitRadix(8, -1),
    () => P.show(W, 100),
    () => P.choose(8, 1),
    () => P.identity(3, 4),
    () => F.fftshift(x, 0),
    () => F.amplitude(h, 1),
    () => F.nextFastLength(7, 1),
  ];
  for (const call of calls) assertRefuses(call, "invalid-option");
});

Deno.test("every complex algorithm takes a sign", () => {
  const algorithms = [
    [P.cooleyTukey, 2, 3],
    [P.mixedRadix, [2, 3]],
    [P.digitReversed, [2, 3]],
    [P.primeFactor, [2, 3]],
    [P.radix2, 8],
    [P.splitRadix, 8],
    [P.rader, 7],
    [P.bluestein, 6],
  ];
  for (const [algorithm, ...given] of algorithms) {
    for (const sign of [-1, 1]) {
      const plan = algorithm(...given, { sign });
      assert.ok(P.equivalent(plan, P.dft(plan.rows, sign)), `${plan}`);
    }
  }
});

Deno.test("functions can be passed to map and its kin", () => {
  const lists = [
    [[2, 2], [
      P.rader,
      P.bluestein,
      P.splitRadix,
      P.choose,
      P.identity,
      P.dft,
      P.realDft,
      P.bitReversal,
      F.fftfreq,
      F.nextFastLength,
    ]],
    [[x, x], [F.fft, F.rfft, F.dct, F.fftshift, F.interleaved, F.half, F.split, P.diagonal]],
    [[h, h], [F.irfft, F.magnitude, F.amplitude]],
    [[W, W], [P.inverse, P.show, P.toSvg, P.cost, P.isPlan, rule, fp.rewrite(rule), fp.Show.show]],
  ];
  for (const [list, functions] of lists) {
    for (const call of functions) assert.deepEqual(list.map(call), list.map((item) => call(item)));
  }
  assert.deepEqual(Array.from([W, W], P.inverse), [W, W].map(P.inverse));
  assert.deepEqual([W, W, W].reduce(fp.kronMonoid.concat), P.kron(W, W, W));
});

Deno.test("a common slip is refused with its remedy", () => {
  assertRefuses(() => P.compose([W, W]), "invalid-plan", /spread/);
  assertRefuses(() => P.kron(W, 3), "invalid-plan", /identity\(3\)/);
  assertRefuses(() => P.scale(W, 2), "invalid-argument", /factor must come first/);
  assertRefuses(() => F.compile(W)(new Float64Array(4)), "size-mismatch", /interleaved/);
});
