/** From any term to stages. Only the term's structure counts, never what built it. */

import { remembered } from "../../../core/cache.ts";
import { isModerateGain } from "../../../core/floats.ts";
import { product, sum } from "../../../core/integers.ts";
import { checkLimit } from "../../../core/limits.ts";
import { lastOf } from "../../../core/lists.ts";
import { MOST_INLINED, NEGLIGIBLE_SHARE } from "../../../core/tuning.ts";
import { scatterAdd } from "../../../plan/algorithms/scatter_add.ts";
import { transposedBands } from "../../../plan/algorithms/transposed_bands.ts";
import type { Situation } from "../../../plan/costs/passes.ts";
import { hasPass } from "../../../plan/costs/radices.ts";
import { expand, type Expandable } from "../../../plan/planner/expand.ts";
import type { Work } from "./work.ts";
import { diagonal } from "../../../plan/terms/operators.ts";
import { axesOf, fieldAfter, fieldBefore, widthOf } from "../../../plan/terms/sides.ts";
import { isIdentity, isPermuting, isWeighting } from "../../../plan/terms/tables.ts";
import type { Complex, Field, Plan, Term } from "../../../plan/terms/term.ts";
import type { Setup } from "../stages/setup.ts";
import { appliesModule, calling, type Routine, type Stage } from "../stages/stage.ts";
import { type Foldable, foldable } from "./fold.ts";
import { butterflies, copying, cutting, gathering, ofPieces } from "./leaves.ts";
import { batched, isStage, only, type Sequence, stagesOf } from "./sequence.ts";
import { checkNests, sideBySide } from "./side_by_side.ts";
import { bandSums, overlapSums, summing } from "./sums.ts";

/** What lowering does to each product that it meets, and to the stages of each routine that it makes. */
export interface Optimiser {
  /** Each gives a product that is faster to run, or nothing. The first that gives one is taken. */
  readonly rewrites: readonly ((product: Plan, situation: Situation) => Plan | undefined)[];
  readonly optimise: (stages: readonly Stage[], setup: Setup) => readonly Stage[];
}

/** One lowering, and what it has made so far. */
interface Lowering extends Optimiser {
  readonly setup: Setup;
  /** By term and then by context. DFTs are shared by their size and sign. */
  readonly sequences: Map<Plan | string, Map<string, Sequence>>;
  readonly calls: Map<Sequence, Stage>;
  nests: number;
}

/** Where a term stands in the plan. */
interface Context {
  /** It acts as term ⊗ I_inner, on real or on complex data. */
  readonly inner: number;
  readonly field: Field;
  /** Whether it is outside every Kronecker product, so that no loop around it can fill the lanes. */
  readonly alone: boolean;
  /**
   * The elements of the nearest product around it that has a stride permutation, or 0. That permutation
   * may fold into the term and spread its legs, which the planner should know.
   */
  readonly shuffled: number;
}

/** The routine of a plan, a pipeline or a block. Nothing as large as the data is allocated. */
export function lower(work: Work, setup: Setup, optimiser: Optimiser): Routine {
  const state: Lowering = { ...optimiser, setup, sequences: new Map(), calls: new Map(), nests: 0 };
  function lowerPlan(plan: Plan, field: Field): Stage[] {
    const context = { inner: 1, field, alone: true, shuffled: 0 };
    return folded(state, plan, context, ofTerm(state, plan, context));
  }
  const stages = work.kind === "composite"
    ? work.stagesWith({ setup, lowerPlan, routineOf: (stages) => routineOf(state, stages) })
    : lowerPlan(work, fieldBefore(work));
  const main = routineOf(state, stages);
  checkLimit("the numbers that one run of plan moves", main.work, "work");
  return main;
}

/** The sequence of a term, made once for each context. A long one becomes a call. */
function visit(state: Lowering, term: Plan, context: Context): Sequence {
  const { inner, field, alone, shuffled } = context;
  const name = term.kind === "dft" ? `${term.rows} ${term.sign}` : term;
  const known = remembered(state.sequences, name, () => new Map<string, Sequence>());
  return remembered(known, `${inner} ${field} ${alone} ${shuffled}`, () => {
    const sequence = ofTerm(state, term, context);
    const nests = sum(sequence.items.map((item) => isStage(item) ? item.nests.length : 1));
    checkNests(nests);
    return nests <= MOST_INLINED ? sequence : only(asOneStage(state, term, context, sequence));
  });
}

/** The stages of a term, with all its permutations and diagonals folded in. */
function folded(
  state: Lowering,
  term: Plan,
  context: Context,
  sequence = visit(state, term, context),
): Stage[] {
  const width = widthOf(context.field);
  return stagesOf(sequence, term.columns * context.inner * width, width, state.setup);
}

function routineOf(state: Lowering, stages: readonly Stage[]): Routine {
  const nests = stages.flatMap((stage) => stage.nests);
  checkNests(state.nests += nests.length);
  const called = nests.map(({ body, counts }) =>
    body.kind === "call" ? product(counts) * body.routine.work : 0
  );
  const work = sum(stages.map(({ from, to }) => from + to)) + sum(called);
  return { stages: state.optimise(stages, state.setup), work, tiles: [] };
}

