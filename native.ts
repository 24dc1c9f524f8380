/**
 * A back end that writes x86-64 machine code at run time, with AVX2 or AVX-512 and threads. It runs
 * on Linux with glibc: in Deno under `--allow-ffi`, in Node 26 and in Bun. The entry can be imported
 * anywhere.
 *
 * @example
 * ```ts
 * import { fft } from "@kron/fft";
 * import { hasNative, native } from "@kron/fft/native";
 *
 * const backend = hasNative() ? native({ threads: 2 }) : "auto";
 * fft([1, 2, 3, 4], { backend });
 * ```
 *
 * @module
 */

export { hasNative, native, type NativeOptions } from "./kernels/back_ends/native.ts";
export type { BackendValue } from "./core/options.ts";
