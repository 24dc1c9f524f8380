/** A picture of one sweep through each way to change a rate. */

import { convertRate, getWindow, resample, resamplePoly, spectrogram } from "@kron/fft/signal";
import { BLUE, GREY, label, ORANGE } from "./drawing.ts";

const [FROM, TO, SECONDS] = [44_100, 16_000, 4];

/** Closures round alike on every machine, and so the picture does not depend on where it is made. */
const backend = "closures";

const WAYS: Readonly<Record<string, (x: Float64Array) => Float64Array>> = {
  convertRate: (x) => convertRate(x, { from: FROM, to: TO, backend }),
  resamplePoly: (x) => resamplePoly(x, TO, FROM, { backend }),
  resample: (x) => resample(x, SECONDS * TO, { backend }),
};

/** The levels in decibels above which a cell is drawn, each over the one before it. */
const LEVELS = [[-125, "#f2c9a0"], [-80, ORANGE], [-30, BLUE]] as const;

const [CELL, LEFT, TOP, GAP] = [2, 44, 20, 16];

/** A tone that rises from 0 to the input's Nyquist frequency, and fades in and out. */
function sweep(): Float64Array {
  const n = SECONDS * FROM;
  return getWindow(["tukey", 0.04], n).map((fade, j) => fade * Math.sin(Math.PI * j * j / (2 * n)));
}

const [SIZE, HOP] = [192, 512];
const [COLUMNS, BINS] = [Math.floor((SECONDS * TO - SIZE) / HOP) + 1, SIZE / 2 + 1];
const [WIDTH, HEIGHT] = [CELL * COLUMNS, CELL * BINS];

/** A line for each run of bins in a frame whose power is above some level. */
function linesAbove(powers: Float64Array, decibels: number): string {
  // A tone of amplitude 1 has a power of a half.
  const isAbove = (frame: number, bin: number): boolean =>
    bin < BINS && 2 * powers[frame * BINS + bin] > 10 ** (decibels / 10);
  let path = "";
  for (let frame = 0; frame < COLUMNS; frame++) {
    for (let bin = 0; bin < BINS; bin++) {
      const first = bin;
      while (isAbove(frame, bin)) bin++;
      if (bin > first) {
        path += `M${CELL * frame + 1} ${HEIGHT - CELL * first}v${CELL * (first - bin)}`;
      }
    }
  }
  return path;
}

function panel(name: string, y: Float64Array, left: number): string[] {
  const framing = { size: SIZE, hop: HOP, window: ["kaiser", 18], detrend: "none" } as const;
  const { data } = spectrogram(y, { ...framing, scaling: "spectrum", backend });
  return [
    `<g transform="translate(${left} ${TOP})">`,
    label(WIDTH / 2, -6, name, "middle"),
    ...LEVELS.map(([level, colour]) =>
      `<path d="${linesAbove(data, level)}" stroke="${colour}" stroke-width="${CELL}"/>`
    ),
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="none" stroke="${GREY}"/>`,
    label(0, HEIGHT + 14, "0"),
    label(Math.round(WIDTH * TO / FROM), HEIGHT + 14, "8", "middle"),
    label(WIDTH, HEIGHT + 14, "22 kHz in", "end"),
    "</g>",
  ];
}

/** The picture, as SVG. */
export function sweepPicture(): string {
  const [x, ways] = [sweep(), Object.entries(WAYS)], bottom = TOP + HEIGHT + 36;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${LEFT + ways.length * (WIDTH + GAP)}" ` +
    `height="${
      bottom + 8
    }" font-family="sans-serif" font-size="12" fill="${GREY}" shape-rendering="crispEdges">`,
    label(LEFT - 4, TOP + 10, "8 kHz", "end"),
    label(LEFT - 4, TOP + 24, "out", "end"),
    label(LEFT - 4, TOP + HEIGHT, "0", "end"),
    ...ways.flatMap(([name, convert], at) => panel(name, convert(x), LEFT + at * (WIDTH + GAP))),
    ...LEVELS.flatMap(([level, colour], at) => [
      `<rect x="${LEFT + 130 * at}" y="${bottom - 10}" width="10" height="10" fill="${colour}"/>`,
      label(LEFT + 130 * at + 14, bottom, `above ${level} dB`),
    ]),
    "</svg>\n",
  ].join("\n");
}
