/**
 * The kernel with which a signal is read between its samples: Kaiser's window. It is short because it need
 * not be flat. The filter before it leaves the upper half of the spectrum empty, and makes up for its droop.
 * All is summed from series, so that it has the same bits in every host.
 */

/** The samples that one value is read from. */
export const KERNEL_TAPS = 8;

/** With this β, the images of the lower half of the spectrum are 130 dB down. */
const KERNEL_BETA = 18.5;

/** Kaiser's window I₀(β√(1 - t²)) - 1, for t from -1 to 1. Without the 1 it ends at 0, and it stays there. */
export function kaiserAt(beta: number, t: number): number {
  const z = beta * beta * Math.max(0, 1 - t * t) / 4;
  let total = 0;
  for (let k = 1, term = z; term > Number.EPSILON * total; term *= z / (++k * k)) total += term;
  return total;
}

/** sinh(√z) / √z, which is sin(√-z) / √-z for a negative z. It is exact enough for z from -200 to 400. */
function sinhRatio(z: number): number {
  let total = 1;
  for (let k = 40; k > 0; k--) total = 1 + total * z / (2 * k * (2 * k + 1));
  return total;
}

/** The spectrum of the window over the kernel's taps, at f cycles a sample, up to a half. */
function spectrumAt(f: number): number {
  const angle = Math.PI * KERNEL_TAPS * f, square = angle * angle;
  return KERNEL_TAPS * (sinhRatio(KERNEL_BETA * KERNEL_BETA - square) - sinhRatio(-square));
}

/** The kernel, as a function of the distance in samples. Its integral is 1. */
export function kernelOfReading(): (distance: number) => number {
  const area = spectrumAt(0);
  return (distance) => kaiserAt(KERNEL_BETA, 2 * distance / KERNEL_TAPS) / area;
}

/** What the kernel multiplies a tone of f cycles a sample by. */
export function droopAt(f: number): number {
  return spectrumAt(f) / spectrumAt(0);
}
