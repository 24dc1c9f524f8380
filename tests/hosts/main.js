// The same file is a page's script, a Worker and an AudioWorklet.

import { echo, everything, exhausted, manyPlans, realTime } from "./everything.js";

if (globalThis.registerProcessor) {
  registerProcessor(
    "fft",
    class extends AudioWorkletProcessor {
      process() {
        this.port.postMessage(everything());
        return false;
      }
    },
  );
  registerProcessor(
    "echo",
    class extends AudioWorkletProcessor {
      convolver = echo();
      process([[input]], [[output]]) {
        if (input) this.convolver.process(input, output);
        return true;
      }
    },
  );
  registerProcessor(
    "real time",
    class extends AudioWorkletProcessor {
      take = realTime((result) => this.port.postMessage(result));
      process([[input]], [[output]]) {
        return !input || this.take(input, output);
      }
    },
  );
} else if (!globalThis.document) {
  postMessage(everything());
} else {
  const message = (port) => new Promise((resolve) => port.onmessage = ({ data }) => resolve(data));
  globalThis.results = {
    // Run here, not from the test's driver, which the page's policy does not bind.
    page: everything(),
    manyPlans,
    exhausted,
    worker: () => message(new Worker("main.js", { type: "module" })),
    async worklet() {
      const context = new OfflineAudioContext(1, 128, 48000);
      await context.audioWorklet.addModule("main.js");
      const node = new AudioWorkletNode(context, "fft");
      node.connect(context.destination);
      context.startRendering();
      return message(node.port);
    },
    async realTime() {
      const context = new OfflineAudioContext(1, 48000, 48000);
      await context.audioWorklet.addModule("main.js");
      const [source, node] = [
        new OscillatorNode(context),
        new AudioWorkletNode(context, "real time"),
      ];
      source.connect(node).connect(context.destination);
      source.start();
      context.startRendering();
      return message(node.port);
    },
    async convolved() {
      const context = new OfflineAudioContext(1, 100_000, 48000);
      await context.audioWorklet.addModule("main.js");
      const source = new ConstantSourceNode(context);
      source.connect(new AudioWorkletNode(context, "echo")).connect(context.destination);
      source.start();
      const heard = (await context.startRendering()).getChannelData(0);
      return heard.every((sample, j) => Math.abs(sample - (j < 95_999 ? 1 : 1.5)) < 1e-6);
    },
  };
  // A browser that has no driver is asked in the address, and posts its answers.
  const asked = new URLSearchParams(location.search).get("report");
  if (asked) report(asked.split(","));
}

async function report(names) {
  const answers = {};
  for (const name of names) {
    const result = globalThis.results[name];
    answers[name] = await Promise.resolve().then(result.call ? result : () => result).catch(String);
  }
  await fetch("/", { method: "POST", body: JSON.stringify(answers) });
}
