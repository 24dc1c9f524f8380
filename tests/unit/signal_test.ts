import assert from "node:assert/strict";
import * as F from "@kron/fft";
import * as S from "@kron/fft/signal";
import {
  at,
  conjugate,
  dft,
  flat,
  pointsOf,
  range,
  sample,
  times,
  total,
  turn,
} from "../support/definitions.ts";
import { assertClose, assertRefuses, ENGINES, inFreshProcess } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const CASES = ENGINES.flatMap((engine) =>
  ["real", "complex"].map((field) => ({ ...engine, field }))
);
const scaled = (list, factor) => list.map((value) => times(value, [factor, 0]));

Deno.test("convolve and correlate match their sums in several dimensions, by every method", () => {
  const pairs = [[[40], [7]], [[5, 6], [3, 2]], [[2, 3], [4, 5]], [[3, 4, 2], [2, 4, 1]]];
  for (const { backend, Floats, eps, field } of CASES) {
    for (const shapes of pairs) {
      const [[a, x], [b, y]] = shapes.map((shape, seed) =>
        sample(pointsOf(shape).length, field, Floats, seed)
      );
      const [A, B] = shapes;
      const modes = {
        full: A.map((n, axis) => n + B[axis] - 1),
        same: A,
        valid: A.map((n, axis) => Math.abs(n - B[axis]) + 1),
      };
      for (const [mode, shape] of Object.entries(modes)) {
        const start = shape.map((n, axis) => (modes.full[axis] - n) >> 1);
        for (const [call, kernel] of [[S.convolve, b], [S.correlate, b.map(conjugate).reverse()]]) {
          const expected = pointsOf(shape).map((k) =>
            total(
              pointsOf(A).map((j) =>
                times(at(a, A, j), at(kernel, B, k.map((own, axis) => start[axis] + own - j[axis])))
              ),
            )
          );
          for (const method of ["auto", "direct", "fft"]) {
            const result = call(x, y, { shapes, mode, method, backend });
            assert.deepEqual(result.shape, shape);
            assertClose(result.data, flat(expected, field), 30 * eps, `${A} ${mode} ${method}`);
          }
        }
      }
    }
  }
});

Deno.test("rows convolve along some axes, and a NaN stays in its row", () => {
  for (const method of ["auto", "direct", "fft"]) {
    const { shape, data } = S.convolve([[1, NaN], [3, 4]], [[1, 1]], { axes: [1], method });
    assert.deepEqual(shape, [2, 3]);
    assertClose(data.subarray(3), [3, 7, 4]);
  }
});

Deno.test("the lags tell where a correlation peaks", () => {
  for (const mode of ["full", "same", "valid"]) {
    for (const [n, m] of [[41, 20], [40, 21], [41, 21], [40, 20]]) {
      const a = noise(n), c = S.correlate(a, a.subarray(9, 9 + m), { mode });
      assert.equal(S.correlationLags(n, m, { mode })[c.indexOf(Math.max(...c))], 9);
    }
  }
});

Deno.test("windows with a parameter have their known values", () => {
  const symmetric = (window, n) => S.getWindow(window, n, { symmetric: true });
  const [I0OF2, I0OF60] = [2.2795853023360673, 5.894077055609801e24];
  assertClose(symmetric(["kaiser", 2], 3), [1 / I0OF2, 1, 1 / I0OF2]);
  assertClose([symmetric(["kaiser", 60], 3)[0]], [1 / I0OF60]);
  assertClose(symmetric(["gaussian", 2], 3), [Math.exp(-1 / 8), 1, Math.exp(-1 / 8)]);
  assertClose(symmetric(["tukey", 0.5], 9), [0, 0.5, 1, 1, 1, 1, 1, 0.5, 0]);
  assertClose(S.getWindow("hamming", 8), symmetric("hamming", 9).subarray(0, 8));
});

Deno.test("stft matches its definition under every option, and istft undoes it", () => {
  const [size, hop, n, sampleRate] = [12, 5, 15, 4];
  const window = noise(size).map((u) => 1 + u);
  const factors = {
    none: 1,
    spectrum: 1 / window.reduce((a, b) => a + b),
    psd: 1 / Math.hypot(...window) / Math.sqrt(sampleRate),
  };
  for (const { backend, Floats, eps, field } of CASES) {
    const [list, x] = sample(53, field, Floats);
    const edges = {
      none: [[], []],
      zeros: [0, 1].map(() => Array(6).fill([0, 0])),
      even: [list.slice(1, 7).reverse(), list.slice(-7, -1).reverse()],
    };
    for (const [boundary, [before, after]] of Object.entries(edges)) {
      for (const [scaling, factor] of Object.entries(factors)) {
        const whole = [...before, ...list, ...after];
        const expected = range(Math.ceil((whole.length - size) / hop) + 1).flatMap((frame) => {
          const cut = whole.slice(frame * hop, frame * hop + size);
          return dft(cut.map((value, j) => times(value, [window[j] * factor, 0])), n).slice(
            0,
            field === "real" ? 8 : n,
          );
        });
        const frames = S.stft(x, { size, hop, n, window, sampleRate, boundary, scaling, backend });
        assertClose(frames.data, flat(expected), 20 * eps, `${boundary} ${scaling}`);
        const back = S.istft(frames, { backend });
        assertClose(back.data ?? back, flat(list, field), 20 * eps);
      }
    }
  }
});

