/** Runs an emitted front end on the audio thread, and posts its frames to the page. */

import { AudioWorkletProcessor, type Blocks, registerProcessor } from "../shared/worklet_scope.ts";

/** What is used of an emitted job. */
interface Emitted {
  stream(): { process(chunk: Float32Array, output: Float32Array): Float32Array };
}

/** Far more than one block of samples can give. */
const ROOM = 4096;

export function register(name: string, features: Emitted): void {
  class Features extends AudioWorkletProcessor {
    #stream = features.stream();
    #room = new Float32Array(ROOM);

    process([[input]]: Blocks): boolean {
      const frames = input && this.#stream.process(input, this.#room);
      if (frames?.length) this.port.postMessage(frames.slice());
      return true;
    }
  }
  registerProcessor(name, Features);
}
