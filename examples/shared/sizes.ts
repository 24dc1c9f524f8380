/** The size of a module, as it is and as a server would send it. */

import { count } from "./count.ts";

export async function gzippedSize(file: Blob): Promise<number> {
  const stream = file.stream().pipeThrough(new CompressionStream("gzip"));
  return (await new Response(stream).arrayBuffer()).byteLength;
}

export const sizesInWords = (bytes: number, gzippedBytes: number): string =>
  `${count(bytes)} bytes, or ${count(gzippedBytes)} bytes gzipped`;
