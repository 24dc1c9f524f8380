/** Tells which vector code may be given one buffer as both its input and its output. */

import { remembered } from "../../../core/cache.ts";
import { lastOf, withItem } from "../../../core/lists.ts";
import type { Routine } from "../stages/stage.ts";
import type { Bundle, Vectors } from "./bundles.ts";
import type { NestChoice, SideChoice } from "./choices.ts";
import type { Format } from "./formats.ts";

/**
 * The numbers that a bundle (see `bundles.ts`) touches in the first turn, in the format of its buffer:
 * for each point in the vector, each part that the vector holds of it, and each port of the bundle.
 */
function placesOf(
  { ports, offset, motion, unit }: Bundle,
  { active, width }: Vectors,
  format: Format,
): number[] {
  const places: number[] = [];
  for (let point = 0; point < active; point++) {
    for (let part = 0; part < width; part++) {
      const first = offset + point * motion.stride + part * format.run;
      for (let port = 0; port < ports.length; port++) places.push(first + port * unit);
    }
  }
  return places;
}

/**
 * All that one side of a nest touches, as text: the places of the first turn, grouped by how they move
 * from turn to turn. Two sides with the same text touch the same places in every turn.
 */
function footprintOf(
  { format, bundles }: SideChoice,
  vectors: Vectors,
  turns: readonly number[],
): string {
  const byMotion = new Map<string, number[]>();
  for (const bundle of bundles) {
    const moves = bundle.motion.steps.filter((_, loop) => turns[loop] > 1).join();
    remembered(byMotion, moves, () => []).push(...placesOf(bundle, vectors, format));
  }
  return [...byMotion].map(([moves, places]) => `${moves}: ${Float64Array.from(places).sort()}`)
    .sort().join();
}

/**
 * Whether a nest can run in place. It can if each turn writes just the places that it has read, as no
 * turn then overwrites what another needs. The two sides may differ in their order and their format.
 */
export function nestStays({ nest, vectors, reads, writes }: NestChoice): boolean {
  const { loop, active } = vectors;
  // The last turn of an uneven loop does some points again, and would find them already transformed.
  const repeatsPoints = nest.counts[loop] % active !== 0;
  if (repeatsPoints || nest.reads.table || nest.writes.table) return false;
  const turns = withItem(nest.counts, loop, nest.counts[loop] / active);
  return footprintOf(reads, vectors, turns) === footprintOf(writes, vectors, turns);
}

/** Whether each tile of a routine writes the part of the data that it has read. */
export function tilesStay({ stages, tiles }: Routine): boolean {
  const [read] = stages[0].nests.flatMap(({ reads }) => reads.at);
  const [written] = lastOf(stages).nests.flatMap(({ writes }) => writes.at);
  return stages[0].from === lastOf(stages).to &&
    tiles.every((_, loop) => read.steps[loop] === written.steps[loop]);
}
