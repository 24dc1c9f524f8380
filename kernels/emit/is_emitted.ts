import { BANNER } from "./module.ts";

/** Each binary starts so, imports `host.memory` and exports `run0`. A name follows its length. */
const BINARY_START = "\0asm", BINARY_NAMES = ["\x04host\x06memory", "\x04run0"];

/** Whether a file is one that `emit` gave, in any release. Its content has a character for each byte. */
export function isEmitted(content: string): boolean {
  return content.startsWith(BANNER) ||
    content.startsWith(BINARY_START) && BINARY_NAMES.every((name) => content.includes(name));
}
