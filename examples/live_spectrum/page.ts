/** Draws the spectrum of the latest samples, whenever the screen is drawn. */

import { amplitude, rfft } from "@kron/fft";
import { type Axis, linearAxis, withAxes } from "../shared/axes.ts";
import { byId, markStarted } from "../shared/dom.ts";
import { offerSound, type Sound } from "../shared/sound.ts";

const [SIZE, LOWEST_HZ, HIGHEST_HZ, FLOOR_DB] = [8192, 20, 20_000, -100];
const X: Axis = {
  title: "Frequency (Hz)",
  ticks: [20, 100, 1000, 10_000],
  place: (hertz) => Math.log(hertz / LOWEST_HZ) / Math.log(HIGHEST_HZ / LOWEST_HZ),
};
const Y = linearAxis("Level (dB)", FLOOR_DB, 0, [-100, -80, -60, -40, -20, 0]);

const canvas = byId<HTMLCanvasElement>("spectrum");
const pen = canvas.getContext("2d")!;
// Twice the Hann window has a mean of 1, so a full-scale tone reads 0 dB.
const hann = new Float32Array(SIZE).map((_, j) => 1 - Math.cos(2 * Math.PI * j / SIZE));
const [samples, out] = [new Float32Array(SIZE), new Float32Array(SIZE + 2)];

/** Leaves only the grid, with a pixel of the canvas for each of the screen. */
function clear(): void {
  const width = canvas.width = canvas.clientWidth * devicePixelRatio;
  const height = canvas.height = canvas.clientHeight * devicePixelRatio;
  pen.fillStyle = "#8885";
  for (const hertz of X.ticks) pen.fillRect(width * X.place(hertz), 0, 1, height);
  for (const level of Y.ticks) pen.fillRect(0, height * (1 - Y.place(level)), width, 1);
  byId("reading").textContent = "";
}

function draw(hertzPerBin: number): void {
  for (let j = 0; j < SIZE; j++) samples[j] *= hann[j];
  const levels = amplitude(rfft(samples, { out })).map((a) => 20 * Math.log10(a));

  // Setting the canvas's size there also starts a new path.
  clear();
  for (let bin = 1; bin < levels.length; bin++) {
    const y = 1 - Y.place(Math.max(levels[bin], FLOOR_DB));
    pen.lineTo(canvas.width * X.place(bin * hertzPerBin), canvas.height * y);
  }
  Object.assign(pen, { strokeStyle: "#2f7fe8", lineWidth: 1.5 * devicePixelRatio }).stroke();

  // An offset or a rumble may be louder than anything on the axis.
  const [first, last] = [Math.ceil(LOWEST_HZ / hertzPerBin), Math.floor(HIGHEST_HZ / hertzPerBin)];
  const peak = levels.indexOf(Math.max(...levels.subarray(first, last + 1)), first);
  byId("reading").textContent = levels[peak] > FLOOR_DB
    ? `Peak: ${Math.round(peak * hertzPerBin)} Hz, ${Math.round(levels[peak])} dB`
    : "Silence.";
}

function listen({ context, node, isAudible, stopped }: Sound): void {
  // The analyser only hands over the latest samples: the transform is rfft's.
  const tap = new AnalyserNode(context, { fftSize: SIZE });
  node.connect(tap);
  if (isAudible) node.connect(context.destination);
  requestAnimationFrame(function again() {
    if (stopped.aborted) return;
    tap.getFloatTimeDomainData(samples);
    draw(context.sampleRate / SIZE);
    requestAnimationFrame(again);
  });
}

markStarted();
withAxes(canvas, X, Y);
offerSound({ clear, listen });
