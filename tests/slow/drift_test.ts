import assert from "node:assert/strict";
import { resampler } from "@kron/fft/signal";

Deno.test("a stream at an irrational ratio is on time after three hours, to a millionth of a sample", () => {
  const [from, to, hertz] = [8000, 1000 * Math.PI, 500];
  const { process, flush } = resampler({ from, to, quality: "high" });
  const second = Float64Array.from(
    { length: from },
    (_, j) => Math.sin(2 * Math.PI * j * hertz / from),
  );
  const output = new Float64Array(from);
  let count = 0, y;
  for (let done = 0; done < 3 * 3600; done++) count += (y = process(second, output)).length;
  // The tone turns by about a radian in each sample, so an error in value is one in time.
  const errors = y.map((value, at) =>
    value - Math.sin(2 * Math.PI * ((count - y.length + at) * hertz / to % 1))
  );
  assert.ok(Math.max(...errors.map(Math.abs)) < 1e-6);
  assert.equal(count + flush().length, Math.ceil(3 * 3600 * to));
});
