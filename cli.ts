#!/usr/bin/env node
/**
 * The command `kron-fft`, which emits the plans that a module exports. `--help` says how.
 *
 * @module
 */

import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { emit, type EmitOptions } from "./kernels/emit/emit.ts";
import { isEmitted } from "./kernels/emit/is_emitted.ts";
import { isRunnable } from "./plan/pipelines/make.ts";
import type { Job, Pipeline } from "./plan/pipelines/values.ts";
import type { Plan } from "./plan/terms/term.ts";

const HELP = `Usage: kron-fft PLANS --out FILE.js [options]

Compiles each plan, pipeline and job that the module PLANS exports. Writes FILE.js,
which imports nothing and has a function for each, and its types in FILE.d.ts.

  -o, --out FILE.js       where to write; .mjs also serves
  --precision f32|f64     f64 by default
  --target wasm|javascript
                          WebAssembly SIMD, the default, or plain ES2017
  --wasm-file NAME.wasm   keep the WebAssembly in this file, beside FILE.js,
                          as Cloudflare's Workers require; for Vercel's edge,
                          write 'NAME.wasm?module'
  --fused-multiply-add    use relaxed SIMD, which some hosts lack
  -f, --force             also replace files that kron-fft did not write
  -h, --help              print this

PLANS is run. It may be as short as:

  import { realDft } from "@kron/fft/plan";
  export const spectrum = realDft(1024);`;

const FLAGS = {
  "out": { type: "string", short: "o" },
  "precision": { type: "string" },
  "target": { type: "string" },
  "wasm-file": { type: "string" },
  "fused-multiply-add": { type: "boolean" },
  "force": { type: "boolean", short: "f" },
  "help": { type: "boolean", short: "h" },
} as const;

/** A path, and what to write there. */
type File = readonly [path: string, content: string | Uint8Array];

function messageOf(failure: unknown): string {
  return failure instanceof Error ? failure.message : String(failure);
}

async function plansIn(path: string): Promise<Record<string, Plan | Pipeline | Job>> {
  if (!existsSync(path)) throw new Error(`there is no file ${path}`);
  const { href } = pathToFileURL(realpathSync(path));
  const exported = await import(href).catch((failure) => {
    const cause = failure?.code === "ERR_UNKNOWN_FILE_EXTENSION" && /\.m?ts$/.test(path)
      ? "this Node cannot run TypeScript: use Node 22.18 or later, or write the plans in a .mjs file"
      : messageOf(failure);
    const line = `${failure?.stack}`.split(href)[1]?.match(/^:\d+/)?.[0] ?? "";
    throw new Error(`cannot load ${path}${line}: ${cause}`);
  });
  const plans = Object.entries(exported).filter((entry): entry is [string, Plan | Pipeline | Job] =>
    isRunnable(entry[1])
  );
  if (plans.length > 0) return Object.fromEntries(plans);
  throw new Error(
    `${path} exports no plan: each must be an export of its own, as in "export const spectrum = realDft(1024)"`,
  );
}

/** Where a path leads once its missing folders are made. Until then, the system finds no `new/../a`. */
function realPathOf(path: string): string {
  const joined = path === dirname(path) ? path : placeOf(path);
  return existsSync(joined) ? realpathSync(joined) : joined;
}

/** The same without following a last link, since writing replaces the link. */
function placeOf(path: string): string {
  return join(realPathOf(dirname(path)), basename(path));
}

/** Refuses a path at which something would be lost that the command cannot make again. */
function checkReplaceable(path: string, force: boolean): void {
  const place = placeOf(path);
  if (!existsSync(place)) return;
  const status = statSync(place);
  if (!status.isFile()) throw new Error(`${path} is not a plain file`);
  if (force || status.size === 0 || isEmitted(readFileSync(place, "latin1"))) return;
  throw new Error(
    `${path} was not written by kron-fft: choose another name, or replace it with --force`,
  );
}

/** Writes each file under another name first, so that a failure leaves the old ones whole. */
function writeAll(files: readonly File[]): void {
  const draftOf = (path: string): string => `${placeOf(path)}.${process.pid}.tmp`;
  try {
    for (const [path, content] of files) {
      mkdirSync(dirname(placeOf(path)), { recursive: true });
      writeFileSync(draftOf(path), content);
    }
    for (const [path] of files) renameSync(draftOf(path), placeOf(path));
  } catch (failure) {
    throw new Error(`cannot write ${files[0][0]}: ${messageOf(failure)}`);
  } finally {
    for (const [path] of files) if (existsSync(draftOf(path))) rmSync(draftOf(path));
  }
}

async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  if (values.help) return console.log(HELP);
  const [[source], { out, "wasm-file": wasmFile, force = false }] = [positionals, values];
  if (positionals.length !== 1) {
    throw new Error(`name one module of plans, not ${positionals.length}: see --help`);
  }
  if (!out || !/\.m?js$/.test(out)) {
    throw new Error("--out must name a .js or .mjs file: see --help");
  }
  if (realPathOf(out) === realPathOf(source)) {
    throw new Error(`--out must not be ${source} itself`);
  }

  const { precision, target, "fused-multiply-add": fusedMultiplyAdd } = values;
  const options = { precision, target, wasmFile, fusedMultiplyAdd } as EmitOptions;
  const plans = await plansIn(source);
  const { code, types, wasm } = emit(plans, options);
  const files: File[] = [[out, code], [out.replace(/\.(m?)js$/, ".d.$1ts"), types]];
  if (wasm) files.push([`${dirname(out)}/${wasmFile!.split("?")[0]}`, wasm]);
  for (const [path] of files) checkReplaceable(path, force);
  writeAll(files);
  console.log(`Wrote ${files.map(([path]) => path).join(", ")}: ${Object.keys(plans).join(", ")}`);
}

// Node 20 does not say whether a module is the main one.
if (import.meta.main !== false) {
  await main(process.argv.slice(2)).catch((failure) => {
    const flagged = messageOf(failure).replace(/^wasmFile/, "--wasm-file").replace(
      /^fusedMultiplyAdd/,
      "--fused-multiply-add",
    );
    console.error(`kron-fft: ${flagged}`);
    process.exit(1);
  });
  // A timer or a socket that the plans left open would keep the process alive.
  process.stdout.write("", () => process.exit());
}
