/** From any term to fused stages. Only the term's structure counts, never what built it. */

import { remembered } from "../../../core/cache.ts";
import { sum } from "../../../core/integers.ts";
import { checkLimit } from "../../../core/limits.ts";
import { lastOf } from "../../../core/lists.ts";
import { MOST_INLINED, NEGLIGIBLE_SHARE } from "../../../core/tuning.ts";
import { tryRule } from "../../../plan/algebra/rewriting.ts";
import { scatterAdd } from "../../../plan/algorithms/scatter_add.ts";
import type { Target } from "../../../plan/costs/passes.ts";
import { hasPass } from "../../../plan/costs/radices.ts";
import { expand, type Expandable } from "../../../plan/planner/expand.ts";
import { levelled } from "../../../plan/planner/levels.ts";
import { pruned } from "../../../plan/planner/prune.ts";
import { selfSorted } from "../../../plan/planner/real_chain.ts";
import type { SpectrumOf } from "../../../plan/recipes/recipe.ts";
import { diagonal } from "../../../plan/terms/operators.ts";
import { axesOf, fieldAfter, fieldBefore, widthOf } from "../../../plan/terms/sides.ts";
import { isIdentity, isPermuting, isWeighting } from "../../../plan/terms/tables.ts";
import type { Complex, Field, Plan, Term } from "../../../plan/terms/term.ts";
import type { Draft } from "../stages/loops.ts";
import { mover } from "./fold.ts";
import { butterflies, calling, copying, gathering, sweeping } from "./leaves.ts";
import { checkNests, routineOf } from "../passes.ts";
import { batched, draftsOf, isMover, only, type Sequence } from "./sequence.ts";
import { sideBySide } from "./side_by_side.ts";
import type { Routine } from "../stages/stage.ts";

/** One lowering: what it is for, and what it has made so far. */
interface Job {
  readonly plan: Plan;
  readonly target: Target;
  readonly transform: SpectrumOf;
  /** By term and then by context. DFTs are shared by their size and sign. */
  readonly sequences: Map<Plan | string, Map<string, Sequence>>;
  readonly calls: Map<Sequence, Draft>;
  nests: number;
}

/** Where a term stands: as term ⊗ I_inner, on data of a field, and whether inside any product. */
interface Context {
  readonly inner: number;
  readonly field: Field;
  readonly alone: boolean;
  /** The points of a product around it whose stride permutation may fold into it, or 0. */
  readonly shuffled: number;
}

/** A gain is applied out of its place, so one further than this from 1 could overflow or vanish. */
const LARGEST_GAIN_BITS = 32;

/** Whether a real factor may be applied anywhere in a formula. */
export function isModerateGain(gain: number): boolean {
  return Math.abs(Math.log2(Math.abs(gain))) <= LARGEST_GAIN_BITS;
}

/**
 * The stages of a plan. Nothing as large as the data is allocated. `transform` is a forward DFT in
 * double precision, for diagonals that hold a spectrum.
 */
export function lower(plan: Plan, target: Target, transform: SpectrumOf): Routine {
  const job: Job = { plan, target, transform, sequences: new Map(), calls: new Map(), nests: 0 };
  const main = closed(job, plan, { inner: 1, field: fieldBefore(plan), alone: true, shuffled: 0 });
  checkLimit("the numbers that one run of plan moves", main.work, "work");
  return main;
}

/** The sequence of a term, made once for each context. */
function visit(job: Job, term: Plan, context: Context): Sequence {
  const name = term.kind === "dft" ? `${term.rows} ${term.sign}` : term;
  const known = remembered(job.sequences, name, () => new Map<string, Sequence>());
  return remembered(
    known,
    `${context.inner} ${context.field} ${context.alone} ${context.shuffled}`,
    () => {
      const sequence = ofTerm(job, term, context);
      const parts = sum(sequence.items.map((item) => isMover(item) ? 1 : item.parts.length));
      checkNests(parts);
      const inline = parts <= MOST_INLINED || term === job.plan;
      return inline ? sequence : only(outlined(job, term, context, sequence));
    },
  );
}

function drafted(
  job: Job,
  term: Plan,
  context: Context,
  sequence = visit(job, term, context),
): Draft[] {
  const width = widthOf(context.field);
  return draftsOf(sequence, term.columns * context.inner * width, width, job.target.machine);
}

function closed(job: Job, term: Plan, context: Context, sequence?: Sequence): Routine {
  const drafts = drafted(job, term, context, sequence);
  job.nests += sum(drafts.map(({ parts }) => parts.length));
  checkNests(job.nests);
  return routineOf(drafts, job.target);
}

/** A term as one stage: a call of its routine, which is compiled once, unless it fuses into one nest. */
function outlined(
  job: Job,
  term: Plan,
  context: Context,
  sequence = visit(job, term, context),
): Draft {
  return remembered(job.calls, sequence, () => {
    const routine = closed(job, term, context, sequence);
    const { stages } = routine;
    const isOneNest = stages.length === 1 && stages[0].parts.length === 1 &&
      stages[0].parts[0].kind === "nest";
    return isOneNest ? stages[0] : calling(routine, stages[0].from, lastOf(stages).to, "call");
  });
}

