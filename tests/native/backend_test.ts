import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import * as F from "@kron/fft";
import { hasNative, native } from "@kron/fft/native";
import * as P from "@kron/fft/plan";
import { SIMD_128 } from "../../core/machine.ts";
import { checkBounds } from "../../kernels/compiler/vector/bounds.ts";
import { setupOn, vectorCodeOf } from "../support/compiler.ts";
import {
  assertClose,
  assertRefuses,
  inFreshProcess,
  NATIVES,
  output,
  ROOT,
  runs,
} from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";
import { temporaryFolder } from "../support/sandbox.ts";
import { assertAgrees, terms } from "../support/terms.ts";

const test = (name, fn) => Deno.test({ name, fn, ignore: !hasNative() });
const GC = { flags: ["--v8-flags=--expose-gc"] };

Deno.test({
  name: "this machine runs AVX-512, so the tests of the transforms have run on it",
  ignore: NATIVES.length < 2,
}, () => assert.match(`${F.explain(P.dft(1024), { backend: native() })}`, /native \(AVX-512\)/));

test("equal options give one frozen value, and bad ones are refused", () => {
  assert.ok(
    native() === native({ threads: 1 }) && native() === NATIVES.at(-1) && Object.isFrozen(native()),
  );
  assert.equal(F.explain(P.dft(8), { backend: native() }).backend, "native");
  for (
    const options of [{ threads: 0 }, { threads: 1.5 }, { threads: 1e6 }, { instructions: "sse" }, {
      thread: 2,
    }, 2]
  ) {
    assertRefuses(() => native(options), "invalid-option");
  }
  assertRefuses(() => F.fft([1], { backend: { ...native(), build: undefined } }), "invalid-option");
});

test("without the permission, or without executable pages, it says why", async () => {
  const source = `const { hasNative, native } = await import("@kron/fft/native");
    try { native() } catch ({ code, message }) { console.log(hasNative(), code, message) }`;
  const run = (before, ...flags) =>
    output(Deno.execPath(), [
      "run",
      "-cdeno.json",
      ...flags,
      `data:text/javascript,${encodeURIComponent(before + source)}`,
    ]);
  assert.match(await run(""), /^false backend-unavailable .*--allow-ffi/);
  const refusing = `const open = Deno.dlopen;
    Deno.dlopen = (...given) => {
      const { symbols } = open(...given);
      return { close() {}, symbols: { ...symbols, mprotect: (at, size, how) => how & 4 ? -1 : symbols.mprotect(at, size, how) } };
    };`;
  const revoking = `(await import("@kron/fft/native")).native();
    Deno.permissions.revokeSync({ name: "ffi" });`;
  assert.match(await run(revoking, "--allow-ffi"), /^false backend-unavailable .*--allow-ffi/);
  const working = `const { native: backend } = await import("@kron/fft/native");
    console.log((await import("@kron/fft")).fft([1, 2], { backend: backend() }).data.join());`;
  assert.equal(await run(working, "--allow-ffi", "--deny-ffi=/x"), "3,0,-1,0\n");
  assert.match(await run(refusing, "--allow-ffi"), /^false backend-unavailable .*executable pages/);
});

test("random plans touch nothing before or after the caller's arrays", async () => {
  const [PAGE, ROOM, READ_WRITE, PRIVATE_ANONYMOUS] = [4096, 2 ** 25, 3, 0x22];
  const { mmap, mprotect } = Deno.dlopen("libc.so.6", {
    mmap: { parameters: ["pointer", "usize", "i32", "i32", "i32", "isize"], result: "pointer" },
    mprotect: { parameters: ["pointer", "usize", "i32"], result: "i32" },
  }).symbols;
  const [from, to] = [0, 1].map(() => {
    const start = Deno.UnsafePointer.offset(
      mmap(null, BigInt(ROOM + 2 * PAGE), 0, PRIVATE_ANONYMOUS, -1, 0n),
      PAGE,
    );
    assert.equal(mprotect(start, BigInt(ROOM), READ_WRITE), 0);
    return Deno.UnsafePointerView.getArrayBuffer(start, ROOM);
  });
  const contained = (plan, backend, [precision, Floats, eps]) => {
    const { input, output } = P.sides(plan);
    const expected = F.compile(plan, { backend: "closures" })(noise(input.length));
    const run = F.compile(plan, { backend, precision });
    for (const atEnd of [0, 1]) {
      const [x, y] = [[from, input], [to, output]].map(([buffer, { length }]) =>
        new Floats(buffer, atEnd * (ROOM - length * Floats.BYTES_PER_ELEMENT), length)
      );
      x.set(noise(x.length));
      assertAgrees(run(x, y.fill(NaN)), expected, plan, noise(x.length), 200 * eps);
    }
  };
  const precisions = fc.constantFrom(["f32", Float32Array, 2 ** -24], [
    "f64",
    Float64Array,
    2 ** -53,
  ]);
  await fc.assert(
    fc.property(
      fc.oneof(terms(40), terms(600)),
      fc.constantFrom(...NATIVES),
      precisions,
      contained,
    ),
    runs(400),
  );
});

