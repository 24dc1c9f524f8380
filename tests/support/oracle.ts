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

/** exp(-2πik/n) for all k, as re, its low part, im, its low part. */
function rootsOf(n) {
  let [c, s] = [0n, 0n];
  for (let k = 0n, term = ONE; term; k++, term = (term * TWO_PI >> BITS) / (BigInt(n) * k)) {
    if (k % 2n) s += k % 4n === 1n ? -term : term;
    else c += k % 4n === 0n ? term : -term;
  }
  const table = new Float64Array(4 * n);
  for (let k = 0, re = ONE, im = 0n; k < n; k++) {
    [re, im].forEach((part, at) => {
      const high = Number(part);
      table[4 * k + 2 * at] = high / 2 ** 140;
      table[4 * k + 2 * at + 1] = Number(part - BigInt(high)) / 2 ** 140;
    });
    [re, im] = [re * c - im * s >> BITS, re * s + im * c >> BITS];
  }
  return table;
}

/** Some bins (all by default) of the DFT of interleaved data: `high + low` is each part. */
export function exactDft(x, bins = undefined, sign = -1) {
  const n = x.length / 2, w = rootsOf(n);
  const list = bins ?? [...Array(n).keys()];
  const [high, low] = [new Float64Array(2 * list.length), new Float64Array(2 * list.length)];
  list.forEach((k, index) => {
    for (let part = 0; part < 2; part++) {
      let total = 0, error = 0;
      const step = sign < 0 ? k : (n - k) % n;
      for (let j = 0, at = 0; j < n; j++, at = at + step < n ? at + step : at + step - n) {
        // re = x.re w.re - x.im w.im; im = x.re w.im + x.im w.re.
        for (let of = 0; of < 2; of++) {
          const a = of && !part ? -x[2 * j + 1] : x[2 * j + of];
          const entry = 4 * at + 2 * (part ^ of);
          const p = a * w[entry], next = total + p;
          error += productError(a, w[entry], p) + a * w[entry + 1] + sumError(total, p, next);
          total = next;
        }
      }
      high[2 * index + part] = total + error;
      low[2 * index + part] = sumError(total, error, total + error);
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
  return Float64Array.from({ length }, () => (word() + word() / 2 ** 32) / 2 ** 32 - 0.5);
}

/** Some bins spread over a length, with both ends and the middle. */
export function someBins(n, count) {
  const spread = [...noise(count, n)].map((u) => Math.floor((u + 0.5) * n));
  return [...new Set([0, 1 % n, n >> 1, n - 1, ...spread])];
}

/** Real samples as interleaved complex ones. */
export function asComplex(x) {
  return Float64Array.from({ length: 2 * x.length }, (_, at) => at % 2 ? 0 : x[at / 2]);
}
