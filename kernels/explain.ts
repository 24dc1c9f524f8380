import { optional } from "../core/arguments.ts";
import type { Precision } from "../core/floats.ts";
import { sum } from "../core/integers.ts";
import { type Backend, checkRunOptions, type RunOptions } from "../core/options.ts";
import { blockOf } from "./compiler/lowering/block.ts";
import type { Work } from "./compiler/lowering/work.ts";
import { checkRunnable } from "../plan/pipelines/make.ts";
import { isJob, type Job, linksOf, type Pipeline, type Whole } from "../plan/pipelines/values.ts";
import type { Plan } from "../plan/terms/term.ts";
import type { BackEnd } from "./back_ends/back_end.ts";
import { backEndsFor, backEndsOf, firstThatWorks } from "./back_ends/choice.ts";
import { setupFor } from "./back_ends/build.ts";
import { workOf } from "./compiler/lowering/steps.ts";
import { routineFor } from "./compiler/passes.ts";
import type { Setup } from "./compiler/stages/setup.ts";
import { printStages, stepsOf } from "./compiler/stages/print.ts";
import { calleesOf, type Routine, type Stage } from "./compiler/stages/stage.ts";
import type { Built } from "./compiler/targets/common/built.ts";
import { countsOf } from "./job.ts";
import { templateOf } from "./kernel.ts";

/** One trip over the data. */
export interface ExplainedStage {
  /** What is fused into it, in the order it is done: `["W16", "twiddle", "stride"]`, say. */
  readonly steps: readonly string[];
  /** For each of its loop nests, how often each loop runs. A step from `whole` has none. */
  readonly loops: readonly (readonly number[])[];
  /** Whether its index maps are all affine, or some are looked up. */
  readonly indexing: "affine" | "table";
  /** Whether it is interpreted, for want of code, and so several times slower than the rest. */
  readonly interpreted: boolean;
  /** The routines that it calls, as indices into {@linkcode Explanation.routines}. */
  readonly calls: readonly number[];
}

/** The stages of a plan as one of the compiler's passes leaves them. */
export interface ExplainedPass {
  /** The name of the pass, such as `"lowering"` or `"fusion"`. */
  readonly name: string;
  /** Each stage with its loops, what they read, do and write, as text. */
  readonly text: string;
}

/** What will run. It prints as a table. `Name` is what is known of the back end's name. */
export interface Explanation<Name extends string = string> {
  /** The back end's name, such as `"wasm"` or `"closures"`. */
  readonly backend: Name;
  /** The precision. */
  readonly precision: Precision;
  /** Whether multiplications and additions are fused, so that a·b + c rounds once. */
  readonly fusedMultiplyAdd: boolean;
  /** The size of the code that is made for the plan: 0 for closures. */
  readonly codeBytes: number;
  /** The stages, in the order they run. */
  readonly stages: readonly ExplainedStage[];
  /** The stages of each shared subterm or tile. Each is compiled once. */
  readonly routines: readonly (readonly ExplainedStage[])[];
  /** The vector code, as text. It is empty for closures. */
  listing(): string;
  /** The stages after each pass of the compiler, in order. */
  passes(): readonly ExplainedPass[];
}

/**
 * The back end and the stages that `compile` will run for the same arguments. Those of a job are the
 * stages of its usual block of frames; with several jobs in a row, those of each in turn. A step from
 * `whole` is one stage, which is not compiled.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { explain } from "@kron/fft";
 * import { mixedRadix } from "@kron/fft/plan";
 *
 * const { stages } = explain(mixedRadix([16, 8, 8]));
 * assert.equal(stages.length, 3);
 * assert.deepEqual(stages[0].steps, ["W16", "twiddle", "stride"]);
 * ```
 */
export function explain(
  plan: Plan | Pipeline | Job,
  options?: RunOptions & { readonly backend?: string },
): Explanation<"wasm" | "closures">;
/** The same for a back end that may be a value, such as `native()`, which has a name of its own. */
export function explain(plan: Plan | Pipeline | Job, options?: RunOptions): Explanation;
export function explain(plan: Plan | Pipeline | Job, options?: RunOptions): Explanation {
  const checked = checkRunnable("plan", plan);
  const { precision, backend } = checkRunOptions(optional(options, arguments, 2));
  const links = isJob(checked) ? worksOf(checked, precision, backend) : [workOf(checked)];
  const [backEnds = backEndsOf(backend)] = links.filter(isCompiled).map((work) =>
    backEndsFor(work, backend)
  );
  return firstThatWorks(backEnds, ([backEnd]) => explainOn(backEnd, links, precision));
}

