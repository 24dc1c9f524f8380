import assert from "node:assert/strict";
import { errorsAt, POCKETFFT } from "../support/accuracy.ts";
import { BACKENDS, nameOf } from "../support/helpers.ts";

for (const field of ["complex", "real"]) {
  for (const precision of ["f64", "f32"]) {
    Deno.test(`${field} ${precision} errs at most 1.1 times pocketfft on average, 1.5 at worst`, () => {
      const errors = POCKETFFT.map(({ n }) => errorsAt(n, precision, field, BACKENDS));
      for (const [index, backend] of BACKENDS.entries()) {
        const ratios = errors.map((error, at) => error[index] / POCKETFFT[at][precision]);
        const label = `${nameOf(backend)}: ${ratios.map((ratio) => ratio.toFixed(2))}`;
        assert.ok(Math.max(...ratios) <= 1.5, label);
        assert.ok(ratios.reduce((a, b) => a + b) / ratios.length <= 1.1, label);
      }
    });
  }
}
