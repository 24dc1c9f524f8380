/**
 * Writes the closures back end's passes from the small modules: `deno task generate`.
 *
 * Every bundle holds these, so they are written to compress. All declare the same variables, which
 * makes a minifier name them alike, and then a step reads the same in every pass that has it.
 */

import { tabulate } from "../core/integers.ts";
import { amplifiedModule, passModule } from "../kernels/lowering/pass_module.ts";
import { type Module, TIMES_COMPLEX } from "../plan/modules/arithmetic.ts";
import { trace } from "../plan/modules/trace.ts";
import { transposedModule } from "../plan/modules/transposed.ts";
import { SCALAR_RADICES } from "../plan/planner/cost_model.ts";
import { UNTANGLE } from "../plan/real/half_length.ts";

/** The generated file. */
export const PASSES_FILE: URL = new URL("../kernels/closures/passes.generated.ts", import.meta.url);

type Lines = readonly string[];

/** The name of a module, and the body of the pass that runs it. */
type Pass = readonly [name: string, body: Lines];

const OPERATORS: Readonly<Record<string, string>> = { add: "+", subtract: "-", multiply: "*" };

/** Where things are in `places`: see `Pass`. */
const PLACES = { turns: 0, rounds: 1, steps: 2, roundSteps: 6, ports: 10 } as const;

/** What the loops move, in the order of their steps in `places`. */
const POINTERS = ["from", "to", "vAt", "wAt"];

/** The variables for a module's inputs, and for the other values that it uses twice: W_5 takes all. */
const INPUTS = tabulate(10, (port) => `z${port}`);
const SHARED = tabulate(16, (at) => `t${at}`);

/** The variables for the positions of the legs, or of loose ports. */
const LEGS = tabulate(8, (leg) => `at${leg}`);

const indented = (lines: Lines): Lines => lines.map((line) => `  ${line}`);

function loop(counter: "rounds" | "turns", body: Lines): Lines {
  const head = `for (let ${counter} = places[${PLACES[counter]}]; ${counter} > 0; ${counter}--) {`;
  return [head, ...indented(body), "}"];
}

/** `| 0` keeps a pointer, and all made from it, a 32-bit integer. */
function advance(pointer: string, step: string): string {
  return `${pointer} = ${pointer} + ${step} | 0;`;
}

/** A module from some variables to some places. Its coefficients start at `first` in a table's row. */
function applied(module: Module, inputs: Lines, places: Lines, table = "v", first = 0): Lines {
  const { operations, outputs } = trace(module, false);
  const uses = [...operations.flatMap(({ operands }) => operands), ...outputs];
  const names = new Map<number, string>();
  const statements: string[] = [];
  function valueOf(step: number): string {
    const { code, operands, value } = operations[step];
    if (code === "constant") return `${value}`;
    if (code === "input") return inputs[value];
    if (names.has(step)) return names.get(step)!;
    const [a, b] = operands.map(valueOf);
    const expression = code === "coefficient"
      ? `${table}[${table}At + ${first + value} | 0]`
      : code === "negate"
      ? `-${a}`
      : `${a} ${OPERATORS[code]} ${b}`;
    if (uses.indexOf(step) === uses.lastIndexOf(step)) return `(${expression})`;
    names.set(step, SHARED[names.size]);
    statements.push(`${names.get(step)} = ${expression};`);
    return names.get(step)!;
  }
  const results = outputs.map((step) => valueOf(step).replace(/^\((.*)\)$/, "$1"));
  return [...statements, ...results.map((result, port) => `${places[port]} = ${result};`)];
}

/** Multiplies the two parts of a leg by its twiddle factor in each of some tables. */
function twiddling(...tables: string[]): (leg: number, parts: Lines) => Lines {
  // The first two hold the factor.
  const spare = SHARED[2];
  return (leg, [re, im]) =>
    leg === 0 ? [] : tables.flatMap((table) => [
      ...applied(TIMES_COMPLEX, [re, im], [spare, im], table, 2 * (leg - 1)),
      `${re} = ${spare};`,
    ]);
}

/** The two parts of the complex element at a position. */
function partsAt(array: string, at: string): Lines {
  return [`${array}[${at}]`, `${array}[${at} + apart | 0]`];
}

/**
 * Two loops around a module on evenly spaced complex elements. `prepare` works on each as it is
 * loaded. All loads come before the first store, as any pass may be given one place for both.
 */
