// The shape of the project: its imports, its generated files, its examples and its REPL.

import assert from "node:assert/strict";
import { README, withHeadline } from "../../bench/headline.ts";
import { pages, RESULTS_FILE } from "../../bench/page.ts";
import { CODELETS_FILE, codeletsSource } from "../../tools/generate_codelets.ts";
import { DECLARATIONS_FILE, declarationsSource } from "../../tools/generate_declarations.ts";
import { pictures } from "../../tools/generate_pictures.ts";
import { output, ROOT } from "../support/helpers.ts";

const read = (path) => Deno.readTextFileSync(new URL(path, ROOT));
const deno = (...args) => output(Deno.execPath(), args);
const graphOf = async (entry) => JSON.parse(await deno("info", "--json", entry)).modules;

Deno.test("only the fp entry loads third-party code", async () => {
  for (
    const entry of [
      "mod.ts",
      "plan/mod.ts",
      "signal/mod.ts",
      "audio/mod.ts",
      "native.ts",
      "emit.ts",
    ]
  ) {
    const modules = await graphOf(entry);
    assert.ok(modules.length > 20);
    assert.deepEqual(
      modules.map(({ specifier }) => specifier).filter((url) => !url.startsWith(ROOT.href)),
      [],
    );
  }
});

/** Each file of the library, and the files of the library that it imports, for their types too. */
async function imports() {
  const entries = Object.values(JSON.parse(read("deno.json")).exports);
  const modules = (await Promise.all(entries.map(graphOf))).flat();
  const local = (urls) =>
    urls.filter((url) => url?.startsWith(ROOT.href)).map((url) => url.slice(ROOT.href.length));
  return new Map(
    modules.flatMap(({ specifier, dependencies = [] }) =>
      local([specifier]).map((
        file,
      ) => [
        file,
        local(dependencies.flatMap(({ code, type }) => [code?.specifier, type?.specifier])),
      ])
    ),
  );
}

Deno.test("no files and no folders import one another in a circle", async () => {
  // An import joins the two files or folders at which its paths part.
  const edges = new Map();
  for (const [file, imported] of await imports()) {
    for (const other of imported) {
      const [from, to] = [file.split("/"), other.split("/")];
      const depth = 1 + from.findIndex((name, at) => name !== to[at]);
      const [a, b] = [from, to].map((path) => path.slice(0, depth).join("/"));
      edges.set(a, (edges.get(a) ?? new Set()).add(b));
      assert.ok(
        to.length > depth || from.length === depth,
        `${file} imports ${other}, from a folder above it`,
      );
    }
  }
  const clear = new Set();
  function visit(node, path) {
    assert.ok(!path.includes(node), [...path, node].join(" → "));
    if (!clear.has(node)) edges.get(node)?.forEach((next) => visit(next, [...path, node]));
    clear.add(node);
  }
  assert.ok(edges.size > 100);
  for (const node of edges.keys()) visit(node, []);
});

/** The files in one folder that import from another. */
async function importersOf(folder, within) {
  return [...await imports()].filter(([file, imported]) =>
    file.startsWith(within) && imported.some((other) => other.startsWith(folder))
  ).map(([file]) => file);
}

Deno.test("the compiler and the runtime know each other only by the program between them", async () => {
  assert.ok((await importersOf("kernels/program/", "kernels/runtime/")).length > 0);
  assert.deepEqual(await importersOf("kernels/compiler/", "kernels/runtime/"), []);
  assert.deepEqual(await importersOf("kernels/runtime/", "kernels/compiler/"), []);
});

Deno.test("only the runtime makes leases, and only it and the planner's search make a cache", async () => {
  const files = [...(await imports()).keys()].filter((file) => !file.includes(".generated."));
  const calling = (name) =>
    files.filter((file) => RegExp(`(?<!function )${name}[<(]`).test(read(file)));
  assert.deepEqual(calling("createCache").sort(), [
    "kernels/runtime/common/cache.ts",
    "plan/costs/radices.ts",
  ]);
  assert.ok(calling("createLease").every((file) => file.startsWith("kernels/runtime/")));
});

