import assert from "node:assert/strict";
import * as fc from "npm:fast-check@5.0.1";
import { convert, fft, magnitude, multiply, rfft } from "@kron/fft";
import {
  convolver,
  getWindow,
  resamplePoly,
  resampler,
  spectralProcessor,
  stft,
  stftStream,
} from "@kron/fft/signal";
import { assertClose, assertRefuses, ENGINES, inFreshProcess, runs } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";

const lengths = fc.array(fc.oneof(fc.nat(9), fc.nat(300), fc.nat(9000)), {
  minLength: 1,
  maxLength: 6,
});

/** Noise in chunks of some lengths, and whole. */
function chunked(sizes, Floats = Float64Array) {
  const whole = Floats.from(noise(1 + sizes.reduce((a, b) => a + b)));
  let at = 0;
  return [[...sizes, 1].map((size) => whole.subarray(at, at += size)), whole];
}

Deno.test("a resampler gives the bits of resamplePoly, however the chunks are cut, and again after a flush", async () => {
  const rates = fc.constantFrom(
    [48_000, 16_000],
    [44_100, 16_000],
    [2, 5],
    [7, 7],
    [8000, 44_100],
    [50, 1],
  );
  const matches = (sizes, [from, to], Floats) => {
    const [[chunks, whole], running] = [chunked(sizes, Floats), resampler({ from, to })];
    running.process([1, NaN]);
    running.reset();
    for (let round = 0; round < 2; round++) {
      const parts = [...chunks.map(running.process), running.flush()];
      assert.ok(parts.every((part) => part instanceof Floats));
      assertClose(parts.flatMap((part) => [...part]), resamplePoly(whole, to, from), 0);
    }
    assert.equal(running.flush().length, 0);
  };
  await fc.assert(
    fc.property(lengths, rates, fc.constantFrom(Float32Array, Float64Array), matches),
    runs(60),
  );
});

Deno.test("a resampler with a precision gives it, whatever it is fed", () => {
  for (const [precision, Floats] of [["f32", Float32Array], ["f64", Float64Array]]) {
    const { process, flush } = resampler({ from: 3, to: 2, precision });
    assert.deepEqual(flush(), new Floats(0));
    const x = Int16Array.from(noise(90), (sample) => 1000 * sample);
    const parts = [process(x.subarray(0, 50)), process(Float32Array.from(x.subarray(50))), flush()];
    assert.ok(parts.every((part) => part instanceof Floats));
    assertClose(parts.flatMap((part) => [...part]), Floats.from(resamplePoly(x, 2, 3)), 0);
  }
  assertRefuses(() => resampler({ from: 3, to: 2, precision: "f16" }), "invalid-option");
});

Deno.test("flush refuses samples and keeps its own, but can be a listener", () => {
  const [{ process, flush }, x] = [resampler({ from: 3, to: 2 }), noise(90)];
  const first = process(x);
  const others = [new ArrayBuffer(8), resamplePoly([x], 1, 1)];
  for (const chunk of [[1, 2], new Float32Array(4), new Int16Array(4), ...others]) {
    assertRefuses(() => flush(chunk), "invalid-argument", /give the last chunk to process/);
  }
  assertClose([...first, ...flush(new Event("ended"))], resamplePoly(x, 2, 3), 0);
});

Deno.test("a convolver writes into an output of either precision, whatever its input is", () => {
  for (const Input of [Int16Array, Float32Array, Float64Array, Array]) {
    for (const Output of [Float32Array, Float64Array]) {
      const { process } = convolver(Float32Array.of(1, 0, 0.5), { block: 4 });
      const output = new Output(4);
      assert.equal(process(Input.of(4, 8, 2, 1), output), output);
      assertClose(output, [4, 8, 4, 5]);
      assertRefuses(() => process(output, new Int16Array(4)), "invalid-data");
    }
  }
});

Deno.test("a rate must be a positive integer", () => {
  for (const rate of [0, -1, 44_100.5, NaN, "8000", undefined]) {
    assertRefuses(
      () => resampler({ from: rate, to: 8000 }),
      "invalid-length",
      /^from must be a positive integer/,
    );
    assertRefuses(
      () => resamplePoly([1], rate, 2),
      "invalid-length",
      /^up must be a positive integer/,
    );
  }
});

