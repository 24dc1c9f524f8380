/** Where the stages of scalar code write. All buffers between stages lie in one array, `work`. */

import type { Ports } from "../../../program/nest.ts";
import { assignBuffers, type Sharing } from "../../stages/buffers.ts";
import { calleesOf, type Routine, type Stage } from "../../stages/stage.ts";

/** A stage that reads what the one before it wrote. It writes the output, or `work` from some number on. */
export interface PlacedStage extends Stage {
  readonly target: "output" | number;
  readonly sharing: Sharing;
}

/** Some routines, each after those that it calls. */
export interface Placed {
  readonly routines: readonly (readonly PlacedStage[])[];
  /** Where each routine stands in that list. */
  readonly numbers: ReadonlyMap<Routine, number>;
  /** The numbers in `work`. */
  readonly work: number;
}

/** Whether each point of a stage writes just the places that it has read, so that it can run in place. */
export function stays({ from, to, nests }: Stage): boolean {
  const placesOf = ({ at }: Ports): string =>
    at.map(({ offset, steps }) => `${offset} ${steps}`).sort().join(";");
  return from === to &&
    nests.every(({ reads, writes, body }) =>
      body.kind !== "call" && body.kind !== "sums" && !reads.table && !writes.table &&
      placesOf(reads) === placesOf(writes)
    );
}

/** Places a routine and all that it calls. With `writesOutputOnce`, only its last stage touches the output. */
export function placeStages(main: Routine, writesOutputOnce = false): Placed {
  const all = [...calleesOf(main.stages), main];
  let work = 0;
  const routines = all.map((routine) => {
    const inPlace = routine.stages.map(stays);
    const once = writesOutputOnce && routine === main;
    const { written, sizes } = assignBuffers(routine, (index) => inPlace[index], once);
    const places = { output: "output", first: work, second: work + sizes.first } as const;
    work += sizes.first + sizes.second;
    return routine.stages.map((stage, index): PlacedStage => {
      const same = written[index - 1] === written[index];
      const sharing = same ? "same" : index === 0 && inPlace[0] ? "maybe" : "apart";
      return { ...stage, sharing, target: places[written[index]] };
    });
  });
  return { routines, numbers: new Map(all.map((routine, number) => [routine, number])), work };
}
