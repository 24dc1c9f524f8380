/** A picture of the last few seconds of sound, which scrolls to the left. */

import { type Axis, linearAxis, withAxes } from "./axes.ts";

const SECONDS = 4;

export interface Scales {
  readonly columnsPerSecond: number;
  readonly rows: number;
  readonly y: Axis;
  /** The levels that are drawn darkest and brightest. */
  readonly range: readonly [number, number];
}

/** Clears a canvas and gives it axes. The result adds a column of levels, the lowest row first. */
export function spectrogram(
  canvas: HTMLCanvasElement,
  { columnsPerSecond, rows, y, range: [low, high] }: Scales,
): (levels: ArrayLike<number>) => void {
  Object.assign(canvas, { width: Math.round(SECONDS * columnsPerSecond), height: rows });
  withAxes(canvas, linearAxis("Time (s)", -SECONDS, 0, [-4, -3, -2, -1, 0]), y);
  const pen = canvas.getContext("2d")!;
  pen.fillRect(0, 0, canvas.width, rows);
  const column = pen.createImageData(1, rows);

  return (levels) => {
    for (let row = 0; row < rows; row++) {
      const share = Math.max(0, Math.min(1, (levels[row] - low) / (high - low)));
      // From black through purple and orange to pale yellow. The pixels clamp what is past 0 or 255.
      const blue = Math.max(420 * Math.min(share, 0.7 - share), 900 * (share - 0.8));
      column.data.set([400 * share, 450 * (share - 0.42), blue, 255], 4 * (rows - 1 - row));
    }
    pen.drawImage(canvas, -1, 0);
    pen.putImageData(column, canvas.width - 1, 0);
  };
}