Deno.test("a processor that changes nothing gives its input, late, in place too", async () => {
  const framings = fc.constantFrom({ size: 64, hop: 16 }, { size: 15 }, {
    size: 32,
    hop: 13,
    window: "blackman",
  }, {
    window: [1, 2, 3],
    hop: 3,
  });
  const delays = (sizes, framing, { backend, precision, Floats, eps }) => {
    const [chunks, whole] = chunked(sizes, Floats);
    const { process, reset, latency } = spectralProcessor(
      { ...framing, backend, precision },
      () => {},
    );
    process([NaN, 1, 2]);
    reset();
    const expected = [1, ...Array(latency).fill(0), ...whole].slice(0, whole.length + 1);
    chunks.forEach((chunk) => process(chunk, chunk));
    assertClose([1, ...whole], expected, 20 * eps);
  };
  await fc.assert(fc.property(lengths, framings, fc.constantFrom(...ENGINES), delays), runs(60));
});

Deno.test("onFrame gets each frame's unscaled half spectrum, and its changes are heard", () => {
  const [x, seen] = [noise(64), []];
  const { process } = spectralProcessor({ size: 16, hop: 4, precision: "f64" }, (spectrum) => {
    seen.push({ ...spectrum, data: spectrum.data.slice() });
    spectrum.data.forEach((value, at) => spectrum.data[at] = -2 * value);
  });
  assertClose(process(x).subarray(16), x.subarray(0, 48).map((sample) => -2 * sample));
  const { data, ...tags } = rfft(getWindow("hann", 16).map((weight, j) => weight * x[48 + j]));
  assert.deepEqual([seen.length, { ...seen[15], data: 0 }], [16, { ...tags, data: 0 }]);
  assertClose(seen[15].data, data);
});

const processing = (onFrame) => spectralProcessor({ size: 16, hop: 4, precision: "f64" }, onFrame);

Deno.test("a spectrum that onFrame returns is heard, and any other value is ignored", () => {
  const [x, gains, kept] = [noise(64), Array(9).fill(3), []];
  const tripling = [
    (s) => multiply(s, gains),
    (s) => multiply(s, gains, { out: s.data }),
    (s) => convert(multiply(s, gains), "fftpack"),
    (s) => convert(multiply(s, gains), "split"),
    ({ data }) => data.map((part) => 3 * part),
  ];
  const harmless = [
    (s) => s,
    (s) => kept.push(s),
    ({ data }) => data.subarray(2),
    magnitude,
    () => null,
    () => Array(18).fill(0),
    () => ({ layout: "wide" }),
  ];
  for (const [callbacks, gain] of [[tripling, 3], [harmless, 1]]) {
    for (const onFrame of callbacks) {
      const expected = x.subarray(0, 48).map((sample) => gain * sample);
      assertClose(processing(onFrame).process(x).subarray(16), expected, 1e-14, `${onFrame}`);
    }
  }
  assertRefuses(() => processing(() => fft([1, 2])).process(x), "size-mismatch", /n = 16/);
  assertRefuses(
    () => processing((s) => multiply(convert(s, "split"), noise(16))).process(x),
    "not-hermitian",
  );
});

const nextTask = () => new Promise((resolve) => setTimeout(resolve));

/** The codes of the rejections that nothing has handled by the next task after some work. */
async function unhandledIn(work) {
  const codes = [];
  const note = (event) => (event.preventDefault(), codes.push(event.reason.code));
  addEventListener("unhandledrejection", note);
  try {
    work();
    await nextTask();
  } finally {
    removeEventListener("unhandledrejection", note);
  }
  return codes;
}

Deno.test("an async onFrame is heard if it makes its changes before it waits", async () => {
  const x = noise(64);
  const triple = (s) => multiply(s, Array(9).fill(3), { out: s.data });
  let calls = 0;
  const callbacks = [
    async (s) => void await triple(s),
    async (s) => await triple(s),
    async (s) => await triple(s).data,
    async (s) => (await triple(s).data.slice()).fill(0).length,
    (s) => (triple(s), calls++ % 3 ? undefined : Promise.resolve()),
  ];
  for (const { backend, precision, eps } of ENGINES) {
    for (const onFrame of callbacks) {
      const { process } = spectralProcessor(
        { size: 16, hop: 4, precision, backend },
        onFrame,
      );
      const first = process(x.subarray(0, 32));
      await nextTask();
      const y = [...first, ...process(x.subarray(32))].slice(16);
      assertClose(y, x.subarray(0, 48).map((sample) => 3 * sample), 20 * eps, `${onFrame}`);
      await nextTask();
    }
  }
});

