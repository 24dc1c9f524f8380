// Needs `firefox-esr` on the PATH, or FIREFOX set to a browser. The page runs by itself and reports.

import assert from "node:assert/strict";
import { REAL_TIME, reportOf } from "../support/browsers.ts";
import { builtRepository } from "../support/sandbox.ts";

const reportOn = (folder, query) => reportOf("Firefox", folder, `/tests/hosts/page.html?${query}`);

Deno.test("in Firefox", async (t) => {
  const folder = await builtRepository();

  await t.step(
    "on a page, in a Worker, in an AudioWorklet, and once memories run out",
    async () => {
      const report = await reportOn(
        folder,
        "report=page,worker,worklet,realTime,manyPlans,exhausted",
      );
      for (const host of ["page", "worker", "worklet"]) {
        assert.deepEqual(
          [report[host].right, report[host].backend],
          [true, "wasm"],
          JSON.stringify(report),
        );
      }
      assert.deepEqual(report.realTime, REAL_TIME);
      assert.deepEqual([report.manyPlans, report.exhausted], [1000, true]);
    },
  );
  await t.step("under a strict content security policy", async () => {
    const { page } = await reportOn(folder, "report=page&policy=script-src 'self'");
    assert.deepEqual(page, { right: true, backend: "closures", fusedMultiplyAdd: false });
  });
});
