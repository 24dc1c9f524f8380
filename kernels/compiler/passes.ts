/** The compiler, from a plan to its stages. `docs/architecture.md` follows one formula through it. */

import type { VectorMachine } from "../../core/machine.ts";
import { tryRule } from "../../plan/algebra/rewriting.ts";
import type { Work } from "./lowering/work.ts";
import { levelled } from "../../plan/planner/levels.ts";
import { pruned } from "../../plan/planner/prune.ts";
import { selfSorted } from "../../plan/planner/real_chain.ts";
import { wrapping } from "../../plan/terms/make.ts";
import { lower, type Optimiser } from "./lowering/lower.ts";
import { fused } from "./passes/fuse.ts";
import { abreast } from "./passes/maps_abreast.ts";
import { ordered } from "./passes/order_loops.ts";
import { withSharedLoads } from "./passes/shared_loads.ts";
import { inSquares } from "./passes/squares.ts";
import { withGainInTable, withShortTables } from "./passes/tables.ts";
import { tiled } from "./passes/tile.ts";
import { inRegisters } from "./passes/transposes.ts";
import type { Setup } from "./stages/setup.ts";
import { appliesModule, type Nest, type Routine, type Stage } from "./stages/stage.ts";

/** A pass changes how some stages run, and never what they compute. */
type Pass<J> = readonly [
  name: string,
  run: (stages: readonly Stage[], setup: J) => readonly Stage[],
];

/** Before a product is lowered, it is written another way if one of these finds a faster. */
const REWRITES: Optimiser["rewrites"] = [
  (product, { machine }) => pruned(product, machine), // Leaves out work whose result is dropped.
  (product, { machine }) => tryRule((whole) => levelled(whole, machine), product), // Makes batches.
  selfSorted, // Spares the real radix-2 FFT its bit reversal.
];

/** The passes for every machine, in order. */
const PASSES: readonly Pass<Setup>[] = [
  ["short tables", onEachNest(withShortTables)],
  ["gains", onEachNest(withGainInTable)],
  ["loop order", onEachNest((nest) => ordered(nest))],
];

/** Those that follow for vectors. Closures cannot run new modules, and never wait for memory. */
const VECTOR_PASSES: readonly Pass<Setup<VectorMachine>>[] = [
  [
    "fusion",
    (stages, setup) =>
      fused(stages, setup).map((stage) => abreast(inRegisters(stage, setup), setup))
        .map((stage) => withSharedLoads(stage, setup)),
  ],
  ["tiles", tiled],
  ["squares", inSquares],
];

function onEachNest(change: (nest: Nest) => Nest): (stages: readonly Stage[]) => Stage[] {
  const changed = (nest: Nest): Nest => appliesModule(nest) ? change(nest) : nest;
  return (stages) => stages.map((stage) => ({ ...stage, nests: stage.nests.map(changed) }));
}

function runPasses<J extends Setup>(
  passes: readonly Pass<J>[],
  stages: readonly Stage[],
  setup: J,
): readonly Stage[] {
  for (const [name, run] of passes) {
    stages = run(stages, setup);
    setup.watch?.(name, stages);
  }
  return stages;
}

function optimise(lowered: readonly Stage[], setup: Setup): readonly Stage[] {
  const { machine } = setup;
  setup.watch?.("lowering", lowered);
  const stages = runPasses(PASSES, lowered, setup);
  return machine.kind === "vector"
    ? runPasses(VECTOR_PASSES, stages, { ...setup, machine })
    : stages;
}

/** The main routine of a plan, a pipeline or a block, which a target in `targets/` turns into a program. */
export function routineFor(work: Work, setup: Setup): Routine {
  return wrapping(() => lower(work, setup, { rewrites: REWRITES, optimise }));
}