Deno.test("a late change is reported once and refused, even if the last frame is silent", async () => {
  assertRefuses(() => processing(function* () {}), "invalid-argument", /yields/);
  assertRefuses(() => processing(async function* () {}), "invalid-argument", /yields/);
  const late = [
    async ({ data }) => void data.fill(await 0),
    async (s) => void multiply(await s, Array(9).fill(0.5), { out: s.data }),
    (s) => Promise.resolve(multiply(s, noise(9))),
  ];
  for (const x of [noise(64), [...noise(32), ...Array(32).fill(0)]]) {
    for (const onFrame of late) {
      const { process, reset } = processing(onFrame);
      assert.deepEqual(await unhandledIn(() => process(x)), ["invalid-argument"]);
      assertRefuses(() => process(x), "invalid-argument", /make the changes at once/);
      reset();
      assert.deepEqual([...process([1])], [0]);
    }
  }
});

Deno.test("a late change is refused while its promise still waits", async () => {
  const { process } = processing(async ({ data }) => {
    data.fill(await 0);
    await new Promise(() => {});
  });
  process(noise(64));
  await nextTask();
  assertRefuses(() => process(noise(64)), "invalid-argument", /make the changes at once/);
});

Deno.test("a callback that transfers its spectrum's buffer is refused, and the processor recovers", () => {
  let transfers = true;
  const { process, reset } = processing(({ data }) => transfers && data.buffer.transfer());
  const x = noise(64);
  for (let round = 0; round < 2; round++) {
    assertRefuses(() => process(x), "invalid-data", /onFrame.*copy the data first/);
    reset();
  }
  transfers = false;
  assertClose(process(x).subarray(16), x.subarray(0, 48));
});

Deno.test("a processor refuses frames that leave a gap, a wrong output, and a call from onFrame", () => {
  const nothing = () => {};
  for (const hop of [8, 9]) {
    assertRefuses(() => spectralProcessor({ size: 8, hop }, nothing), "singular");
  }
  assertRefuses(() => spectralProcessor({ size: 8 }), "invalid-argument", /onFrame/);
  const { process } = spectralProcessor({ size: 8 }, () => process([1]));
  assertRefuses(() => process([1], new Float32Array(2)), "size-mismatch");
  assertRefuses(() => process(noise(8)), "invalid-argument", /its own onFrame/);
  assert.ok(process([1]) instanceof Float32Array);
});

Deno.test("a stream gives the frames of stft under each boundary that it can know, padded or not", async () => {
  const boundaries = fc.constantFrom("zeros", "edge", "reflect", "symmetric", "odd", "none");
  const matches = async (sizes, size, hop, boundary, padded) => {
    const [[chunks, whole], options] = [chunked(sizes), {
      size,
      hop,
      boundary,
      padded,
      window: "hamming",
    }];
    fc.pre(padded || boundary !== "none" || whole.length >= size);
    const parts = await Array.fromAsync(
      ReadableStream.from(chunks).pipeThrough(stftStream(options)),
    );
    assertClose(parts.flatMap(({ data }) => [...data]), stft(whole, options).data);
  };
  const upTo = (max) => fc.integer({ min: 1, max });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.nat(30), { minLength: 1 }),
      upTo(24),
      upTo(12),
      boundaries,
      fc.boolean(),
      matches,
    ),
    runs(150),
  );
  assertRefuses(
    () => stftStream({ size: 8, boundary: "wrap" }),
    "invalid-option",
    /end of a stream/,
  );
});

Deno.test("whatever is made for real time has compiled before its first block, and blocks make no arrays", async () => {
  const counts = await inFreshProcess(async () => {
    const S = await import("@kron/fft/signal");
    const [block, stream] = [new Float32Array(128), S.stftStream({ size: 256 })];
    const running = [
      S.convolver([1, 2, 3], { block: 128 }),
      S.spectralProcessor({ size: 512, hop: 128 }, () => {}),
    ];
    const { process } = S.resampler({ from: 3, to: 1 });
    [globalThis.modules, globalThis.arrays] = [0, 0];
    for (let turn = 0; turn < 9; turn++) running.forEach(({ process }) => process(block, block));
    const arrays = globalThis.arrays;
    process(block);
    const frames = await Array.fromAsync(ReadableStream.from([block, block]).pipeThrough(stream));
    return [globalThis.modules, arrays, frames.length > 0];
  }, {
    before: () => {
      const counting = (type, name) =>
        new Proxy(type, { construct: (_, args) => (globalThis[name]++, new type(...args)) });
      WebAssembly.Module = counting(WebAssembly.Module, "modules");
      for (const name of ["Float32Array", "Float64Array"]) {
        globalThis[name] = counting(globalThis[name], "arrays");
      }
    },
  });
  assert.deepEqual(counts, [0, 0, true]);
});
