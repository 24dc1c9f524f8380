/** Loads and stores a bundle: from one row of ports in memory for each lane, to a vector for each port. */

import { tabulate } from "../../core/integers.ts";
import { VECTOR_BYTES } from "../../core/machine.ts";
import type { Address, Assembler } from "./assembler.ts";
import type { Bundle, Vectors } from "./bundles.ts";
import * as OP from "./opcodes.ts";

/** A bundle to move, and the address of its first port in each lane. */
export interface Transfer {
  readonly bundle: Bundle;
  readonly vectors: Vectors;
  readonly addressOf: (lane: number) => Address;
}

/** Transposes a square of vectors. */
function transposed({ shuffle }: Assembler, rows: readonly number[]): number[] {
  const halves = (
    a: number,
    b: number,
  ): number[] => [shuffle(a, b, 8, [0, 2]), shuffle(a, b, 8, [1, 3])];
  if (rows.length === 2) return halves(rows[0], rows[1]);
  return [[0, 4, 1, 5], [2, 6, 3, 7]].flatMap((picks) =>
    halves(shuffle(rows[0], rows[1], 4, picks), shuffle(rows[2], rows[3], 4, picks))
  );
}

/** How a bundle lies in memory. It takes one vector a port, each in `parts` parts of a lane's row. */
function shapeOf({ bundle, vectors }: Transfer) {
  const size = bundle.ports.length;
  const [lanes, active] = [vectors.lanes, bundle.lanes.length];
  const parts = lanes / size;
  const dense = bundle.density !== 0;
  const backwards = bundle.density < 0;
  /** The lane whose row is a given part of a given vector. */
  const laneAt = (vector: number, part: number): number =>
    vector * parts + (backwards ? parts - 1 - part : part);
  const [laneBytes, rowBytes] = [VECTOR_BYTES / lanes, VECTOR_BYTES / parts];
  return { size, lanes, active, parts, dense, backwards, laneAt, laneBytes, rowBytes };
}

/** Loads a bundle, and gives the vector of each port. */
export function loadBundle(code: Assembler, transfer: Transfer): number[] {
  const { size, lanes, active, parts, dense, backwards, laneAt, laneBytes, rowBytes } = shapeOf(
    transfer,
  );
  const { addressOf } = transfer;
  const rows: number[] = [];
  for (let vector = 0; vector < size; vector++) {
    const first = laneAt(vector, 0);
    let row = first >= active
      ? rows[0]
      : code.load(OP.LOAD_FIRST[dense ? 16 : rowBytes], addressOf(first));
    for (let part = 1; !dense && part < parts && first + part < active; part++) {
      row = code.load(OP.LOAD_LANE[rowBytes], addressOf(first + part), row, part);
    }
    rows.push(row);
  }
  if (size === lanes) return transposed(code, rows);
  if (size === 1 && !backwards) return rows;
  return tabulate(size, (port) => {
    const picks = tabulate(
      lanes,
      (lane) => laneAt(Math.floor(lane / parts), lane % parts) * size + port,
    );
    return code.shuffle(rows[0], rows[size - 1], laneBytes, picks);
  });
}

/** Stores the vectors of a bundle's ports. */
export function storeBundle(code: Assembler, transfer: Transfer, values: readonly number[]): void {
  const { size, lanes, active, parts, dense, backwards, laneAt, laneBytes, rowBytes } = shapeOf(
    transfer,
  );
  const { addressOf } = transfer;
  const rows = size === lanes
    ? transposed(code, values)
    : size === 1 && !backwards
    ? values
    : tabulate(size, (vector) => {
      const picks = tabulate(lanes, (at) =>
        laneAt(vector, Math.floor(at / size)) + at % size * lanes);
      return code.shuffle(values[0], values[size - 1], laneBytes, picks);
    });
  rows.forEach((row, vector) => {
    const first = laneAt(vector, 0);
    if (first >= active) return;
    if (dense || rowBytes === 16) return code.store(OP.STORE, addressOf(first), row);
    for (let part = 0; part < parts && first + part < active; part++) {
      code.store(OP.STORE_LANE[rowBytes], addressOf(first + part), row, part);
    }
  });
}
