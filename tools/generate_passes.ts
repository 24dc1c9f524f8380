/** Writes the closures back end's passes from the small modules: `deno task generate`. */

import { coefficientCount, passModule } from "../kernels/lowering/pass_module.ts";
import type { Module } from "../plan/modules/arithmetic.ts";
import { trace } from "../plan/modules/trace.ts";
import { transposedModule } from "../plan/modules/transposed.ts";
import { SCALAR_RADICES } from "../plan/planner/cost_model.ts";
import { UNTANGLE } from "../plan/real/half_length.ts";

/** The generated file. */
export const PASSES_FILE: URL = new URL("../kernels/closures/passes.generated.ts", import.meta.url);

/** A module, and how many of its coefficients are in its first table. */
type Job = readonly [module: Module, firstTable: number];

function butterflies(f: number, before: readonly string[], after: readonly string[]): Job {
  return [passModule(f, 2, before, after), coefficientCount([...before, ...after][0] ?? "")];
}

const twiddles = (f: number): string => "r".padEnd(f, "c");

/** What the planner's plans and the radix-2 plans need. Any other module is interpreted. */
const PAIRED: readonly Job[] = [
  butterflies(1, [], ["c"]),
  ...SCALAR_RADICES.flatMap((f) => [0, 1, 2].map((tables) => butterflies(f, [], Array(tables).fill(twiddles(f))))),
  butterflies(2, [twiddles(2)], []),
];
const LOOSE: readonly Job[] = [[UNTANGLE, 2], [transposedModule(UNTANGLE, 4), 2]];

const OPERATORS: Readonly<Record<string, string>> = { add: "+", subtract: "-", multiply: "*" };
const FIRST_PLACE = 3;

function passSource([module, firstTable]: Job, paired: boolean): string {
  const { operations, outputs } = trace(module, false);
  const [setUp, advance, body]: string[][] = [[], [], []];

  /** Declares the pointers of one side, and gives the element of each port. */
  function side(array: string, start: string, first: number, count: number): string[] {
    const offset = (port: number): string => `places[${FIRST_PLACE + 2 * (first + port)}]`;
    const step = (port: number): string => `places[${FIRST_PLACE + 2 * (first + port) + 1}]`;
    return Array.from({ length: count }, (_, port) => {
      const name = `${array}${paired ? port >> 1 : port}`;
      if (!paired) {
        setUp.push(`let ${name} = ${start} + ${offset(port)};`, `const ${name}Step = ${step(port)};`);
        advance.push(`${name} += ${name}Step`);
        return `${array}[${name}]`;
      }
      if (port === 0) {
        setUp.push(`const ${start}Step = ${step(0)};`);
        advance.push(`${start} = ${start} + ${start}Step | 0`);
      }
      if (port % 2 === 0) setUp.push(`const ${name} = ${offset(port)};`);
      return `${array}[${start} + ${name}${port % 2 ? " + 1" : ""} | 0]`;
    });
  }
  const reads = side("x", "from", 0, module.inputs);
  const writes = side("y", "to", module.inputs, outputs.length);
  const tables = ["v", "w"].slice(0, Math.ceil(module.coefficients / (firstTable || 1)));
  tables.forEach((table, index) => {
    setUp.push(`const ${table}Step = places[${index + 1}];`);
    advance.push(`${table}At = ${table}At + ${table}Step | 0`);
  });

  // A value that is used once stays an expression. Inputs never do: the pass may run in place.
  const uses = [...operations.flatMap(({ operands }) => operands), ...outputs];
  const names = new Map<number, string>();
  function valueOf(step: number): string {
    const { code, operands, value } = operations[step];
    if (code === "constant") return `${value}`;
    if (names.has(step)) return names.get(step)!;
    const [a, b] = operands.map(valueOf);
    const table = value < firstTable ? "v" : "w";
    const expression = code === "input"
      ? reads[value]
      : code === "coefficient"
      ? `${table}[${table}At + ${value % firstTable} | 0]`
      : code === "negate"
      ? `-${a}`
      : `${a} ${OPERATORS[code]} ${b}`;
    if (code !== "input" && uses.filter((use) => use === step).length === 1) return `(${expression})`;
    names.set(step, `t${names.size}`);
    body.push(`const ${names.get(step)} = ${expression};`);
    return names.get(step)!;
  }
  outputs.forEach((step, port) => {
    const value = valueOf(step).replace(/^\((.*)\)$/, "$1");
    body.push(`${writes[port]} = ${value};`);
  });
  const lastRead = body.findLastIndex((line) => line.includes("= x["));
  const early = (line: string, at: number): boolean => at < lastRead && line.startsWith("y[");
  const ordered = [...body.filter((line, at) => !early(line, at)), ...body.filter(early)];

  const parameters = ["places", "x", "from", "y", "to", ...tables.flatMap((t) => [t, `${t}At`])];
  return [
    `  [${JSON.stringify(module.name)}, (${parameters.join(", ")}) => {`,
    ...setUp.map((line) => `    ${line}`),
    `    for (let left = places[0]; left > 0; left--) {`,
    ...[...ordered, ...advance.map((line) => `${line};`)].map((line) => `      ${line}`),
    "    }",
    "  }],",
  ].join("\n");
}

/** The text of the generated file. */
export function passesSource(): string {
  const table = (name: string, jobs: readonly Job[], paired: boolean): string =>
    [
      `export const ${name}: ReadonlyMap<string, Pass> = new Map<string, Pass>([`,
      ...jobs.map((job) => passSource(job, paired)),
      "]);",
    ].join("\n");
  return `// Generated by tools/generate_passes.ts (deno task generate). Do not edit.
// deno-fmt-ignore-file

import type { Pass } from "./pass.ts";

/** Passes whose ports are complex elements that move together, by the name of their module. */
${table("PAIRED_PASSES", PAIRED, true)}

/** Passes whose ports each move on their own, by the name of their module. */
${table("LOOSE_PASSES", LOOSE, false)}
`;
}

if (import.meta.main) Deno.writeTextFileSync(PASSES_FILE, passesSource());
