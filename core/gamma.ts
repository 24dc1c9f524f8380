/** The logarithm of the gamma function, for complex arguments. */

/** B_2k / (2k (2k - 1)) for k from 1 on, where B are Bernoulli's numbers. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];

/** From this distance on, those terms of Stirling's series give every digit. */
const FAR = 9;

/** Whether Γ has a pole at a real number. */
export function isPole(x: number): boolean {
  return x <= 0 && Number.isInteger(x);
}

/** ln Γ(x + iy) as `[re, im]`, up to a multiple of 2πi. Its time grows with -x. */
export function logGamma(x: number, y: number): [number, number] {
  let [re, im] = [0, 0];
  // Γ(z) = Γ(z + 1) / z.
  for (; x < 0 || Math.hypot(x, y) < FAR; x++) {
    re -= Math.log(Math.hypot(x, y));
    im -= Math.atan2(y, x);
  }
  // (z - 1/2) ln z - z + ln(2π)/2, and then the series in 1/z.
  const [size, angle] = [Math.hypot(x, y), Math.atan2(y, x)];
  re += (x - 0.5) * Math.log(size) - y * angle - x + Math.log(2 * Math.PI) / 2;
  im += (x - 0.5) * angle + y * Math.log(size) - y;
  STIRLING.forEach((factor, k) => {
    const term = factor / size ** (2 * k + 1);
    re += term * Math.cos((2 * k + 1) * angle);
    im -= term * Math.sin((2 * k + 1) * angle);
  });
  return [re, im];
}
