/** The figures in the README. */

import { meanOf, type Results } from "./page.ts";

/** The README. */
export const README: URL = new URL("../README.md", import.meta.url);

const START = "<!-- These figures are written by deno task bench:report. Do not edit. -->";
const END = "<!-- End of the figures. -->";

/** The widest instructions that a build of FFTW has, which its version lists. */
function fftwBuild(versions: string): string {
  const has = (set: string): boolean => new RegExp(`fftw-\\S*-${set}`).test(versions);
  return has("avx512") ? "AVX-512" : has("avx2") ? "AVX2" : "no more than AVX";
}

function headline({ machine, versions, rows, firstResults, sizes }: Results): string {
  /** A row's mean, or a dash if its peer was not at hand. */
  function beside(peer: string, name: RegExp): string {
    const row = rows.find((row) => row.peer === peer && name.test(row.name));
    return row ? `${meanOf(row.sizes.map(({ ratio }) => ratio)).toFixed(1)} ×` : "–";
  }
  const mkl = rows.some(({ peer }) => peer === "MKL")
    ? `, and ${beside("MKL", /^complex f64, powers/)} that of MKL`
    : "";
  const [{ library, emitted, peer }] = Object.values(firstResults);
  const [bundle, module] = Object.values(sizes).map((bytes) => Math.round(bytes / 1000));
  return [
    `- **Repeated transforms** on WebAssembly run at ${
      beside("fft.js", /^complex f64$/)
    } the speed of fft.js, and`,
    `  ${beside("SciPy", /^calls to half.*wasm/)} that of SciPy.`,
    `- **Native code** runs at ${
      beside("FFTW", /^complex f64, powers of two, AVX/)
    } the speed of FFTW built with ${fftwBuild(versions)}${mkl},`,
    "  at complex powers of two in double precision.",
    `- **The first spectrum** is slow, as it is compiled: ${
      library.toFixed(0)
    } ms from before the import, where fft.js`,
    `  takes ${peer.toFixed(0)}. The download is ${bundle} KB gzipped.`,
    `- **Compiled ahead of time**, that spectrum takes ${emitted.toFixed(0)} ms and ${module} KB.`,
    "",
    `Speeds are geometric means over many sizes, on ${machine.replace(/, \d+ cores.*/, "")}.`,
    "MKL may be slower on processors that are not Intel's.",
  ].join("\n");
}

/** The README's text with the figures of some results. */
export function withHeadline(readme: string, results: Results): string {
  const [before, after] = [readme.split(START)[0], readme.split(END)[1]];
  const unformatted = [
    "<!-- deno-fmt-ignore-start -->",
    headline(results),
    "<!-- deno-fmt-ignore-end -->",
  ];
  return [before + START, ...unformatted, END + after].join("\n\n");
}
