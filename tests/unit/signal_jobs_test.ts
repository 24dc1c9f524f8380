// Channels, boundaries and the spectral and audio jobs, beside the values of SciPy and librosa.

import assert from "node:assert/strict";
import * as F from "@kron/fft";
import * as A from "@kron/fft/audio";
import * as S from "@kron/fft/signal";
import { assertClose, ENGINES, fixture, nameOf } from "../support/helpers.ts";

const { offsets } = fixture("signal_jobs");
const cases = ["signal_jobs", "audio", "filters"].flatMap((name) => fixture(name).cases);

/** The Hankel transform turns its last bin by about (π/dln) ln(π/dln), which SciPy rounds too. */
const roundingOfAngles = ({ dln }) =>
  dln ? 2 * Number.EPSILON * Math.PI / dln * Math.log(Math.PI / dln) : 0;

for (const [name, own] of Object.entries(Object.groupBy(cases, ({ name }) => name))) {
  Deno.test(`${name} gives the values and shapes of SciPy or librosa`, () => {
    for (const { backend, Floats, eps } of ENGINES) {
      for (const { arguments: given, options, data, shape, ...labels } of own) {
        const inputs = given.map((x) =>
          !x.data ? x : x.complex ? F.interleaved(Floats.from(x.data)) : Floats.from(x.data)
        );
        const label = `${nameOf(backend)} ${Floats.name} ${JSON.stringify(options)}`;
        const engine = name === "detrend" ? {} : { backend };
        const call = (more) =>
          ({ ...F, ...S, ...A })[name](...inputs, { ...options, ...engine, ...more });
        const result = call({});
        assert.ok((result.data ?? result) instanceof Floats);
        assertClose(result.data ?? result, data, 200 * eps + roundingOfAngles(options), label);
        assert.deepEqual(result.bins ?? result.shape, shape.length > 1 ? shape : undefined, label);
        for (const key of ["times", "frequencies"]) {
          if (labels[key]) assertClose(result[key], labels[key]);
        }
        const out = new Floats(data.length).fill(NaN), again = call({ out });
        assert.ok((again.data ?? again) === out);
        assert.deepEqual(out, result.data ?? result);
        if (options.mode in { same: 1, full: 1 }) {
          const transformed = call({ method: "fft" });
          assertClose(transformed.data ?? transformed, data, 200 * eps, label);
        }
      }
    }
  });
}

Deno.test("fhtOffset gives SciPy's values", () => {
  for (const { options, offset } of offsets) assertClose([F.fhtOffset(options)], [offset], 1e-13);
});
