/**
 * Writes the library's own functions as text, for `emit` to copy into its modules: `deno task generate`.
 * A function's `toString()` would not do, as it depends on the host and on the user's bundler.
 */

import ts from "npm:typescript@5.9.3";

const ROOT = new URL("../", import.meta.url);

/** The generated file. */
export const DECLARATIONS_FILE: URL = new URL("kernels/emit/declarations.generated.ts", ROOT);

/** What emitted text may name itself: some exports of a file, or with no list all of them. */
const WANTED: readonly (readonly [path: string, names?: readonly string[]])[] = [
  ["kernels/runtime/emitted.ts"],
  ["kernels/runtime/common/checked.ts"],
  ["kernels/runtime/closures/plain_codelets.ts", ["reversing"]],
  ["kernels/runtime/closures/summing.ts", ["summing"]],
  ["kernels/runtime/closures/mapping.ts", ["mapping"]],
  ["kernels/runtime/jobs/checked_job.ts"],
  ["kernels/runtime/jobs/interpolating.ts"],
  ["kernels/runtime/jobs/trips.ts", ["throughParts"]],
  ["kernels/runtime/jobs/whole_steps.ts"],
  ["plan/recipes/indices.ts"],
  ["plan/recipes/entries.ts"],
];

/** A file in ES2017: its declarations, and the file that each name in scope is declared in. */
interface Parsed {
  readonly declarations: ReadonlyMap<string, ts.Statement>;
  readonly homes: ReadonlyMap<string, string>;
}

function namesDeclaredBy(statement: ts.Statement): string[] {
  if (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) {
    return [statement.name!.text];
  }
  if (!ts.isVariableStatement(statement)) return [];
  return statement.declarationList.declarations.map(({ name }) => name.getText());
}

function parse(url: string): Parsed {
  const { outputText } = ts.transpileModule(Deno.readTextFileSync(new URL(url)), {
    compilerOptions: {
      target: ts.ScriptTarget.ES2017,
      module: ts.ModuleKind.ES2015,
      removeComments: true,
    },
  });
  const { statements } = ts.createSourceFile(url, outputText, ts.ScriptTarget.ES2017, true);
  const [declarations, homes] = [new Map<string, ts.Statement>(), new Map<string, string>()];
  for (const statement of statements) {
    for (const name of namesDeclaredBy(statement)) {
      declarations.set(name, statement);
      homes.set(name, url);
    }
    if (!ts.isImportDeclaration(statement)) continue;
    // A whole file under one name is not followed. `emit` writes such an object, with what it needs.
    const imported = statement.importClause!.namedBindings!;
    const home = new URL((statement.moduleSpecifier as ts.StringLiteral).text, url).href;
    if (ts.isNamedImports(imported)) {
      imported.elements.forEach(({ name }) => homes.set(name.text, home));
    }
  }
  return { declarations, homes };
}

/** The variables that some code reads, and does not declare inside itself. */
function freeNamesIn(statement: ts.Statement): string[] {
  const [read, declared] = [new Set<string>(), new Set<string>()];
  function visit(node: ts.Node): void {
    ts.forEachChild(node, visit);
    if (!ts.isIdentifier(node)) return;
    const parent = node.parent as ts.Node & { name?: ts.Node; propertyName?: ts.Node };
    const isProperty = ts.isPropertyAccessExpression(parent) || ts.isObjectLiteralElement(parent);
    if (ts.isShorthandPropertyAssignment(parent)) read.add(node.text);
    else if (parent.name !== node && parent.propertyName !== node) read.add(node.text);
    else if (parent.name === node && !isProperty) declared.add(node.text);
  }
  visit(statement);
  return [...read].filter((name) => !declared.has(name));
}

function tokensOf(node: ts.Node): string[] {
  return ts.isToken(node) ? [node.getText()] : node.getChildren().flatMap(tokensOf);
}

/** Some code with a space only where two tokens would run together, since every emitted module carries it. */
function compactText(statement: ts.Statement): string {
  return tokensOf(statement).reduce((text, token) =>
    /^([\w$\P{ASCII}]{2}|\+\+|--)$/u.test(text.at(-1) + token[0])
      ? `${text} ${token}`
      : text + token
  );
}

/** The text of the generated file. */
export function declarationsSource(): string {
  const files = new Map<string, Parsed>();
  const fileAt = (url: string): Parsed => files.get(url) ?? files.set(url, parse(url)).get(url)!;
  const taken = new Map<string, string>();
  const entries: string[] = [];

  function take(name: string, url: string): void {
    if (taken.get(name) === url) return;
    if (taken.has(name)) throw new Error(`${name} is declared in ${url} and in ${taken.get(name)}`);
    taken.set(name, url);
    const { declarations, homes } = fileAt(url);
    const statement = declarations.get(name)!;
    if (namesDeclaredBy(statement).length > 1) {
      throw new Error(`${name} needs a statement of its own`);
    }
    const uses = freeNamesIn(statement).filter((used) => homes.has(used));
    uses.forEach((used) => take(used, homes.get(used)!));
    const text = compactText(statement).replace(/^export /, "");
    entries.push(`  ${name}: [${JSON.stringify(uses)}, ${JSON.stringify(text)}],`);
  }

  for (const [path, names] of WANTED) {
    const { href } = new URL(path, ROOT);
    for (const name of names ?? fileAt(href).declarations.keys()) take(name, href);
  }
  return [
    "// Generated by tools/generate_declarations.ts (deno task generate). Do not edit.",
    "// deno-fmt-ignore-file",
    "",
    "/** Under its name, what a declaration uses and its text in ES2017. It follows all that it uses. */",
    "export const DECLARATIONS: Readonly<Record<string, readonly [readonly string[], string]>> = {",
    ...entries,
    "};",
    "",
  ].join("\n");
}

if (import.meta.main) Deno.writeTextFileSync(DECLARATIONS_FILE, declarationsSource());
