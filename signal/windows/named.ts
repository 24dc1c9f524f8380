/** From a window's name and parameters to its weights. */

import { FftError, refuse } from "../../core/error.ts";
import { type Owned, zeros } from "../../core/floats.ts";
import { CATALOG, type Entry } from "./catalog.ts";
import { parametersOf } from "./parameters.ts";

/** A name without its suffix, and whether the window is symmetric: the suffix has the last word. */
function splitSuffix(given: string, symmetric: boolean): [string, boolean] {
  if (given.endsWith("_symmetric")) return [given.slice(0, -"_symmetric".length), true];
  if (given.endsWith("_periodic")) return [given.slice(0, -"_periodic".length), false];
  return [given, symmetric];
}

function entryOf(kind: string): Entry | undefined {
  return CATALOG.find(({ names }) => names.includes(kind));
}

function allFinite(weights: Float64Array): boolean {
  for (let j = 0; j < weights.length; j++) if (!Number.isFinite(weights[j])) return false;
  return true;
}

/** A new array of the n weights of a window, which is the argument called `name`. */
export function namedWeights(
  name: string,
  window: unknown,
  n: number,
  symmetricByDefault: boolean,
): Owned<Float64Array> {
  const items: readonly unknown[] = Array.isArray(window) ? window : [window];
  const given = items[0];
  const [kind, symmetric] = splitSuffix(typeof given === "string" ? given : "", symmetricByDefault);
  const entry = entryOf(kind);
  if (!entry) {
    const listed = CATALOG.map(({ names }) => `"${names[0]}"`).join(", ");
    refuse("invalid-option", items === window ? `${name}[0]` : name, `one of ${listed}`, given);
  }
  const { next, checkEnd } = parametersOf(name, kind, items);
  const fill = entry.make({ next, n, symmetric });
  checkEnd();
  const weights = zeros("f64", n) as Owned<Float64Array>;
  if (n === 1) return weights.fill(1);
  fill(weights, symmetric ? n - 1 : n);
  // Only a parameter can make a formula overflow.
  if (items.length === 1 || allFinite(weights)) return weights;
  throw new FftError(
    "invalid-option",
    `${name} must have finite weights, but ${kind} overflows with these parameters`,
  );
}
