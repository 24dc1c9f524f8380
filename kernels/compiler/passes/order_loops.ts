/** Closes a draft: butterflies become a module with tables, and the loops are put in order. */

import { cheapest, divisorsOf, gcd, product, sum, tabulate } from "../../../core/integers.ts";
import { lastOf, spliced, withItem } from "../../../core/lists.ts";
import { LONGEST_TABLE, SHORT_TABLE_ROWS } from "../../../core/tuning.ts";
import type { Sign } from "../../../plan/terms/term.ts";
import {
  type Access,
  type Butterflies,
  type Draft,
  type Factor,
  reloop,
  splitLoop,
} from "../stages/loops.ts";
import { isTrivial } from "../lowering/fold.ts";
import { passModule, type Pattern } from "../stages/butterflies.ts";
import type { Nest, Ports, Stage, Table } from "../stages/stage.ts";

/** The stage of a draft. */
export function finish({ parts, ...rest }: Draft): Stage {
  return {
    ...rest,
    parts: parts.map((part) =>
      part.kind === "call" ? part : ordered(part.kind === "nest" ? part : nestOf(part))
    ),
  };
}

function withShortTables(part: Butterflies): Butterflies {
  const legs = part.scatter.base.offsets.length;
  for (const [index, { kind, keys }] of part.factors.entries()) {
    const turns = part.counts.map((count, loop) => keys.some((key) => key.steps[loop]) ? count : 1);
    if (kind !== "root" || legs * product(turns) <= LONGEST_TABLE) continue;
    const loop = turns.indexOf(Math.max(...turns));
    // The more often 2 divides the turns, the wider the vectors that they fill.
    const misfit = (d: number): number =>
      Math.abs(Math.log2(d / SHORT_TABLE_ROWS)) + Math.log2(16 / gcd(d, 16)) / 2;
    const inner = cheapest(divisorsOf(turns[loop]), misfit);
    const key = keys.findIndex(({ steps }) => steps[loop]);
    if (inner === 1 || inner === turns[loop] || keys[1 - key].steps[loop]) continue;
    const split = splitLoop(part, loop, inner);
    const factor = split.factors[index];
    const { offsets, steps } = factor.keys[key];
    const factors = [
      { offsets, steps: withItem(steps, loop + 1, 0) },
      {
        offsets: offsets.map(() => 0),
        steps: withItem(steps.map(() => 0), loop + 1, steps[loop + 1]),
      },
    ].map((half) => ({ ...factor, keys: withItem(factor.keys, key, half) }));
    return { ...split, factors: spliced(split.factors, index, 1, ...factors) };
  }
  return part;
}

/**
 * Exchanging the parts of a complex number conjugates it, up to a factor i. So a backward transform
 * is the forward module on exchanged ports, with conjugate factors.
 */
function nestOf(long: Butterflies): Nest {
  const { counts, width, sign, gather, scatter, factors, gain } = withShortTables(long);
  const f = gather.base.offsets.length;
  const parts = width === 1 ? [0] : sign < 0 ? [0, 1] : [1, 0];
  const before = factors.filter(({ side }) => side === "gather");
  const sorted = [...before, ...factors.filter(({ side }) => side !== "gather")];
  // The first table carries the gain, even to the legs that it would spare.
  const gainOf = (index: number): number => index === 0 ? gain : 1;
  const patterns = sorted.map((factor, index) => {
    const [spared, taken] = [gainOf(index) === 1 ? 0 : 1, factor.kind === "real" ? 1 : 2];
    return scatter.base.offsets.map((_, leg) => isTrivial(factor, leg, counts) ? spared : taken);
  });
  const recipe = {
    f,
    width,
    before: patterns.slice(0, before.length),
    after: patterns.slice(before.length),
  };
  return {
    kind: "nest",
    counts,
    reads: portsOf(gather, parts),
    writes: portsOf(scatter, parts),
    module: passModule(recipe),
    tables: sorted.map((factor, index) => tableOf(factor, patterns[index], gainOf(index), sign)),
    gain: sorted.length > 0 ? 1 : gain,
    recipe,
  };
}

function portsOf(
  { base: { offsets, steps }, keys, lookUp }: Access,
  parts: readonly number[],
): Ports {
  const width = parts.length;
  const inNumbers = steps.map((step) => step * width);
  const at = offsets.flatMap((leg) =>
    parts.map((part) => ({ offset: leg * width + part, steps: inNumbers }))
  );
  const write: Factor["write"] = (keys, value) => value[0] = lookUp!(keys);
  return { at, table: lookUp && tableOf({ keys, write }, offsets.map(() => 1), width, -1) };
}

/** A number for each leg, times a gain, and conjugated for the sign 1. */
function tableOf(
  { keys, write, isParameter }: Pick<Factor, "keys" | "write" | "isParameter">,
  pattern: Pattern,
  gain: number,
  sign: Sign,
): Table {
  const ofLeg = keys.map(() => 0);
  const value = new Float64Array(2);
  const factor = isParameter ? 1 : gain;
  return {
    keys: keys.map((key) => key.steps),
    width: sum(pattern),
    valueGain: isParameter ? gain : undefined,
    fill(sums, row): void {
      for (let leg = 0, at = 0; leg < pattern.length; leg++) {
        if (pattern[leg] === 0) continue;
        for (let key = 0; key < keys.length; key++) ofLeg[key] = sums[key] + keys[key].offsets[leg];
        write(ofLeg, value);
        row[at++] = factor * value[0];
        if (pattern[leg] === 2) row[at++] = -sign * factor * value[1];
      }
    },
  };
}

/**
 * Drops loops of one turn, puts the shortest steps innermost, and joins loops that run on. The first
 * `fixed` loops stay as they are.
 */
export function ordered(nest: Nest, fixed = 0): Nest {
  const { reads, writes, tables } = nest;
  const positions = [...reads.at, ...writes.at].map(({ steps }) => steps);
  const indexKeys = [reads.table, writes.table].flatMap((table) => table?.keys ?? []);
  const all = [...new Set(positions), ...indexKeys, ...tables.flatMap((table) => table.keys)];
  const reach = nest.counts.map((_, loop) =>
    sum([...positions, ...indexKeys].map((steps) => Math.abs(steps[loop])))
  );
  const loops = tabulate(fixed, (loop) => loop);
  const counts = nest.counts.slice(0, fixed);
  for (const loop of [...reach.keys()].slice(fixed).sort((a, b) => reach[b] - reach[a])) {
    const count = nest.counts[loop];
    if (count === 1) continue;
    const runsOn = loops.length > fixed &&
      all.every((steps) => steps[lastOf(loops)] === steps[loop] * count);
    if (runsOn) loops.pop();
    loops.push(loop);
    counts.push(runsOn ? counts.pop()! * count : count);
  }
  const picked = (steps: readonly number[]): number[] => loops.map((loop) => steps[loop]);
  // Back ends rely on having at least one loop of their own.
  if (loops.length === fixed) return reloop(nest, [...counts, 1], (steps) => [...picked(steps), 0]);
  return reloop(nest, counts, picked);
}
