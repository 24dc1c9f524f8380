/** FFTW, MKL and GSL, through the foreign function interface. Each is `undefined` if not installed. */

import { binCount } from "../../core/bins.ts";
import { ARRAYS, bytesOf, type Precision } from "../../core/floats.ts";
import { product } from "../../core/integers.ts";
import type { Field } from "../../plan/mod.ts";
import type { Contender } from "../contender.ts";
import { FFTW, FFTW_AVX2, PEERS } from "./folder.ts";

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
    version: { name: name("version"), type: "pointer", optional: true },
  });
}

const RTLD_NOW = 2;

/**
 * Loads a library with its calls to its own functions bound at once. Bound later, FFTW's would go to
 * MKL's functions of the same names, and crash. It gives the file's name back.
 */
function loadEagerly(file: string): string {
  const libc = open(["libc.so.6"], {
    dlopen: { parameters: ["buffer", "i32"], result: "pointer" },
  });
  libc?.dlopen(new TextEncoder().encode(`${file}\0`), RTLD_NOW);
  return file;
}

/** FFTW in both precisions: the build under a prefix, or else the system's. */
function fftwUnder(prefix: string | undefined) {
  const files = (name: string): string[] =>
    prefix ? [loadEagerly(`${prefix}/lib/lib${name}.so`)] : filesOf(name, 3);
  return { f64: openFftw(files("fftw3"), ""), f32: openFftw(files("fftw3f"), "f") };
}

const MKL_FILES = PEERS ? [`${PEERS}/lib/libmkl_rt.so`] : [];

// MKL would otherwise use every core.
if (PEERS) Deno.env.set("MKL_THREADING_LAYER", "SEQUENTIAL");

/** MKL has FFTW's interface too. */
const LIBRARIES = {
  FFTW: fftwUnder(FFTW),
  "FFTW for AVX2": fftwUnder(FFTW_AVX2),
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

/** Those of the best build and of the one for AVX2, if both are there. Each lists its instructions. */
function fftwVersions(): string | undefined {
  const builds = [LIBRARIES.FFTW, LIBRARIES["FFTW for AVX2"]];
  if (!builds.every(({ f32, f64 }) => f32 && f64)) return undefined;
  const versions = builds.map(({ f64 }) => Deno.UnsafePointerView.getCString(f64!.version!));
  return [...new Set(versions)].join(", ");
}

function mklVersion(): string {
  const text = new Uint8Array(256);
  open(MKL_FILES, { MKL_Get_Version_String: { parameters: ["buffer", "i32"], result: "void" } })!
    .MKL_Get_Version_String(text, text.length);
  return new TextDecoder().decode(text).match(/\d{4}[.\d]*/)![0];
}

/** The versions of the native libraries that are installed. */
export const NATIVE_VERSIONS: Readonly<Record<"FFTW" | "MKL" | "GSL", string | undefined>> = {
  FFTW: fftwVersions(),
  MKL: LIBRARIES.MKL.f64 && mklVersion(),
  GSL: GSL &&
    Deno.UnsafePointerView.getCString(new Deno.UnsafePointerView(GSL.version!).getPointer()!),
};

/** FFTW's plan of an array, measured for as long as it likes, or MKL's, on buffers that it has aligned itself. */
export function fftw(
  shape: readonly number[],
  precision: Precision,
  field: Field = "complex",
  library: keyof typeof LIBRARIES = "FFTW",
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
