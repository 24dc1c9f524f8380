// Opens a page in a browser with no driver. The page runs by itself, and posts a report.

import { serve, temporaryFolder } from "./sandbox.ts";

/** What `results.realTime()` of the host page must give. */
export const REAL_TIME = {
  compiledLate: 0,
  delayed: true,
  resampled: true,
  frames: 61,
  rejoined: true,
};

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

/** The command of each browser, given a folder for its profile. */
const COMMANDS = {
  Firefox(profile) {
    const lines = Object.entries(PREFERENCES).map(([name, value]) =>
      `user_pref("${name}", ${value});\n`
    );
    Deno.writeTextFileSync(`${profile}/user.js`, lines.join(""));
    return [
      Deno.env.get("FIREFOX") ?? "firefox-esr",
      "--headless",
      "--no-remote",
      "--profile",
      profile,
    ];
  },
  Chromium: (profile) => [
    Deno.env.get("CHROMIUM") ?? "chromium",
    "--headless",
    "--no-sandbox",
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    `--user-data-dir=${profile}`,
  ],
};

/** What the page at some path of a folder posts. */
export async function reportOf(name, folder, path) {
  const { promise, resolve, reject } = Promise.withResolvers();
  const [server, profile] = [serve(folder, resolve), temporaryFolder()];
  const [program, ...flags] = COMMANDS[name](profile);
  const browser = new Deno.Command(program, {
    args: [...flags, server.url + path],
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
