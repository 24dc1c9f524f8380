import assert from "node:assert/strict";
import { output } from "../support/helpers.ts";
import { CHECKOUT, freshRepository, serve, temporaryFolder } from "../support/sandbox.ts";

const CONSUMER = Deno.readTextFileSync(new URL("consumer.ts", import.meta.url));
const PRINTED = `(W₄ ⊗ I₃) P³₄ D³₄ (W₃ ⊗ I₄)
{"numbers":[0,2,0,1,2,3,4,5,3,-1],"lengths":[16,4,4],"stored":true,"code":"invalid-length","backend":"wasm"}\n`;

const repository = await freshRepository();

async function tryWithNpm(source) {
  const cwd = temporaryFolder();
  const compilerOptions = { strict: true, target: "es2022", module: "nodenext", types: [] };
  Deno.writeTextFileSync(`${cwd}/package.json`, '{ "type": "module" }');
  Deno.writeTextFileSync(`${cwd}/tsconfig.json`, JSON.stringify({ compilerOptions }));
  Deno.writeTextFileSync(`${cwd}/consumer.ts`, CONSUMER);
  await output("npm", ["install", source, "typescript@5.9.3", "bun@1.5.0"], { cwd });
  await output("node", ["node_modules/typescript/bin/tsc"], { cwd });
  assert.equal(await output("node", ["consumer.js"], { cwd }), PRINTED);
  const [build] = Deno.readDirSync(`${cwd}/node_modules/@oven`);
  const bun = [`@oven/${build?.name}/bin/bun`, "bun/bin/bun.exe"].map((path) =>
    `${cwd}/node_modules/${path}`
  );
  assert.equal(
    await output(await Deno.stat(bun[0]).then(() => bun[0], () => bun[1]), ["consumer.js"], {
      cwd,
    }),
    PRINTED,
  );
  const shipped = [...Deno.readDirSync(`${cwd}/node_modules/@kron/fft`)].map(({ name }) => name);
  assert.deepEqual(shipped.sort(), ["LICENSE", "README.md", "dist", "package.json"]);
}

Deno.test("npm installs from a git URL, for Node, Bun and a strict tsc", () =>
  tryWithNpm(`git+file://${repository}`));

Deno.test("npm installs from the tarball, for Node, Bun and a strict tsc", async () => {
  await output("npm", ["install"], { cwd: repository });
  const tarball = (await output("npm", ["pack", "--silent"], { cwd: repository })).trim();
  await tryWithNpm(`${repository}/${tarball}`);
});

Deno.test("all three entries import over HTTP, with no import map", async () => {
  const [server, cwd] = [serve(CHECKOUT), temporaryFolder()];
  const entries = { "": "mod.ts", "/plan": "plan/mod.ts", "/fp": "plan/fp/mod.ts" };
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
    "core",
    "deno.json",
    "kernels",
    "layouts",
    "mod.ts",
    "plan",
    "transforms",
  ]);
});
