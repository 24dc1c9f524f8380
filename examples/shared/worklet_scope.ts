/** The globals of an AudioWorklet, for which TypeScript brings no types. */

interface WorkletScope {
  readonly sampleRate: number;
  readonly AudioWorkletProcessor: new () => { readonly port: MessagePort };
  registerProcessor(name: string, processor: unknown): void;
}

export const { sampleRate, AudioWorkletProcessor, registerProcessor } =
  globalThis as unknown as WorkletScope;

/** What `process` gets: a block of samples for each channel of each input or output. */
export type Blocks = Float32Array[][];