/** A term as one stage: a call of its routine, which is compiled once, unless it fuses into one nest. */
function asOneStage(
  state: Lowering,
  term: Plan,
  context: Context,
  sequence = visit(state, term, context),
): Stage {
  return remembered(state.calls, sequence, () => {
    const routine = routineOf(state, folded(state, term, context, sequence));
    const [{ from, nests }, ...rest] = routine.stages;
    if (rest.length === 0 && nests.length === 1 && appliesModule(nests[0])) {
      return routine.stages[0];
    }
    return calling({ kind: "call", routine }, from, lastOf(routine.stages).to, "call");
  });
}

function ofTerm(state: Lowering, term: Plan, context: Context): Sequence {
  const { inner, field } = context;
  const width = widthOf(field);
  if (term.kind === "bitReversal" && state.setup.machine.prefersInPlace) {
    const [n, run] = [term.rows, inner * width];
    return only(calling({ kind: "reversal", n, run }, n * run, n * run, "bit reversal"));
  }
  if (isIdentity(term) || (term.kind === "ramp" && term.rows === 1)) return only();
  if (isPermuting(term) || isWeighting(term)) return only(foldable(term, inner, width));
  switch (term.kind) {
    case "identity":
      return only();
    case "resize":
      return only(copying(term.columns * inner, term.rows * inner, width, term));
    case "cast": // Pairs of real numbers as complex ones, which is how they lie already.
      return inner === 1 ? only() : only(ofPieces(term, inner));
    case "gather":
      if (term.transposed) return visit(state, scatterAdd(term.indices, term.rows), context);
      return only(gathering(term, inner, width));
    case "frames":
      if (!term.transposed) return only(cutting(term, inner, width));
      return only(...summing(overlapSums(term, inner * width), term, state.setup));
    case "banded":
      if (term.transposed) return visit(state, transposedBands(term), context);
      return only(...summing(bandSums(term, inner * width), term, state.setup));
    case "embed":
    case "realPart":
    case "sweep":
      return only(ofPieces(term, inner));
    case "scale":
      return times(visit(state, term.term, context), term.factor, fieldAfter(term, field));
    case "compose":
    case "kron":
      for (const rewrite of state.rewrites) {
        const faster = rewrite(term, state.setup);
        if (faster) return visit(state, faster, context);
      }
      return ofProduct(state, term, context);
    case "directSum":
      return ofDirectSum(state, term, context);
    default:
      return ofFormula(state, term, context);
  }
}

/**
 * A sequence with one more factor. Real factors commute with everything, so they gather in one gain
 * while that is moderate. Any other is a diagonal, and stays where it stands in the formula.
 */
function times({ items, gain }: Sequence, [re, im]: Complex, field: Field): Sequence {
  if (im === 0 && isModerateGain(gain * re)) return { items, gain: gain * re };
  const constant = diagonal([[re, im]]) as Term<"diagonal">;
  return { items: [...items, foldable(constant, 1, widthOf(field))], gain };
}

/** Terms one after another, each as I_outer ⊗ term ⊗ I_inner. */
function ofProduct(state: Lowering, whole: Term<"compose" | "kron">, context: Context): Sequence {
  const alone = context.alone && whole.kind === "compose";
  const shuffles = whole.kind === "compose" && whole.terms.some(({ kind }) => kind === "stride");
  const shuffled = shuffles ? whole.rows * context.inner : context.shuffled;
  const items: (Stage | Foldable)[] = [];
  let gain = 1;
  for (const { outer, term, inner, field } of axesOf(whole, context.field)) {
    const own = visit(state, term, { inner: inner * context.inner, field, alone, shuffled });
    const next = times({ ...batched(own, outer), gain }, [own.gain, 0], fieldAfter(term, field));
    items.push(...next.items);
    gain = next.gain;
  }
  return { items, gain };
}

/**
 * The summands run side by side, stage by stage, and those that have finished are copied along. So a
 * summand of several stages becomes one call, unless it is the only such and the rest are negligible.
 */
function ofDirectSum(
  state: Lowering,
  { terms, rows }: Term<"directSum">,
  outside: Context,
): Sequence {
  const context = { ...outside, shuffled: 0 };
  const isIdle = ({ items, gain }: Sequence): boolean => items.length === 0 && gain === 1;
  if (terms.every((term) => isIdle(visit(state, term, context)))) return only();
  const inlined = terms.map((term) => folded(state, term, context));
  const several = inlined.filter((stages) => stages.length > 1).length > 1;
  return only(...sideBySide(terms.map((term, at) => ({
    stages: inlined[at].length > 1 && (several || NEGLIGIBLE_SHARE * (rows - term.rows) > rows)
      ? [asOneStage(state, term, context)]
      : inlined[at],
    width: widthOf(fieldAfter(term, context.field)),
  }))));
}

/** A term that stands for a formula: the planner's, or its own. */
function ofFormula(state: Lowering, term: Expandable, context: Context): Sequence {
  const [{ machine, precision }, { inner, field, alone, shuffled }] = [state.setup, context];
  // On its own, even a small DFT may fill the lanes better as two stages, so the planner decides.
  if (term.kind === "dft" && !alone && machine.radices.includes(term.rows)) {
    return only(butterflies(term, inner));
  }
  const surroundings = term.kind === "dft"
    ? { inner, shuffled }
    : term.kind === "realDft" && { inner };
  const formula = expand(term, field, { machine, precision, ...surroundings });
  const isModule = formula.kind === "dft" && hasPass(machine, formula.rows);
  return isModule ? only(butterflies(formula, inner)) : visit(state, formula, context);
}
