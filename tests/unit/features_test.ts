import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { compile } from "@kron/fft";
import * as audio from "@kron/fft/audio";
import { emit } from "@kron/fft/emit";
import { Eq, JobCodec } from "@kron/fft/fp";
import * as plan from "@kron/fft/plan";
import * as signal from "@kron/fft/signal";
import { emitted } from "../support/emitted.ts";
import { assertMatches, CASES, clipOf } from "../support/features.ts";
import { assertClose, ENGINES } from "../support/helpers.ts";
import { streamed } from "../support/jobs.ts";

const { features, frontEnd, melBank, melFilters } = audio;
const NAMES = ["whisper", "kaldi", "nemo", "ast"];
const f32 = { precision: "f32" };
const refuses = (call, code, message) => assert.throws(call, { name: "FftError", code, message });

for (const name of NAMES) {
  Deno.test(`features gives the values of ${name}'s own extractor`, () => {
    // The recording of speech is for tests/hosts, which has it.
    for (const each of CASES.filter((each) => each.name === name && each.sound !== "speech")) {
      const x = clipOf(each.sound, each.n);
      assertMatches(features(x, name, each.options), each);
      if (each.n !== 16_000) continue;
      for (const { backend, Floats } of ENGINES) {
        const result = features(Floats.from(x), name, { backend });
        assert.ok(result.data instanceof Floats);
        assertMatches(result, each);
      }
    }
  });
}

Deno.test("NeMo's features of silence are 0", () => {
  for (const { backend, Floats } of ENGINES) {
    const { shape, data } = features(new Floats(17 * 160), "nemo", { backend });
    assert.deepEqual([shape, new Set(data)], [[17, 80], new Set([0])]);
  }
});

Deno.test("another rate is converted first, and before a long clip is cut", () => {
  for (
    const [name, from, n] of [["whisper", 8000, 250_000], ["kaldi", 44_100, 9000], [
      "nemo",
      22_051.5,
      9000,
    ]]
  ) {
    const x = clipOf("noise", n), speech = signal.convertRate(x, { from, to: 16_000 });
    const [actual, expected] = [features(x, name, { sampleRate: from }), features(speech, name)];
    assert.deepEqual(actual.shape, expected.shape);
    assertClose(actual.data, expected.data, 1e-4);
  }
});

Deno.test("features leaves out only the samples that a long clip's job does not use", () => {
  for (
    const [name, sampleRate, seconds] of [["ast", 16_000, 11], ["ast", 44_100, 11], [
      "whisper",
      500,
      40,
    ]]
  ) {
    const x = Float64Array.from(clipOf("noise", seconds * sampleRate));
    assertClose(
      features(x, name, { sampleRate }).data,
      compile(frontEnd(name, { sampleRate }))(x),
      1e-7,
    );
  }
});

Deno.test("without normalize, each front end streams from blocks of 128", () => {
  const x = clipOf("vowel", 20_000);
  const all = [...NAMES.map((name) => [name]), ["kaldi", { snipEdges: false }], ["nemo", {
    sampleRate: 48_000,
  }]];
  for (const [name, more] of all) {
    const options = { normalize: false, ...more };
    const stream = compile(frontEnd(name, options), f32).stream();
    assertClose(
      streamed(stream, x, [128], new Float32Array(4096)),
      features(x, name, options).data,
      1e-4,
    );
  }
  for (const name of ["whisper", "nemo", "ast"]) {
    refuses(() => compile(frontEnd(name)).stream(), "invalid-plan", /normalize: false/);
  }
});

Deno.test("each front end is emitted and stored, with its steps over the whole clip", async () => {
  const jobs = Object.fromEntries(NAMES.map((name) => [name, frontEnd(name)]));
  for (const target of ["wasm", "javascript"]) {
    const module = await emitted(jobs, { ...f32, target });
    for (const each of CASES.filter(({ n }) => n === 16_000)) {
      assertMatches(
        { shape: each.shape, data: module[each.name](clipOf(each.sound, each.n)) },
        each,
      );
    }
  }
  for (const job of Object.values(jobs)) {
    assert.ok(
      Eq.equals(JobCodec.decode(JSON.parse(JSON.stringify(JobCodec.encode(job)))).right, job),
    );
  }
});

Deno.test("the module from 48 kHz to Whisper's tensor is at most 42 KB gzipped", async () => {
  const [options, x] = [{ sampleRate: 48_000 }, clipOf("vowel", 30_000)];
  const jobs = { whisper: frontEnd("whisper", options) };
  assertClose((await emitted(jobs, f32)).whisper(x), features(x, "whisper", options).data, 1e-5);
  const { length } = gzipSync(emit(jobs, f32).code);
  assert.ok(length <= 42_000, `${length} bytes`);
});

