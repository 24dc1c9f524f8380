/** Blurs a picture as a canvas gives it, four bytes to a pixel: `deno run examples/blur.ts`. */

import { convolve, getWindow } from "@kron/fft/signal";

/** What `context.getImageData` gives, and `new ImageData` takes. */
interface Picture {
  readonly data: Uint8ClampedArray;
  readonly width: number;
  readonly height: number;
}

function blurred({ data, width, height }: Picture, sigma: number): Picture {
  const size = 2 * Math.ceil(3 * sigma) + 1;
  const bell = getWindow(["gaussian", sigma], size, { symmetric: true });
  const total = bell.reduce((a, b) => a + b);
  const kernel = [...bell].flatMap((down) => [...bell].map((across) => down * across / total ** 2));
  // The kernel has one channel, which serves all four. "edge" keeps the borders from growing dark.
  const result = convolve(data, kernel, {
    shapes: [[height, width, 4], [size, size, 1]],
    mode: "same",
    boundary: "edge",
  });
  return { data: new Uint8ClampedArray(result.data), width, height };
}

// An opaque black picture with a red box. Where alpha varies, multiply the colours by it first.
const [width, height] = [40, 15];
const data = new Uint8ClampedArray(4 * width * height);
for (let y = 0; y < height; y++) {
  for (let x = 0; x < width; x++) {
    const isInBox = y >= 4 && y < 11 && x >= 12 && x < 28;
    data.set([isInBox ? 255 : 0, 0, 0, 255], 4 * (y * width + x));
  }
}

const pictures = [{ data, width, height }, blurred({ data, width, height }, 1.5)];
for (let y = 0; y < height; y++) {
  const redsOf = ({ data }: Picture): string[] =>
    Array.from({ length: width }, (_, x) => " ░▒▓█"[Math.round(data[4 * (y * width + x)] / 64)]);
  console.log(pictures.flatMap(redsOf).join(""));
}
console.log(`alpha in the corner: ${pictures[1].data[3]}`);