/** The usual block of each part of a job, and its steps from `whole`. */
function worksOf(job: Job, precision: Precision, backend: Backend): (Work | Whole)[] {
  return linksOf(job).map((link) => {
    if (link.kind === "whole") return link;
    const usual = countsOf(link, precision, backend).find(({ isLarge }) => !isLarge)!;
    return blockOf(link, usual.count);
  });
}

const isCompiled = (link: Work | Whole): link is Work => link.kind !== "whole";

function explainedWhole(step: Whole): ExplainedStage {
  const [steps, none] = [Object.freeze([`${step}`]), Object.freeze([])];
  return Object.freeze({ steps, loops: none, indexing: "affine", interpreted: false, calls: none });
}

/** What the compiler makes of some work: its main routine, its program, and its stages after each pass. */
interface Watched extends Built<unknown> {
  readonly main: Routine;
  readonly afterPass: ReadonlyMap<string, readonly Stage[]>;
}

function watched(work: Work, backEnd: BackEnd, precision: Precision): Watched {
  // The main routine goes through the passes last, so its stages are those that stay here.
  const afterPass = new Map<string, readonly Stage[]>();
  const setup: Setup = {
    ...setupFor(backEnd, precision),
    watch: (pass, stages) => afterPass.set(pass, stages),
  };
  const main = routineFor(templateOf(work, setup)?.formula() ?? work, setup);
  return { ...backEnd.build(main, setup, "kernel"), main, afterPass };
}

function explainOn(
  backEnd: BackEnd,
  links: readonly (Work | Whole)[],
  precision: Precision,
): Explanation {
  const built = links.map((link) => isCompiled(link) ? watched(link, backEnd, precision) : link);
  const all = built.filter((each) => "main" in each);
  const callees = [...calleesOf(all.flatMap(({ main }) => main.stages))];
  const numbers = new Map(callees.map((callee, number) => [callee, number]));
  const explained = (stage: Stage): ExplainedStage => {
    const { nests } = stage;
    return Object.freeze({
      steps: Object.freeze(stepsOf(stage)),
      loops: Object.freeze(nests.map(({ counts }) => Object.freeze([...counts]))),
      indexing: nests.some(({ reads, writes }) => reads.table ?? writes.table) ? "table" : "affine",
      interpreted: nests.some(all[0].interprets),
      calls: Object.freeze(
        nests.flatMap(({ body }) => body.kind === "call" ? numbers.get(body.routine)! : []),
      ),
    });
  };
  const passNamed = (name: string): ExplainedPass =>
    Object.freeze({
      name,
      text: printStages(all.flatMap(({ afterPass }) => afterPass.get(name)!)),
    });
  const explanation: Explanation = {
    backend: backEnd.name,
    precision,
    fusedMultiplyAdd: all.some(({ fused }) => fused),
    codeBytes: sum(all.map(({ codeBytes }) => codeBytes)),
    stages: Object.freeze(
      built.flatMap((each) =>
        "main" in each ? each.main.stages.map(explained) : explainedWhole(each)
      ),
    ),
    routines: Object.freeze(callees.map(({ stages }) => Object.freeze(stages.map(explained)))),
    listing: () => all.map(({ listing }) => listing()).join("\n\n").trim(),
    passes: () => Object.freeze([...all[0]?.afterPass.keys() ?? []].map(passNamed)),
  };
  const print = { value: () => table(explanation, backEnd) };
  return Object.freeze(Object.defineProperties(explanation, {
    listing: { enumerable: false },
    passes: { enumerable: false },
    toString: print,
    [Symbol.for("nodejs.util.inspect.custom")]: print,
  }));
}

function table(
  { precision, fusedMultiplyAdd, stages, routines }: Explanation,
  { title }: BackEnd,
): string {
  const rowsOf = (list: readonly ExplainedStage[], prefix: string): string[][] =>
    list.map(({ steps, loops, indexing, interpreted, calls }, index) => [
      `${prefix}${index + 1}`,
      [steps.join(", "), ...calls.map((call) => `#${call}`)].join(" "),
      loops.map((counts) => counts.join(" × ") || "1").join(" + ") || "whole signal",
      interpreted ? `${indexing}, interpreted` : indexing,
    ]);
  const rows = [
    ["stage", "steps", "loops", "indexing"],
    ...rowsOf(stages, ""),
    ...routines.flatMap((list, index) => rowsOf(list, `#${index}.`)),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return [
    `back end: ${title}, ${precision}${fusedMultiplyAdd ? ", fused multiply-add" : ""}`,
    ...rows.map((row) =>
      row.map((cell, column) => cell.padEnd(widths[column])).join("  ").trimEnd()
    ),
  ].join("\n");
}
