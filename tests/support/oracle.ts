// The DFT by its definition, in double-double arithmetic (32 digits). It uses none of the library.

const SPLITTER = 2 ** 27 + 1;

/** The rounding error of p = a · b, exactly (Dekker). */
function productError(a, b, p) {
  const aHigh = SPLITTER * a - (SPLITTER * a - a), bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - p + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** The rounding error of s = a + b, exactly (Knuth). */
function sumError(a, b, s) {
  return a - (s - (s - a)) + (b - (s - a));
}

// Roots of unity come from integers scaled by 2^140.
const BITS = 140n, ONE = 1n << BITS;
const arctanOfInverse = (x) => {
  let total = 0n;
  for (let k = 1n, power = ONE / x; power; k += 2n, power /= -x * x) total += power / k;
  return total;
};
const TWO_PI = 32n * arctanOfInverse(5n) - 8n * arctanOfInverse(239n);

/** exp(-2πi step·k/n) for k < count, as re, its low part, im, its low part. */
function powersOf(step, n, count) {
  let [c, s] = [0n, 0n];
  const angle = TWO_PI * BigInt(step) / BigInt(n);
  for (let k = 0n, term = ONE; term; k++, term = (term * angle >> BITS) / k) {
    if (k % 2n) s += k % 4n === 1n ? -term : term;
    else c += k % 4n === 0n ? term : -term;
  }
  const table = new Float64Array(4 * count);
  for (let k = 0, re = ONE, im = 0n; k < count; k++) {
    [re, im].forEach((part, at) => {
      const high = Number(part);
      table[4 * k + 2 * at] = high / 2 ** 140;
      table[4 * k + 2 * at + 1] = Number(part - BigInt(high)) / 2 ** 140;
    });
    [re, im] = [re * c - im * s >> BITS, re * s + im * c >> BITS];
  }
  return table;
}

/** Adds a · (b + bLow) to the sum whose two parts start at `sums[at]`. */
function addProduct(sums, at, a, b, bLow) {
  const p = a * b, next = sums[at] + p;
  sums[at + 1] += productError(a, b, p) + a * bLow + sumError(sums[at], p, next);
  sums[at] = next;
}

/** Adds (re + i im) times the root that starts at `w[at]` to a complex sum. */
function addTimesRoot(sums, re, im, w, at) {
  addProduct(sums, 0, re, w[at], w[at + 1]);
  addProduct(sums, 0, -im, w[at + 2], w[at + 3]);
  addProduct(sums, 2, re, w[at + 2], w[at + 3]);
  addProduct(sums, 2, im, w[at], w[at + 1]);
}

/**
 * Some bins (all by default) of the DFT of interleaved data: `high + low` is each part. A long sum goes
 * in rows, by ω^(k(row + j)) = ω^(k·row) ω^(kj), so that it needs few roots and they stay in the cache.
 */
export function exactDft(x, bins = undefined, sign = -1) {
  const n = x.length / 2, list = bins ?? [...Array(n).keys()];
  const width = n > 16384 ? Math.ceil(Math.sqrt(n)) : n;
  const all = width === n && powersOf(1, n, n);
  const [high, low] = [new Float64Array(2 * list.length), new Float64Array(2 * list.length)];
  const [total, sum] = [new Float64Array(4), new Float64Array(4)];
  list.forEach((bin, index) => {
    const k = sign < 0 ? bin : (n - bin) % n;
    const [within, step] = all ? [all, k] : [powersOf(k, n, width), 1];
    const ofRow = all || powersOf(k * width % n, n, Math.ceil(n / width));
    total.fill(0);
    for (let row = 0; row * width < n; row++) {
      sum.fill(0);
      const end = Math.min(n, (row + 1) * width);
      for (
        let j = row * width, at = 0;
        j < end;
        j++, at = at + step < n ? at + step : at + step - n
      ) {
        addTimesRoot(sum, x[2 * j], x[2 * j + 1], within, 4 * at);
      }
      addTimesRoot(total, sum[0], sum[2], ofRow, 4 * row);
      addTimesRoot(total, sum[1], sum[3], ofRow, 4 * row);
    }
    for (let part = 0; part < 2; part++) {
      const [a, b] = total.subarray(2 * part);
      [high[2 * index + part], low[2 * index + part]] = [a + b, sumError(a, b, a + b)];
    }
  });
  return { high, low, bins: list };
}

/** The relative L2 error of interleaved data on the bins of an exact result. */
export function errorOn({ high, low, bins }, y) {
  let [error, size] = [0, 0];
  high.forEach((exact, at) => {
    error += (y[2 * bins[at >> 1] + at % 2] - exact - low[at]) ** 2;
    size += exact ** 2;
  });
  return Math.sqrt(error / size);
}

/** Seeded uniform noise in [-1/2, 1/2) that uses all 53 bits. */
export function noise(length, seed = 1) {
  let state = Math.imul(seed, 0x85ebca6b) + length;
  const word = () => {
    state = state + 0x9e3779b9 | 0;
    let z = Math.imul(state ^ state >>> 16, 0x21f0aaad);
    z = Math.imul(z ^ z >>> 15, 0x735a2d97);
    return (z ^ z >>> 15) >>> 0;
  };
  return new Float64Array(length).map(() => (word() + word() / 2 ** 32) / 2 ** 32 - 0.5);
}

/** Some bins spread over a length, with both ends and the middle. */
export function someBins(n, count) {
  const spread = [...noise(count, n)].map((u) => Math.floor((u + 0.5) * n));
  return [...new Set([0, 1 % n, n >> 1, n - 1, ...spread])];
}

/** Real samples as interleaved complex ones. */
export function asComplex(x) {
  return new Float64Array(2 * x.length).map((_, at) => at % 2 ? 0 : x[at / 2]);
}
