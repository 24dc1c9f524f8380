/** Whatever is put in an argument, an option or a part of either, only an `FftError` is thrown. */

import assert from "node:assert/strict";
import * as F from "@kron/fft";
import * as fp from "@kron/fft/fp";
import * as N from "@kron/fft/native";
import * as P from "@kron/fft/plan";
import * as S from "@kron/fft/signal";
import { CALLS } from "../support/calls.ts";

const bare = () => Object.create(null);

const ODD = {
  "4n": 4n,
  "a symbol": Symbol("odd"),
  "an object with no prototype": bare(),
  "an array with no prototype": Object.setPrototypeOf([1, 2], null),
  "null": null,
  "undefined": undefined,
  "NaN": NaN,
  "-1": -1,
  "true": true,
  "a string": "ab",
  "a function": () => {},
  "{}": {},
  "[]": [],
  "[4n, 4n]": [4n, 4n],
  "symbols": [Symbol(), Symbol()],
  "objects with no prototype": [bare(), bare()],
  "[null, null]": [null, null],
  "holes": Array(2),
  "a BigInt64Array": new BigInt64Array(2),
  "a DataView": new DataView(new ArrayBuffer(16)),
  "a Map": new Map(),
  "a boxed number": Object(2),
  "a Date": new Date(0),
  "{ length: 2n }": { length: 2n },
};

/** Copies of a value with something odd in its place, or in that of one of its parts. */
function* spoiled(value, path, depth = 2) {
  for (const [name, odd] of Object.entries(ODD)) yield [`${path} = ${name}`, odd];
  if (depth === 0 || typeof value !== "object" || ArrayBuffer.isView(value)) return;
  for (const key of Object.keys(value).slice(0, Array.isArray(value) ? 2 : Infinity)) {
    for (const [label, part] of spoiled(value[key], `${path}.${key}`, depth - 1)) {
      yield [label, Array.isArray(value) ? value.with(key, part) : { ...value, [key]: part }];
    }
  }
}

/** The options that a function lists when it refuses an unknown one, each with no value. */
function optionsOf(call, given, at) {
  try {
    call(...given.with(at, { unheardOf: 1 }));
  } catch ({ message }) {
    const names = /unknown option "unheardOf": use (.*)/.exec(message)?.[1].split(", ");
    if (names) return Object.fromEntries(names.map((name) => [name, undefined]));
  }
}

function* rawErrors(name, call, given) {
  call(...given);
  for (const at of given.keys()) {
    const options = optionsOf(call, given, at);
    const whole = options ? { ...options, ...given[at] } : given[at];
    for (const [label, value] of spoiled(whole, `argument ${at + 1}`)) {
      try {
        call(...given.with(at, value));
      } catch (error) {
        if (!(error instanceof F.FftError)) yield `${name}, ${label}: ${error.stack}`;
      }
    }
  }
}

const [W, x, shape] = [P.dft(4), [1, 2, 3, 4], [2, 2]];
const [grid, frames] = [F.fftn(x, { shape }), F.stft(x, { size: 2 })];
const z = F.fft(x);
const powers = P.pipeline(W, P.map("power"), P.map("add", 1));
const job = P.pipeline(P.framed(powers, { hop: 2 }), P.framed(P.identity(2), { hop: 1 }));

/** Other kinds of argument, and the functions that other functions give. */
const MORE_CALLS = [
  [F, {
    "fft ifft fftshift dct magnitude": [F.split(x, x)],
    "multiply": [frames, frames, {}],
    "conjugate": [frames, {}],
    "fft2 rfft2": [[x, x], {}],
    "ifft2": [[z, z], {}],
    "fftn ifftn fft2 dctn fftshift ifftshift amplitude": [grid, {}],
    "fftshift ifftshift amplitude irfftn irfft2": [frames, {}],
    "amplitude istft": [F.stft(x, { size: 2, scaling: "psd" }), {}],
    "fftn dctn": [x, { shape, axes: [1], s: [3] }],
    "convolve": [[x, x], [x, x], { axes: [1] }],
    "correlate": [x, x, { shapes: [shape, shape] }],
  }],
  [S, {
    "convolve csd": [grid.data, z, {}],
    "getWindow": [["kaiser", 2], 3, {}],
    "czt": [z, { a: [1, 1], w: [0, 1] }],
    "stft welch": [x, { size: 2, window: [1, 1] }],
  }],
  ...[["general_cosine", [1, 2]], ["exponential", 1], ["taylor", 3], ["dpss", 1], ["chebwin", 50]]
    .map((window) => [S, { "getWindow": [window, 4, {}] }]),
  [F, { "multiply": [F.split(x, x), x, {}] }],
  [P, { "diagonal circulant": [[[1, 2], [3, 4]]], "scale": [[1, 2], W] }],
  [N, { "hasNative": [undefined], ...N.hasNative() && { "native": [{}] } }],
  [{ compiled: F.compile(W) }, { "compiled": [z.data, z.data.slice()] }],
  [F, { "compile workspace explain": [powers, {}] }],
  [F, { "compile explain": [job, {}] }],
  [P, {
    "pipeline": [W, job, P.map("exp")],
    "framed": [powers, { hop: 1 }],
    "show toLatex": [job, {}],
  }],
  [{ compiled: F.compile(job) }, { "compiled": [z.data, new Float64Array(6)] }],
  [F.compile(job), { "stream": [undefined] }],
  [F.compile(job).stream(), {
    "process": [z.data, new Float64Array(64)],
    "flush": [new Float64Array(64)],
    "reset": [undefined],
  }],
  [fp.JobCodec, { "encode is": [job], "decode": [fp.JobCodec.encode(job)] }],
  [F.workspace(W), { "run": [undefined] }],
  [S.convolver(x, { block: 4 }), { "process": [x, new Float64Array(4)] }],
  [{ ...fp.Eq, ...fp.kronMonoid, sum: fp.directSumMonoid.concat }, { "equals concat sum": [W, W] }],
  [{ ...fp.Show, ...fp.PlanCodec, rewritten: fp.rewrite(fp.flatten), split: fp.splitDft(2) }, {
    "show encode is rewritten split": [W],
    "decode": [fp.PlanCodec.encode(P.kron(W, W))],
  }],
];

Deno.test("no odd value in any argument or option brings a raw error", () => {
  const errors = [...CALLS, ...MORE_CALLS].flatMap(([entry, calls]) =>
    Object.entries(calls).flatMap(([names, given]) =>
      names.split(" ").flatMap((name) => [...rawErrors(name, entry[name], given)])
    )
  );
  assert.deepEqual(errors, []);
});

Deno.test("no odd chunk brings a raw error out of a stream", async () => {
  for (const [label, chunk] of [...spoiled(x, "chunk"), ...spoiled(z, "chunk")]) {
    const stream = ReadableStream.from([chunk]).pipeThrough(S.stftStream({ size: 2 }));
    await Array.fromAsync(stream).catch((error) =>
      assert.ok(error instanceof F.FftError, `${label}: ${error.stack}`)
    );
  }
});