Deno.test("the docs name every kind of term", () => {
  const kinds = [...read("plan/terms/term.ts").matchAll(/kind: "(\w+)"/g)].map(([, kind]) => kind);
  assert.ok(kinds.length > 20);
  assert.deepEqual(kinds.filter((kind) => !read("docs/plans.md").includes(`\`${kind}`)), []);
});

Deno.test("the generated files are fresh", () => {
  const generated = [
    [CODELETS_FILE, codeletsSource()],
    [DECLARATIONS_FILE, declarationsSource()],
    [README, withHeadline(read(README), JSON.parse(read(RESULTS_FILE)))],
    ...pictures(),
    ...pages(JSON.parse(read(RESULTS_FILE))),
  ];
  for (const [file, text] of generated) {
    assert.ok(read(file) === text, `${file} is stale: run the generator that it names`);
  }
});

const MANUAL = [...Deno.readDirSync(new URL("docs", ROOT))]
  .map(({ name }) => `docs/${name}`).filter((path) => path.endsWith(".md"));

/** The links of a page, outside its code. */
function linksOf(page) {
  const prose = read(page).replace(/```[^]*?```|`[^`]*`/g, "");
  return [...prose.matchAll(/\]\(([^)]*)\)/g)].map(([, to]) => new URL(to, new URL(page, ROOT)));
}

/** The anchors that GitHub gives to the headings of a page. */
function anchorsOf(page) {
  return [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    `#${heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")}`
  );
}

Deno.test("the manual's tables are narrow, and its links lead somewhere", () => {
  for (const page of ["README.md", ...MANUAL]) {
    assert.deepEqual(
      read(page).split("\n").filter((line) => line.startsWith("|") && line.length > 130),
      [],
      page,
    );
    for (const link of linksOf(page)) {
      Deno.statSync(link);
      if (link.hash) assert.ok(anchorsOf(link).includes(link.hash), `${page} links to ${link}`);
    }
  }
});

Deno.test("the README links to every page of the manual", () => {
  const linked = linksOf("README.md").map(({ pathname }) => pathname);
  assert.deepEqual(MANUAL.filter((page) => !linked.includes(new URL(page, ROOT).pathname)), []);
});

Deno.test("there is one version number", () => {
  assert.equal(JSON.parse(read("package.json")).version, JSON.parse(read("deno.json")).version);
});

Deno.test("the demo finds the year, the day and the half day, on WebAssembly", async () => {
  const printed = await deno("run", "examples/seattle.ts");
  assert.match(printed, /a year {2}6\.75 °C\n +24\.0 h {2}2\.88 °C\n +12\.0 h {2}0\.56 °C/);
  assert.match(printed, /back end: wasm/);
});

Deno.test("the examples filter, blur and draw a spectrogram", async () => {
  const [filter, blur, spectrogram] = await Promise.all(
    ["filter", "blur", "spectrogram"].map((name) => deno("run", `examples/${name}.ts`)),
  );
  assert.equal(filter, "hum before: 3.000000, after: 0.000000\n");
  assert.match(blur, / █{16} +░░▒▓█{12}▓▒░░ /);
  assert.match(blur, /alpha in the corner: 255/);
  // The tone passes 2,000 Hz at the 33rd frame of 65.
  assert.equal(spectrogram.match(/2000 Hz │(.*)/)[1].indexOf("███") + 1, 32);
});

Deno.test("the REPL has everything loaded", async () => {
  const repl = new Deno.Command(Deno.execPath(), {
    args: ["task", "repl"],
    cwd: ROOT,
    stdin: "piped",
    stdout: "piped",
    stderr: "null",
    env: { NO_COLOR: "1" },
  }).spawn();
  const typed =
    "cooleyTukey(3, 4)\nmagnitude(rfft([1, 1]))\npipe(dft(6), fp.rewrite(fp.splitDft(2)))\nsparsity(dft(2))\nOption.none\n";
  await new Blob([typed]).stream().pipeTo(repl.stdin);
  assert.match(
    new TextDecoder().decode((await repl.output()).stdout),
    /\(W₄ ⊗ I₃\) P³₄ D³₄ \(W₃ ⊗ I₄\)\n.*\[ 2, 0 \]\n\(W₃ ⊗ I₂\).*\n1 1\n1 -\n.*None/,
  );
});
