/**
 * Whisper's input features for a WAV file, drawn as a picture:
 *
 *     deno run -RW examples/whisper.ts speech.wav features.png
 *
 * Debian's alsa-utils has some speech in /usr/share/sounds/alsa. It is under the GPL, so none is here.
 */

import { features, type Shaped } from "@kron/fft/audio";
import decodeWav from "npm:@audio/decode-wav@1.5.1";
import { encode } from "npm:fast-png@8.0.0";

/** A chunk of odd size is followed by a zero, which the decoder does not skip. This counts it in. */
function withEvenChunks(file: Uint8Array): Uint8Array {
  const bytes = file.slice(), view = new DataView(bytes.buffer);
  // After 12 bytes of header, each chunk has 4 of name, 4 of size, and its content.
  for (let at = 12; at + 8 <= bytes.length;) {
    if (String.fromCharCode(...bytes.subarray(at, at + 4)) === "data") break;
    let size = view.getUint32(at + 4, true);
    if (size % 2 && bytes[at + 8 + size] === 0) view.setUint32(at + 4, ++size, true);
    at += 8 + size;
  }
  return bytes;
}

/** The mean of a file's channels, and their rate. */
function read(path: string): [samples: Float32Array, rate: number] {
  const { channelData: channels, sampleRate } = decodeWav(withEvenChunks(Deno.readFileSync(path)));
  if (!channels[0]?.length) throw new Error("it holds no samples");
  const mono = channels[0].map((_, j) =>
    channels.reduce((total, channel) => total + channel[j], 0) / channels.length
  );
  return [mono, sampleRate];
}

/** The first frames as a grey PNG, with time to the right and the highest band on top. */
function picture(
  { shape: [bands, all], data }: Shaped<Float32Array>,
  frames: number,
  zoom: number,
): Uint8Array {
  const [width, height] = [zoom * frames, zoom * bands];
  const loudest = data.reduce((a, b) => Math.max(a, b));
  const greys = new Uint8ClampedArray(width * height).map((_, at) => {
    const [frame, fromTop] = [at % width, at / width].map((place) => Math.floor(place / zoom));
    // The features span 2, which is 80 dB.
    return 255 * (loudest - data[(bands - 1 - fromTop) * all + frame]) / 2;
  });
  return encode({ width, height, data: greys, channels: 1 });
}

function main(from: string, to: string): void {
  const [samples, sampleRate] = read(from);
  const result = features(samples, "whisper", { sampleRate });
  // There are 100 frames in a second, and the rest is padding.
  const [bands, frames] = result.shape;
  const heard = Math.min(frames, Math.ceil(100 * samples.length / sampleRate));
  Deno.writeFileSync(to, picture(result, heard, 4));
  const mean = result.data.filter((_, at) => at % frames < heard).reduce((a, b) => a + b) / heard /
    bands;
  console.log(
    `${frames} frames of ${bands} bands. ${heard} hold sound, and their mean is ${
      mean.toFixed(4)
    }.`,
  );
}

if (import.meta.main) {
  if (Deno.args.length !== 2) {
    console.error("Name a WAV file to read, and a PNG file to write.");
    Deno.exit(1);
  }
  try {
    main(Deno.args[0], Deno.args[1]);
  } catch (failure) {
    console.error(`Cannot draw ${Deno.args[0]}: ${(failure as Error).message}`);
    Deno.exit(1);
  }
}
