/** A routine as the text of JavaScript functions: one for each nest, and one for each routine. */

import { remembered } from "../../../../core/cache.ts";
import type { Module } from "../../../../plan/modules/arithmetic.ts";
import type { SparseRow } from "../../../program/closures.ts";
import type { Layout } from "../../../program/layout.ts";
import type { Reversal } from "../../../program/nest.ts";
import { type Sums, weightsOf } from "../../../program/sums.ts";
import type { Setup } from "../../stages/setup.ts";
import { changesNothing, type Nest, type Routine } from "../../stages/stage.ts";
import { type PlacedStage, placeStages } from "../common/scalar.ts";
import { sparseRowsOf } from "../common/sparse_rows.ts";
import { callingLoops, moduleLoops, type Names, type Place, type Places } from "./nest.ts";
import { block, type Lines } from "./statements.ts";

/** Some sums, and the name of the table of their weights. */
interface NamedSums {
  readonly sums: Omit<Sums, "weights">;
  readonly weights?: string;
}

/**
 * Functions, and what they expect around them: the arrays `work`, `table0`, `table1` and so on, and
 * likewise the functions `reversal0` and `sums0`, and the matrices `matrix0`.
 */
export interface JavaScriptProgram {
  /** It declares `run(x, y)`, whose two arrays may overlap in any way. */
  readonly code: Lines;
  /** The numbers in `work`. */
  readonly work: number;
  readonly tables: readonly Layout[];
  readonly reversals: readonly Reversal[];
  readonly sums: readonly NamedSums[];
  readonly matrices: readonly { readonly rows: readonly SparseRow[]; readonly columns: number }[];
}

/** Each function but `run` reads x from `from` on, and writes y from `to` on. */
const PARAMETERS = "x, from, y, to";

/** The program of a routine. */
export function buildJavaScript(main: Routine, setup: Setup): JavaScriptProgram {
  // The input is read before the output is touched, which makes any overlap safe.
  const { routines, numbers, work } = placeStages(main, true);
  const [tables, reversals]: [Layout[], Reversal[]] = [[], []];
  const [modules, sums]: [Module[], NamedSums[]] = [[], []];
  const names: Names = {
    ofTable: (layout) => `table${tables.push(layout) - 1}`,
    ofMatrix: (module) => `matrix${modules.push(module) - 1}`,
  };
  const nestNames = new Map<string, string>();

  function loopsOf(nest: Nest, places: Places): Lines {
    const { body } = nest;
    if (body.kind === "call") {
      return callingLoops(nest, places, `routine${numbers.get(body.routine)}`);
    }
    if (body.kind === "reversal") {
      return callingLoops(nest, places, `reversal${reversals.push(body) - 1}`);
    }
    if (body.kind === "sums") {
      const { weights: _, ...plain } = body;
      const weights = weightsOf(body);
      const made = { sums: plain, weights: weights && names.ofTable(weights) };
      return callingLoops(nest, places, `sums${sums.push(made) - 1}`);
    }
    return moduleLoops(nest, places, names, setup);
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
    reversals,
    sums,
    matrices,
  };
}
