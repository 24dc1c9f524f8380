import assert from "node:assert/strict";
import { output } from "../support/helpers.ts";
import {
  CHECKOUT,
  freshRepository,
  installBun,
  newNodeFolder,
  serve,
  temporaryFolder,
} from "../support/sandbox.ts";

const CONSUMER = Deno.readTextFileSync(new URL("consumer.ts", import.meta.url));
const PRINTED = `(W₄ ⊗ I₃) P³₄ D³₄ (W₃ ⊗ I₄)
{"numbers":[0,2,0,1,2,3,4,5,3,-1],"lengths":[16,4,4,2,3,6],"stored":true,"code":"invalid-length","backend":"wasm"}\n`;

const repository = await freshRepository();

/** The command of another npm, on a Node that it supports. */
async function npmOf(version) {
  const cwd = temporaryFolder();
  await output("npm", ["install", "--prefix", cwd, `npm@${version}`], { cwd });
  const PATH = [`${cwd}/node_modules/.bin`, await newNodeFolder(), Deno.env.get("PATH")].join(":");
  return (line, cwd) => output("sh", ["-c", line], { cwd, env: { PATH } });
}

function newProject() {
  const cwd = temporaryFolder();
  Deno.writeTextFileSync(`${cwd}/package.json`, '{ "type": "module" }');
  Deno.writeTextFileSync(`${cwd}/consumer.ts`, CONSUMER);
  Deno.copyFileSync(new URL("worklet.ts", import.meta.url), `${cwd}/worklet.ts`);
  return cwd;
}

/** Compiles some files with the project's own tsc. */
async function typeCheck(cwd, options, ...files) {
  const compilerOptions = { strict: true, target: "es2022", types: [], ...options };
  Deno.writeTextFileSync(`${cwd}/tsconfig.json`, JSON.stringify({ compilerOptions, files }));
  await output("node", ["node_modules/typescript/bin/tsc"], { cwd });
}

// The npm that Node 20 comes with, and one that needs --allow-git.
for (const version of ["10.9.11", "12.2.3"]) {
  Deno.test(`the README's command installs the package under npm ${version}`, async () => {
    const [npm, cwd] = [await npmOf(version), newProject()];
    const [, command] = Deno.readTextFileSync(`${CHECKOUT}README.md`).match(
      /`(npm install [^`]*git\+file[^`]*)`/,
    );
    await npm(command.replace("/path/to/the/clone", repository), cwd);
    assert.equal(await npm("node --no-warnings consumer.ts", cwd), PRINTED);
    const [ahead] = Deno.readTextFileSync(`${CHECKOUT}README.md`).match(
      /^echo .*\nnpx kron-fft .*/m,
    );
    assert.equal(await npm(ahead, cwd), "Wrote fft.mjs, fft.d.mts: spectrum\n");
  });
}

Deno.test("npm pack in a fresh clone says what it needs", async () => {
  await assert.rejects(
    output("npm", ["pack"], { cwd: await freshRepository() }),
    ({ message }) => /Run `npm install`/.test(message) && !/^ +at /m.test(message),
  );
});

