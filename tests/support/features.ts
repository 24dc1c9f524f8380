// The cases of fixtures/features.json, which the models' own extractors gave.

import assert from "node:assert/strict";
import fixture from "../fixtures/features.json" with { type: "json" };

export const CASES = fixture.cases;

/** A clip that repeats one of the fixture's sounds, ever louder. */
export function clipOf(sound, n) {
  const samples = fixture.sounds[sound];
  return new Float32Array(n).map((_, j) =>
    samples[j % samples.length] / 32_768 * (0.5 + j / 2 ** 20)
  );
}

/** Asserts that the values which a case keeps are matched within 1e-4 of the largest of them. */
export function assertMatches(
  { shape, data },
  { name, sound, n, options, frames, values, ...expected },
) {
  const about = `${name} of ${n} samples of ${sound}, ${JSON.stringify(options)}`;
  assert.deepEqual(shape, expected.shape, about);
  const isTransposed = name === "whisper" && options.normalize !== false;
  const bands = shape[isTransposed ? 0 : 1];
  const most = 1e-4 * Math.max(...values.flat().map(Math.abs));
  frames.forEach((frame, turn) =>
    values[turn].forEach((value, at) => {
      const band = turn % 3 + at * Math.floor(bands / 7);
      const actual = data[isTransposed ? band * shape[1] + frame : frame * bands + band];
      assert.ok(
        Math.abs(actual - value) <= most,
        `${about}: ${actual} for ${value} at ${frame}, ${band}`,
      );
    })
  );
}
