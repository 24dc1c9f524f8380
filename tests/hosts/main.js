// The same file is a page's script, a Worker and an AudioWorklet.

import { everything, exhausted, manyPlans } from "./everything.js";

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
