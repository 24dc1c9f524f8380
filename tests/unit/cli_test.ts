import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { emit } from "@kron/fft/emit";
import * as P from "@kron/fft/plan";
import { CHECKOUT, temporaryFolder } from "../support/sandbox.ts";

const PLANS = `import { dft } from "@kron/fft/plan";
  export const SIZE: number = 4, forward = dft(SIZE);
  export default dft(2);`;

/** Runs the command in a folder, new by default, with some files. It gives the names of all others there. */
async function run(line, files = { "plans.ts": PLANS }, cwd = temporaryFolder()) {
  for (const [name, text] of Object.entries(files)) {
    if (text === undefined) Deno.mkdirSync(`${cwd}/${name}`);
    else Deno.writeTextFileSync(`${cwd}/${name}`, text);
  }
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-A",
      `--config=${CHECKOUT}deno.json`,
      `${CHECKOUT}cli.ts`,
      ...line.split(" ").filter(Boolean),
    ],
    cwd,
    env: { NO_COLOR: "1" },
    signal: AbortSignal.timeout(60_000),
  }).output();
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  const added = [...Deno.readDirSync(cwd)].map(({ name }) => name).filter((name) =>
    !(name in files)
  );
  return { code, out, err, cwd, added: added.sort() };
}

Deno.test("the command writes what emit gives for each plan that a module exports", async () => {
  const { code, cwd, added } = await run(
    "plans.ts --out fft.js --precision f32 --target javascript",
  );
  assert.deepEqual([code, added], [0, ["fft.d.ts", "fft.js"]]);
  const expected = emit({ default: P.dft(2), forward: P.dft(4) }, {
    precision: "f32",
    target: "javascript",
  });
  assert.deepEqual(added.map((name) => Deno.readTextFileSync(`${cwd}/${name}`)), [
    expected.types,
    expected.code,
  ]);
  const module = await import(pathToFileURL(`${cwd}/fft.js`).href);
  assert.deepEqual([...module.default(Float32Array.of(1, 0, 2, 0))], [3, 0, -1, 0]);
});

Deno.test("the command makes the folder, and puts the WebAssembly beside the module", async () => {
  const { cwd } = await run("plans.ts -o a/b/fft.mjs --wasm-file fft.wasm --fused-multiply-add");
  const names = [...Deno.readDirSync(`${cwd}/a/b`)].map(({ name }) => name);
  assert.deepEqual(names.sort(), ["fft.d.mts", "fft.mjs", "fft.wasm"]);
  assert.ok(WebAssembly.validate(Deno.readFileSync(`${cwd}/a/b/fft.wasm`)));
});

Deno.test("?module is in the import, and not in the file's name", async () => {
  const { cwd, added } = await run("plans.ts -o fft.js --wasm-file fft.wasm?module");
  assert.deepEqual(added, ["fft.d.ts", "fft.js", "fft.wasm"]);
  assert.match(Deno.readTextFileSync(`${cwd}/fft.js`), /^import wasm from ".\/fft.wasm\?module"/m);
});

Deno.test("--help names each flag", async () => {
  const { code, out } = await run("--help");
  assert.equal(code, 0);
  assert.match(
    out,
    /--out[^]*--precision[^]*--target[^]*--wasm-file[^]*--fused-multiply-add[^]*--force/,
  );
});

