// Runs a worker in workerd, the runtime of Cloudflare Workers.

import assert from "node:assert/strict";
import workerd from "npm:workerd@1.20261211.1";
import { temporaryFolder } from "./sandbox.ts";

/** The old date has no FinalizationRegistry or WeakRef. The new one is the last that workerd knows. */
export const COMPATIBILITY_DATES = { old: "2023-01-01", new: workerd.compatibilityDate };

/** One worker on a free port of loopback. It can reach no other address. */
function configuration(names, date) {
  const modules = names.map((name) =>
    `(name = "${name}", ${name.endsWith(".wasm") ? "wasm" : "esModule"} = embed "${name}")`
  );
  return `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (modules = [${modules}], compatibilityDate = "${date}")),
        (name = "internet", network = (allow = [])),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`;
}

/** The port that workerd reports once it listens, or nothing if it ends first. */
async function portOf(stdout) {
  let printed = "";
  for await (const bytes of stdout.values({ preventCancel: true })) {
    printed += new TextDecoder().decode(bytes);
    const [, port] = printed.match(/"port":(\d+)\D/) ?? [];
    if (port) return port;
  }
}

/**
 * Starts a worker, posts it `body`, stops it, and gives its answer through JSON. `modules` maps file
 * names to their text, or to their bytes for a `.wasm` file. The first is the worker itself.
 */
export async function askWorkerd(modules, date, body = "") {
  const cwd = temporaryFolder();
  const files = { ...modules, "config.capnp": configuration(Object.keys(modules), date) };
  for (const [name, content] of Object.entries(files)) {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    Deno.writeFileSync(`${cwd}/${name}`, bytes);
  }
  const args = ["serve", "config.capnp", "--control-fd=1"];
  const server = new Deno.Command(workerd.default, { args, cwd, stdout: "piped" }).spawn();
  try {
    const port = await portOf(server.stdout);
    assert.ok(port, "workerd did not start: its own message is above");
    const response = await fetch(`http://127.0.0.1:${port}/`, { method: "POST", body });
    const answer = await response.text();
    assert.ok(response.ok, `the worker failed: ${answer}`);
    return JSON.parse(answer);
  } finally {
    await server[Symbol.asyncDispose]();
    await server.stdout.cancel();
  }
}
