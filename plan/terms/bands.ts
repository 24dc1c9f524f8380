/** The operators whose rows each see a short stretch of the input. They take the field of their neighbours. */

import { checkArity } from "../../core/arguments.ts";
import { checkCount, checkList, isEmptyList } from "../../core/check.ts";
import { FftError, refuse } from "../../core/error.ts";
import { checkLimit } from "../../core/limits.ts";
import { makeTerm } from "./make.ts";
import { checkSize } from "./operators.ts";
import type { Band, Plan } from "./term.ts";

/**
 * Cuts a vector into `count` frames of `size` elements, each `hop` after the last:
 * y[m·size + j] = x[m·hop + j]. Its transpose is overlap-add. With a hop of 0 it makes copies, and its
 * transpose adds them up.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compile } from "@kron/fft";
 * import { compose, frames, identity } from "@kron/fft/plan";
 *
 * const cut = compile(compose(frames(2, 3, 2), identity(5, "real")));
 * assert.deepEqual([...cut(Float64Array.of(1, 2, 3, 4, 5))], [1, 2, 3, 3, 4, 5]);
 * ```
 */
export function frames(count: number, size: number, hop: number): Plan {
  checkArity(arguments, 3);
  const rows = checkSize("count", count) * checkSize("size", size);
  checkLimit("hop", checkCount("hop", hop, 0), "termSize");
  const body = { kind: "frames", count, size, hop: hop + 0, transposed: false } as const;
  return makeTerm(body, [(count - 1) * hop + size, "either"], [rows, "either"]);
}

function checkWeight(name: string, weight: unknown): number {
  if (Number.isFinite(weight)) return weight as number + 0;
  return refuse("invalid-argument", name, "a finite real number", weight);
}

function checkBand(name: string, row: unknown, columns: number): Band {
  if (typeof row !== "object" || row === null || !("weights" in row)) {
    refuse("invalid-argument", name, "an object such as { start: 0, weights: [1, 2] }", row);
  }
  const { start, weights: given } = row as Band<unknown>;
  if (!Number.isInteger(start) || start < 0) {
    refuse("invalid-argument", `${name}.start`, "a whole number", start);
  }
  const weights = isEmptyList(given) ? [] : checkList(`${name}.weights`, given, checkWeight);
  if (start + weights.length <= columns) return { start: start + 0, weights };
  throw new FftError(
    "size-mismatch",
    `${name} must lie inside the ${columns} columns, but it has ${weights.length} weights from column ${start} on`,
  );
}

/**
 * A matrix of `columns` columns whose rows each have one band of real weights, such as a bank of mel
 * filters: y[r] = Σ weights[j] · x[start + j]. A row reads nothing outside its band, so a NaN there does
 * not reach it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { compile } from "@kron/fft";
 * import { banded, compose, identity } from "@kron/fft/plan";
 *
 * const bank = banded([{ start: 0, weights: [1, 1] }, { start: 2, weights: [10] }], 4);
 * const run = compile(compose(bank, identity(4, "real")));
 * assert.deepEqual([...run(Float64Array.of(1, 2, 3, NaN))], [3, 30]);
 * ```
 */
export function banded(rows: ArrayLike<Band<ArrayLike<number>>>, columns: number): Plan {
  checkArity(arguments, 2);
  checkSize("columns", columns);
  let weights = 0;
  const bands = checkList("rows", rows, (name, row) => {
    const band = checkBand(name, row, columns);
    checkLimit("the number of weights in rows", weights += band.weights.length, "length");
    return band;
  });
  const body = { kind: "banded", bands, transposed: false } as const;
  return makeTerm(body, [columns, "either"], [bands.length, "either"]);
}