Deno.test("a failure names its cause in a line, and writes nothing", async () => {
  const usual = "plans.ts --out fft.js";
  const failures = [
    ["", /name one module of plans/],
    ["plans.ts", /--out must name/],
    ["plans.ts --out fft.ts", /--out must name/],
    ["a.js --out ./a.js", /must not be a.js itself/, { "a.js": "" }],
    ["a.js --out new/../a.js --force", /must not be a.js itself/, { "a.js": "" }],
    ["none.ts --out fft.js", /there is no file none.ts/],
    [`${usual} --size 4`, /--size/],
    [`${usual} --precision f16`, /precision must be one of/],
    [`${usual} --wasm-file a".wasm`, /--wasm-file must be/],
    [usual, /exports no plan/, { "plans.ts": "export const a = 1;" }],
    [usual, /cannot load plans.ts:2: n must be/, { "plans.ts": PLANS.replace("= 4", "= 0") }],
    [`${usual} --force`, /fft.d.ts is not a plain file/, {
      "plans.ts": PLANS,
      "fft.js": "old",
      "fft.d.ts": undefined,
    }],
  ];
  for (const [line, cause, files] of failures) {
    const { code, err, cwd, added } = await run(line, files);
    assert.deepEqual([code, added], [1, []], line);
    assert.match(err, /^kron-fft: .*\n$/);
    assert.match(err, cause);
    if (files?.["fft.js"]) assert.equal(Deno.readTextFileSync(`${cwd}/fft.js`), "old");
  }
});

Deno.test("the command replaces what it wrote itself, and empty files", async () => {
  const line = "plans.ts -o fft.js --wasm-file fft.wasm";
  const { cwd } = await run(`${line} --fused-multiply-add`, { "plans.ts": PLANS, "fft.js": "" });
  const read = () => ["js", "d.ts", "wasm"].map((end) => Deno.readFileSync(`${cwd}/fft.${end}`));
  const before = read();
  assert.equal((await run(`${line} --precision f32`, {}, cwd)).code, 0);
  read().forEach((after, at) => assert.notDeepEqual(after, before[at]));
});

Deno.test("the command replaces no other file, unless it is forced", async () => {
  const cases = [
    ["-o size.js", "size.js", "export const size = 4;"],
    ["-o new/../size.js", "size.js", "export const size = 4;"],
    ["-o fft.js", "fft.d.ts", "export type Mine = 1;"],
    ["-o fft.js --wasm-file new/../mine.wasm", "mine.wasm", "\0asm\x01\0\0\0"],
  ];
  for (const [flags, name, text] of cases) {
    const plans = name === "size.js" ? `import "./size.js"; ${PLANS}` : PLANS;
    const { code, err, cwd, added } = await run(`plans.ts ${flags}`, {
      "plans.ts": plans,
      [name]: text,
    });
    assert.deepEqual([code, added, Deno.readTextFileSync(`${cwd}/${name}`)], [1, [], text], flags);
    assert.match(err, /was not written by kron-fft: .* --force/);
    assert.equal((await run(`plans.ts ${flags} --force`, {}, cwd)).code, 0);
    assert.notEqual(Deno.readTextFileSync(`${cwd}/${name}`), text);
  }
});

Deno.test("a link to the plans' folder does not hide them", async () => {
  const cwd = temporaryFolder();
  Deno.symlinkSync(cwd, `${cwd}/link`);
  const { err } = await run("a.js -o new/../link/a.js --force", { "a.js": "" }, cwd);
  assert.match(err, /must not be a.js itself/);
});

Deno.test("the command ends although the plans left a timer", async () => {
  const files = { "plans.ts": `${PLANS} setInterval(() => {}, 1000);` };
  const { code, out } = await run("plans.ts -o fft.js", files);
  assert.deepEqual([code, out], [0, "Wrote fft.js, fft.d.ts: default, forward\n"]);
});

Deno.test("the command emits pipelines and jobs, and leaves out maps, which have no size", async () => {
  const plans = `import { framed, map, pipeline, realDft } from "@kron/fft/plan";
    export const power = map("power"), level = pipeline(power, map("log"));
    export const powers = pipeline(realDft(2), power), job = framed(powers, { hop: 1 });`;
  const { cwd, out } = await run("plans.ts --out fft.js", { "plans.ts": plans });
  assert.match(out, /: job, powers\n$/);
  const { job, powers } = await import(pathToFileURL(`${cwd}/fft.js`).href);
  assert.deepEqual([...powers(Float64Array.of(1, 2))], [9, 1]);
  assert.deepEqual([...job.stream().process(Float64Array.of(1, 2, 5))], [9, 1, 49, 9]);
});
