/** An emitted module in plain JavaScript. */

import { ARRAYS, type Precision } from "../../core/floats.ts";
import { SCALAR_CODE } from "../../core/machine.ts";
import { closures } from "../back_ends/closures.ts";
import { setupFor } from "../back_ends/build.ts";
import { routineFor } from "../compiler/passes.ts";
import { buildJavaScript, type JavaScriptProgram } from "../compiler/targets/javascript/build.ts";
import { indented } from "../compiler/targets/javascript/statements.ts";
import { literalsOf } from "./literals.ts";
import type { Writer, Written } from "./writer.ts";

type Program = JavaScriptProgram & { readonly precision: Precision };

function written({ precision, code, work, tables, reversals, sums, matrices }: Program): Written {
  const kernel = (data: string, transform: string): string =>
    [
      "(() => {",
      ...indented([
        `const work = new ${ARRAYS[precision].name}(${work});`,
        `const [${tables.map((_, at) => `table${at}`)}] = scalarTables(${data}, ${transform});`,
        ...reversals.map(({ n, run }, at) =>
          `const reversal${at} = reversing({n: ${n}, run: ${run}});`
        ),
        ...sums.map(({ sums, weights }, at) =>
          `const sums${at} = summing(${literalsOf([sums])[1]}, ${weights});`
        ),
        ...matrices.map(({ rows, columns }, at) =>
          `const matrix${at} = sparseMatrix(${literalsOf([rows])[1]}, ${columns});`
        ),
        ...code,
        "return run;",
      ]),
      "})()",
    ].join("\n");
  return { data: tables, kernel };
}

/** The writer for JavaScript. */
export const javaScriptWriter: Writer<Program> = {
  build(plan, precision): Program {
    const setup = { ...setupFor(closures, precision), machine: SCALAR_CODE };
    return { ...buildJavaScript(routineFor(plan, setup), setup), precision };
  },

  write: (programs) => ({
    programs: programs.map(written),
    head: [],
    uses: [
      "scalarTables",
      ...programs.some(({ reversals }) => reversals.length) ? ["reversing"] : [],
      ...programs.some(({ sums }) => sums.length) ? ["summing"] : [],
      ...programs.some(({ matrices }) => matrices.length) ? ["sparseMatrix"] : [],
    ],
  }),
};
