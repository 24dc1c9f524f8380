import assert from "node:assert/strict";
import { inFreshProcess } from "../support/helpers.ts";

const MIB = 2 ** 20;

const GC = { flags: ["--v8-flags=--expose-gc"] };

Deno.test("5,000 distinct lengths grow the process by less than 300 MiB, and keep 40 alive", async () => {
  const { growth, alive } = await inFreshProcess(async (F) => {
    const before = Deno.memoryUsage();
    for (let n = 1; n <= 5000; n++) (n % 2 ? F.fft : F.rfft)(new Float64Array(n));
    const growth = Deno.memoryUsage().rss - before.rss;
    for (let round = 0; round < 5; round++) {
      await new Promise((done) => setTimeout(done, 20, globalThis.gc()));
    }
    const { heapUsed, external } = Deno.memoryUsage();
    return { growth, alive: heapUsed + external - before.heapUsed };
  }, GC);
  assert.ok(growth < 300 * MIB && alive < 40 * MIB, `${growth / MIB}, ${alive / MIB} MiB`);
});

Deno.test("small workspaces do not keep alive the large ones that were made between them", async () => {
  const { growth, right } = await inFreshProcess(async (F, P) => {
    const before = Deno.memoryUsage().rss;
    const ran = (n) => {
      const space = F.workspace(P.dft(n));
      space.input.fill(1);
      space.run();
      return space;
    };
    const held = Array.from({ length: 30 }, () => [2 ** 17, 8, 2 ** 17].map(ran)[1]);
    for (let round = 0; round < 5; round++) {
      await new Promise((done) => setTimeout(done, 20, globalThis.gc()));
    }
    const growth = Deno.memoryUsage().rss - before;
    return { growth, right: held.every(({ output }) => output[0] === 8) };
  }, GC);
  assert.ok(right && growth < 80 * MIB, `${growth / MIB} MiB`);
});

Deno.test("a huge transform takes at most 4 times its data, and gives it back", async () => {
  const { peak, after } = await inFreshProcess(async (F) => {
    const data = new Float64Array(2 ** 24).fill(1);
    const before = Deno.memoryUsage().rss;
    F.fft(F.interleaved(data), { out: data });
    const peak = Deno.memoryUsage().rss - before;
    for (let round = 0; round < 5; round++) {
      await new Promise((done) => setTimeout(done, 20, globalThis.gc()));
    }
    return {
      peak: peak / data.byteLength,
      after: (Deno.memoryUsage().rss - before) / data.byteLength,
    };
  }, GC);
  assert.ok(peak <= 4 && after < 0.4, `${peak}, ${after}`);
});

Deno.test("steady calls with out allocate no arrays", async () => {
  const made = await inFreshProcess((F) => {
    const [x, plain] = [new Float64Array(96), Array(96).fill(1)];
    const [half, full] = [F.rfft(x), F.fft(x)];
    const [planes, grid] = [F.split(x), F.fftn(x, { shape: [8, 12] })];
    const calls = ["wasm", "closures"].flatMap((backend) => [
      () => F.fft(x, { out: full.data, backend }),
      () => F.fft(plain, { out: full.data, backend }),
      () => F.fft(planes, { out: full.data, backend }),
      () => F.ifft(full, { out: full.data, backend }),
      () => F.ifft(half, { out: full.data, backend }),
      () => F.rfft(x, { out: half.data, backend }),
      () => F.irfft(half, { out: x, backend }),
      () => F.dct(x, { out: x, backend }),
      () => F.ifftn(grid, { out: full.data, backend }),
    ]);
    calls.forEach((call) => call());
    return calls.filter((call) => {
      globalThis.made = 0;
      call();
      return globalThis.made > 0;
    }).map(String);
  }, {
    before: () => {
      globalThis.Float64Array = new Proxy(Float64Array, {
        construct: (type, args) => (globalThis.made++, new type(...args)),
      });
    },
  });
  assert.deepEqual(made, []);
});

Deno.test("when memory runs out the error says so, and the library still works", async () => {
  const outcomes = await inFreshProcess((F, P) => {
    const codeOf = (call) => {
      try {
        return call() && "none";
      } catch (error) {
        return `${error.name} ${error.code}`;
      }
    };
    const n = 2 ** 22;
    const calls = [
      () => F.fft([1], { n }),
      () => F.fft([1], { n, backend: "closures" }),
      () => F.workspace(P.dft(n)),
      () => F.fftfreq(4 * n),
      () => P.equivalent(P.dft(n), P.dft(n)),
    ];
    return [...new Set(calls.map(codeOf)), [...F.fft([1, 2]).data].join()];
  }, {
    before: () => {
      const stingy = (type, bytesOf) =>
        new Proxy(type, {
          construct(_, args) {
            if (bytesOf(args[0]) > 2 ** 26 - 1) throw new RangeError("allocation failed");
            return new type(...args);
          },
        });
      globalThis.Float64Array = stingy(
        Float64Array,
        (length) => typeof length === "number" ? 8 * length : 0,
      );
      WebAssembly.Memory = stingy(WebAssembly.Memory, ({ initial }) => initial * 2 ** 16);
    },
  });
  assert.deepEqual(outcomes, ["FftError out-of-memory", "3,0,-1,0"]);
});

