/** FFTW, MKL and GSL, through the foreign function interface. Each is `undefined` if not installed. */

import { binCount } from "../../core/bins.ts";
import { ARRAYS, bytesOf, type Precision } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import type { Field } from "../../plan/mod.ts";
import type { Contender } from "../contender.ts";
import { PEERS } from "./folder.ts";

function open<S extends Deno.ForeignLibraryInterface>(
  names: readonly string[],
  symbols: S,
): Deno.DynamicLibrary<S>["symbols"] | undefined {
  for (const name of names) {
    try {
      return Deno.dlopen(name, symbols).symbols;
    } catch {
      // Not under this name.
    }
  }
  return undefined;
}

const filesOf = (name: string, version: number): string[] => [
  `lib${name}.so`,
  `lib${name}.so.${version}`,
  `lib${name}.dylib`,
];

function openFftw(files: readonly string[], suffix: "" | "f") {
  const name = (symbol: string): string => `fftw${suffix}_${symbol}`;
  return open(files, {
    allocate: { name: name("malloc"), parameters: ["usize"], result: "pointer" },
    plan: {
      name: name("plan_dft"),
      parameters: ["i32", "buffer", "pointer", "pointer", "i32", "u32"],
      result: "pointer",
    },
    planReal: {
      name: name("plan_dft_r2c"),
      parameters: ["i32", "buffer", "pointer", "pointer", "u32"],
      result: "pointer",
    },
    execute: { name: name("execute"), parameters: ["pointer"], result: "void" },
  });
}

const [FFTW_FILES, MKL_FILES] = [filesOf("fftw3", 3), PEERS ? [`${PEERS}/lib/libmkl_rt.so`] : []];

// MKL would otherwise use every core.
if (PEERS) Deno.env.set("MKL_THREADING_LAYER", "SEQUENTIAL");

/** MKL has FFTW's interface too. */
const LIBRARIES = {
  FFTW: { f64: openFftw(FFTW_FILES, ""), f32: openFftw(filesOf("fftw3f", 3), "f") },
  MKL: { f64: openFftw(MKL_FILES, ""), f32: openFftw(MKL_FILES, "f") },
};

const [FFTW_FORWARD, FFTW_MEASURE] = [-1, 0];

const GSL = open(filesOf("gsl", 27), {
  version: { name: "gsl_version", type: "pointer" },
  wavetable: { name: "gsl_fft_complex_wavetable_alloc", parameters: ["usize"], result: "pointer" },
  workspace: { name: "gsl_fft_complex_workspace_alloc", parameters: ["usize"], result: "pointer" },
  forward: {
    name: "gsl_fft_complex_forward",
    parameters: ["buffer", "usize", "usize", "pointer", "pointer"],
    result: "i32",
  },
});

function fftwVersion(): string {
  const { fftw_version } = open(FFTW_FILES, { fftw_version: { type: "pointer" } })!;
  return Deno.UnsafePointerView.getCString(fftw_version!);
}

function mklVersion(): string {
  const text = new Uint8Array(256);
  open(MKL_FILES, { MKL_Get_Version_String: { parameters: ["buffer", "i32"], result: "void" } })!
    .MKL_Get_Version_String(text, text.length);
  return new TextDecoder().decode(text).match(/\d{4}[.\d]*/)![0];
}

/** The versions of the native libraries that are installed. */
export const NATIVE_VERSIONS: Readonly<Record<"FFTW" | "MKL" | "GSL", string | undefined>> = {
  FFTW: LIBRARIES.FFTW.f32 && LIBRARIES.FFTW.f64 && fftwVersion(),
  MKL: LIBRARIES.MKL.f64 && mklVersion(),
  GSL: GSL &&
    Deno.UnsafePointerView.getCString(new Deno.UnsafePointerView(GSL.version!).getPointer()!),
};

/** FFTW's measured plan of an array, or MKL's, on buffers that it has aligned itself. */
export function fftw(
  shape: readonly number[],
  precision: Precision,
  field: Field = "complex",
  library: "FFTW" | "MKL" = "FFTW",
): Contender {
  const { allocate, plan, planReal, execute } = LIBRARIES[library][precision]!;
  const bins = 2 * product(field === "real" ? shape.with(-1, binCount(shape.at(-1)!)) : shape);
  const sizes = [field === "real" ? product(shape) : bins, bins].map((n) => n * bytesOf(precision));
  const [from, to] = sizes.map((bytes) => allocate(BigInt(bytes)));
  const planned = field === "real"
    ? planReal(shape.length, Int32Array.from(shape), from, to, FFTW_MEASURE)
    : plan(shape.length, Int32Array.from(shape), from, to, FFTW_FORWARD, FFTW_MEASURE);
  const [input, output] = [from, to].map((pointer, side) =>
    new ARRAYS[precision](Deno.UnsafePointerView.getArrayBuffer(pointer!, sizes[side]))
  );
  return { input, output, run: () => execute(planned) };
}

/** GSL's mixed-radix transform. It works in place only, so each run starts with a copy. */
export function gsl(n: number): Contender {
  const { wavetable, workspace, forward } = GSL!;
  const size = BigInt(n);
  const [table, work] = [wavetable(size), workspace(size)];
  const [input, output] = [new Float64Array(2 * n), new Float64Array(2 * n)];
  return {
    input,
    output,
    run(): void {
      output.set(input);
      forward(output, 1n, size, table, work);
    },
  };
}
