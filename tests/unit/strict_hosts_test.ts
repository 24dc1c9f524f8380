// Hosts that lack something, made by taking it away from a Deno process. See also tests/hosts.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { assertClose, inFreshProcess, ROOT } from "../support/helpers.ts";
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

function tryEachWay(F, P) {
  const x = Float64Array.of(0, 0, 1, 0, 0, 0, 0, 0);
  return ["auto", "wasm"].map((backend) =>
    [
      () => F.fft(F.interleaved(x), { backend }).data,
      () => F.compile(P.dft(4), { backend })(x),
      () => {
        const { input, output, run } = F.workspace(P.dft(4), { backend });
        input.set(x);
        run();
        return output;
      },
    ].map((call) => {
      try {
        return call().map((value) => value + 0).join();
      } catch (error) {
        return `${error.name} ${error.code}`;
      }
    })
  );
}

const FAILURES = {
  "a memory is refused with a bare string": [() => {
    WebAssembly.Memory = function () {
      throw "out of memory";
    };
  }, "out-of-memory"],
  "any module but the smallest is refused": [() => {
    WebAssembly.Module = new Proxy(WebAssembly.Module, {
      construct(Module, [bytes]) {
        if (bytes.length > 100) throw new WebAssembly.CompileError("too large");
        return new Module(bytes);
      },
    });
  }, "backend-unavailable"],
  "the code fails as it runs": [() => {
    const run = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
      construct: (Instance, [module, imports]) =>
        imports ? { exports: { run } } : new Instance(module),
    });
  }, "backend-unavailable"],
};

for (const [name, [before, code]] of Object.entries(FAILURES)) {
  Deno.test(`where ${name}, auto still runs, and wasm refuses`, async () => {
    assert.deepEqual(await inFreshProcess(tryEachWay, { before }), [
      Array(3).fill("1,0,0,-1,-1,0,0,1"),
      Array(3).fill(`FftError ${code}`),
    ]);
  });
}

Deno.test("a relaxed multiply-add that rounds twice does not count as fused", async () => {
  const before = () => {
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
      construct: (Instance, [module, imports]) =>
        imports
          ? new Instance(module, imports)
          : { exports: { run: (a, b, c) => c === undefined ? a + b : a * b + c } },
    });
  };
  const report = await inFreshProcess((F, P) => F.explain(P.dft(8)), { before });
  assert.deepEqual([report.backend, report.fusedMultiplyAdd], ["wasm", false]);
});

Deno.test("no library file uses at, with, toSorted, toReversed or toSpliced", () => {
  const read = (path) => Deno.readTextFileSync(new URL(path, ROOT));
  const filesIn = (path) =>
    Deno.statSync(new URL(path, ROOT)).isFile
      ? [path]
      : readdirSync(new URL(path, ROOT), { recursive: true }).map((name) => `${path}/${name}`);
  const files = JSON.parse(read("deno.json")).publish.include.flatMap(filesIn)
    .filter((path) => path.endsWith(".ts"));
  const COMMENTS = /\/\*[^]*?\*\/|\/\/.*/g;
  // One dot, because `...at(0)` spreads what a function of that name gives.
  const CALLS = /(?<!\.)\.(at|with|toSorted|toReversed|toSpliced)(\?\.)?\(/g;
  const uses = files.flatMap((file) =>
    (read(file).replace(COMMENTS, "").match(CALLS) ?? []).map((call) => `${file}: ${call}`)
  );
  assert.ok(files.length > 100);
  assert.deepEqual(uses, [], "Hermes lacks these: see core/lists.ts");
});
