/** Runs the librosa and torch tables of docs/migrating.md, as they are written there. */

import assert from "node:assert/strict";
import * as A from "@kron/fft/audio";
import * as S from "@kron/fft/signal";
import { assertClose, fixture, ROOT } from "../support/helpers.ts";

const PAGE = Deno.readTextFileSync(new URL("docs/migrating.md", ROOT));
const { settings } = fixture("migrating");

const sectionOf = (library) => PAGE.split(`\n## ${library}\n`)[1].split("\n## ")[0];

/** The constants that the sections define for their tables. */
const CONSTANTS = ["librosa", "torch"].map((library) =>
  sectionOf(library).match(/```js ignore\n([^`]*)```/)[1]
).join("");

function evaluate(call, letters) {
  const names = { ...S, ...A, ...letters };
  return new Function(...Object.keys(names), `${CONSTANTS} return ${call};`)(
    ...Object.values(names),
  );
}

for (const library of ["librosa", "torch"]) {
  const rows = sectionOf(library).split("\n").filter((line) => line.startsWith("|")).slice(2)
    .map((row) => row.split("`").filter((_, at) => at % 2 === 1));

  Deno.test(`the fixture has the rows of the ${library} table, or else run make_migrating.py`, () => {
    assert.ok(rows.length > 0);
    assert.deepEqual(Object.keys(settings[0][library]), rows.map(([theirs]) => theirs));
  });

  for (const [theirs, ours] of rows) {
    Deno.test(`${library}'s ${theirs} is ${ours}`, () => {
      // librosa keeps its mel filters in single precision.
      const tolerance = library === "librosa" && /mel|mfcc/.test(theirs) ? 1e-7 : 1e-13;
      for (const setting of settings) {
        const result = evaluate(ours, setting.letters);
        assertClose(result.data ?? result, setting[library][theirs], tolerance);
      }
    });
  }
}
