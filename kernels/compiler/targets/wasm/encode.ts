/** Vector code as a module: one function for each procedure. */

import { remembered } from "../../../../core/cache.ts";
import { ARRAYS, bytesOf } from "../../../../core/floats.ts";
import { product, tabulate } from "../../../../core/integers.ts";
import { type Region, REGIONS } from "../../../program/regions.ts";
import { PAGE_BYTES } from "../../../program/wasm.ts";
import type { Calls, Loops, VectorCode } from "../../vector/code.ts";
import { type Assembler, createAssembler } from "./assembler.ts";
import { type FunctionBody, moduleBytes } from "./binary.ts";
import { encodeBody, type Frame, VECTOR_BYTES } from "./encode_body.ts";
import * as OP from "./opcodes.ts";

/** The parameters of every function are the regions, and then the tile. */
const parameterOf = (region: Region): number => REGIONS.indexOf(region);
const TILE = REGIONS.length, FIRST_LOCAL = TILE + 1;

type Locals = FunctionBody["locals"];

function encodeCalls(code: Assembler, { invocations }: Calls): Locals {
  const counter = FIRST_LOCAL;
  for (const { callee, turns, input, output } of invocations) {
    code.loop(counter, turns, () => {
      for (const { region, start, steps } of [input, output]) {
        code.get(parameterOf(region));
        code.withConstant(OP.I32_ADD, start);
        code.addMultiple(counter, steps[0]);
      }
      for (const region of REGIONS.slice(2)) code.get(parameterOf(region));
      code.get(turns === 1 ? TILE : counter);
      code.op(OP.CALL, callee);
    });
  }
  return [[1, OP.TYPE_I32]];
}

/** Each loop has a local that counts, and one for each cursor as it stands inside that loop. */
function encodeLoops(
  frame: Pick<Frame, "code" | "laneBytes" | "globalOf">,
  procedure: Loops,
): Locals {
  const { code } = frame;
  const { turns, tileLoops, vectorLoop, cursors, body } = procedure;
  const counterOf = (loop: number): number => FIRST_LOCAL + loop * (cursors.length + 1);
  const placeOf = (loop: number, cursor: number): number => counterOf(loop) + 1 + cursor;
  const firstVector = counterOf(turns.length);
  let vectors = 0;

  function moveCursors(loop: number): void {
    cursors.forEach(({ region, start, steps, retreat }, cursor) => {
      code.get(loop === 0 ? parameterOf(region) : placeOf(loop - 1, cursor));
      if (loop === 0) code.withConstant(OP.I32_ADD, start);
      code.addMultiple(counterOf(loop), steps[loop]);
      if (loop === vectorLoop && retreat !== 0) {
        code.get(counterOf(loop));
        code.withConstant(OP.I32_EQUAL, turns[loop] - 1);
        code.withConstant(OP.I32_MULTIPLY, -retreat);
        code.op(OP.I32_ADD);
      }
      code.set(placeOf(loop, cursor));
    });
  }

  function from(loop: number): void {
    if (loop === turns.length) {
      const places = cursors.map((_, cursor) => placeOf(loop - 1, cursor));
      vectors = encodeBody({ ...frame, cursors: places, firstVector }, body);
      return;
    }
    const inside = (): void => {
      moveCursors(loop);
      from(loop + 1);
    };
    if (loop >= tileLoops) return code.loop(counterOf(loop), turns[loop], inside);
    code.get(TILE);
    code.withConstant(OP.I32_DIVIDE, product(turns.slice(loop + 1, tileLoops)));
    code.withConstant(OP.I32_REMAINDER, turns[loop]);
    code.set(counterOf(loop));
    inside();
  }

  from(0);
  return [[firstVector - FIRST_LOCAL, OP.TYPE_I32], [vectors, OP.TYPE_V128]];
}

/**
 * The module of some vector code. It imports `host.memory`, and exports `run`, which takes the
 * address of each region.
 *
 * Each constant is a global. They are mutable so that the engine loads them, which is cheaper than
 * building a vector from immediates and, unlike a load from memory, has no bounds check.
 */
export function encodeModule({ precision, procedures, bytes }: VectorCode): Uint8Array {
  const laneBytes = bytesOf(precision);
  const vector = new ARRAYS[precision](VECTOR_BYTES / laneBytes);
  const globals: number[][] = [];
  const known = new Map<number | string, number>();
  const globalOf = (values: readonly number[]): number =>
    remembered(known, values.length === 1 ? values[0] : `${values}`, () => {
      vector.forEach((_, lane) => vector[lane] = values[lane % values.length]);
      return globals.push([...new Uint8Array(vector.buffer)]) - 1;
    });

  const code = createAssembler();
  const spans = procedures.map((procedure) => {
    const start = code.bytes.length();
    const locals = procedure.kind === "loops"
      ? encodeLoops({ code, laneBytes, globalOf }, procedure)
      : encodeCalls(code, procedure);
    return { locals, start, end: code.bytes.length() };
  });
  const written = code.bytes.written();
  return moduleBytes({
    parameters: tabulate(FIRST_LOCAL, () => OP.TYPE_I32),
    results: [],
    functions: spans.map(({ locals, start, end }) => ({
      locals,
      code: written.subarray(start, end),
    })),
    globals,
    pages: Math.ceil(Math.max(...Object.values(bytes)) / PAGE_BYTES),
  });
}
