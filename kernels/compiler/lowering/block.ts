/**
 * The stages of a block of a job. Its frames go through the steps in groups, which stay in the cache.
 * Within a group of g frames, a step A is either I_g ⊗ A, with the frames one after another, or A ⊗ I_g,
 * with the frames side by side: then each frame has a lane, and A needs no loop of its own to fill them.
 */

import { bytesOf } from "../../../core/floats.ts";
import { type Framing, rowsOf, spanOf } from "../../../core/framing.ts";
import { divisorsOf } from "../../../core/integers.ts";
import { lastOf } from "../../../core/lists.ts";
import { GROUP_BYTES, WHOLE_VECTORS } from "../../../core/tuning.ts";
import { transpose } from "../../../plan/algebra/flip.ts";
import { lanesOf, type Situation } from "../../../plan/costs/passes.ts";
import { numbersInFrame } from "../../../plan/pipelines/blocks.ts";
import { framingOf, stepOf } from "../../../plan/pipelines/framed.ts";
import { type Mapping, type Part, type Pipeline, stepsIn } from "../../../plan/pipelines/values.ts";
import { frames } from "../../../plan/terms/bands.ts";
import { interleave, repeat, scale } from "../../../plan/terms/combinators.ts";
import { identity, stride } from "../../../plan/terms/operators.ts";
import { affine } from "../../../plan/terms/piece.ts";
import { fieldAfter, fieldBefore } from "../../../plan/terms/sides.ts";
import { isIdentity } from "../../../plan/terms/tables.ts";
import { partsOf, type Plan } from "../../../plan/terms/term.ts";
import { memoized } from "../../../plan/terms/walk.ts";
import type { Nest, Routine, Stage } from "../stages/stage.ts";
import { factorOf, inStretches, stagesOfSteps } from "./steps.ts";
import type { Composite, Lowerer } from "./work.ts";

/** A part of a job on `count` frames: from the elements that they span, to their results. */
interface Block {
  readonly step: Plan | Pipeline;
  readonly framing: Framing;
  readonly count: number;
}

/** The frames in a group: as many as fit its bytes, but enough to fill the lanes. */
function groupOf({ step, framing, count }: Block, situation: Situation): number {
  const bytes = numbersInFrame(step, framing) * bytesOf(situation.precision);
  const most = Math.max(lanesOf(situation), GROUP_BYTES / bytes);
  return lastOf(divisorsOf(count).filter((group) => group <= most));
}

/** Whether a step holds a matrix, such as a bank of filters. */
function hasMatrix(step: Plan | Pipeline): boolean {
  const inPlan = memoized<boolean>((term, recur) =>
    term.kind === "banded" || term.kind === "matrix" || partsOf(term).some(recur)
  );
  return stepsIn(step).some((each) => each.kind !== "map" && inPlan(each));
}

/**
 * Whether the frames go side by side. That costs a transposition at each end, which pays if a frame
 * cannot fill the lanes by itself.
 */
function goSideBySide({ step, framing, count }: Block, situation: Situation): boolean {
  if (situation.machine.kind !== "vector" || count % lanesOf(situation) !== 0) return false;
  // The rows of a matrix all differ, so it has no loop of its own to run across the lanes.
  if (hasMatrix(step)) return true;
  // Any other step is taken for a transform, and judged by its length.
  const { size, rows, width, resultWidth } = framing;
  const isPlan = step.kind !== "pipeline";
  const [toSpectra, fromSpectra] = [isPlan && width < resultWidth, isPlan && width > resultWidth];
  // A real transform of even length is cheap beside a transposition of all its bins.
  if (toSpectra && size % 2 === 0) return false;
  return (fromSpectra ? rows : size) % WHOLE_VECTORS !== 0;
}

/** The steps from the elements that a group of frames spans, to the results of those frames. */
function stepsOfGroup(block: Block, group: number, situation: Situation): (Plan | Mapping)[] {
  const [{ size, hop, rows }, sideBySide] = [block.framing, goSideBySide(block, situation)];
  const onGroup = (plan: Plan): Plan => {
    const factor = factorOf(plan);
    if (factor !== undefined) return scale(factor, identity(group * plan.rows));
    return sideBySide ? interleave(plan, group) : repeat(group, plan);
  };
  const steps = inStretches(stepsIn(block.step)).map((step) =>
    step.kind === "map" ? step : onGroup(step)
  );
  const cut = frames(group, size, group > 1 ? hop : size);
  return sideBySide ? [cut, stride(group, size), ...steps, stride(rows, group)] : [cut, ...steps];
}

/** I_count ⊗ routine, where each call reads `apart` numbers after the last. */
function called(routine: Routine, count: number, apart: number): Stage {
  const [{ from }, { to }] = [routine.stages[0], lastOf(routine.stages)];
  const nest: Nest = {
    counts: [count],
    reads: { at: [affine(0, apart)] },
    writes: { at: [affine(0, to)] },
    body: { kind: "call", routine },
    tables: [],
    gain: 1,
    rereads: true,
  };
  return {
    from: (count - 1) * apart + from,
    to: count * to,
    nests: [nest],
    does: ["groups of frames"],
  };
}

function stagesOfBlock(block: Block, lowerer: Lowerer): Stage[] {
  const { setup: situation, lowerPlan, routineOf } = lowerer;
  const { step, framing, count } = block;
  const { hop, rows, width, resultHop } = framing;
  const [group, field] = [groupOf(block, situation), fieldBefore(step)];
  const steps = stepsOfGroup(block, group, situation);
  const ofGroup = stagesOfSteps(steps, spanOf(framing, group), field, lowerer);
  const stages = group === count
    ? ofGroup
    : [called(routineOf(ofGroup), count / group, group * hop * width)];
  const sum = transpose(frames(count, rows, resultHop));
  return isIdentity(sum) ? stages : [...stages, ...lowerPlan(sum, fieldAfter(step, field))];
}

/** The block of some frames of a part, as work for the compiler. */
export function blockOf(part: Part, count: number): Composite {
  const [step, framing] = [stepOf(part), framingOf(part)];
  return {
    kind: "composite",
    columns: spanOf(framing, count),
    rows: rowsOf(framing, count),
    input: step.input,
    output: step.output,
    stagesWith: (lowerer) => stagesOfBlock({ step, framing, count }, lowerer),
  };
}
