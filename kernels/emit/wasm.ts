/** An emitted module on WebAssembly. All its plans share one binary and one memory. */

import { sum, tabulate } from "../../core/integers.ts";
import { SIMD_128 } from "../../core/machine.ts";
import { closures } from "../back_ends/closures.ts";
import { setupFor } from "../back_ends/build.ts";
import { routineFor } from "../compiler/passes.ts";
import { vectorizeForWasm } from "../compiler/targets/wasm/build.ts";
import { encodeModule, type WasmCode } from "../compiler/targets/wasm/encode.ts";
import { aligned, type PlacedTable } from "../program/regions.ts";
import { arrange, exportName, LARGEST_MEMORY, PAGE_BYTES, tooLarge } from "../program/wasm.ts";
import type { Writer, Written } from "./writer.ts";

/** The number with the fewest digits that single precision takes for a given one. */
function shortest(value: number): number {
  const tries = tabulate(9, (more) => Number(value.toPrecision(1 + more)));
  return tries.find((short) => Math.fround(short) === Math.fround(value)) ?? value;
}

/** A table of single precision. If it holds a caller's entries just as they are, half their digits can go. */
function withFewerDigits(placed: PlacedTable): PlacedTable {
  const { table } = placed, { source } = table;
  if (table.gain !== 1 || source.kind !== "entry" || source.entries.kind !== "givenEntries") {
    return placed;
  }
  const entries = source.entries.entries.map(([re, im]) => [shortest(re), shortest(im)] as const);
  return {
    ...placed,
    table: { ...table, source: { ...source, entries: { ...source.entries, entries } } },
  };
}

/** Some bytes as text. Gzip finds more repeats in hexadecimal than in base 64, or in a list of numbers. */
function inHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function written(program: WasmCode, name: string, tablesAt: number): Written {
  const { precision, bytes, tilewise } = program;
  const tables = precision === "f32" ? program.tables.map(withFewerDigits) : program.tables;
  return {
    data: {
      precision,
      bytes,
      tables,
      places: arrange(program),
      tablesAt,
      ...tilewise && { tilewise },
    },
    kernel(data, transform): string {
      if (!tilewise) return `wasmKernel(instance.exports.${name}, memory, ${data}, ${transform})`;
      const sections = tilewise.turns.map((_, at) => `instance.exports.${exportName(name, at)}`);
      return `tilewiseKernel([${sections.join(", ")}], memory, ${data}, ${transform})`;
    },
  };
}

/** The writer for WebAssembly. Given the path of a file, the module imports its binary from there. */
export function wasmWriter(fused: boolean, path: string | undefined): Writer<WasmCode> {
  return {
    build(work, precision): WasmCode {
      // Fusion turns a small table into constants. If that is a spectrum, as in `rader(7)`, closures
      // work it out, as they round alike in every host.
      const setup = { ...setupFor(closures, precision), machine: { ...SIMD_128, fused } };
      return vectorizeForWasm(routineFor(work, setup), setup, "kernel");
    },

    write(programs) {
      // Calls never overlap, so all use the same buffers. The tables of each follow those.
      const buffers = aligned(Math.max(0, ...programs.map((program) => arrange(program).end)));
      const tablesAt = (index: number): number =>
        buffers + sum(programs.slice(0, index).map(({ bytes }) => aligned(bytes.tables)));
      if (tablesAt(programs.length) > LARGEST_MEMORY) throw tooLarge();
      const pages = Math.ceil(tablesAt(programs.length) / PAGE_BYTES);
      const names = programs.map((_, index) => `run${index}`);
      const binary = encodeModule(
        Object.fromEntries(names.map((name, index) => [name, programs[index]])),
      );
      return {
        programs: programs.map((program, index) => written(program, names[index], tablesAt(index))),
        head: [
          path === undefined
            ? `const wasm = new WebAssembly.Module(bytesOfHex("${inHex(binary)}"));`
            : `import wasm from ${JSON.stringify(path)};`,
          `const memory = new WebAssembly.Memory({initial: ${pages}, maximum: ${pages}});`,
          "const instance = new WebAssembly.Instance(wasm, {host: {memory}});",
        ],
        uses: [
          ...new Set(programs.map(({ tilewise }) => tilewise ? "tilewiseKernel" : "wasmKernel")),
          ...path === undefined ? ["bytesOfHex"] : [],
        ],
        ...path !== undefined && { wasm: binary },
      };
    },
  };
}
