/** Builds the explorer into dist/explorer, which any static host can serve, and serves it here. */

import { fileURLToPath } from "node:url";

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

const TYPES: Readonly<Record<string, string>> = {
  "index.html": "text/html",
  "style.css": "text/css",
  "page.js": "text/javascript",
  "worker.js": "text/javascript",
  "gallery.json": "application/json",
};

/** The formulas of docs/gallery.md by their headings: each lies between its imports and its check. */
function gallery(): Record<string, string> {
  const sections = Deno.readTextFileSync(inProject("docs/gallery.md")).split("\n## ").slice(1);
  return Object.fromEntries(sections.map((section) => [
    section.split("\n")[0],
    section.split("```js")[1].split("\n\n")[1].replace("const plan = ", ""),
  ]));
}

/** Writes the page's files into a folder. */
export async function buildExplorer(folder: string): Promise<void> {
  Deno.mkdirSync(folder, { recursive: true });
  for (const name of ["page", "worker"]) {
    const source = inProject(`examples/explorer/${name}.ts`);
    const args = [
      "bundle",
      "--quiet",
      "--minify",
      "--platform=browser",
      "-o",
      `${folder}/${name}.js`,
      source,
    ];
    const { success } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
    if (!success) throw new Error(`${source} could not be bundled`);
  }
  for (const name of ["index.html", "style.css"]) {
    Deno.copyFileSync(inProject(`examples/explorer/${name}`), `${folder}/${name}`);
  }
  Deno.writeTextFileSync(`${folder}/gallery.json`, JSON.stringify(gallery()));
}

/** Serves such a folder on a free port of this machine alone. */
export function serveExplorer(folder: string): Deno.HttpServer<Deno.NetAddr> {
  return Deno.serve({ hostname: "127.0.0.1", port: 0 }, ({ url }) => {
    const name = new URL(url).pathname.slice(1) || "index.html";
    if (!Object.hasOwn(TYPES, name)) return new Response("Not found", { status: 404 });
    return new Response(Deno.readFileSync(`${folder}/${name}`), {
      headers: { "content-type": TYPES[name] },
    });
  });
}

if (import.meta.main) {
  await buildExplorer(inProject("dist/explorer"));
  serveExplorer(inProject("dist/explorer"));
}