Deno.test("code that would leave a region is refused", () => {
  for (
    const plan of [
      P.dft(60),
      P.primeFactor([5, 7, 9]),
      P.realDft(1155),
      P.kron(P.identity(512), P.dft(256)),
    ]
  ) {
    const code = vectorCodeOf(plan, { ...SIMD_128, vectorBytes: 64 }, "f64");
    const { lists } = setupOn(SIMD_128);
    checkBounds(code, lists);
    for (const region of ["input", "output"]) {
      const bytes = { ...code.bytes, [region]: code.bytes[region] - 1 };
      assertRefuses(
        () => checkBounds({ ...code, bytes }, lists),
        "backend-unavailable",
        RegExp(region),
      );
    }
  }
});

test("a buffer that is detached or shrinks, even during the call's checks, is refused", () => {
  const backend = native();
  const out = new Float64Array(new ArrayBuffer(1024, { maxByteLength: 1024 }));
  const options = {
    out,
    get backend() {
      out.buffer.resize(8);
      return backend;
    },
  };
  assertRefuses(() => F.fft(F.interleaved(noise(128)), options), "invalid-data", /shrunk/);
  const lying = Object.defineProperty(new Float64Array(2), "length", { value: 128 });
  assertRefuses(() => F.compile(P.dft(64), { backend })(lying), "invalid-data");
  const space = F.workspace(P.dft(64), { backend });
  space.input.buffer.transfer();
  assertRefuses(space.run, "invalid-data", /detached/);
});

test("a workspace's buffer holds its two arrays, and none of its scratch", () => {
  for (const plan of [P.realDft(1024), P.realDft(48000), P.dft(44100)]) {
    const { input, output } = F.workspace(plan, { backend: native() });
    assert.ok(input.buffer.byteLength < input.byteLength + output.byteLength + 4096, `${plan}`);
  }
});

test("a workspace runs once under musl's twalk too", async () => {
  const visits = await inFreshProcess(async (F, P, { native }) => {
    const { libc } = await import("./kernels/runtime/native/system.ts");
    let visits = 0;
    // musl visits a node once if the height at byte 24 is 1, and else before, between and after its children.
    libc().twalk = (tree) => {
      const node = new Deno.UnsafePointerView(tree);
      if (node.getPointer(8) || node.getPointer(16)) throw new Error("the node has a child");
      visits += node.getInt32(24) === 1 ? 1 : 3;
    };
    F.workspace(P.dft(4096), { backend: native() }).run();
    return visits;
  });
  assert.equal(visits, 1);
});

test("the bits do not depend on the threads, in place or not", () => {
  const { dft, identity, kron, realDft } = P;
  for (
    const plan of [
      dft(2 ** 19),
      kron(identity(999), dft(480)),
      kron(dft(700), realDft(1500)),
      dft(200_003),
      realDft(2 ** 17),
      P.inverse(realDft(2 ** 18)),
      realDft(3 ** 11),
      realDft(2 * 5 ** 7),
      P.primeFactor([81, 32, 49]),
    ]
  ) {
    const x = noise(P.sides(plan).input.length);
    const [one, ...more] = [1, 2, 5].map((threads) =>
      F.compile(plan, { backend: native({ threads }) })
    );
    const expected = one(x);
    assertClose(expected, F.compile(plan)(x));
    for (const run of more) {
      assertClose(run(x), expected, 0);
      const both = new Float64Array(Math.max(x.length, expected.length));
      both.set(x);
      assertClose(run(both.subarray(0, x.length), both.subarray(0, expected.length)), expected, 0);
    }
  }
});

