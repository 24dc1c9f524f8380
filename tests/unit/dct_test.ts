import * as fc from "npm:fast-check@5.0.1";
import * as F from "@kron/fft";
import { assertClose, assertRefuses, ENGINES, fixture, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

/** The weight of x[j] in y[k]. Angles are reduced in integers. */
function entry(family, type, n, j, k) {
  const wave = (turns, period) =>
    Math[family === "dct" ? "cos" : "sin"](2 * Math.PI * (turns % period) / period);
  if (type === 4) return 2 * wave((2 * j + 1) * (2 * k + 1), 8 * n);
  if (family === "dct") {
    if (type === 1) return (j === 0 || j === n - 1 ? 1 : 2) * wave(j * k, 2 * n - 2);
    return type === 2
      ? 2 * wave(k * (2 * j + 1), 4 * n)
      : (j ? 2 : 1) * wave(j * (2 * k + 1), 4 * n);
  }
  if (type === 1) return 2 * wave((j + 1) * (k + 1), 2 * n + 2);
  return type === 2
    ? 2 * wave((k + 1) * (2 * j + 1), 4 * n)
    : (j < n - 1 ? 2 : 1) * wave((j + 1) * (2 * k + 1), 4 * n);
}

Deno.test("every type and norm matches SciPy", () => {
  for (const { name, type, norm, x, y } of fixture("scipy").trigonometric) {
    for (const { backend, Floats, eps } of ENGINES) {
      assertClose(
        F[name](Floats.from(x), { type, norm, backend }),
        y,
        12 * eps,
        `${name} ${type} ${norm} ${x.length}`,
      );
    }
  }
});

Deno.test("every type and length matches its definition, comes back, and is orthogonal under ortho", async () => {
  const matches = (family, type, n, { backend, Floats, eps }) => {
    fc.pre(n > 1 || type > 1 || family === "dst");
    const x = Floats.from(noise(n));
    const expected = Array.from(
      x,
      (_, k) => x.reduce((sum, value, j) => sum + value * entry(family, type, n, j, k), 0),
    );
    assertClose(F[family](x, { type, backend }), expected, 30 * eps);
    const y = F[family](x, { type, backend, norm: "ortho" });
    assertClose([Math.hypot(...y)], [Math.hypot(...x)], 12 * eps);
    assertClose(F[`i${family}`](y, { type, backend, norm: "ortho", out: y }), x, 16 * eps);
  };
  const lengths = fc.oneof(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 300 }));
  await fc.assert(
    fc.property(
      fc.constantFrom("dct", "dst"),
      fc.constantFrom(1, 2, 3, 4),
      lengths,
      fc.constantFrom(...ENGINES),
      matches,
    ),
    runs(600),
  );
});

Deno.test("n crops and pads, and a cosine transform of type 1 needs two points", () => {
  assertClose(F.dct([1, 2, 3], { n: 5 }), F.dct([1, 2, 3, 0, 0]), 0);
  assertClose(F.dst([1, 2, 3], { n: 2 }), F.dst([1, 2]), 0);
  assertRefuses(() => F.dct([1], { type: 1 }), "invalid-length");
  assertRefuses(() => F.dct([1], { type: 5 }), "invalid-option");
});
