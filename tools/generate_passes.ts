/** Writes the closures back end's passes from the small modules: `deno task generate`. */

import { tabulate } from "../core/integers.ts";
import { amplifiedModule, coefficientCount, passModule } from "../kernels/lowering/pass_module.ts";
import type { Module } from "../plan/modules/arithmetic.ts";
import { trace } from "../plan/modules/trace.ts";
import { transposedModule } from "../plan/modules/transposed.ts";
import { SCALAR_RADICES } from "../plan/planner/cost_model.ts";
import { UNTANGLE } from "../plan/real/half_length.ts";

/** The generated file. */
export const PASSES_FILE: URL = new URL("../kernels/closures/passes.generated.ts", import.meta.url);

/** A module, and how many coefficients each of its tables has. */
type Job = readonly [module: Module, tableWidth: number];

/** How a pass finds its ports. */
type Style = "in place" | "paired" | "loose";

/** W_f with some tables of twiddle factors before it, and some after. */
function butterflies(f: number, before: number, after: number): Job {
  const pattern = "1".padEnd(f, "c");
  const [first, last] = [before, after].map((tables) => tabulate(tables, () => pattern));
  return [passModule(f, 2, first, last), coefficientCount(pattern)];
}

/** What the planner's plans and the radix-2 plans need. Any other module is interpreted. */
const TABLES: readonly (readonly [name: string, style: Style, about: string, jobs: Job[]])[] = [
  [
    "IN_PLACE_PASSES",
    "in place",
    "Passes that write each complex element where they read it, and so check each index once",
    SCALAR_RADICES.flatMap((f) => [butterflies(f, 1, 0), butterflies(f, 2, 0)]),
  ],
  [
    "PAIRED_PASSES",
    "paired",
    "Passes whose ports are complex elements that move together",
    [
      [passModule(1, 2, [], ["c"]), 2],
      ...SCALAR_RADICES.map((f) => butterflies(f, 0, 0)),
      ...SCALAR_RADICES.map((f): Job => [amplifiedModule(butterflies(f, 0, 0)[0]), 1]),
      butterflies(2, 0, 1),
    ],
  ],
  [
    "LOOSE_PASSES",
    "loose",
    "Passes whose ports each move on their own",
    [[UNTANGLE, 2], [transposedModule(UNTANGLE, 4), 2]],
  ],
];

const OPERATORS: Readonly<Record<string, string>> = { add: "+", subtract: "-", multiply: "*" };

/** Where things are in `places`: see `Pass`. */
const PLACES = { turns: 0, tableSteps: 1, rounds: 3, roundSteps: 4, ports: 8 } as const;

/** The lines of a pass: before its loops, before and after a turn, and after a round. */
type Lines = Record<"setUp" | "start" | "advance" | "round", string[]>;

/** Declares a pointer that the loops move. `| 0` keeps it, and all made from it, a 32-bit integer. */
function pointer(lines: Lines, name: string, step: string, index: number): void {
  lines.setUp.push(`${name} |= 0;`, `const ${name}Step = ${step};`);
  lines.advance.push(`${name} = ${name} + ${name}Step | 0;`);
  lines.round.push(`${name} = ${name} + places[${PLACES.roundSteps + index}] | 0;`);
}

/** Declares what one side needs, and gives the array element of each of its ports. */
function side(
  lines: Lines,
  style: Style,
  array: "x" | "y",
  first: number,
  count: number,
): string[] {
  const start = array === "x" ? "from" : "to";
  const offset = (port: number): string => `places[${PLACES.ports + 2 * (first + port)}]`;
  const step = (port: number): string => `places[${PLACES.ports + 2 * (first + port) + 1}]`;
  if (style === "loose") {
    return tabulate(count, (port) => {
      const name = array + port;
      lines.setUp.push(
        `let ${name} = ${start} + ${offset(port)};`,
        `const ${name}Step = ${step(port)};`,
      );
      lines.advance.push(`${name} += ${name}Step;`);
      return `${array}[${name}]`;
    });
  }
  lines.setUp.push(
    `${start} += ${offset(0)};`,
    `const ${array}Leg = ${offset(2)} - ${offset(0)} | 0;`,
  );
  pointer(lines, start, step(0), array === "x" ? 0 : 1);
  if (array === "x") lines.setUp.push(`const apart = ${offset(1)} - ${offset(0)} | 0;`);
  const legAt = (leg: number): string => leg ? array + leg : start;
  for (let leg = 1; 2 * leg < count; leg++) {
    lines.start.push(`const ${legAt(leg)} = ${legAt(leg - 1)} + ${array}Leg | 0;`);
  }
  if (count === 2) lines.setUp = lines.setUp.filter((line) => !line.includes("Leg"));
  return tabulate(
    count,
    (port) => `${array}[${legAt(port >> 1)}${port % 2 ? " + apart | 0" : ""}]`,
  );
}

