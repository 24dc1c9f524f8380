/** Vector code as a module: one function for each procedure. */

import { remembered } from "../../../../core/cache.ts";
import { ARRAYS, bytesOf } from "../../../../core/floats.ts";
import { product, tabulate } from "../../../../core/integers.ts";
import { HOISTING_TURNS } from "../../../../core/tuning.ts";
import { type Region, REGIONS } from "../../../program/regions.ts";
import { exportName, PAGE_BYTES, type Tilewise, tooLarge } from "../../../program/wasm.ts";
import type { Calls, Loops, VectorCode } from "../../vector/code.ts";
import { type Assembler, createAssembler } from "./assembler.ts";
import { type FunctionBody, moduleBytes } from "./binary.ts";
import { encodeBody, encodeHoisted, type Frame, VECTOR_BYTES } from "./encode_body.ts";
import * as OP from "./opcodes.ts";

/** The parameters of every function are the regions, and then the tile. */
const parameterOf = (region: Region): number => REGIONS.indexOf(region);
const TILE = REGIONS.length, FIRST_LOCAL = TILE + 1;

type Locals = FunctionBody["locals"];

/** `first` is the number of the function of procedure 0. */
function encodeCalls(code: Assembler, { invocations }: Calls, first: number): Locals {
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
      code.op(OP.CALL, first + callee);
    });
  }
  return [[1, OP.TYPE_I32]];
}

/**
 * The positions of the instructions that load the same factors in each turn of a loop. They are done before it. The
 * engine then keeps their vectors on its own stack, and loads them from there with no bounds check.
 */
function invariantsOf({ turns, cursors, body }: Loops, loop: number): number[] {
  if (loop < 0 || turns[loop] < HOISTING_TURNS) return [];
  return [...body.keys()].filter((at) => {
    const instruction = body[at];
    const address = instruction.code === "load"
      ? instruction.pieces[0]
      : instruction.code === "broadcast" && instruction.address;
    return address && cursors[address.cursor].region === "tables" &&
      cursors[address.cursor].steps[loop] === 0;
  });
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
  const firstVector = counterOf(turns.length) + 1;
  const innermost = turns.findLastIndex((count, loop) => loop >= tileLoops && count > 1);
  const hoisted = invariantsOf(procedure, innermost);
  const frameIn = (loop: number): Frame => ({
    ...frame,
    cursors: cursors.map((_, cursor) => placeOf(loop, cursor)),
    lookedUp: { local: firstVector - 1 },
    firstVector,
  });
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
      vectors = encodeBody(frameIn(loop - 1), body, hoisted);
      return;
    }
    if (loop === innermost && hoisted.length > 0) {
      moveCursors(loop);
      encodeHoisted(frameIn(loop), body, hoisted);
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
 * The functions of some vector code, numbered from `first` on. Each of its constants is added to
 * `globals`. They are mutable so that the engine loads them, which is cheaper than building a vector
 * from immediates and, unlike a load from memory, has no bounds check.
 */
function encodeFunctions(
  { precision, procedures }: VectorCode,
  first: number,
  globals: number[][],
): FunctionBody[] {
  const laneBytes = bytesOf(precision);
  const vector = new ARRAYS[precision](VECTOR_BYTES / laneBytes);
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
      : encodeCalls(code, procedure, first);
    return { locals, start, end: code.bytes.length() };
  });
  const written = code.bytes.written();
  return spans.map(({ locals, start, end }) => ({ locals, code: written.subarray(start, end) }));
}

/** Chrome's main thread compiles at most 8 MB at once. */
const LARGEST_BINARY = 8e6;

/** Vector code whose main procedure may be cut into sections, which are then its last procedures. */
export type WasmCode = VectorCode & { readonly tilewise?: Tilewise };

/**
 * A module that imports `host.memory`, and exports each code under its name, as a function that takes
 * the address of each region and a tile's number; or as one such function for each section.
 */
export function encodeModule(codes: Readonly<Record<string, WasmCode>>): Uint8Array {
  let functions: FunctionBody[] = [];
  const [exports, globals]: [Record<string, number>, number[][]] = [{}, []];
  for (const [name, code] of Object.entries(codes)) {
    functions = functions.concat(encodeFunctions(code, functions.length, globals));
    const sections = code.tilewise?.turns.length ?? 1;
    for (let section = 0; section < sections; section++) {
      exports[exportName(name, section)] = functions.length - sections + section;
    }
  }
  const sizes = Object.values(codes).flatMap(({ bytes }) => Object.values(bytes));
  const binary = moduleBytes({
    parameters: tabulate(FIRST_LOCAL, () => OP.TYPE_I32),
    results: [],
    functions,
    exports,
    globals,
    pages: Math.ceil(Math.max(...sizes) / PAGE_BYTES),
  });
  if (binary.length > LARGEST_BINARY) throw tooLarge();
  return binary;
}