test("threads end with their call, and the process exits by itself", async () => {
  const { before, after, elsewhere } = await inFreshProcess((F, P, { native }) => {
    const { run } = F.workspace(P.dft(2 ** 20), { backend: native({ threads: 2 }) });
    // Fields 14 and 15 are processor time; the process's includes that of threads that have ended.
    const timeOf = (path) =>
      Deno.readTextFileSync(path).split(") ")[1].split(" ").slice(11, 13).reduce((a, b) => +a + +b);
    const tasks = () => [...Deno.readDirSync("/proc/self/task")];
    const ended = () =>
      tasks().reduce(
        (rest, { name }) => rest - timeOf(`/proc/self/task/${name}/stat`),
        timeOf("/proc/self/stat"),
      );
    const before = tasks().length;
    for (let round = 0; round < 5000 && ended() < 20; round++) run();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    return { before, after: tasks().length, elsewhere: ended() };
  });
  assert.ok(after <= before && elsewhere >= 15, `${before} ${after} ${elsewhere}`);
});

test("a call that the host cuts short leaves no thread behind, and the next is right", async () => {
  const { wrong, left } = await inFreshProcess(async (F, P, { native }) => {
    const vm = await import("node:vm");
    const run = F.compile(P.dft(2 ** 20), { backend: native({ threads: 2 }) });
    const x = Float64Array.from({ length: 2 ** 21 }, (_, j) => j * j % 17);
    const [expected, y] = [run(x), new Float64Array(x.length)];
    globalThis.job = () => run(x, y);
    const mapped = () => Deno.readTextFileSync("/proc/self/maps").split("\n").length;
    const cutShort = () => {
      try {
        vm.runInThisContext("for (;;) job()", { timeout: 10 });
      } catch { /* That is the time-out. */ }
      return run(x, y.fill(0)).some((value, at) => value !== expected[at]);
    };
    cutShort();
    const before = mapped();
    return { wrong: Array.from({ length: 30 }, cutShort).filter(Boolean), left: mapped() - before };
  });
  assert.deepEqual(wrong, []);
  // A thread that is never joined keeps two mappings: its stack and the guard below it.
  assert.ok(left < 15, `${left}`);
});

test("a team of any size gives the same bits, even if the system refuses its threads", async () => {
  for (const refuses of [false, true]) {
    const same = await inFreshProcess(`async (F, P, { native }) => {
      const { libc } = await import("./kernels/runtime/native/system.ts");
      // labs gives back its first argument, an address, which reads as a code of failure.
      const [open, labs] = [Deno.dlopen, { name: "labs", type: "pointer" }];
      if (${refuses}) Deno.dlopen = (file, all) => open(file, { ...all, pthread_create: labs });
      libc().sched_getaffinity = (_, __, mask) => (mask.fill(255), 0);
      const x = Float64Array.from({ length: 3 * 2 ** 20 }, (_, j) => j * j % 17);
      const [one, ...more] = [1, 3, 7].map((threads) =>
        F.compile(P.dft(x.length / 2), { backend: native({ threads }) })(x));
      return more.map((y) => y.every((value, at) => value === one[at]));
    }`);
    assert.deepEqual(same, [true, true]);
  }
});

test("there are no more threads than the processors that the process may use", async () => {
  const source = `import { explain } from "@kron/fft";
    import { native } from "@kron/fft/native";
    import { dft } from "@kron/fft/plan";
    console.log(String(explain(dft(8), { backend: native({ threads: 64 }) })));`;
  const [, first] = Deno.readTextFileSync("/proc/self/status").match(/Cpus_allowed_list:\s*(\d+)/);
  const printed = await output("taskset", ["-c", first, Deno.execPath(), "eval", source]);
  assert.match(printed, /native \(AVX[-\d]+\)/);
});

test("hasNative leaves no resource open for a test to report", async () => {
  const file = `${temporaryFolder()}/leak_test.js`;
  Deno.writeTextFileSync(
    file,
    `import { hasNative } from "${ROOT}native.ts";
    Deno.test({ name: "asks", sanitizeResources: true, fn: () => void hasNative() });`,
  );
  assert.match(await output(Deno.execPath(), ["test", "-A", "--no-check", file]), /1 passed/);
});

