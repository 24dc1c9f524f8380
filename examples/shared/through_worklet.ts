/** The page's side of an AudioWorklet. */

import type { Sound } from "./sound.ts";

/** Loads a worklet's module, and feeds its processor a sound, mixed down to one channel. */
export async function throughWorklet(
  { context, node, stopped, fail }: Sound,
  module: URL,
  name: string,
  onMessage: (numbers: Float32Array) => void,
): Promise<AudioWorkletNode> {
  await context.audioWorklet.addModule(module);
  const worklet = new AudioWorkletNode(context, name, {
    channelCount: 1,
    channelCountMode: "explicit",
  });
  worklet.port.onmessage = ({ data }) => stopped.aborted || onMessage(data);
  worklet.onprocessorerror = () => fail(new Error("The AudioWorklet has failed."));
  if (stopped.aborted) return worklet;
  node.connect(worklet).connect(context.destination);
  // The context may go on with another worklet, and it runs all that lead to its destination.
  stopped.addEventListener("abort", () => {
    node.disconnect(worklet);
    worklet.disconnect();
  });
  return worklet;
}