Deno.test("a front end's file imports only public names, so a user can copy it", () => {
  for (const name of NAMES) {
    const text = Deno.readTextFileSync(
      new URL(`../../audio/${name}.ts`, import.meta.url),
    );
    const imported = [...text.matchAll(/^import \{([^}]*)\} from "(?!\.\/kaldi)/gm)].flatMap((
      [, names],
    ) => names.match(/\w+/g));
    assert.ok(imported.includes("pipeline"));
    assert.deepEqual(imported.filter((each) => !(each in { ...audio, ...plan, ...signal })), []);
  }
});

Deno.test("channels come first, and out may overlap the clip", () => {
  const [left, right] = [clipOf("vowel", 800), clipOf("noise", 800)];
  const expected = [left, right].flatMap((x) => [...features(x, "nemo").data]);
  const stereo = new Float32Array(1600).map((_, at) => [left, right][at % 2][at >> 1]);
  const out = stereo.subarray(0, 800);
  for (
    const result of [
      features([left, right], "nemo"),
      features(stereo, "nemo", { shape: [800, 2], axis: 0, out }),
    ]
  ) {
    assert.deepEqual([result.shape, [...result.data]], [[2, 5, 80], expected]);
  }
  assert.deepEqual([...out], expected);
});

Deno.test("a clip too short for a frame gives what the extractor gives, or is refused", () => {
  const none = new Float32Array(0), short = new Float32Array(159);
  assertClose(features(none, "whisper").data, Array(240_000).fill(-1.5), 1e-6);
  for (const name of ["whisper", "nemo"]) {
    for (const x of [none, short]) {
      assert.deepEqual(features(x, name, { normalize: false }).shape, [0, 80]);
    }
  }
  for (
    const [name, least, sampleRate] of [["kaldi", 400], ["ast", 400], ["nemo", 320], [
      "kaldi",
      1198,
      48_000,
    ]]
  ) {
    const of = (n) => features(new Float32Array(n), name, { sampleRate });
    refuses(() => of(least - 1), "invalid-length", new RegExp(`at least ${least} samples`));
    assert.ok(of(least).data.length > 0);
  }
});

Deno.test("features and frontEnd refuse bad names and options", () => {
  const x = new Float32Array(400);
  for (const call of [frontEnd, (...given) => features(x, ...given)]) {
    for (const name of ["wav2vec", undefined, "toString"]) {
      refuses(() => call(name), "invalid-option", /"whisper".*"kaldi".*"nemo".*"ast"/);
    }
    refuses(() => call("whisper", { snipEdges: false }), "invalid-option", /snipEdges/);
    refuses(() => call("whisper", { sampleRate: 0 }), "invalid-option", /sampleRate/);
    refuses(() => call("nemo", { bands: 0 }), "invalid-length", /bands/);
    refuses(() => call("ast", { normalize: 0 }), "invalid-option", /normalize/);
    refuses(() => call("kaldi", { window: "tukey" }), "invalid-option", /"povey"/);
    refuses(() => call("kaldi", { to: 9000 }), "invalid-option", /8000/);
    refuses(() => call("kaldi", { to: -9000 }), "invalid-option", /above -8000, but got -9000/);
    refuses(() => call("kaldi", { from: NaN }), "invalid-option", /from/);
  }
  refuses(() => features(x, "kaldi", { out: new Float32Array(1) }), "size-mismatch", /23/);
});

Deno.test("melBank is the matrix of melFilters", () => {
  const options = { sampleRate: 8000, n: 64, bands: 5 },
    run = compile(plan.pipeline(plan.identity(33, "real"), melBank(options)));
  const x = Float64Array.from(clipOf("noise", 33)), { data } = melFilters(options);
  const expected = [0, 1, 2, 3, 4].map((band) =>
    x.reduce((sum, value, k) => sum + value * data[33 * band + k], 0)
  );
  assertClose(run(x), expected);
});

Deno.test("Kaldi's features of a constant at the 16-bit scale are those of silence", () => {
  for (const { backend, Floats } of ENGINES) {
    for (const level of [1234, -20_001, 32_767]) {
      const { data } = features(new Floats(4000).fill(level), "kaldi", { bands: 80, backend });
      assertClose(data, Array(data.length).fill(Math.log(2 ** -23)), 1e-6);
    }
  }
});