Deno.test("the tarball works in Node and Bun, and under a strict tsc from 5.4 on", async () => {
  // Packing builds it, so installing need not.
  await output("npm", ["install", "--ignore-scripts"], { cwd: repository });
  const tarball = (await output("npm", ["pack", "--silent"], { cwd: repository })).trim();
  const cwd = newProject();
  await output("npm", ["install", `${repository}/${tarball}`, "typescript@5.4.5"], {
    cwd,
  });
  Deno.writeTextFileSync(
    `${cwd}/required.cts`,
    'import { fft } from "@kron/fft";\nfft([1]).data.fill(0);\n',
  );
  Deno.writeTextFileSync(
    `${cwd}/plans.js`,
    'import { dft } from "@kron/fft/plan"; export const a = dft(2);',
  );
  await output("npx", ["kron-fft", "plans.js", "--out", "fft.js"], { cwd });
  Deno.writeTextFileSync(
    `${cwd}/emitted.ts`,
    `import { emit } from "@kron/fft/emit";
    import { a } from "./fft.js";
    export const buffer: ArrayBuffer = a(new Float64Array(4)).buffer, code: string = emit({}).code;
    // @ts-expect-error: the precision is f64.
    a(new Float32Array(4));`,
  );
  // A project on CommonJS looks for types without reading "exports".
  await typeCheck(cwd, { module: "commonjs" }, "consumer.ts", "emitted.ts");
  await typeCheck(cwd, { module: "nodenext" }, "consumer.ts");
  await typeCheck(cwd, { module: "nodenext", lib: ["es2023"] }, "worklet.ts");
  await output("npm", ["install", "typescript@7.1.2"], { cwd });
  await typeCheck(cwd, { module: "nodenext" }, "consumer.ts", "emitted.ts", "required.cts");
  await typeCheck(cwd, { module: "nodenext", lib: ["es2023"] }, "worklet.ts");
  assert.equal(await output("node", ["consumer.js"], { cwd }), PRINTED);
  assert.equal(
    await output("node", ["-p", 'require("@kron/fft/package.json").name'], { cwd }),
    "@kron/fft\n",
  );

  // A path does not go through "exports", so Node finds it as Parcel and Metro find the name.
  const byMain = 'require.resolve("./node_modules/@kron/fft") === require.resolve("@kron/fft")';
  assert.equal(await output("node", ["-p", byMain], { cwd }), "true\n");

  assert.equal(await output(await installBun(cwd), ["consumer.js"], { cwd }), PRINTED);
  const shipped = [...Deno.readDirSync(`${cwd}/node_modules/@kron/fft`)].map(({ name }) => name);
  assert.deepEqual(shipped.sort(), ["LICENSE", "README.md", "dist", "package.json"]);

  // With 16 GiB of address space, Node allows one WebAssembly memory and no second.
  const limited = await output("sh", ["-c", "ulimit -v 16777216 && node consumer.js"], { cwd });
  assert.equal(limited, PRINTED);
});

Deno.test("all entries import over HTTP, with no import map", async () => {
  const [server, cwd] = [serve(CHECKOUT), temporaryFolder()];
  const entries = {
    "": "mod.ts",
    "/plan": "plan/mod.ts",
    "/fp": "plan/fp/mod.ts",
    "/signal": "signal/mod.ts",
    "/audio": "audio/mod.ts",
    "/native": "native.ts",
  };
  Deno.writeTextFileSync(
    `${cwd}/consumer.ts`,
    CONSUMER.replace(/"@kron\/fft([^"]*)"/g, (_, entry) => `"${server.url}/${entries[entry]}"`),
  );
  try {
    assert.equal(
      await output(Deno.execPath(), [
        "run",
        "--check",
        "--no-config",
        "--allow-import=127.0.0.1",
        "consumer.ts",
      ], { cwd }),
      PRINTED,
    );
  } finally {
    await server.close();
  }
});

Deno.test("JSR's dry run passes, and ships only the library, README and licence", async () => {
  const env = { NO_COLOR: "1" };
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["publish", "--dry-run"],
    cwd: await freshRepository(),
    env,
  }).output();
  const report = new TextDecoder().decode(stderr);
  assert.ok(success, report);
  const tops = new Set(
    [...report.matchAll(/^ +file:\/\/.*?\/[0-9a-f]{6,}\/([^/ ]+)/gm)].map(([, top]) => top),
  );
  assert.deepEqual([...tops].sort(), [
    "LICENSE",
    "README.md",
    "audio",
    "cli.ts",
    "core",
    "deno.json",
    "emit.ts",
    "kernels",
    "layouts",
    "mod.ts",
    "native.ts",
    "plan",
    "signal",
    "transforms",
  ]);
});
