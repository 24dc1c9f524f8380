/** A routine as a program of the closures back end. No code is made: each nest is given a codelet. */

import { lastOf } from "../../../../core/lists.ts";
import { MOST_WIDENED, MOST_WIDENED_IN_PLACE } from "../../../../core/tuning.ts";
import type { Choice, ClosuresProgram, ClosuresStage } from "../../../program/closures.ts";
import type { NestOf } from "../../../program/nest.ts";
import type { Sharing } from "../../stages/buffers.ts";
import type { Setup } from "../../stages/setup.ts";
import type { Nest, Routine } from "../../stages/stage.ts";
import type { Built } from "../common/built.ts";
import { placeStages, stays } from "../common/scalar.ts";
import { codeletsFor, type HasCodelet } from "./match.ts";

/**
 * A codelet that has met both kinds of array stays up to twice as slow on each. So single precision runs
 * on a copy in double, unless that takes much memory, or spoils a long transform's being in place.
 */
function isWorthWidening({ stages }: Routine): boolean {
  const most = stages.every(stays) ? MOST_WIDENED_IN_PLACE : MOST_WIDENED;
  return stages.every(({ from, to }) => Math.max(from, to) <= most);
}

/** The program of a routine, given which codelets were generated. */
export function buildClosures(
  main: Routine,
  setup: Setup,
  has: HasCodelet,
): Built<ClosuresProgram> {
  const { routines: placed, numbers, work } = placeStages(main);

  function chosen(nest: Nest, sharing: Sharing): NestOf<Choice>[] {
    const { body } = nest;
    if (body.kind === "butterflies" || body.kind === "module") {
      return codeletsFor(nest, sharing, setup, has);
    }
    if (body.kind === "maps") return [{ ...nest, body: { kind: "maps", steps: body.steps } }];
    if (body.kind !== "call") return [{ ...nest, body }];
    return [{ ...nest, body: { kind: "call", routine: numbers.get(body.routine)! } }];
  }

  const routines = placed.map((stages) =>
    stages.map(({ nests, sharing, target }): ClosuresStage => ({
      nests: nests.flatMap((nest) => chosen(nest, sharing)),
      target,
    }))
  );

  const { precision } = setup;
  const [from, to] = [main.stages[0].from, lastOf(main.stages).to];
  const widens = precision === "f32" && isWorthWidening(main);
  const readsAllFirst = widens || lastOf(routines)[0].target !== "output";
  const overlap = readsAllFirst ? "any" : stays(main.stages[0]) ? "exact" : "none";
  return {
    program: { precision, routines, from, to, work, widens, overlap },
    codeBytes: 0,
    listing: () => "",
    fused: false,
    interprets: (nest) => chosen(nest, "apart").some(({ body }) => body.kind === "interpreted"),
  };
}
