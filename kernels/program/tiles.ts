/** Where the tiles of some data lie in it. */

/**
 * A loop over tiles, and its step in the data, in numbers. Its turn t has the positions p with
 * ⌊p / step⌋ mod count = t. Tiles of 4 columns, of a grid that has 100, are 25 turns with a step of 4.
 */
export interface TileLoop {
  readonly count: number;
  readonly step: number;
}

/** Where a tile starts. Tiles are numbered with the last loop fastest. */
export function startOfTile(loops: readonly TileLoop[], tile: number): number {
  let start = 0;
  for (let loop = loops.length - 1; loop >= 0; loop--) {
    const { count, step } = loops[loop];
    start += tile % count * step;
    tile = Math.floor(tile / count);
  }
  return start;
}

/** How many numbers of a tile of some length lie one after another: a run. */
export function runLength(loops: readonly TileLoop[], length: number): number {
  return Math.min(length, ...loops.map(({ step }) => step));
}

/** How far from its tile's start a number lies, given its position in the tile. Other tiles lie between. */
export function distanceInData(loops: readonly TileLoop[], position: number): number {
  return [...loops].sort((a, b) => a.step - b.step).reduce(
    (distance, { count, step }) => distance + Math.floor(distance / step) * step * (count - 1),
    position,
  );
}
