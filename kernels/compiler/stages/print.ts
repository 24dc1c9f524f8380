/** Stages as text. The loops of a nest count with i0, i1 and so on, and a list has an item for each port or leg. */

import { remembered } from "../../../core/cache.ts";
import { spliced } from "../../../core/lists.ts";
import type { Index } from "../../../core/loops.ts";
import { isWeighting } from "../../../plan/terms/tables.ts";
import { wordOf } from "../../program/maps.ts";
import type { Ports } from "../../program/nest.ts";
import type { Source, Table } from "../../program/table.ts";
import { calleesOf, type Description, type Nest, type Routine, type Stage } from "./stage.ts";

/** What a stage does, in words. */
export function stepsOf({ does }: Stage): string[] {
  const words = does.flatMap(wordsFor);
  return words.length ? words : ["copy"];
}

/** The words for a description. Of summands that do the same, one speaks for all. */
function wordsFor(description: Description): string[] {
  if (typeof description === "string") return [description];
  if (!("kind" in description)) return [...new Set(description.flatMap(wordsFor))];
  switch (description.kind) {
    case "dft":
      return [`W${description.rows}`];
    case "resize":
      return [description.rows > description.columns ? "pad" : "crop"];
    case "sweep":
      return [description.label];
    case "frames":
      return [description.transposed ? "overlap-add" : "frames"];
    case "banded":
    case "cast":
    case "embed":
    case "realPart":
    case "gather":
    case "stride":
    case "twiddle":
      return [description.kind];
    default:
      return [isWeighting(description) ? "diagonal" : "permutation"];
  }
}

/** `[0 8] + 2·i0`: some offsets, and how they move with the loops. */
function indexText({ offsets, steps }: Index): string {
  const start = offsets.every((offset) => offset === offsets[0])
    ? `${offsets[0]}`
    : `[${offsets.join(" ")}]`;
  return (start + stepsText(steps)).replace(/^0 \+ /, "");
}

/** What the loops add to a position: ` + 2·i0 - 1·i1`. */
export function stepsText(steps: readonly number[]): string {
  return steps.map((step, loop) => step === 0 ? "" : `${signedText(step)}·i${loop}`).join("");
}

/** A number to add: ` + 2` or ` - 2`. */
export function signedText(n: number): string {
  return n < 0 ? ` - ${-n}` : ` + ${n}`;
}

function sourceText(source: Source): string {
  if (source.kind === "roots") {
    const { order, a, b, gain, shift } = source;
    const power = `ω${order}^((${indexText(a)}) · (${indexText(b)}))`;
    return `${shift ? `${shift} + ` : ""}${gain === 1 ? "" : `${gain} `}${power}`;
  }
  const { at, run } = source;
  const position = indexText(at) + (at.lookup ? ` + ${sourceText(at.lookup)}` : "");
  const { kind } = source.kind === "lookup" ? source.indices : source.entries;
  return `${kind}(${position}${run === 1 ? "" : `, in runs of ${run}`})`;
}

function tableText({ source, gain, conjugate }: Table): string {
  return `${gain === 1 ? "" : `${gain} · `}${conjugate ? "conjugate " : ""}${sourceText(source)}`;
}

function portsText({ at, table }: Ports): string {
  const byMotion = new Map<string, number[]>();
  for (const { offset, steps } of at) remembered(byMotion, stepsText(steps), () => []).push(offset);
  const groups = [...byMotion].map(([moves, offsets]) => `[${offsets.join(" ")}]${moves}`);
  return (groups.join(", ") || "nothing") + (table ? ` + ${tableText(table)}` : "");
}

function bodyLines({ body, tables }: Nest, callees: readonly Routine[]): string[] {
  const times = tables.map((table) => `times ${tableText(table)}`);
  switch (body.kind) {
    case "butterflies": {
      const name = body.f === 0 ? "zeros" : `W${body.f}${body.sign > 0 ? " backward" : ""}`;
      return spliced(times, body.before, 0, ...body.f === 1 ? [] : [`apply ${name}`]);
    }
    case "module":
      return [`apply ${body.module.name}`, ...tables.map((table) => `with  ${tableText(table)}`)];
    case "maps":
      return body.steps.map((step) => `apply ${wordOf(step)}`);
    case "call":
      return [`call  #${callees.indexOf(body.routine)}`];
    case "sums":
      return [`apply ${body.starts.length} sums of runs of ${body.run}`];
    case "reversal":
      return [`apply the bit reversal of ${body.n} runs of ${body.run}`];
  }
}

function nestLines(nest: Nest, callees: readonly Routine[]): string[] {
  const { counts, reads, writes, gain } = nest;
  const loops = counts.map((count, loop) => `i${loop} < ${count}`).join(", ");
  const steps = [
    `read  ${portsText(reads)}`,
    ...gain === 1 ? [] : [`times ${gain}`],
    ...bodyLines(nest, callees),
    `write ${portsText(writes)}`,
  ];
  return [loops ? `for ${loops}` : "once", ...steps.map((line) => `  ${line}`)];
}

/** Some stages, and after them those of each routine that they call, under its number. */
export function printStages(main: readonly Stage[]): string {
  const callees = [...calleesOf(main)];
  const linesOf = (stages: readonly Stage[], prefix: string): string[] =>
    stages.flatMap((stage, index) => [
      `stage ${prefix}${index + 1}: ${stepsOf(stage).join(", ")}`,
      ...stage.nests.flatMap((nest) => nestLines(nest, callees)).map((line) => `  ${line}`),
    ]);
  return [
    ...linesOf(main, ""),
    ...callees.flatMap(({ stages }, index) => linesOf(stages, `#${index}.`)),
  ].join("\n");
}
