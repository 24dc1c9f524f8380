/** The native back end beside FFTW and MKL, and on two threads beside one. */

import { type Precision, workspace } from "@kron/fft";
import { native, type NativeOptions } from "@kron/fft/native";
import { dft, type Field, identity, kron, type Plan, realDft } from "@kron/fft/plan";
import { fftw } from "../peers/native.ts";
import { powers, PRIMES, type Row } from "./row.ts";

function allows(instructions: NativeOptions["instructions"]): boolean {
  try {
    return !!native({ instructions });
  } catch {
    return false;
  }
}

/** The instruction sets of this machine, and their names. */
export const INSTRUCTION_SETS = ([["avx512", "AVX-512"], ["avx2", "AVX2"]] as const).filter((
  [set],
) => allows(set));

/** FFTW gets the instructions that we do, if there is a build for each set. */
const FFTW_FOR = { avx512: "FFTW", avx2: "FFTW for AVX2" } as const;

const TRANSFORMS: readonly [string, Field, Precision, readonly number[]][] = [
  ["complex f64, powers of two", "complex", "f64", powers(4, 18)],
  ["complex f32, powers of two", "complex", "f32", powers(4, 18)],
  ["complex f64, smooth", "complex", "f64", [
    243,
    360,
    480,
    625,
    1000,
    1001,
    1920,
    2187,
    3125,
    6000,
    44100,
    48000,
  ]],
  ["complex f64, primes", "complex", "f64", PRIMES],
  ["real f32", "real", "f32", [16, 64, 256, 512, 960, 1024, 1920, 2048, 4096, 4800, 65536]],
  ["real f64", "real", "f64", [16, 64, 256, 1000, 1024, 4096, 44100, 65536]],
];

const SHARED: readonly [string, Plan][] = [
  ["2,048 rows of 1,024", kron(identity(2048), dft(1024))],
  ["1,024 × 1,024", kron(dft(1024), dft(1024))],
  ["2^17 points", dft(2 ** 17)],
  ["2^18 points", dft(2 ** 18)],
  ["2^20 points", dft(2 ** 20)],
  ["2^17 real points", realDft(2 ** 17)],
  ["2^18 real points", realDft(2 ** 18)],
  ["2^20 real points", realDft(2 ** 20)],
];

/** The rows for each instruction set that this machine has. */
export const NATIVE_ROWS: readonly Row[] = INSTRUCTION_SETS.flatMap(([instructions, title]) => [
  ...(["FFTW", "MKL"] as const).flatMap((peer) =>
    TRANSFORMS.map(([name, field, precision, sizes]): Row => ({
      name: `${name}, ${title}`,
      peer,
      sizes,
      ours: (n) =>
        workspace(field === "real" ? realDft(n) : dft(n), {
          precision,
          backend: native({ instructions }),
        }),
      theirs: (n) => fftw([n], precision, field, peer === "FFTW" ? FFTW_FOR[instructions] : peer),
    }))
  ),
  {
    name: `two threads, ${title}`,
    peer: "our one thread",
    sizes: [...SHARED.keys()],
    label: (at) => SHARED[at][0],
    ours: (at) => workspace(SHARED[at][1], { backend: native({ instructions, threads: 2 }) }),
    theirs: (at) => workspace(SHARED[at][1], { backend: native({ instructions }) }),
  },
]);
