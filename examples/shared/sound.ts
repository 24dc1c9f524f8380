/** The choice of a file or the microphone, with a Stop button and a line that tells the state. */

import { byId, create } from "./dom.ts";

/** Where sound comes from. */
export interface Source {
  /** What the page says while it opens, and once it has. */
  readonly opening: string;
  readonly playing: string;
  /** Whether it may go straight to the speakers. */
  readonly isAudible?: boolean;
  /** It lets go of all that it holds once `stopped` is aborted. */
  open(context: AudioContext, stopped: AbortSignal): AudioNode | Promise<AudioNode>;
}

/** A sound that has started. */
export interface Sound {
  readonly context: AudioContext;
  readonly node: AudioNode;
  readonly isAudible: boolean;
  readonly stopped: AbortSignal;
  /** Stops it, and shows why. */
  fail(error: unknown): void;
}

/** What a page does with sound. */
export interface Listener {
  /** Takes away all that it shows of the last sound. */
  clear(): void;
  listen(sound: Sound): void | Promise<void>;
  /** The rate that it needs, if the device's own will not do. */
  readonly sampleRate?: number;
}

const HELD_BACK = "Waiting for the browser to start sound. A click on the page may help.";

const MICROPHONE_FAULTS: Readonly<Record<string, string>> = {
  NotAllowedError: "The microphone is not allowed. Allow it for this page, or play a file.",
  NotFoundError: "No microphone was found. Plug one in, or play a file.",
  NotReadableError: "The microphone could not be opened. Is another program using it?",
};

function microphone(onLost: () => void): Source {
  return {
    opening: "Asking for the microphone…",
    playing: "Listening to the microphone.",
    async open(context, stopped) {
      // Left on, these change the level, and take a steady tone for noise.
      const audio = { noiseSuppression: false, autoGainControl: false, echoCancellation: false };
      const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error) => {
        throw new Error(MICROPHONE_FAULTS[error.name] ?? `The microphone failed: ${error.message}`);
      });
      const release = (): void => stream.getTracks().forEach((track) => track.stop());
      // The user may have chosen something else while the browser was asking.
      if (stopped.aborted) release();
      stopped.addEventListener("abort", release);
      stream.getTracks()[0].onended = onLost;
      return context.createMediaStreamSource(stream);
    },
  };
}

function recording(file: File): Source {
  return {
    opening: `Reading ${file.name}…`,
    playing: `Playing ${file.name}, in a loop.`,
    isAudible: true,
    async open(context) {
      const buffer = await context.decodeAudioData(await file.arrayBuffer()).catch(() => {
        throw new Error(`${file.name} is no sound that this browser can read. Try WAV or MP3.`);
      });
      const node = new AudioBufferSourceNode(context, { buffer, loop: true });
      node.start();
      return node;
    },
  };
}

/** Fills the element `#sound` with the controls. The result plays a source of the page's own. */
export function offerSound(listener: Listener): (source: Source) => Promise<void> {
  const state = create("p", { id: "state", role: "status" }, "Nothing is playing.");
  const picker = create("input", { id: "file", type: "file", accept: "audio/*", hidden: true });
  const button = (id: string, text: string, onclick: () => void): HTMLButtonElement =>
    create("button", { id, onclick }, text);
  const stopButton = Object.assign(button("stop", "Stop", () => stop("Stopped.")), {
    disabled: true,
  });
  const buttons = [
    button("microphone", "Use the microphone", () => {
      play(microphone(() => stop("The microphone has gone.", true)));
    }),
    button("choose", "Play a file", () => picker.click()),
    stopButton,
  ];
  let current: AbortController | undefined;

  function stop(text: string, isFault = false): void {
    current?.abort();
    stopButton.disabled = true;
    Object.assign(state, { textContent: text, className: isFault ? "wrong" : "" });
  }

  async function play(source: Source): Promise<void> {
    stop(source.opening);
    const { signal: stopped } = current = new AbortController();
    stopButton.disabled = false;
    listener.clear();
    const fail = (error: unknown): void => {
      if (!stopped.aborted) stop((error as Error).message, true);
    };
    try {
      if (!isSecureContext) throw new Error("Sound needs a page on https, or on localhost.");
      const context = new AudioContext({ sampleRate: listener.sampleRate });
      stopped.addEventListener("abort", () => context.close());
      const node = await source.open(context, stopped);
      stopped.throwIfAborted();
      await listener.listen({ context, node, isAudible: source.isAudible ?? false, stopped, fail });
      stopped.throwIfAborted();
      // A browser may hold sound back until the next click, or for want of a device.
      const tell = (): void => {
        state.textContent = context.state === "running" ? source.playing : HELD_BACK;
      };
      context.addEventListener("statechange", tell, { signal: stopped });
      addEventListener("click", () => context.resume(), { signal: stopped });
      tell();
    } catch (error) {
      fail(error);
    }
  }

  picker.onchange = () => {
    // With no file the choice was cancelled, and what plays goes on.
    if (picker.files?.length) play(recording(picker.files[0]));
    // This lets the same file be chosen again.
    picker.value = "";
  };
  byId("sound").className = "controls";
  byId("sound").append(create("div", { className: "row" }, ...buttons, picker), state);
  listener.clear();
  return play;
}
