/** An emitted module in plain JavaScript. */

import { ARRAYS, type Precision } from "../../core/floats.ts";
import { SCALAR_CODE } from "../../core/machine.ts";
import { closures } from "../back_ends/closures.ts";
import { setupFor } from "../back_ends/build.ts";
import { routineFor } from "../compiler/passes.ts";
import { buildJavaScript, type JavaScriptProgram } from "../compiler/targets/javascript/build.ts";
import { indented } from "../compiler/targets/javascript/statements.ts";
import { literalOf } from "./literals.ts";
import type { Writer, Written } from "./writer.ts";

type Program = JavaScriptProgram & { readonly precision: Precision };

function written({ precision, code, work, tables, tasks, matrices }: Program): Written {
  const kernel = (data: string, transform: string): string =>
    [
      "(() => {",
      ...indented([
        `const work = new ${ARRAYS[precision].name}(${work});`,
        `const [${tables.map((_, at) => `table${at}`)}] = scalarTables(${data}, ${transform});`,
        ...tasks.map(({ maker, data, table = [] }, at) =>
          `const task${at} = ${maker}(${data.map(literalOf).concat(table).join(", ")});`
        ),
        ...matrices.map(({ rows, columns }, at) =>
          `const matrix${at} = sparseMatrix(${literalOf(rows)}, ${columns});`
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
  build(work, precision): Program {
    const setup = { ...setupFor(closures, precision), machine: SCALAR_CODE };
    return { ...buildJavaScript(routineFor(work, setup), setup), precision };
  },

  write: (programs) => ({
    programs: programs.map(written),
    head: [],
    uses: [
      "scalarTables",
      ...programs.flatMap(({ tasks }) => tasks.map(({ maker }) => maker)),
      ...programs.some(({ matrices }) => matrices.length) ? ["sparseMatrix"] : [],
    ],
  }),
};
