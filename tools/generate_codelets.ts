/** Writes the closures back end's codelets from the small modules: `deno task generate`. */

import { remembered } from "../core/cache.ts";
import { tabulate } from "../core/integers.ts";
import { SCALAR } from "../core/machine.ts";
import { butterflyModule } from "../kernels/compiler/stages/butterflies.ts";
import {
  bare,
  block,
  indented,
  type Lines,
  statementsOf,
} from "../kernels/compiler/targets/javascript/statements.ts";
import { anyFactorsName, inPlaceName } from "../kernels/program/closures.ts";
import { UNTANGLE } from "../plan/algorithms/half_length.ts";
import { smallPass } from "../plan/algorithms/real_pass.ts";
import { type Module, SUM_AND_DIFFERENCE, TIMES_COMPLEX } from "../plan/modules/arithmetic.ts";
import { trace } from "../plan/modules/trace.ts";
import { transposedModule } from "../plan/modules/transposed.ts";
import type { Term } from "../plan/terms/term.ts";

/** The generated file. */
export const CODELETS_FILE: URL = new URL(
  "../kernels/runtime/closures/codelets.generated.ts",
  import.meta.url,
);

/** How many numbers a table has for each leg. */
type Pattern = readonly number[];

/** What a codelet is found by, and its body. */
type Codelet = readonly [key: string, body: Lines];

/** A variable that the loops move, and what a turn and the end of a round add to it. */
type Cursor = readonly [name: string, perTurn: string, perRound: string];

/** `| 0` keeps an index, and all made from it, a 32-bit integer. */
const plus = (a: string, b: string | number): string => b === 0 ? a : `${a} + ${b} | 0`;

/** The statements that work out a module's shared values, and an expression for each output. */
function applied(module: Module, inputs: Lines, coefficients: Lines): [Lines, results: Lines] {
  return statementsOf(trace(module, false), inputs, coefficients);
}

/** The two loops, around a turn. Only the cursors that it names are declared and moved. */
function loops(declarations: Lines, cursors: readonly Cursor[], turn: Lines): Lines {
  const text = turn.join("\n");
  const uses = (name: string): boolean => new RegExp(`\\b${name}\\b`).test(text);
  const tables = ["v", "w"].map((
    name,
  ): Cursor => [name, `setting.${name}PerTurn`, `setting.${name}PerRound`]);
  const moving = [...cursors, ...tables].filter(([name]) => uses(name));
  const fields = [
    "turns",
    "rounds",
    "offsets",
    "perTurn",
    "perRound",
    ...["table", "before", "after", "whole", "gain"].filter(uses),
  ];
  return [
    `const { ${fields.join(", ")} } = setting;`,
    ...declarations,
    ...moving.map(([name, perTurn]) => `const ${name}Step = ${perTurn};`),
    ...block("for (let round = rounds; round > 0; round--)", [
      ...block("for (let turn = turns; turn > 0; turn--)", [
        ...turn,
        ...moving.map(([name]) => `${name} = ${plus(name, `${name}Step`)};`),
      ]),
      ...moving.map(([name, , perRound]) => `${name} = ${plus(name, perRound)};`),
    ]),
  ];
}

const portCursor = (
  name: string,
  port: number,
): Cursor => [name, `perTurn[${port}]`, `perRound[${port}]`];
const rowOf = (cursor: string, width: number, first = 0): Lines =>
  tabulate(width, (at) => `table[${plus(cursor, first + at)}]`);

/** Any module with one table, on ports that each move on their own. */
function loose(module: Module, outputs: number): Codelet {
  const reads = tabulate(module.inputs, (port) => `r${port}`);
  const writes = tabulate(outputs, (port) => `s${port}`);
  const inputs = reads.map((_, port) => `z${port}`);
  const [statements, results] = applied(module, inputs, rowOf("v", module.coefficients));
  const ports = [...reads, ...writes];
  return [
    module.name,
    loops(
      ports.map((name, port) =>
        `let ${name} = ${plus(port < reads.length ? "from" : "to", `offsets[${port}]`)};`
      ),
      ports.map(portCursor),
      [
        ...reads.map((at, port) => `const ${inputs[port]} = gain * x[${at}];`),
        ...statements,
        ...writes.map((at, port) => `y[${at}] = ${bare(results[port])};`),
      ],
    ),
  ];
}

/** Multiplies one leg by the complex number at a place in the table. */
function twiddled(leg: number, cursor: string, first: number): Lines {
  const [re, im] = [`re${leg}`, `im${leg}`];
  const [statements, [real, imaginary]] = applied(TIMES_COMPLEX, [re, im], rowOf(cursor, 2, first));
  return block("", [
    ...statements,
    `const real = ${bare(real)};`,
    `${im} = ${bare(imaginary)};`,
    `${re} = real;`,
  ])
    .with(0, "{");
}

