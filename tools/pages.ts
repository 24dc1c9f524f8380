/**
 * Builds the pages of examples/ into site/, which any static host can serve, and serves them here.
 *
 * Each page is one file at the top of site/, and all that it loads is under site/files/. So its
 * addresses hold whether or not a server drops `.html` or a last slash.
 */

import { rmSync } from "node:fs";
import { dirname, extname } from "node:path";
import { fileURLToPath } from "node:url";
import { emittedFiles } from "../examples/ahead_of_time/build.ts";
import type { Example } from "../examples/explorer/gallery.ts";

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

// It is not in dist/, which `npm install` empties.
const SITE = inProject("site");

/** The scripts of each page. */
const PAGES: Readonly<Record<string, readonly string[]>> = {
  live_spectrum: ["page"],
  denoise: ["page", "worklet"],
  ahead_of_time: ["page", "worklet"],
  explorer: ["page", "worker"],
};

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".json": "application/json",
};

function write(path: string, text: string): void {
  Deno.mkdirSync(dirname(`${SITE}/${path}`), { recursive: true });
  Deno.writeTextFileSync(`${SITE}/${path}`, text);
}

const read = (path: string): string => Deno.readTextFileSync(inProject(path));

/** The examples of docs/gallery.md. The code of each lies between its imports and its check. */
function gallery(): Example[] {
  return read("docs/gallery.md").split("\n## ").slice(1).map((section) => {
    const [name, about] = section.split("\n\n");
    const code = section.split("```js")[1].split("\n\n")[1].replace(/const (plan|job) = /, "");
    return { name, about, code };
  });
}

async function bundleScripts(): Promise<void> {
  const sources = Object.entries(PAGES).flatMap(([page, scripts]) =>
    scripts.map((script) => inProject(`examples/${page}/${script}.ts`))
  );
  const flags = ["--quiet", "--minify", "--platform=browser", "--outdir", `${SITE}/files`];
  const bundler = new Deno.Command(Deno.execPath(), { args: ["bundle", ...flags, ...sources] });
  if (!(await bundler.spawn().status).success) throw new Error("The pages could not be bundled.");
}

async function build(): Promise<void> {
  rmSync(SITE, { recursive: true, force: true });
  await bundleScripts();
  write("index.html", read("examples/index.html"));
  for (const page of Object.keys(PAGES)) write(`${page}.html`, read(`examples/${page}/index.html`));
  for (const style of ["shared/style.css", "explorer/style.css"]) {
    write(`files/${style}`, read(`examples/${style}`));
  }
  write("files/explorer/gallery.json", JSON.stringify(gallery()));
  for (const [name, text] of Object.entries(emittedFiles())) {
    write(`files/ahead_of_time/${name}`, text);
  }
}

/** Serves the site on a free port of this machine alone. */
function serve(): void {
  const onListen = ({ port }: Deno.NetAddr): void =>
    console.log(`Open http://127.0.0.1:${port}/ (Ctrl+C stops this). The files are in site/.`);
  Deno.serve({ hostname: "127.0.0.1", port: 0, onListen }, async ({ url }) => {
    // A parsed path has no `..` left in it, and is not decoded, so it stays inside the site.
    const path = new URL(url).pathname.replace(/\/$/, "/index.html");
    const body = await Deno.readFile(SITE + path).catch(() => undefined);
    if (!body) return new Response("Not found", { status: 404 });
    return new Response(body, { headers: { "content-type": TYPES[extname(path)] } });
  });
}

await build();
serve();
