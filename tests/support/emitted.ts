import { emit } from "@kron/fft/emit";

/** Each target in each precision, with its array type and its unit of rounding. */
export const SETTINGS = ["wasm", "javascript"].flatMap((target) => [
  { options: { target, precision: "f64" }, Floats: Float64Array, eps: 2 ** -53 },
  { options: { target, precision: "f32" }, Floats: Float32Array, eps: 2 ** -24 },
]);

/** The module of some plans, loaded. It has no place, so it could import no file. */
export function emitted(plans, options) {
  return import(`data:text/javascript,${encodeURIComponent(emit(plans, options).code)}`);
}
