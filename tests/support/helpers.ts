import assert from "node:assert/strict";
import { FftError } from "@kron/fft";
import { native } from "@kron/fft/native";

/** The native back end for each instruction set that this machine has. */
export const NATIVES = ["avx2", "avx512"].flatMap((instructions) => {
  try {
    return [native({ instructions })];
  } catch {
    return [];
  }
});

/** Each back end that this machine has. */
export const BACKENDS = ["wasm", "closures", ...NATIVES];

/** What to call a back end in a test's name. */
export const nameOf = (backend) => backend.title ?? backend;

/** Each back end in each precision, with its array type and its unit of rounding. */
export const ENGINES = BACKENDS.flatMap((backend) => [
  { backend, precision: "f64", Floats: Float64Array, eps: 2 ** -53 },
  { backend, precision: "f32", Floats: Float32Array, eps: 2 ** -24 },
]);

export const ROOT = new URL("../../", import.meta.url);

/** Asserts a relative L2 error. */
export function assertClose(actual, expected, tolerance = 1e-14, label = "") {
  assert.equal(actual.length, expected.length, `${label}: length`);
  let [error, size] = [0, 0];
  for (let at = 0; at < expected.length; at++) {
    error += (actual[at] - expected[at]) ** 2;
    size += expected[at] ** 2;
  }
  const relative = Math.sqrt(error / (size || 1));
  assert.ok(relative <= tolerance, `${label}: error ${relative} is over ${tolerance}`);
}

/** Asserts that every back end gives what the first one gives, and returns that. */
export function assertBackendsAgree(resultOn, tolerance) {
  const [first, ...others] = BACKENDS.map((backend) => resultOn(backend));
  others.forEach((other, at) => assertClose(other, first, tolerance, nameOf(BACKENDS[at + 1])));
  return first;
}

/** A plan, wrapped so many times. */
export function nested(levels, wrap, plan) {
  for (let level = 0; level < levels; level++) plan = wrap(plan);
  return plan;
}

/** Asserts an `FftError` with a code, whose message matches. */
export function assertRefuses(call, code, message = /./) {
  assert.throws(call, (error) => {
    assert.ok(error instanceof FftError, `${call} threw ${error.stack}`);
    assert.equal(error.code, code, `${call}: ${error.message}`);
    assert.match(error.message, message);
    return true;
  }, `${call} should be refused`);
}

/** Runs a program to its end, which must be a good one, and gives what it printed. */
export async function output(program, args, options = {}) {
  const env = { NO_COLOR: "1", ...options.env };
  const result = await new Deno.Command(program, { args, cwd: ROOT, ...options, env }).output();
  const [out, err] = [result.stdout, result.stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert.ok(result.success, `${program} ${args.join(" ")}\n${out}\n${err}`);
  return out;
}

/** Runs a function in a process of its own, on three entries, and gives its result through JSON. */
export async function inFreshProcess(work, { before = () => {}, flags = [] } = {}) {
  const source = `(${before})();
    const entries = ["", "/plan", "/native"].map((entry) => import(\`@kron/fft\${entry}\`));
    console.log(JSON.stringify(await (${work})(...await Promise.all(entries))));`;
  return JSON.parse(await output(Deno.execPath(), ["eval", ...flags, source]));
}

export function fixture(name) {
  return JSON.parse(Deno.readTextFileSync(new URL(`tests/fixtures/${name}.json`, ROOT)));
}

/** fast-check's settings: a fixed seed and a short run, unless the environment says otherwise. */
export function runs(numRuns) {
  return {
    seed: Number(Deno.env.get("SEED") ?? 1997),
    numRuns: Number(Deno.env.get("RUNS") ?? numRuns),
  };
}
