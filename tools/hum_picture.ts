/** A picture of the README's first example: a note under hum, its spectrum, and the note alone. */

import { amplitude, irfft, multiply, rfft, rfftfreq } from "@kron/fft";
import { BLUE, GREY, label, ORANGE } from "./drawing.ts";

const RATE = 8000;
const [WIDTH, HEIGHT, LEFT, TOP, GAP] = [220, 120, 28, 24, 52];

/** Closures round alike on every machine, and so the picture does not depend on where it is made. */
const backend = "closures";

/** The values at the two ends of an axis, and those that get a label. */
interface Axis {
  readonly ends: readonly [number, number];
  readonly ticks: readonly number[];
  readonly unit?: string;
}

/** One chart. `step` is the distance along `x` from one of its values to the next. */
interface Chart {
  readonly title: string;
  readonly values: ArrayLike<number>;
  readonly step: number;
  readonly colour: string;
  readonly x: Axis;
  readonly y: Axis;
}

function charts(): Chart[] {
  const tone = (hertz: number, j: number) => Math.sin(2 * Math.PI * hertz * j / RATE);
  const recording = Array.from({ length: RATE }, (_, j) => tone(440, j) + 3 * tone(50, j));
  const spectrum = rfft(recording, { backend });
  const frequencies = rfftfreq(recording.length, 1 / RATE);
  const gains = frequencies.map((hertz) => hertz < 100 ? 0 : 1);
  const clean = irfft(multiply(spectrum, gains), { backend });

  const inTime = {
    step: 1000 / RATE,
    colour: BLUE,
    x: { ends: [0, 40], ticks: [0, 20, 40], unit: "ms" },
    y: { ends: [-4.5, 4.5], ticks: [-4, 0, 4] },
  } as const;
  const inFrequency = {
    step: frequencies[1],
    colour: ORANGE,
    x: { ends: [0, 600], ticks: [50, 440, 600], unit: "Hz" },
    y: { ends: [0, 3.3], ticks: [0, 1, 3] },
  } as const;
  return [
    { title: "recording", values: recording, ...inTime },
    { title: "levels", values: amplitude(spectrum), ...inFrequency },
    { title: "clean", values: clean, ...inTime },
  ];
}

/** How far along an axis a value lies, from 0 to 1. */
function share(value: number, { ends: [from, to] }: Axis): number {
  return (value - from) / (to - from);
}

function panel({ title, values, step, colour, x, y }: Chart, at: number): string[] {
  const toTenths = (pixels: number) => Math.round(10 * pixels) / 10;
  const across = (value: number) => toTenths(WIDTH * share(value, x));
  const down = (value: number) => toTenths(HEIGHT * (1 - share(value, y)));
  const points = Array.from(
    { length: Math.round(x.ends[1] / step) + 1 },
    (_, j) => `${across(j * step)},${down(values[j])}`,
  );
  return [
    `<g transform="translate(${LEFT + at * (WIDTH + GAP)} ${TOP})">`,
    label(WIDTH / 2, -8, title, "middle"),
    `<path d="M0 0V${HEIGHT}H${WIDTH}" fill="none" stroke="${GREY}"/>`,
    `<polyline points="${points.join(" ")}" fill="none" stroke="${colour}" stroke-width="1.5"/>`,
    ...x.ticks.map((tick) =>
      label(across(tick), HEIGHT + 16, tick ? `${tick} ${x.unit}` : "0", "middle")
    ),
    ...y.ticks.map((tick) => label(-6, toTenths(down(tick) + 4), `${tick}`, "end")),
    "</g>",
  ];
}

/** The picture, as SVG. */
export function humPicture(): string {
  const all = charts();
  const [width, height] = [all.length * (WIDTH + GAP), TOP + HEIGHT + 24];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ` +
    `viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="13" fill="${GREY}">`,
    ...all.flatMap(panel),
    "</svg>\n",
  ].join("\n");
}
