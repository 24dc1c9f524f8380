import assert from "node:assert/strict";
import { assertClose, inFreshProcess } from "../support/helpers.ts";

Deno.test("a batch beyond the limit of one transform takes little more memory than its result", async () => {
  const { shape, values, growth } = await inFreshProcess((F) => {
    const x = new Float32Array(13 * 60 * 44_100).fill(0.5);
    const before = Deno.memoryUsage().rss;
    const { shape, data } = F.convolve([x, x], [new Float32Array(101).fill(1)], { axes: [1] });
    const growth = (Deno.memoryUsage().rss - before) / data.byteLength;
    return { shape, values: [data[0], data[1e7], data[5e7], data.at(-2)], growth };
  });
  assert.deepEqual(shape, [2, 34_398_100]);
  assertClose(values, [0.5, 50.5, 50.5, 1], 1e-6);
  assert.ok(growth < 1.4, `${growth} times the result`);
});

Deno.test("many short rows are neither joined nor widened all at once", async () => {
  const { shape, values, growth } = await inFreshProcess((F) => {
    const rows = Array(1500).fill(new Float32Array(44_100).fill(0.5));
    const before = Deno.memoryUsage().rss;
    const { shape, data } = F.correlate(rows, [Array(101).fill(1)], { axes: [1] });
    const growth = (Deno.memoryUsage().rss - before) / data.byteLength;
    return { shape, values: [data[0], data[1000], data.at(-2)], growth };
  });
  assert.deepEqual(shape, [1500, 44_200]);
  assertClose(values, [0.5, 50.5, 1], 1e-13);
  assert.ok(growth < 1.4, `${growth} times the result`);
});

Deno.test("NaNs and huge samples in ten minutes of sound take little more memory than the result", async () => {
  const { bad, growth } = await inFreshProcess((F) => {
    const x = new Float32Array(10 * 60 * 44_100).fill(0.5);
    x.fill(NaN, 1e6, 1e6 + 1).fill(-3.4e38, 9e6, 9e6 + 1).fill(NaN, 2e7, 2e7 + 44_100);
    const before = Deno.memoryUsage().rss;
    const y = F.convolve(x, new Float32Array(2000).fill(0.25));
    const growth = (Deno.memoryUsage().rss - before) / y.byteLength;
    return { bad: y.reduce((count, value) => count + (Math.abs(value) < 251 ? 0 : 1), 0), growth };
  });
  assert.equal(bad, 2000 + 2000 + 44_100 + 1999);
  assert.ok(growth < 1.5, `${growth} times the result`);
});
