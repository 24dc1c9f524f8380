// Folders and servers for tests that use the package from outside its checkout.

import { cpSync } from "node:fs";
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

const TYPES = { html: "text/html", js: "text/javascript" };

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
