/** The `.d.ts` of an emitted module. */

import { ARRAYS, type Precision } from "../../core/floats.ts";
import { sides } from "../../plan/pipelines/sides.ts";
import { isJob } from "../../plan/pipelines/values.ts";
import { fieldAfter, fieldBefore, type Side } from "../../plan/terms/sides.ts";
import type { Lines } from "../compiler/targets/javascript/statements.ts";
import { BANNER, exportsOf, type Named } from "./module.ts";

function inWords({ size, field, length }: Side): string {
  return field === "real"
    ? `${size} real numbers`
    : `${size} complex numbers, interleaved in ${length}`;
}

function declarationOf(plan: Named[1], name: string, array: string): Lines {
  const signature = `(input: ${array}, output?: ${array}): Result`;
  if (!isJob(plan)) {
    const { input, output } = sides(plan);
    return [
      `/** Takes ${inWords(input)}, and gives ${inWords(output)}. */`,
      `declare function ${name}${signature};`,
    ];
  }
  const field = fieldBefore(plan);
  return [
    `/** Takes a signal of ${field} numbers, and gives ${fieldAfter(plan, field)} ones. */`,
    `declare const ${name}: { ${signature}; readonly stream: () => Stream };`,
  ];
}

function streamType(array: string): Lines {
  return [
    "/** With an `output`, `process` and `flush` give the part of it that they have filled. */",
    "interface Stream {",
    `  readonly process: (chunk: ${array}, output?: ${array}) => Result;`,
    `  readonly flush: (output?: ${array}) => Result;`,
    "  readonly reset: () => void;",
    "}",
  ];
}

/** The types of the module of some plans. */
export function typesOf(plans: readonly Named[], precision: Precision): string {
  const array = ARRAYS[precision].name;
  return [
    BANNER,
    "/** An array over an `ArrayBuffer`, in any version of TypeScript. */",
    `type Result = ReturnType<${array}["slice"]>;`,
    ...plans.some(([, plan]) => isJob(plan)) ? streamType(array) : [],
    ...plans.flatMap(([, plan], at) => declarationOf(plan, `plan${at}`, array)),
    exportsOf(plans),
    "",
  ].join("\n");
}
