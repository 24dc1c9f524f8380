// Needs `firefox-esr` on the PATH, or FIREFOX set to a browser. The page runs by itself and reports.

import assert from "node:assert/strict";
import { builtRepository, serve, temporaryFolder } from "../support/sandbox.ts";

/** It has no business with any other host. */
const PREFERENCES = {
  "app.update.enabled": false,
  "app.normandy.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
};

const PATIENCE_MILLISECONDS = 240_000;

async function reportOf(folder, query) {
  const { promise, resolve, reject } = Promise.withResolvers();
  const [server, profile] = [serve(folder, resolve), temporaryFolder()];
  Deno.writeTextFileSync(
    `${profile}/user.js`,
    Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`).join(
      "",
    ),
  );
  const browser = new Deno.Command(Deno.env.get("FIREFOX") ?? "firefox-esr", {
    args: [
      "--headless",
      "--no-remote",
      "--profile",
      profile,
      `${server.url}/tests/hosts/page.html?${query}`,
    ],
    env: { HOME: profile },
    stdout: "null",
    stderr: "null",
  }).spawn();
  const timer = setTimeout(reject, PATIENCE_MILLISECONDS, new Error("the page did not report"));
  try {
    return await promise;
  } finally {
    clearTimeout(timer);
    browser.kill();
    await Promise.all([browser.status, server.close()]);
  }
}

Deno.test("in Firefox", async (t) => {
  const folder = await builtRepository();

  await t.step(
    "on a page, in a Worker, in an AudioWorklet, and once memories run out",
    async () => {
      const report = await reportOf(folder, "report=page,worker,worklet,manyPlans,exhausted");
      for (const host of ["page", "worker", "worklet"]) {
        assert.deepEqual(
          [report[host].right, report[host].backend],
          [true, "wasm"],
          JSON.stringify(report),
        );
      }
      assert.deepEqual([report.manyPlans, report.exhausted], [1000, true]);
    },
  );
  await t.step("under a strict content security policy", async () => {
    const { page } = await reportOf(folder, "report=page&policy=script-src 'self'");
    assert.deepEqual(page, { right: true, backend: "closures", fusedMultiplyAdd: false });
  });
});
