/**
 * Compiles plans ahead of time, into a small module that imports nothing and starts at once.
 *
 * @module
 */

export { emit, type EmitOptions, type Emitted } from "./kernels/emit/emit.ts";
export type { Precision } from "./core/floats.ts";