Deno.test("a NaN spoils only the frames that hold it", () => {
  const { data } = S.stft(noise(640).fill(NaN, 100, 101), { size: 64, window: "boxcar" });
  const spoiled = range(21).filter((frame) =>
    data.subarray(66 * frame, 66 * frame + 66).some(Number.isNaN)
  );
  assert.deepEqual(spoiled, [3, 4]);
});

Deno.test("a stream's frames are those of the whole signal, whatever its chunks", async () => {
  const x = noise(700);
  for (const boundary of ["zeros", "even", "none"]) {
    for (const [size, hop, chunk] of [[16, 8, 1], [15, 4, 37], [8, 20, 3], [1000, 300, 64]]) {
      const chunks = range(Math.ceil(700 / chunk)).map((j) =>
        x.subarray(j * chunk, (j + 1) * chunk)
      );
      const options = { size, hop, boundary };
      const parts = await Array.fromAsync(
        ReadableStream.from(chunks).pipeThrough(S.stftStream(options)),
      );
      for (const key of ["data", "times"]) {
        assert.deepEqual(parts.flatMap((part) => [...part[key]]), [...S.stft(x, options)[key]]);
      }
    }
  }
});

Deno.test("a stream takes no more than its reader asks for", async () => {
  let pulled = 0;
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue(noise(64, ++pulled)),
  });
  const reader = endless.pipeThrough(S.stftStream({ size: 64 })).getReader();
  await reader.read();
  await new Promise((resolve) => setTimeout(resolve, 20));
  assert.ok(pulled <= 4);
  await reader.cancel();
});

Deno.test("welch and csd average the products of detrended spectra", () => {
  const [size, hop, sampleRate, window] = [10, 4, 5, S.getWindow("hamming", 10)];
  const fits = {
    none: () => [0, 0],
    constant: (cut) => total(scaled(cut, 1 / size)),
    linear: (cut, j) =>
      total(cut.map((value, i) => times(value, [1 / size + (i - 4.5) * (j - 4.5) / 82.5, 0]))),
  };
  for (const { backend, Floats, eps, field } of CASES) {
    const [[a, x], [b, y]] = [1, 2].map((seed) => sample(19, field, Floats, seed));
    for (const [detrend, fit] of Object.entries(fits)) {
      const spectrum = (list, frame) => {
        const cut = list.slice(frame * hop, frame * hop + size);
        return dft(
          cut.map((value, j) => times(total([value, times(fit(cut, j), [-1, 0])]), [window[j], 0])),
        );
      };
      const products = (first, second) =>
        range(field === "real" ? 6 : size).map((k) =>
          scaled(
            range(3).map((frame) =>
              times(conjugate(spectrum(first, frame)[k]), spectrum(second, frame)[k])
            ),
            (field === "real" && k % 5 ? 2 : 1) / sampleRate / Math.hypot(...window) ** 2,
          )
        );
      const options = { size, hop, sampleRate, window, detrend, backend };
      assertClose(
        S.csd(x, y, options).data,
        flat(scaled(products(a, b).map(total), 1 / 3)),
        30 * eps,
      );
      assertClose(
        S.welch(x, options).data,
        products(a, a).map((bin) => total(bin)[0] / 3),
        30 * eps,
      );
      const medians = products(a, a).map((bin) =>
        flat(bin, "real").sort((p, q) => p - q)[1] / (5 / 6)
      );
      assertClose(S.welch(x, { ...options, average: "median" }).data, medians, 30 * eps);
    }
  }
});

Deno.test("the analytic signal of a cosine is its exponential, and resampling keeps a tone", () => {
  for (const { backend, Floats, eps } of ENGINES) {
    for (const n of [12, 13]) {
      const tone = (count) => range(count).map((j) => turn(3 * j % count / count + 0.1));
      const cosine = Floats.from(flat(tone(n), "real"));
      assertClose(S.hilbert(cosine, { backend }).data, flat(tone(n)), 20 * eps);
      for (const count of [7, 8, n, 30, 31]) {
        assertClose(S.resample(cosine, count, { backend }), flat(tone(count), "real"), 20 * eps);
        const complex = F.interleaved(Floats.from(flat(tone(n))));
        assertClose(S.resample(complex, count, { backend }).data, flat(tone(count)), 20 * eps);
      }
    }
  }
  assertClose(S.resample([1, 0, -1, 0], 2), [1, -1]);
});

