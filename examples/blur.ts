/** Blurs an image by multiplying its spectrum with a Gaussian: `deno run examples/blur.ts`. */

import { fftfreq, irfft2, rfft2, rfftfreq } from "@kron/fft";

const [HEIGHT, WIDTH, SIGMA] = [15, 40, 1.5];
const pixels = new Uint8Array(HEIGHT * WIDTH);
for (let row = 4; row < 11; row++) pixels.fill(255, row * WIDTH + 12, row * WIDTH + 28);

const spectrum = rfft2(pixels, { shape: [HEIGHT, WIDTH] });
const [down, across] = [fftfreq(HEIGHT), rfftfreq(WIDTH)];
spectrum.data.forEach((value, at) => {
  const [u, v] = [down[Math.floor(at / 2 / across.length)], across[(at >> 1) % across.length]];
  spectrum.data[at] = value * Math.exp(-2 * (Math.PI * SIGMA) ** 2 * (u * u + v * v));
});
const blurred = irfft2(spectrum);

for (let row = 0; row < HEIGHT; row++) {
  const shades = (image: ArrayLike<number>): string =>
    Array.from({ length: WIDTH }, (_, at) => " ░▒▓█"[Math.round(image[row * WIDTH + at] / 64)])
      .join("");
  console.log(shades(pixels) + shades(blurred));
}
