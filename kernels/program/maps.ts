/** The steps that are not linear, as a nest holds them. */

import type { Mapping } from "../../plan/pipelines/values.ts";

/** A map; or `times`, a real factor that stands beside one and so needs no stage of its own. */
export interface Elementwise {
  readonly name: Mapping["name"] | "times";
  /** 0 for a map that takes none. */
  readonly value: number;
}

/**
 * Maps, one after another, as a body. Its nest has one loop through all the elements of its stage. No
 * gain, table or permutation ever moves into it or past it, as they count on linearity.
 */
export interface Maps {
  readonly kind: "maps";
  readonly steps: readonly Elementwise[];
}

/** Some maps in words: `max 1e-10`, `log`. */
export function wordOf({ name, value }: Elementwise): string {
  return ["add", "max", "min", "times"].includes(name) ? `${name} ${value}` : name;
}
