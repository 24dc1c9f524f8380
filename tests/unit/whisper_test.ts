import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { CHECKOUT, temporaryFolder } from "../support/sandbox.ts";

const word = (value) => Buffer.from(Uint32Array.of(value).buffer);

function chunk(name, content, padding = content.length % 2) {
  return Buffer.concat([Buffer.from(name), word(content.length), content, Buffer.alloc(padding)]);
}

const wav = (...chunks) => chunk("RIFF", Buffer.concat([Buffer.from("WAVE"), ...chunks]));

/** One channel of 16-bit PCM, at 16,000 Hz. */
const FORMAT = chunk("fmt ", Buffer.from(Uint16Array.of(1, 1, 16_000, 0, 32_000, 0, 2, 16).buffer));
const TONE = chunk(
  "data",
  Buffer.from(Int16Array.from({ length: 1600 }, (_, j) => 9000 * Math.sin(j)).buffer),
);

async function run(bytes) {
  const cwd = temporaryFolder();
  Deno.writeFileSync(`${cwd}/a.wav`, bytes);
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-qRW", `${CHECKOUT}examples/whisper.ts`, "a.wav", "a.png"],
    cwd,
  }).output();
  const picture = existsSync(`${cwd}/a.png`) && Deno.readFileSync(`${cwd}/a.png`);
  return { code, printed: `${Buffer.concat([stdout, stderr])}`, picture };
}

Deno.test("the Whisper example skips chunks of odd size, padded or not", async () => {
  const plain = await run(wav(FORMAT, TONE));
  assert.match(plain.printed, /^3000 frames of 80 bands. 10 hold sound/);
  const [padded, unpadded] = [1, 0].map((padding) => chunk("LIST", Buffer.from("INFOa"), padding));
  assert.deepEqual(await run(wav(padded, FORMAT, padded, TONE, padded)), plain);
  assert.deepEqual(await run(wav(FORMAT, unpadded, TONE)), plain);
});

Deno.test("the Whisper example says in a line that a file has no sound", async () => {
  const empty = Buffer.alloc(0);
  for (const bytes of [empty, wav(FORMAT, chunk("data", empty)), Buffer.from("no sound at all")]) {
    const { code, printed, picture } = await run(bytes);
    assert.deepEqual([code, picture], [1, false]);
    assert.match(printed, /^Cannot draw a.wav: (it holds no samples|Not a WAV file)\n$/);
  }
});
