import { optional } from "../core/arguments.ts";
import type { Precision } from "../core/floats.ts";
import { checkRunOptions, type RunOptions } from "../core/options.ts";
import { checkPlan } from "../plan/terms/is_plan.ts";
import { isWeighting } from "../plan/terms/tables.ts";
import type { Plan } from "../plan/terms/term.ts";
import type { Engine } from "./back_ends/back_end.ts";
import { prepare } from "./kernel.ts";
import { routinesOf, type Stage, type Step } from "./compiler/stages/stage.ts";

/** One sweep over the data. */
export interface ExplainedStage {
  /** What is fused into it, in the order it is done: `["W16", "twiddle", "stride"]`, say. */
  readonly steps: readonly string[];
  /** For each of its loop nests, how often each loop runs. */
  readonly loops: readonly (readonly number[])[];
  /** Whether its index maps are all affine, or some are looked up. */
  readonly indexing: "affine" | "table";
  /** Whether it is interpreted, for want of code, and so several times slower than the rest. */
  readonly interpreted: boolean;
  /** The routines that it calls, as indices into {@linkcode Explanation.routines}. */
  readonly calls: readonly number[];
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
}

/**
 * The back end and the stages that `compile` will run for the same arguments.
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
  plan: Plan,
  options?: RunOptions & { readonly backend?: string },
): Explanation<"wasm" | "closures">;
/** The same for a back end that may be a value, such as `native()`, which has a name of its own. */
export function explain(plan: Plan, options?: RunOptions): Explanation;
export function explain(plan: Plan, options?: RunOptions): Explanation {
  checkPlan("plan", plan);
  const { precision, backend } = checkRunOptions(optional(options, arguments, 2));
  const { engine, routine, program } = prepare(plan, precision, backend);
  const routines = [...routinesOf(routine)];
  const indexOf = new Map<object, number>(routines.map((callee, index) => [callee, index]));
  const explained = ({ does, parts }: Stage): ExplainedStage =>
    Object.freeze({
      steps: Object.freeze(stepsOf(does)),
      loops: Object.freeze(parts.map(({ counts }) => Object.freeze([...counts]))),
      indexing: parts.some(({ reads, writes }) => reads.table ?? writes.table) ? "table" : "affine",
      interpreted: parts.some((part) => part.kind === "nest" && program.interprets(part)),
      calls: Object.freeze(
        parts.flatMap((part) => part.kind === "call" ? indexOf.get(part.callee) ?? [] : []),
      ),
    });
  const all = routines.map(({ stages }) => Object.freeze(stages.map(explained)));
  const explanation: Explanation = {
    backend: engine.name,
    precision,
    fusedMultiplyAdd: program.fused,
    codeBytes: program.codeBytes(),
    stages: all.pop()!,
    routines: Object.freeze(all),
    listing: program.listing,
  };
  const print = { value: () => table(explanation, engine) };
  return Object.freeze(Object.defineProperties(explanation, {
    listing: { enumerable: false },
    toString: print,
    [Symbol.for("nodejs.util.inspect.custom")]: print,
  }));
}

function stepsOf(does: readonly Step[]): string[] {
  const words = does.flatMap(wordsFor);
  return words.length ? words : ["copy"];
}

/** The words for a step. Of summands that do the same, one speaks for all. */
function wordsFor(step: Step): string[] {
  if (typeof step === "string") return [step];
  if (!("kind" in step)) return [...new Set(step.flatMap(wordsFor))];
  switch (step.kind) {
    case "dft":
      return [`W${step.rows}`];
    case "resize":
      return [step.rows > step.columns ? "pad" : "crop"];
    case "sweep":
      return [step.label];
    case "cast":
    case "embed":
    case "realPart":
    case "gather":
    case "stride":
    case "twiddle":
      return [step.kind];
    default:
      return [isWeighting(step) ? "diagonal" : "permutation"];
  }
}

function table(
  { precision, fusedMultiplyAdd, stages, routines }: Explanation,
  { title }: Engine,
): string {
  const rowsOf = (list: readonly ExplainedStage[], prefix: string): string[][] =>
    list.map(({ steps, loops, indexing, interpreted, calls }, index) => [
      `${prefix}${index + 1}`,
      [steps.join(", "), ...calls.map((call) => `#${call}`)].join(" "),
      loops.map((counts) => counts.join(" × ") || "1").join(" + "),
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