/** What a codelet on pairs does to its legs before and after the butterfly. */
interface Twiddles {
  /** As one leg is loaded. */
  readonly loading?: (leg: number) => Lines;
  readonly before?: Lines;
  readonly after?: Lines;
}

/**
 * W_f on complex elements that move together. All loads come before the first store, as any codelet may
 * be given one place for both. In place it checks each index once, and has no gain.
 */
function paired(
  f: number,
  inPlace: boolean,
  { loading, before = [], after = [] }: Twiddles,
): Lines {
  const legs = tabulate(f, (leg) => leg);
  const parts = legs.flatMap((leg) => [`re${leg}`, `im${leg}`]);
  const [statements, results] = applied(plain(f), parts, []);
  const distances = (side: string, first: number): Lines =>
    legs.slice(1).map((leg) =>
      `const ${side}${leg} = offsets[${first + 2 * leg}] - offsets[${first}] | 0;`
    );
  const aim = (name: string, cursor: string, side: string, leg: number): string =>
    `const ${name}${leg} = ${leg === 0 ? cursor : plus(cursor, `${side}${leg}`)};`;
  const [array, place, factor] = inPlace ? ["x", "at", ""] : ["y", "into", "gain * "];
  const load = (leg: number): Lines => [
    aim("at", "from", "read", leg),
    `${
      after.length + before.length + (loading?.(leg).length ?? 0) > 0 ? "let" : "const"
    } re${leg} = ${factor}x[at${leg}], im${leg} = ${factor}x[${plus(`at${leg}`, "apart")}];`,
    ...loading?.(leg) ?? [],
  ];
  const stored = after.length > 0 ? parts : results;
  const store = (leg: number): Lines => [
    ...inPlace ? [] : [aim("into", "to", "write", leg)],
    ...[`${place}${leg}`, plus(`${place}${leg}`, "apart")].map((at, part) =>
      `${array}[${at}] = ${bare(stored[2 * leg + part])};`
    ),
  ];
  const kept = [
    ...results.map((result, at) => `const out${at} = ${bare(result)};`),
    ...parts.map((part, at) => `${part} = out${at};`),
  ];
  return loops(
    [
      `from = ${plus("from", "offsets[0]")};`,
      "const apart = offsets[1] - offsets[0] | 0;",
      ...distances("read", 0),
      ...inPlace ? [] : [`to = ${plus("to", `offsets[${2 * f}]`)};`, ...distances("write", 2 * f)],
    ],
    [portCursor("from", 0), portCursor("to", 2 * f)],
    [
      // Leg 0 seldom has a twiddle factor. Loaded last, it leaves its registers to those that do.
      ...[...legs.slice(1), 0].flatMap(load),
      ...before,
      ...statements,
      ...after.length > 0 ? [...kept, ...after] : [],
      ...legs.flatMap(store),
    ],
  );
}

const complexModule = (f: number, before: Pattern[] = [], after: Pattern[] = []): Module =>
  butterflyModule(f, 2, before, after);
const nameOf = (module: Module, inPlace: boolean): string =>
  inPlace ? inPlaceName(module) : module.name;
const plain = (f: number): Module => complexModule(f);
const allButFirst = (f: number): Pattern => tabulate(f, (leg) => leg === 0 ? 0 : 2);

/** W_f after twiddle factors from some tables. */
function joining(f: number, inPlace: boolean, ...tables: string[]): Codelet {
  const loading = (leg: number): Lines =>
    leg === 0 ? [] : tables.flatMap((table) => twiddled(leg, table, 2 * leg - 2));
  return [
    nameOf(complexModule(f, tables.map(() => allButFirst(f))), inPlace),
    paired(f, inPlace, { loading }),
  ];
}

/** W_f before twiddle factors. */
function forking(f: number, inPlace: boolean): Codelet {
  const after = tabulate(f - 1, (at) => twiddled(at + 1, "v", 2 * at)).flat();
  return [nameOf(complexModule(f, [], [allButFirst(f)]), inPlace), paired(f, inPlace, { after })];
}

/** W_f with factors on every leg, before or after it: a lone diagonal, or the split radix's. */
function weighted(f: number): Codelet[] {
  const all = tabulate(f, () => 2);
  const times = (leg: number): Lines => twiddled(leg, "v", 2 * leg);
  return [
    [complexModule(f, [all]).name, paired(f, false, { loading: times })],
    [complexModule(f, [], [all]).name, paired(f, false, { after: tabulate(f, times).flat() })],
  ];
}

