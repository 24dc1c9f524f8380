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

/** The length of each run of a tile that has `length` numbers in all. A run lies in one piece in the data. */
export function runLength(loops: readonly TileLoop[], length: number): number {
  return Math.min(length, ...loops.map(({ step }) => step));
}

/**
 * How far from its tile's start a number lies in the data, given its position in the tile. With tiles
 * of 4 columns of 100, position 14 is in row 3 and column 2, at the distance 302.
 */
export function distanceInData(loops: readonly TileLoop[], position: number): number {
  return [...loops].sort((a, b) => a.step - b.step).reduce(
    (distance, { count, step }) => distance + Math.floor(distance / step) * step * (count - 1),
    position,
  );
}