function ofTerm(job: Job, term: Plan, context: Context): Sequence {
  const { inner, field } = context;
  const width = widthOf(field);
  // One number at a time, exchanges cost no more than a lookup, and they need no second buffer.
  if (term.kind === "bitReversal" && job.target.machine.kind === "scalar") {
    const [n, run] = [term.rows, inner * width];
    return only(calling({ n, run }, n * run, n * run, "bit reversal"));
  }
  if (isIdentity(term) || (term.kind === "ramp" && term.rows === 1)) return only();
  if (isPermuting(term) || isWeighting(term)) return only(mover(term, inner, width, job.transform));
  switch (term.kind) {
    case "identity":
      return only();
    case "resize":
      return only(copying(term.columns * inner, term.rows * inner, width, term));
    case "cast":
      return inner === 1 ? only() : only(sweeping(term, inner));
    case "gather":
      if (term.transposed) return visit(job, scatterAdd(term.indices, term.rows), context);
      return only(gathering(term, inner, width));
    case "embed":
    case "realPart":
    case "sweep":
      return only(sweeping(term, inner));
    case "scale":
      return times(job, visit(job, term.term, context), term.factor, fieldAfter(term, field));
    case "compose":
    case "kron": {
      const { machine } = job.target;
      const lighter = pruned(term, machine) ?? tryRule((whole) => levelled(whole, machine), term) ??
        selfSorted(term, job.target);
      return lighter ? visit(job, lighter, context) : ofProduct(job, term, context);
    }
    case "directSum":
      return ofDirectSum(job, term, context);
    default:
      return ofFormula(job, term, context);
  }
}

/**
 * A sequence with one more factor. Real factors commute, so they gather in one gain while that is
 * moderate; any other is a multiplication where it stands in the formula.
 */
function times(job: Job, { items, gain }: Sequence, [re, im]: Complex, field: Field): Sequence {
  if (im === 0 && isModerateGain(gain * re)) {
    return { items, gain: gain * re };
  }
  const constant = diagonal([[re, im]]) as Term<"diagonal">;
  return { items: [...items, mover(constant, 1, widthOf(field), job.transform)], gain };
}

/** Terms one after another, each as I_outer ⊗ term ⊗ I_inner. */
function ofProduct(job: Job, whole: Term<"compose" | "kron">, context: Context): Sequence {
  const alone = context.alone && whole.kind === "compose";
  const shuffles = whole.kind === "compose" && whole.terms.some(({ kind }) => kind === "stride");
  const shuffled = shuffles ? whole.rows * context.inner : context.shuffled;
  const items: Sequence["items"][number][] = [];
  let gain = 1;
  for (const { outer, term, inner, field } of axesOf(whole, context.field)) {
    const next = batched(
      visit(job, term, { inner: inner * context.inner, field, alone, shuffled }),
      outer,
    );
    const joined = times(job, { ...next, gain }, [next.gain, 0], fieldAfter(term, field));
    items.push(...joined.items);
    gain = joined.gain;
  }
  return { items, gain };
}

/** The summands run side by side. One of many stages is called, unless the rest are negligible. */
function ofDirectSum(job: Job, { terms, rows }: Term<"directSum">, outside: Context): Sequence {
  const context = { ...outside, shuffled: 0 };
  const isIdle = ({ items, gain }: Sequence): boolean => items.length === 0 && gain === 1;
  if (terms.every((term) => isIdle(visit(job, term, context)))) return only();
  const inlined = terms.map((term) => drafted(job, term, context));
  const several = inlined.filter((drafts) => drafts.length > 1).length > 1;
  return only(...sideBySide(terms.map((term, at) => ({
    drafts: inlined[at].length > 1 && (several || NEGLIGIBLE_SHARE * (rows - term.rows) > rows)
      ? [outlined(job, term, context)]
      : inlined[at],
    width: widthOf(fieldAfter(term, context.field)),
  }))));
}

/** A term that stands for a formula: the planner's, or its own. */
function ofFormula(job: Job, term: Expandable, context: Context): Sequence {
  const { inner, alone, shuffled } = context;
  // On its own, even a small DFT may fill the lanes better as two passes.
  const whole = term.kind === "dft" && !alone && job.target.machine.radices.includes(term.rows);
  const formula = whole ? term : expand(
    term,
    context.field,
    term.kind === "dft"
      ? { ...job.target, inner, shuffled }
      : term.kind === "realDft"
      ? { ...job.target, inner }
      : job.target,
  );
  const isModule = formula.kind === "dft" && hasPass(job.target.machine, formula.rows);
  return isModule ? only(butterflies(formula, inner)) : visit(job, formula, context);
}