/** W_f with whatever tables its setting says, each of which has a number for every leg. */
function general(f: number): Codelet {
  const tables = (first: string, end: string): Lines =>
    block(`for (let index = ${first}; index < ${end}; index++)`, [
      "const row = index === 0 ? v : w;",
      ...twiddled(0, "row", 0).with(0, "if (whole) {"),
      ...tabulate(f - 1, (at) => twiddled(at + 1, "row", 2 * at + 2)).flat(),
    ]);
  return [
    anyFactorsName(f),
    paired(f, false, { before: tables("0", "before"), after: tables("before", "before + after") }),
  ];
}

/** A module and its transpose. */
function bothWays(module: Module, outputs: number): Codelet[] {
  return [loose(module, outputs), loose(transposedModule(module, outputs), module.inputs)];
}

/** The modules of a real pass: forward, transposed, and weighted for the inverse. */
function realCodelets(f: number): Codelet[] {
  // The planner gives a large radix no even p, so its edge at p/2 is left to the odd codelet.
  const p = SMALL.includes(f) ? 4 : 3;
  const piecesAt = (weight: number): Term<"sweep">["pieces"] =>
    (smallPass({ f, p, from: "fftpack", to: "fftpack", weight }) as Term<"sweep">).pieces;
  return [
    ...piecesAt(1).flatMap(({ module, writes }) => bothWays(module, writes.length)),
    ...piecesAt(2).slice(0, -1).map(({ module, writes }) => bothWays(module, writes.length)[1]),
  ];
}

/** Zeros, copies and real factors. */
function moves(): Codelet[] {
  const factors: [Pattern[], Pattern[]][] = [[[], []], [[[1]], []], [[], [[1]]]];
  return ([1, 2] as const).flatMap((width) => [
    loose(butterflyModule(0, width), width),
    ...factors.map(([before, after]) => loose(butterflyModule(1, width, before, after), width)),
  ]);
}

/** Beyond this a codelet spills so much that the general one is as fast. */
const SMALL = SCALAR.favourites.filter((f) => f <= 7);

const GROUPS: readonly (readonly [about: string, codelets: readonly Codelet[]])[] = [
  [
    "Codelets that write each complex element where they read it",
    SMALL.flatMap((f) => [joining(f, true, "v"), joining(f, true, "v", "w"), forking(f, true)]),
  ],
  [
    "The usual codelets on complex elements that move together",
    SMALL.flatMap((
      f,
    ): Codelet[] => [
      [plain(f).name, paired(f, false, {})],
      joining(f, false, "v"),
      forking(f, false),
    ]).concat(weighted(1), weighted(2)),
  ],
  [
    "For each radix, the codelet that takes any factors",
    SCALAR.radices.map(general),
  ],
  [
    "Codelets whose ports each move on their own",
    [
      ...moves(),
      ...bothWays(TIMES_COMPLEX, 2),
      ...bothWays(UNTANGLE, 4),
      ...bothWays(SUM_AND_DIFFERENCE, 2),
      ...SCALAR.favourites.flatMap(realCodelets),
    ],
  ],
];

function method([key, body]: Codelet): Lines {
  const text = body.join("\n");
  const parameters = ["setting", "x", "from", "y", "to", "v", "w"]
    .map((name) => new RegExp(`\\b${name}\\b`).test(text) ? name : `_${name}`);
  while (parameters.at(-1)!.startsWith("_")) parameters.pop();
  return [`"${key}"(${parameters.join(", ")}) {`, ...indented(body), "},"];
}

/** The text of the generated file. */
export function codeletsSource(): string {
  // Some thirty sines and cosines are used nearly two thousand times, so each is written once.
  const names = new Map<string, string>();
  const named = (line: string): string =>
    line.replace(/\d\.\d{8,}/g, (digits) => remembered(names, digits, () => `K${names.size}`));
  const methods = GROUPS.flatMap(([about, codelets]) => [
    `// ${about}.`,
    ...codelets.flatMap(method).map(named),
  ]);
  return [
    "// Generated by tools/generate_codelets.ts (deno task generate). Do not edit.",
    "// deno-fmt-ignore-file",
    "",
    'import type { Codelets } from "./codelet.ts";',
    "",
    ...[...names].map(([digits, name]) => `const ${name} = ${digits};`),
    "",
    "/** The codelets, each under the name of its module or of its kind. */",
    "export const CODELETS: Codelets = {",
    ...indented(methods),
    "};",
    "",
  ].join("\n");
}

if (import.meta.main) Deno.writeTextFileSync(CODELETS_FILE, codeletsSource());
