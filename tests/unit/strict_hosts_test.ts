// Hosts that lack something, made by taking it away from a Deno process. See also tests/hosts.

import assert from "node:assert/strict";
import { assertClose, inFreshProcess } from "../support/helpers.ts";
import { asComplex, exactDft } from "../support/oracle.ts";

function tryEverything(F, P) {
  const x = Array.from({ length: 47 }, (_, j) => j % 5);
  const refusals = [
    () => F.fft(x, { backend: "wasm" }),
    () => F.convolve([1], [1], { backend: "wasm" }),
  ].map((call) => {
    try {
      call();
      return "none";
    } catch (error) {
      return error.code;
    }
  });
  const { backend, fusedMultiplyAdd } = F.explain(P.dft(47));
  const measured = P.equivalent(F.measure(60, { milliseconds: 20 }), P.dft(60));
  return { x, y: [...F.fft(x).data], report: [backend, fusedMultiplyAdd, measured, ...refusals] };
}

const NO_WASM = ["closures", false, true, "backend-unavailable", "backend-unavailable"];
const HOSTS = {
  "WebAssembly is absent": [{ before: () => delete globalThis.WebAssembly }, NO_WASM],
  "code cannot be made from bytes or strings": [{
    before: () => {
      WebAssembly.Module = globalThis.Function = globalThis.eval = function () {
        throw new EvalError("refused");
      };
    },
  }, NO_WASM],
  "the clock is frozen": [{ before: () => performance.now = Date.now = () => 5 }, [
    "wasm",
    true,
    true,
    "none",
    "none",
  ]],
  "there is no TextEncoder, atob, performance or fetch": [{
    before: () =>
      ["TextEncoder", "atob", "performance", "fetch"].forEach((name) => delete globalThis[name]),
  }, ["wasm", true, true, "none", "none"]],
};

for (const [name, [host, expected]] of Object.entries(HOSTS)) {
  Deno.test(`transforms work where ${name}`, async () => {
    const { x, y, report } = await inFreshProcess(tryEverything, host);
    assert.deepEqual(report, expected);
    assertClose(y, exactDft(asComplex(x)).high);
  });
}
