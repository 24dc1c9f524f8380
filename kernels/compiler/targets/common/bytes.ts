/** A growing string of bytes. */
export interface Bytes {
  readonly byte: (value: number) => void;
  readonly append: (bytes: ArrayLike<number>) => void;
  /** How many have been written. */
  readonly length: () => number;
  /** What has been written, not copied. */
  readonly written: () => Uint8Array;
}

/** No bytes yet. A plain array would take eight times the memory, and the collector's time. */
export function createBytes(): Bytes {
  let buffer = new Uint8Array(2 ** 12);
  let length = 0;

  function grow(more: number): void {
    const old = buffer;
    buffer = new Uint8Array(2 * (length + more));
    buffer.set(old);
  }

  return {
    byte(value): void {
      if (length === buffer.length) grow(1);
      buffer[length++] = value;
    },
    append(bytes): void {
      if (length + bytes.length > buffer.length) grow(bytes.length);
      buffer.set(bytes, length);
      length += bytes.length;
    },
    length: () => length,
    written: () => buffer.subarray(0, length),
  };
}
