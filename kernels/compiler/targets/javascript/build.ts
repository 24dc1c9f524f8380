/** A routine as the text of JavaScript functions: one for each nest, and one for each routine. */

import { remembered } from "../../../../core/cache.ts";
import { product } from "../../../../core/integers.ts";
import type { Module } from "../../../../plan/modules/arithmetic.ts";
import { affine } from "../../../../plan/terms/piece.ts";
import type { SparseRow } from "../../../program/closures.ts";
import type { Layout } from "../../../program/layout.ts";
import { weightsOf } from "../../../program/sums.ts";
import type { Setup } from "../../stages/setup.ts";
import { changesNothing, type Nest, type Routine } from "../../stages/stage.ts";
import { type PlacedStage, placeStages } from "../common/scalar.ts";
import { sparseRowsOf } from "../common/sparse_rows.ts";
import { callingLoops, moduleLoops, type Names, type Place, type Places } from "./nest.ts";
import { block, type Lines } from "./statements.ts";

/** A loop of the runtime's own: the function that makes it, its plain data, and the name of any table. */
export interface RuntimeTask {
  readonly maker: "reversing" | "summing" | "mapping";
  readonly data: readonly unknown[];
  readonly table?: string;
}

/**
 * Functions, and what they expect around them: the arrays `work`, `table0`, `table1` and so on, and
 * likewise the functions `task0` and the matrices `matrix0`.
 */
export interface JavaScriptProgram {
  /** It declares `run(x, y)`, whose two arrays may overlap in any way. */
  readonly code: Lines;
  /** The numbers in `work`. */
  readonly work: number;
  readonly tables: readonly Layout[];
  readonly tasks: readonly RuntimeTask[];
  readonly matrices: readonly { readonly rows: readonly SparseRow[]; readonly columns: number }[];
}

/** Each function but `run` reads x from `from` on, and writes y from `to` on. */
const PARAMETERS = "x, from, y, to";

/** The program of a routine. */
export function buildJavaScript(main: Routine, setup: Setup): JavaScriptProgram {
  // The input is read before the output is touched, which makes any overlap safe.
  const { routines, numbers, work } = placeStages(main, true);
  const [tables, tasks, modules]: [Layout[], RuntimeTask[], Module[]] = [[], [], []];
  const names: Names = {
    ofTable: (layout) => `table${tables.push(layout) - 1}`,
    ofMatrix: (module) => `matrix${modules.push(module) - 1}`,
  };
  const nestNames = new Map<string, string>();

  function loopsOf(nest: Nest, places: Places): Lines {
    const { body } = nest;
    const nameOf = (task: RuntimeTask): string => `task${tasks.push(task) - 1}`;
    switch (body.kind) {
      case "call":
        return callingLoops(nest, places, `routine${numbers.get(body.routine)}`);
      case "reversal":
        return callingLoops(nest, places, nameOf({ maker: "reversing", data: [body] }));
      case "sums": {
        const [weights, data] = [weightsOf(body), [{ ...body, weights: undefined }]];
        const table = weights && names.ofTable(weights);
        return callingLoops(nest, places, nameOf({ maker: "summing", data, table }));
      }
      case "maps": {
        // The task has its own loop through the stage.
        const task = nameOf({ maker: "mapping", data: [body.steps, product(nest.counts)] });
        const start = { at: [affine(0)] };
        return callingLoops({ ...nest, counts: [], reads: start, writes: start }, places, task);
      }
      default:
        return moduleLoops(nest, places, names, setup);
    }
  }

  function callsOf(stages: readonly PlacedStage[]): Lines {
    const written = stages.map(({ target }): Place =>
      target === "output" ? { array: "y", start: "to" } : { array: "work", start: `${target}` }
    );
    return stages.flatMap(({ nests, sharing }, index) => {
      const places = {
        reads: written[index - 1] ?? { array: "x", start: "from" },
        writes: written[index],
      };
      return nests.filter((nest) => sharing !== "same" || !changesNothing(nest)).map((nest) => {
        const text = loopsOf(nest, places).join("\n");
        return `${remembered(nestNames, text, () => `nest${nestNames.size}`)}(${PARAMETERS});`;
      });
    });
  }

  const callers = routines.flatMap((stages, number) =>
    block(`function routine${number}(${PARAMETERS})`, callsOf(stages))
  );
  const nests = [...nestNames].flatMap(([text, name]) =>
    block(`function ${name}(${PARAMETERS})`, text.split("\n"))
  );
  // A lone stage both reads the input and writes the output, so it reads a copy.
  const [copied, last] = [main.stages.length === 1 ? main.stages[0].from : 0, routines.length - 1];
  const run = block(
    "function run(x, y)",
    copied
      ? [`work.set(x, ${work});`, `routine${last}(work, ${work}, y, 0);`]
      : [`routine${last}(x, 0, y, 0);`],
  );
  const matrices = modules.map((module) => ({
    rows: sparseRowsOf(module),
    columns: module.inputs,
  }));
  return {
    code: [...nests, ...callers, ...run],
    work: work + copied,
    tables,
    tasks,
    matrices,
  };
}
