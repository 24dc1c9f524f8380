// Cloudflare's workerd compiles no WebAssembly inside a request, and at an old date none at all.

import assert from "node:assert/strict";
import { builtRepository, bundled } from "../support/sandbox.ts";
import { askWorkerd, COMPATIBILITY_DATES } from "../support/workerd.ts";

const FULL = { right: true, backend: "wasm", fusedMultiplyAdd: true };
const PLAIN = { right: true, backend: "closures", fusedMultiplyAdd: false };

/** The library's first use is inside a request. */
const IN_A_REQUEST = `import { everything } from "./library.js";
  export default { fetch: () => Response.json([everything(), typeof FinalizationRegistry]) };`;

/** It is used at start-up, and then a request runs the same lengths, and a new one. */
const AT_START_UP = `import { everything, tryLength } from "./library.js";
  const startUp = [everything(), tryLength(48)];
  export default {
    fetch: () => Response.json({ startUp, request: [everything(), tryLength(48), tryLength(77)] }),
  };`;

const ON_WASM = { backend: "wasm", auto: true, wasm: true };
const ON_CLOSURES = { backend: "closures", auto: true, wasm: "backend-unavailable" };

Deno.test("in workerd", async (t) => {
  const library = await bundled(await builtRepository(), "tests/hosts/everything.js");
  const ask = (worker, age) =>
    askWorkerd({ "worker.js": worker, "library.js": library }, COMPATIBILITY_DATES[age]);

  await t.step("a request runs on closures, at either date", async () => {
    assert.deepEqual(await ask(IN_A_REQUEST, "old"), [PLAIN, "undefined"]);
    assert.deepEqual(await ask(IN_A_REQUEST, "new"), [PLAIN, "function"]);
  });
  await t.step("at an old date, so does start-up", async () => {
    assert.deepEqual(await ask(AT_START_UP, "old"), {
      startUp: [PLAIN, ON_CLOSURES],
      request: [PLAIN, ON_CLOSURES, ON_CLOSURES],
    });
  });
  await t.step("at a new date, what start-up has compiled stays on WebAssembly", async () => {
    assert.deepEqual(await ask(AT_START_UP, "new"), {
      startUp: [FULL, ON_WASM],
      // `explain` hands the host no module, so it does not learn that this one would be refused.
      request: [FULL, ON_WASM, { ...ON_CLOSURES, backend: "wasm" }],
    });
  });
});