test("it runs in a Deno whose symbols throw once their library is closed", async () => {
  const before = () => {
    const open = Deno.dlopen;
    Deno.dlopen = (...given) => {
      let closed = false;
      const guarded = (call) => (...args) => {
        if (closed) throw new Deno.errors.BadResource("closed");
        return call(...args);
      };
      const symbols = Object.entries(open(...given).symbols)
        .map(([name, symbol]) => [name, typeof symbol === "function" ? guarded(symbol) : symbol]);
      return { symbols: Object.fromEntries(symbols), close: () => closed = true };
    };
  };
  const bins = await inFreshProcess(
    (F, _, { native }) => [...F.fft([1, 2], { backend: native() }).data],
    { before },
  );
  assert.deepEqual(bins, [3, 0, -1, 0]);
});

test("thousands of held plans keep their code where it is", async () => {
  const remapped = await inFreshProcess(async (F, P, { native }) => {
    const { libc } = await import("./kernels/runtime/native/system.ts");
    const held = Array.from({ length: 4200 }, () => F.compile(P.dft(2), { backend: native() }));
    const { mprotect } = libc();
    let calls = 0;
    libc().mprotect = (...given) => (calls++, mprotect(...given));
    const right = held.every((run) => run(Float64Array.of(1, 0, 2, 0))[0] === 3), byRuns = calls;
    F.compile(P.dft(3), { backend: native() });
    return { right, byRuns, byNewPlan: calls - byRuns };
  });
  assert.deepEqual(remapped, { right: true, byRuns: 0, byNewPlan: 1 });
});

test("several Workers use threads at once, and leave no code behind", async () => {
  // In a process of its own, as other test files map code too.
  const { results, left } = await inFreshProcess(async () => {
    const entries = ["", "/native"].map((entry) => import.meta.resolve(`@kron/fft${entry}`));
    const source = `const [F, { native }] = await Promise.all(${
      JSON.stringify(entries)
    }.map((url) => import(url)));
      const x = F.interleaved(new Float64Array(2 ** 20).fill(1));
      postMessage([0, 1, 2].map(() => F.fft(x, { backend: native({ threads: 2 }) }).data[0]));`;
    const reserved = () =>
      Deno.readTextFileSync("/proc/self/maps").split("\n").filter((line) =>
        / r-xp 0+ 00:00 0 *$/.test(line)
      ).length;
    const before = reserved();
    const results = await Promise.all([0, 1, 2].map(async () => {
      const worker = new Worker(`data:text/javascript,${encodeURIComponent(source)}`, {
        type: "module",
      });
      const { data } = await new Promise((done) => worker.onmessage = done);
      worker.terminate();
      return data;
    }));
    for (let round = 0; round < 200 && reserved() > before; round++) {
      await new Promise((done) => setTimeout(done, 25));
    }
    return { results, left: reserved() - before };
  });
  assert.deepEqual(results.flat(), Array(9).fill(2 ** 19));
  assert.ok(left <= 0, `${left}`);
});

test("thousands of lengths leave the code bounded and never writable, and held plans still run", async () => {
  const { most, protections, after, right } = await inFreshProcess(async (F, P, { native }) => {
    const { libc } = await import("./kernels/runtime/native/system.ts");
    const [{ mprotect }, backend, seen] = [libc(), native(), new Set()];
    libc().mprotect = (at, size, how) => (seen.add(how), mprotect(at, size, how));
    const code = () =>
      Deno.readTextFileSync("/proc/self/maps").split("\n").filter((line) =>
        / r-xp 0+ 00:00 0 *$/.test(line)
      )
        .reduce(
          (bytes, line) =>
            bytes - line.split(/[- ]/, 2).map((hex) => parseInt(hex, 16)).reduce((a, b) => a - b),
          0,
        );
    const [held, before] = [F.compile(P.dft(1009), { backend }), code()];
    let most = 0;
    for (let n = 1; n <= 2000; n++) {
      F.compile(P.dft(n), { backend });
      if (n % 100 === 0) most = Math.max(most, code() - before);
    }
    for (let round = 0; round < 5; round++) {
      await new Promise((done) => setTimeout(done, 20, globalThis.gc()));
    }
    const after = code() - before;
    // Whatever a collected table left behind is overwritten.
    Array.from({ length: 500 }, () => new Float64Array(4096).fill(NaN));
    return {
      most,
      after,
      protections: [...seen],
      right: Math.abs(held(new Float64Array(2018).fill(1))[0] - 1009) < 1e-9,
    };
  }, GC);
  const READ_AND_EXECUTE = 5;
  assert.deepEqual(protections, [READ_AND_EXECUTE]);
  assert.ok(
    most > 0 && most <= 2 ** 24 && after < 2 ** 17 && right,
    JSON.stringify({ most, after, right }),
  );
});
