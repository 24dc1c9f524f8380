// Runs vector code one lane at a time, and refuses any access outside its region.

import assert from "node:assert/strict";
import { REGIONS } from "../../kernels/program/regions.ts";
import { writeTables } from "../../kernels/runtime/common/tables.ts";
import { transform } from "./compiler.ts";

const ARITHMETIC = {
  negate: (a) => -a,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  multiplyAdd: (a, b, c) => c + a * b,
  multiplySubtract: (a, b, c) => c - a * b,
};

function runBody({ body, vectorBytes }, cursors, Floats) {
  const size = Floats.BYTES_PER_ELEMENT, lanes = vectorBytes / size;
  const view = (Type, { cursor, offset, index }, length) => {
    const { buffer, at } = cursors[cursor];
    assert.ok(at >= 0 && offset >= 0);
    // The constructor refuses a place that is misaligned, or outside the buffer.
    return new Type(buffer, at + offset + (index ? view(Uint32Array, index, 1)[0] : 0), length);
  };
  const values = [];
  for (const { code, operands, ...rest } of body) {
    const given = operands.map((at) => values[at]);
    const each = (at) => Floats.from({ length: lanes }, (_, lane) => at(lane));
    const run = lanes / rest.pieces?.length;
    const pieces = rest.pieces?.map((address) => address && view(Floats, address, run));
    if (code === "store") {
      pieces.forEach((piece, at) => piece?.set(given[0].subarray(at * run, (at + 1) * run)));
    }
    values.push(each(
      {
        store: () => NaN,
        load: (lane) => pieces[Math.floor(lane / run)]?.[lane % run] ?? NaN,
        broadcast: () => view(Floats, rest.address, 1)[0],
        constant: (lane) => rest.values[lane % rest.values.length],
        shuffle: (lane) => given[Math.floor(rest.picks[lane] / lanes)][rest.picks[lane] % lanes],
      }[code] ?? ((lane) => ARITHMETIC[code](...given.map((vector) => vector[lane]))),
    ));
  }
}

function runLoops(loops, regions, tile, Floats) {
  const { turns, tileLoops, vectorLoop, cursors } = loops;
  const all = turns.slice(tileLoops).reduce((a, b) => a * b, 1);
  for (let turn = tile * all * Math.sign(tileLoops), left = all; left > 0; turn++, left--) {
    const point = turns.map((count, loop) =>
      Math.floor(turn / turns.slice(loop + 1).reduce((a, b) => a * b, 1)) % count
    );
    const places = cursors.map(({ region, start, steps, retreat }) => ({
      buffer: regions[region].buffer,
      at: steps.reduce((at, step, loop) => at + step * point[loop], regions[region].at + start) -
        (point[vectorLoop] === turns[vectorLoop] - 1 ? retreat : 0),
    }));
    runBody(loops, places, Floats);
  }
}

/** The output of some vector code. All memory that it has not written holds NaNs. */
export function interpret(code, x) {
  const Floats = code.precision === "f32" ? Float32Array : Float64Array;
  const memory = Object.fromEntries(REGIONS.map((region) => {
    const { buffer } = new Uint8Array(code.bytes[region]).fill(region === "tables" ? 0 : 0xff);
    return [region, { buffer, at: 0 }];
  }));
  new Floats(memory.input.buffer).set(x);
  writeTables(code, transform, new Uint8Array(memory.tables.buffer));

  function run(index, regions, tile) {
    const procedure = code.procedures[index];
    if (procedure.kind === "loops") return runLoops(procedure, regions, tile, Floats);
    for (const { callee, turns, ...sides } of procedure.invocations) {
      for (let turn = 0; turn < turns; turn++) {
        const [input, output] = [sides.input, sides.output].map(({ region, start, steps }) => ({
          buffer: regions[region].buffer,
          at: regions[region].at + start + turn * steps[0],
        }));
        run(callee, { ...regions, input, output }, turns === 1 ? tile : turn);
      }
    }
  }
  run(code.procedures.length - 1, memory, 0);
  assert.deepEqual(new Floats(memory.input.buffer), Floats.from(x));
  return new Floats(memory.output.buffer);
}