/** The statements of one turn. All loads come before the first store: a pass may run in place. */
function turn(
  [module, tableWidth]: Job,
  reads: readonly string[],
  writes: readonly string[],
): string[] {
  const { operations, outputs } = trace(module, false);
  const uses = [...operations.flatMap(({ operands }) => operands), ...outputs];
  const names = new Map<number, string>();
  const body: string[] = [];
  function valueOf(step: number): string {
    const { code, operands, value } = operations[step];
    if (code === "constant") return `${value}`;
    if (names.has(step)) return names.get(step)!;
    const [a, b] = operands.map(valueOf);
    const table = value < tableWidth ? "v" : "w";
    const expression = code === "input"
      ? reads[value]
      : code === "coefficient"
      ? `${table}[${table}At + ${value % tableWidth} | 0]`
      : code === "negate"
      ? `-${a}`
      : `${a} ${OPERATORS[code]} ${b}`;
    const once = uses.indexOf(step) === uses.lastIndexOf(step);
    if (once && code !== "input") return `(${expression})`;
    names.set(step, `t${names.size}`);
    body.push(`const ${names.get(step)} = ${expression};`);
    return names.get(step)!;
  }
  const stores = outputs.map((step, port) =>
    `${writes[port]} = ${valueOf(step).replace(/^\((.*)\)$/, "$1")};`
  );
  return [...body, ...stores];
}

function passSource(job: Job, style: Style): string {
  const [{ name, inputs, coefficients }, tableWidth] = job;
  const lines: Lines = { setUp: [], start: [], advance: [], round: [] };
  const reads = side(lines, style, "x", 0, inputs);
  const writes = style === "in place" ? reads : side(lines, style, "y", inputs, inputs);
  const tables = ["v", "w"].slice(0, coefficients && coefficients / tableWidth);
  tables.forEach((table, index) =>
    pointer(lines, `${table}At`, `places[${PLACES.tableSteps + index}]`, 2 + index)
  );
  const output = style === "in place" ? ["_y", "_to"] : ["y", "to"];
  const parameters = ["places", "x", "from", ...output, ...tables.flatMap((t) => [t, `${t}At`])];
  const indented = (block: readonly string[]): string[] => block.map((line) => `  ${line}`);
  const loop = (counter: "rounds" | "turns", block: readonly string[]): string[] => [
    `for (let ${counter} = places[${PLACES[counter]}]; ${counter} > 0; ${counter}--) {`,
    ...indented(block),
    "}",
  ];
  const turns = loop("turns", [...lines.start, ...turn(job, reads, writes), ...lines.advance]);
  return indented([
    `[${JSON.stringify(name)}, (${parameters.join(", ")}) => {`,
    ...indented([...lines.setUp, ...loop("rounds", [...turns, ...lines.round])]),
    "}],",
  ]).join("\n");
}

/** The text of the generated file. */
export function passesSource(): string {
  return [
    "// Generated by tools/generate_passes.ts (deno task generate). Do not edit.",
    "// deno-fmt-ignore-file",
    "",
    'import type { Pass } from "./pass.ts";',
    "",
    ...TABLES.flatMap(([name, style, about, jobs]) => [
      `/** ${about}. */`,
      `export const ${name}: ReadonlyMap<string, Pass> = new Map<string, Pass>([`,
      ...jobs.map((job) => passSource(job, style)),
      "]);",
      "",
    ]),
  ].join("\n");
}

if (import.meta.main) Deno.writeTextFileSync(PASSES_FILE, passesSource());