Deno.test("1,000 compiled plans and workspaces share a few memories", async () => {
  const { memories, right } = await inFreshProcess((F, P) => {
    const held = Array.from(
      { length: 1000 },
      (_, at) => [F.compile, F.workspace].map((make) => make(P.dft(1 + at % 40))),
    );
    const right = held.every(([run, { input, output, run: go }]) => {
      input.fill(1);
      go();
      return Math.abs(output[0] - input.length / 2) < 1e-12 && run(input)[0] === output[0];
    });
    return { memories: globalThis.memories, right };
  }, {
    before: () => {
      globalThis.memories = 0;
      WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
        construct: (type, args) => (globalThis.memories++, new type(...args)),
      });
    },
  });
  assert.ok(right && memories <= 4, `${memories}`);
});

Deno.test("large plans in turn are not compiled again, even after a collection", async () => {
  const compiled = await inFreshProcess(async (F) => {
    const [z, p] = [2 ** 22, 500_009].map((n) => F.interleaved(new Float64Array(2 * n)));
    const calls = [[F.fft, z], [F.ifft, z], [F.fft, p], [F.ifft, p]];
    const counts = [];
    for (let round = 0; round < 3; round++) {
      globalThis.modules = 0;
      for (const [transform, x] of calls) transform(x, { out: x.data });
      counts.push(Math.sign(globalThis.modules));
      await new Promise((done) => setTimeout(done, 20, globalThis.gc()));
    }
    return counts;
  }, {
    ...GC,
    before: () => {
      WebAssembly.Module = new Proxy(WebAssembly.Module, {
        construct: (type, args) => (globalThis.modules++, new type(...args)),
      });
    },
  });
  assert.deepEqual(compiled, [1, 0, 0]);
});

Deno.test("a blur of a canvas's pixels needs less than twice the memory of its result", async () => {
  const share = await inFreshProcess((F) => {
    const pixels = new Uint8ClampedArray(1080 * 1920 * 4).fill(7);
    const before = Deno.memoryUsage().rss;
    const options = { shapes: [[1080, 1920, 4], [3, 3, 1]], mode: "same", boundary: "edge" };
    const { data } = F.convolve(pixels, Array(9).fill(1 / 9), options);
    const peak = Number(Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\s*(\d+)/)[1]) *
      1024;
    return (peak - before) / data.byteLength;
  });
  assert.ok(share < 2, `${share}`);
});

Deno.test("the mel spectrogram of an hour never holds its complex frames", async () => {
  const share = await inFreshProcess(async () => {
    const { melSpectrogram } = await import("@kron/fft/audio");
    const hour = new Float32Array(16_000 * 3600).fill(1);
    const before = Deno.memoryUsage().rss;
    const { data } = melSpectrogram(hour, { sampleRate: 16_000 });
    const peak = Number(Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\s*(\d+)/)[1]) *
      1024;
    return (peak - before) / data.byteLength;
  });
  assert.ok(share < 2, `${share}`);
});

Deno.test("converting an hour of stereo takes at most 32 MiB beside the signal and its result", async () => {
  const growths = await inFreshProcess(async () => {
    const { convertRate } = await import("@kron/fft/signal");
    const n = 3600 * 16_000, x = new Float32Array(2 * n).fill(1), out = new Float32Array(n).fill(1);
    convertRate(x.subarray(0, 1e5), { from: 3, to: 2 });
    const forms = [[[x.subarray(0, n), x.subarray(n)], {}], [x, { shape: [n, 2], axis: 0 }]];
    return forms.flatMap(([signal, options]) =>
      [8000, 7999.5].map((to) => {
        const before = Deno.memoryUsage().rss;
        convertRate(signal, { ...options, from: 16_000, to, out: out.subarray(0, 7200 * to) });
        return Deno.memoryUsage().rss - before;
      })
    );
  });
  assert.ok(Math.max(...growths) < 32 * MIB, `${growths.map((bytes) => bytes / MIB)} MiB`);
});
