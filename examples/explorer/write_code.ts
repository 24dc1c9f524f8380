/**
 * Writes a plan as code that builds it, so that a link with no text of its own can be edited.
 *
 * The code is safe to run whatever the link held: it is written from a plan that the library has
 * checked, and has only the library's names and JSON values in it.
 */

import { PlanCodec, type StoredPlan } from "@kron/fft/fp";
import type { Subject } from "./subject.ts";

type Term = StoredPlan["terms"][number];

/** A longer call has each argument on a line of its own. */
const WIDTH = 72;

function call(name: string, args: readonly string[]): string {
  const line = `${name}(${args.join(", ")})`;
  if (line.length <= WIDTH && !line.includes("\n")) return line;
  return `${name}(\n${args.map((arg) => `${arg},`.replace(/^/gm, "  ")).join("\n")}\n)`;
}

const literal = (value: unknown): string => JSON.stringify(value).replace(/[,:]/g, "$& ");

/** Complex numbers, with the real ones among them as plain numbers. */
const numbers = (pairs: unknown): unknown[] =>
  (pairs as [number, number][]).map(([re, im]) => im === 0 ? re : [re, im]);

/** The arguments of a term with no parts. `docs/fp.md` lists the fields of each kind. */
function argumentsOf(term: Term): unknown[] {
  const sign = term.sign === 1 ? [1] : [];
  switch (term.kind) {
    case "identity":
      return term.field === "either" ? [term.n] : [term.n, term.field];
    case "dft":
      return [term.n, ...sign];
    case "stride":
    case "twiddle":
      return [term.a, term.b, ...sign];
    case "ramp":
      return [term.n, term.order, term.step];
    case "bitReversal":
    case "embed":
    case "realPart":
      return [term.n];
    case "residues":
      return [term.factors, term.map];
    case "permutation":
      return [term.indices];
    case "diagonal":
      return [numbers(term.entries)];
    case "resize":
      return [term.rows, term.columns];
    case "gather":
      return [term.indices, term.columns];
    case "frames":
      return [term.count, term.size, term.hop];
    case "banded": {
      const [starts, lengths, weights] = [term.starts, term.lengths, term.weights] as number[][];
      let used = 0;
      const rows = starts.map((start, row) => ({
        start,
        weights: weights.slice(used, used += lengths[row]),
      }));
      return [rows, term.columns];
    }
    case "matrix": {
      const [entries, columns] = [numbers(term.entries), term.columns as number];
      const row = (at: number): unknown[] => entries.slice(at * columns, (at + 1) * columns);
      return [Array.from({ length: entries.length / columns }, (_, at) => row(at))];
    }
    case "circulant":
      return [numbers(term.column)];
    case "toeplitz":
      return [numbers(term.column), numbers(term.row)];
    case "cosineTransform":
    case "sineTransform":
      return [term.n, term.type, ...term.orthogonal ? [{ orthogonalize: true }] : []];
    case "realDft":
      return [term.n, term.layout];
    case "realPass":
      return [term.f, term.p, term.layout];
    case "rader":
      return term.sign === 1 ? [term.n, { sign: 1 }] : [term.n];
    case "bluestein":
      return [term.n, { size: term.size, sign: term.sign }];
    case "map":
      return term.value === undefined ? [term.name] : [term.name, term.value];
    case "whole":
      return [term.name, ...term.values as number[]];
    default:
      throw new Error(`A term of the kind ${term.kind} cannot be written as code.`);
  }
}

function operatorCode(term: Term): string {
  let code = call(term.kind, argumentsOf(term).map(literal));
  if (term.inverted) code = call("inverse", [code]);
  if (term.transposed) code = call("transpose", [code]);
  // `realDft` takes no sign. Transposing a half spectrum turns it over, and so does `conjugate`.
  const signSoFar = term.layout === "half" && term.transposed ? 1 : -1;
  if (term.kind === "realDft" && term.sign !== signSoFar) code = call("conjugate", [code]);
  return code;
}

/** The places of a term's parts in the list of terms. */
function partsOf(term: Term): number[] {
  if (term.kind === "scale") return [term.term as number];
  if (term.kind === "framed") return [term.step as number];
  return (term.terms ?? term.steps ?? term.parts ?? []) as number[];
}

/** The code of a term that has parts, given theirs. */
function combinationCode(term: Term, parts: readonly string[]): string {
  if (term.kind === "scale") return call("scale", [literal(numbers([term.factor])[0]), ...parts]);
  if (term.kind !== "framed") return call(term.kind === "chain" ? "pipeline" : term.kind, parts);
  const { kind: _kind, step: _step, hop, boundary, overlapAdd, ...placement } = term;
  if (Object.values(placement).some((value) => value !== undefined)) {
    throw new Error("Only the library's own jobs place their frames like this.");
  }
  return call("framed", [...parts, literal({ hop, boundary, overlapAdd })]);
}

/** Code whose last line gives the plan. A long part that is used twice gets a name. */
export function writeCode(subject: Subject): string {
  const { terms } = PlanCodec.encode(subject);
  const uses = terms.map(() => 0);
  for (const part of terms.flatMap(partsOf)) uses[part]++;

  const constants: string[] = [];
  const written: string[] = [];
  for (const [place, term] of terms.entries()) {
    const parts = partsOf(term).map((part) => written[part]);
    const code = parts.length ? combinationCode(term, parts) : operatorCode(term);
    if (uses[place] > 1 && code.length > WIDTH / 3) {
      const name = `part${constants.length + 1}`;
      constants.push(`const ${name} = ${code};`);
      written.push(name);
    } else written.push(code);
  }
  return [...constants, written.at(-1)].join("\n");
}
