// @ts-check
/**
 * Compiles the library into dist/ for npm. It is npm's `prepare` script, which also runs when the
 * package is installed from git, so it is JavaScript and needs only Node.
 */

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";

const SOURCES = "node_modules/.sources";
const TSC = "node_modules/typescript/bin/tsc";
const { publish } = JSON.parse(readFileSync("deno.json", "utf8"));
/** @type {string[]} The files and folders of code among those that are published. */
const LIBRARY = publish.include.filter((/** @type {string} */ path) =>
  /^[a-z]+(\.ts)?$/.test(path)
);

/** @type {(source: string) => string} Deno's import specifiers as Node's. */
const forNode = (source) =>
  source.replace(/(from "\.[^"]*)\.ts"/g, '$1.js"').replace(
    /from "npm:([^@"]+)@[^/"]+/g,
    'from "$1',
  );

if (!existsSync(TSC)) {
  console.error("Building @kron/fft needs TypeScript. Run `npm install` in this folder first.");
  process.exit(1);
}

for (const folder of ["dist", SOURCES]) rmSync(folder, { recursive: true, force: true });
for (const path of LIBRARY) cpSync(path, `${SOURCES}/${path}`, { recursive: true });
const files = readdirSync(SOURCES, { recursive: true, encoding: "utf8" }).filter((path) =>
  path.endsWith(".ts")
);
for (const file of files) {
  writeFileSync(`${SOURCES}/${file}`, forNode(readFileSync(`${SOURCES}/${file}`, "utf8")));
}

const compilerOptions = {
  strict: true,
  target: "es2023",
  module: "nodenext",
  declaration: true,
  types: ["node"],
  rootDir: ".",
  outDir: "../../dist",
};
writeFileSync(`${SOURCES}/package.json`, JSON.stringify({ type: "module" }));
writeFileSync(`${SOURCES}/tsconfig.json`, JSON.stringify({ compilerOptions, files }));
const { status } = spawnSync(process.execPath, [TSC, "-p", SOURCES], { stdio: "inherit" });
rmSync(SOURCES, { recursive: true });
process.exit(status ?? 1);