Deno.test("czt and zoomFft match their sums, on the circle and far off it", () => {
  for (const { backend, Floats, eps, field } of CASES) {
    const [list, x] = sample(21, field, Floats);
    const sums = (termOf) =>
      flat(range(17).map((k) => total(list.map((value, j) => times(value, termOf(j, k))))));
    for (const radius of [1, 1.001, 0.8]) {
      const [w, a] = [times(turn(1 / 32), [radius, 0]), times(turn(1 / 8), [1.1, 0])];
      const expected = sums((j, k) =>
        times(turn(j * (k - 4) / 32), [radius ** (j * k) / 1.1 ** j, 0])
      );
      assertClose(S.czt(x, { m: 17, w, a, backend }).data, expected, 200 * eps);
    }
    const zoomed = S.zoomFft(x, [10, 27], { m: 17, sampleRate: 128, backend });
    assertClose(zoomed.data, sums((j, k) => turn(-j * (10 + k) % 128 / 128)), 20 * eps);
    assertClose(S.czt(x, { backend }).data, flat(dft(list)), 20 * eps);
  }
});

Deno.test("a convolver gives the convolution block by block, and again after a reset", () => {
  for (const { backend, Floats, eps } of ENGINES) {
    for (const [length, block] of [[1, 4], [5, 1], [100, 7], [3000, 16]]) {
      const [taps, x] = [noise(length), Floats.from(noise(250 * block))];
      const { process, reset } = S.convolver(taps, { block, backend });
      const expected = S.convolve(x, taps, { method: "direct" }).subarray(0, x.length);
      for (let round = 0; round < 2; round++, reset()) {
        const y = x.slice();
        for (let j = 0; j < y.length; j += block) {
          process(y.subarray(j, j + block), y.subarray(j, j + block));
        }
        assertClose(y, expected, 20 * eps);
      }
    }
  }
});

Deno.test("a convolver allocates nothing, and new taps or a new window compile nothing", async () => {
  const [bytes, modules] = await inFreshProcess(async () => {
    const S = await import("@kron/fft/signal");
    const wave = (n, step) => new Float32Array(n).map((_, j) => Math.sin(j * step));
    const [{ process }, block] = [S.convolver(wave(9000, 1), { block: 128 }), wave(128, 2)];
    const [output, used] = [block.slice(), () => Deno.memoryUsage().heapUsed];
    const grown = Array.from({ length: 20 }, () => {
      const before = used();
      for (let count = 0; count < 1000; count++) process(block, output);
      return Math.abs(used() - before);
    });
    const counts = [1, 2].map((step) => {
      S.convolve(wave(5000, 1), wave(300, step), { method: "fft" });
      S.istft(S.stft(wave(5000, 1), { size: 64, window: ["kaiser", step] }));
      return globalThis.modules;
    });
    return [Math.min(...grown), counts];
  }, {
    before: () => {
      globalThis.modules = 0;
      WebAssembly.Module = new Proxy(WebAssembly.Module, {
        construct: (Module, given) => (globalThis.modules++, new Module(...given)),
      });
    },
  });
  assert.ok(bytes < 1000, `${bytes} bytes in 1,000 blocks`);
  assert.ok(modules[0] > 0 && modules[1] === modules[0], `${modules}`);
});

Deno.test("bad input is refused by its cause, and nothing is written", () => {
  const [x, out] = [noise(8), new Float64Array(8)];
  const refused = [
    [() => S.convolve(x, x, { shapes: [[3, 3], [2, 4]], out }), "size-mismatch", /shape of a/],
    [() => S.convolve(x, x, { shapes: [[8], [2, 4]], out }), "size-mismatch", /dimensions/],
    [
      () => S.convolve(x, x, { shapes: [[4, 2], [2, 4]], mode: "valid", out }),
      "size-mismatch",
      /inside/,
    ],
    [() => S.getWindow(["gaussian", 0], 8, { out }), "invalid-option", /gaussian/],
    [() => S.getWindow("hanning", 8, { out }), "invalid-option", /hann/],
    [() => S.stft(x, { size: 4, n: 3, out }), "invalid-option", /at least size/],
    [() => S.istft(S.stft(x, { size: 4, hop: 4 }), { out }), "singular", /sample 2/],
    [() => S.welch(x, { detrend: false, out }), "invalid-option", /detrend/],
    [() => S.hilbert(F.interleaved(x), { out }), "invalid-layout", /real/],
    [() => S.resample(x, 9, { out }), "size-mismatch", /out/],
    [() => S.czt(x, { m: 4, w: 0, out }), "invalid-option", /w must/],
    [() => S.zoomFft(x, [1], { m: 4, out }), "invalid-argument", /band/],
    [() => S.convolver(x, { block: 4 }).process(x, out), "size-mismatch", /block of 4/],
  ];
  for (const [call, code, message] of refused) assertRefuses(call, code, message);
  assert.deepEqual(out, new Float64Array(8));
});

Deno.test("a long czt works out its chirps once", async () => {
  const cosines = await inFreshProcess(async () => {
    const { czt } = await import("@kron/fft/signal");
    const [x, { cos }] = [new Float64Array(600_000), Math];
    let count = 0;
    Math.cos = (angle) => (count++, cos(angle));
    return [0, 1].map(() => (count = 0, czt(x, { m: 16 }), count));
  });
  assert.ok(cosines[0] > 600_000);
  assert.equal(cosines[1], 0);
});
