// Folders and servers for tests that use the package from outside its checkout.

import assert from "node:assert/strict";
import { cpSync, existsSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { output, ROOT } from "./helpers.ts";

export const CHECKOUT = fileURLToPath(ROOT);

/** A new folder, which goes when the tests of this file end. */
export function temporaryFolder() {
  const folder = Deno.makeTempDirSync();
  addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
  return folder;
}

/** The working tree, less what git ignores, as a repository of its own. */
export async function freshRepository() {
  const cwd = temporaryFolder();
  const [listed, deleted] = await Promise.all(
    [["--cached", "--others", "--exclude-standard"], ["--deleted"]].map(async (flags) =>
      (await output("git", ["ls-files", ...flags])).split("\n")
    ),
  );
  for (const path of listed.filter((path) => !deleted.includes(path))) {
    cpSync(CHECKOUT + path, `${cwd}/${path}`);
  }
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const args of [["init", "-q"], ["add", "-A"], [...author, "commit", "-qm", "Copy"]]) {
    await output("git", args, { cwd });
  }
  return cwd;
}

/**
 * The working tree with the npm package built in it, to be read and not written. Building is slow,
 * so all test files share one copy, which stays in dist/hosts until the working tree changes.
 */
export async function builtRepository() {
  const [fresh, folder] = [await freshRepository(), `${CHECKOUT}dist/hosts`];
  const tree = (await output("git", ["rev-parse", "HEAD^{tree}"], { cwd: fresh })).trim();
  const finished = `${folder}/built-from-${tree}`;
  Deno.mkdirSync(`${CHECKOUT}dist`, { recursive: true });
  // Test files run side by side: the first builds, and the others wait for it.
  using turn = await Deno.open(`${folder}.lock`, { create: true, write: true });
  await turn.lock(true);
  if (!existsSync(finished)) {
    rmSync(folder, { recursive: true, force: true });
    cpSync(fresh, folder, { recursive: true });
    await output("npm", ["install"], { cwd: folder });
    Deno.writeTextFileSync(finished, "");
  }
  return folder;
}

/** The folder of the programs of Node 26 or later: the one that NEW_NODE names, or that on the PATH. */
export async function newNodeFolder() {
  const folder = Deno.env.get("NEW_NODE") ?? dirname((await output("which", ["node"])).trim());
  const version = await output(`${folder}/node`, ["-v"]);
  assert.ok(
    parseInt(version.slice(1)) >= 26,
    `set NEW_NODE to the bin folder of a Node 26: this is ${version}`,
  );
  return folder;
}

/** Installs Bun into a project, and gives its path. */
export async function installBun(cwd) {
  await output("npm", ["install", "--prefix", cwd, "bun@1.5.0"], { cwd });
  const [build] = Deno.readDirSync(`${cwd}/node_modules/@oven`);
  const paths = [`@oven/${build?.name}/bin/bun`, "bun/bin/bun.exe"];
  return paths.map((path) => `${cwd}/node_modules/${path}`).find(existsSync);
}

/** A file of a folder and all that it imports, as the text of one module ("esm") or script ("iife"). */
export function bundled(cwd, entry, format = "esm") {
  const args = ["bundle", "--platform=browser", `--format=${format}`, entry];
  return output(Deno.execPath(), args, { cwd });
}

const TYPES = { html: "text/html", css: "text/css", js: "text/javascript" };

/**
 * A static server on loopback. `?policy=…` gives a file that content security policy, and what a
 * page posts goes to `onReport`.
 */
export function serve(folder, onReport) {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    if (request.method === "POST") return new Response(void onReport(await request.json()));
    const { pathname, searchParams } = new URL(request.url);
    const body = await Deno.readFile(folder + pathname).catch(() => undefined);
    const headers = { "content-type": TYPES[pathname.split(".").at(-1)] ?? "text/plain" };
    if (searchParams.has("policy")) headers["content-security-policy"] = searchParams.get("policy");
    return new Response(body, { headers, status: body ? 200 : 404 });
  });
  return { url: `http://127.0.0.1:${server.addr.port}`, close: () => server.shutdown() };
}
