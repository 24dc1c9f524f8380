// The library as it was at each released commit, taken from git's history.

import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { output } from "./helpers.ts";
import { CHECKOUT, temporaryFolder } from "./sandbox.ts";

/** The commits that tests/released has a record of. */
export const RELEASES = [...Deno.readDirSync(`${CHECKOUT}tests/released`)]
  .flatMap(({ name }) => name.match(/^\w+(?=\.json$)/) ?? []).sort();

/** Whether the clone has a commit. A shallow one may not. */
export function hasCommit(commit) {
  return output("git", ["cat-file", "-e", `${commit}^{commit}`]).then(() => true, () => false);
}

const ENTRIES = {
  F: "mod.ts",
  P: "plan/mod.ts",
  fp: "plan/fp/mod.ts",
  S: "signal/mod.ts",
  A: "audio/mod.ts",
  N: "native.ts",
};

/** The entries of the library in a folder. One that it lacks is empty. */
export async function libraryIn(folder) {
  const library = {};
  for (const [name, file] of Object.entries(ENTRIES)) {
    const path = `${folder}/${file}`;
    library[name] = existsSync(path) ? await import(pathToFileURL(path).href) : {};
  }
  return library;
}

/** The entries of the library at a commit. */
export async function libraryAt(commit) {
  const folder = temporaryFolder();
  await output("git", ["archive", `--output=${folder}/release.tar`, commit]);
  await output("tar", ["-xf", "release.tar"], { cwd: folder });
  return libraryIn(folder);
}
