/**
 * Writes ω_n^k = exp(-2πi k/n) to `target[at]` and `target[at + 1]`, for any integer k.
 *
 * The angle is reduced to the first octant in integers, so the error does not grow with k, and
 * roots that are reflections of one another have exactly the same digits.
 */
export function writeRoot(
  target: { [index: number]: number },
  at: number,
  k: number,
  n: number,
): void {
  // The angle is counted in steps of 1/(4n) of a turn: n of them make a quadrant.
  const angle = 4 * (k - n * Math.floor(k / n));
  const quadrant = Math.floor(angle / n);
  const within = angle - quadrant * n;
  const steep = 2 * within > n;
  const reduced = steep ? n - within : within;
  const radians = reduced / n * (Math.PI / 2);
  const diagonal = 2 * reduced === n;
  const large = diagonal ? Math.SQRT1_2 : Math.cos(radians);
  const small = diagonal ? Math.SQRT1_2 : 3 * reduced === n ? 0.5 : Math.sin(radians);
  const swapped = steep !== (quadrant % 2 === 1);
  const cosine = swapped ? small : large;
  const sine = swapped ? large : small;
  // 0 - x, unlike -x, never gives a negative zero.
  target[at] = quadrant === 1 || quadrant === 2 ? 0 - cosine : cosine;
  target[at + 1] = quadrant < 2 ? 0 - sine : sine;
}

/** ω_n^k = exp(-2πi k/n) as `[re, im]`. */
export function root(k: number, n: number): [number, number] {
  const z: [number, number] = [0.5, 0.5];
  writeRoot(z, 0, k, n);
  return z;
}

/** ω_n^exponent(j) for each j < count in turn, interleaved. */
export function roots(count: number, n: number, exponent: (j: number) => number): Float64Array {
  const table = new Float64Array(2 * count);
  for (let j = 0; j < count; j++) writeRoot(table, 2 * j, exponent(j), n);
  return table;
}
