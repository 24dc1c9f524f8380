/** Lists the steps of a pipeline or a job, with what each gives. */

import * as P from "@kron/fft/plan";
import { count } from "../shared/count.ts";

/** A line for each plan and map. A map keeps the size, and a plan with no field keeps the field. */
function linesOfRow(row: P.Plan | P.Pipeline, field: P.Field): string[] {
  let size = row.columns;
  return (row.kind === "pipeline" ? row.steps : [row]).map((step) => {
    const before = `${count(size)} ${field}`;
    if (step.kind !== "map") size = step.rows;
    if (step.output !== "either") field = step.output;
    return `${P.show(step)}: ${before} → ${count(size)} ${field}`;
  });
}

function linesOfPart(part: P.Chain["parts"][number], field: P.Field): string[] {
  if (part.kind === "whole") return [`On the whole signal: ${P.show(part)}`];
  if (part.kind !== "framed") return linesOfRow(part, field);
  const { step, hop, boundary, overlapAdd } = part;
  const ends = boundary === "none" ? "" : `, with the boundary "${boundary}"`;
  return [
    `Each frame of ${count(step.columns)}, ${count(hop)} apart${ends}:`,
    ...linesOfRow(step, field).map((line) => `  ${line}`),
    overlapAdd ? "The results overlap, and are summed." : "The results follow one another.",
  ];
}

export function orderOf(subject: P.Pipeline | P.Job): string {
  let field: P.Field = subject.input === "real" ? "real" : "complex";
  return (subject.kind === "chain" ? subject.parts : [subject]).flatMap((part) => {
    const lines = linesOfPart(part, field);
    if (part.output !== "either") field = part.output;
    return lines;
  }).join("\n");
}
