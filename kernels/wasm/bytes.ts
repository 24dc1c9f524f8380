/** Bytes, and WebAssembly's variable-length integers. */

/** A growing string of bytes. */
export interface Bytes {
  readonly byte: (value: number) => void;
  /** Appends an unsigned LEB128 number. */
  readonly unsigned: (value: number) => void;
  /** Appends a signed LEB128 number, taken modulo 2^32. */
  readonly signed: (value: number) => void;
  readonly append: (bytes: ArrayLike<number>) => void;
  /** What has been written, not copied. */
  readonly written: () => Uint8Array<ArrayBuffer>;
}

/** No bytes yet. A plain array would take eight times the memory, and the collector's time. */
export function createBytes(): Bytes {
  let buffer = new Uint8Array(2 ** 12);
  let length = 0;

  function reserve(more: number): void {
    if (length + more <= buffer.length) return;
    const old = buffer;
    buffer = new Uint8Array(2 * (length + more));
    buffer.set(old);
  }
  function byte(value: number): void {
    reserve(1);
    buffer[length++] = value;
  }

  return {
    byte,
    unsigned(value): void {
      for (; value > 0x7f; value >>>= 7) byte(value & 0x7f | 0x80);
      byte(value);
    },
    signed(value): void {
      for (value |= 0; value >= 0x40 || value < -0x40; value >>= 7) byte(value & 0x7f | 0x80);
      byte(value & 0x7f);
    },
    append(bytes): void {
      reserve(bytes.length);
      buffer.set(bytes, length);
      length += bytes.length;
    },
    written: () => buffer.subarray(0, length),
  };
}