function onPairs(
  module: Module,
  inPlace: boolean,
  prepare: (leg: number, parts: Lines) => Lines = () => [],
): Lines {
  const legs = LEGS.slice(0, module.inputs / 2);
  const aim = (leg: number, first: string, step: string): string =>
    `${legs[leg]} = ${leg ? `${legs[leg - 1]} + ${step} | 0` : first};`;
  const load = (leg: number): Lines => {
    const parts = INPUTS.slice(2 * leg, 2 * leg + 2);
    const loads = partsAt("x", legs[leg]).map((element, part) => `${parts[part]} = ${element};`);
    return [...loads, ...prepare(leg, parts)];
  };
  const turn = [
    ...legs.flatMap((_, leg) => [aim(leg, "from", "xLeg"), ...leg ? load(leg) : []]),
    // Leg 0 has no twiddle factor. Loaded last, it leaves its registers to those that do.
    ...load(0),
    ...inPlace ? ["y = x;"] : legs.map((_, leg) => aim(leg, "to", "yLeg")),
    ...applied(module, INPUTS, legs.flatMap((at) => partsAt("y", at))),
  ];
  const moving = POINTERS.filter((pointer) => turn.some((line) => line.match(`\\b${pointer}\\b`)));
  return [
    ...POINTERS.map((pointer) => `${pointer} |= 0;`),
    ...POINTERS.map((pointer, at) => `const ${pointer}Step = places[${PLACES.steps + at}];`),
    ...["apart", "xLeg", "yLeg"].map((name, at) => `const ${name} = places[${PLACES.ports + at}];`),
    ...loop("rounds", [
      ...loop("turns", [...turn, ...moving.map((pointer) => advance(pointer, `${pointer}Step`))]),
      ...moving.map((pointer) =>
        advance(pointer, `places[${PLACES.roundSteps + POINTERS.indexOf(pointer)}]`)
      ),
    ]),
  ];
}

/** One loop around a module whose ports each move on their own. */
function onLoosePorts(module: Module): Lines {
  const ports = LEGS.slice(0, 2 * module.inputs);
  const [reads, writes] = [ports.slice(0, module.inputs), ports.slice(module.inputs)];
  const entry = (port: number, at: number): string => `places[${PLACES.ports + 2 * port + at}]`;
  return [
    ...ports.map((at, port) =>
      `${at} = ${port < module.inputs ? "from" : "to"} + ${entry(port, 0)} | 0;`
    ),
    ...loop("turns", [
      ...reads.map((at, port) => `${INPUTS[port]} = x[${at}];`),
      ...applied(module, INPUTS, writes.map((at) => `y[${at}]`)),
      ...ports.map((at, port) => advance(at, entry(port, 1))),
      advance("vAt", `places[${PLACES.steps + POINTERS.indexOf("vAt")}]`),
    ]),
  ];
}

const plain = (f: number): Module => passModule(f, 2, [], []);

const paired = (module: Module): Pass => [module.name, onPairs(module, false)];

/** W_f after twiddle factors from some tables. */
function joining(f: number, ...tables: string[]): Pass {
  const { name } = passModule(f, 2, tables.map(() => tabulate(f, (leg) => leg && 2)), []);
  return [name, onPairs(plain(f), true, twiddling(...tables))];
}

/** W_f with a gain. The module is linear, so the gain may come first. */
function amplified(f: number): Pass {
  const body = onPairs(plain(f), false, (_, parts) => parts.map((part) => `${part} *= v[0];`));
  return [amplifiedModule(plain(f)).name, body];
}

/** What the planner's plans and the radix-2 plans need. Any other module is interpreted. */
const TABLES: readonly (readonly [name: string, about: string, passes: readonly Pass[]])[] = [
  [
    "IN_PLACE_PASSES",
    "Passes that write each complex element where they read it, and so check each index once",
    SCALAR_RADICES.flatMap((f) => [joining(f, "v"), joining(f, "v", "w")]),
  ],
  [
    "PAIRED_PASSES",
    "Passes whose ports are complex elements that move together",
    [
      paired(passModule(1, 2, [], [[2]])),
      paired(passModule(2, 2, [], [[0, 2]])),
      ...SCALAR_RADICES.flatMap((f) => [paired(plain(f)), amplified(f)]),
    ],
  ],
  [
    "LOOSE_PASSES",
    "Passes whose ports each move on their own",
    [UNTANGLE, transposedModule(UNTANGLE, 4)].map((module) => [module.name, onLoosePorts(module)]),
  ],
];

/** The text of the generated file. */
export function passesSource(): string {
  return [
    "// Generated by tools/generate_passes.ts (deno task generate). Do not edit.",
    "// deno-fmt-ignore-file",
    "// deno-lint-ignore-file no-unused-vars",
    "",
    'import type { Pass } from "./pass.ts";',
    "",
    ...TABLES.flatMap(([table, about, passes]) => [
      `/** ${about}. */`,
      `export const ${table}: Readonly<Record<string, Pass | undefined>> = {`,
      ...indented(passes.flatMap(([name, body]) => [
        `"${name}"(places, x, from, y, to, v, vAt, w, wAt) {`,
        ...indented([`let ${[...SHARED, ...INPUTS, ...LEGS].join(", ")};`, ...body]),
        "},",
      ])),
      "};",
      "",
    ]),
  ].join("\n");
}

if (import.meta.main) Deno.writeTextFileSync(PASSES_FILE, passesSource());
