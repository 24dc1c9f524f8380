/** From any term to fused stages. Only the term's structure counts, never what built it. */

import { remembered } from "../../core/cache.ts";
import { product, sum, tabulate } from "../../core/integers.ts";
import { checkLimit, PARTS, WORK } from "../../core/limits.ts";
import { diagonal } from "../../plan/build.ts";
import { hasModule } from "../../plan/modules/small_dft.ts";
import type { Target } from "../../plan/planner/cost_model.ts";
import { expand, type Expandable } from "../../plan/planner/expand.ts";
import { axesOf, type Axis, fieldAfter, widthOf } from "../../plan/sides.ts";
import { isIdentity, isPermuting, isWeighting } from "../../plan/tables.ts";
import type { Complex, Field, Plan, Term } from "../../plan/term.ts";
import { type Draft, repeated, shifted } from "./draft.ts";
import { finish } from "./finish.ts";
import { mover } from "./fold.ts";
import { fuse, type Sequence } from "./fuse.ts";
import { butterflies, calling, copying, sweeping } from "./leaves.ts";
import type { Routine, Step } from "./stage.ts";

/** Where a term stands: as term ⊗ I_inner, on data of a field, and whether inside any product. */
interface Context {
  readonly inner: number;
  readonly field: Field;
  readonly alone: boolean;
}

/** A subterm with more parts than this becomes a routine, so that shared terms share their code. */
const MOST_INLINED = 128;

/** A batch of more numbers than this outgrows the cache, and is done a block at a time. */
const LARGEST_BATCH = 2 ** 16;

/** The numbers in such a block: its three buffers fit a first-level cache. */
const BLOCK = 2 ** 11;

/** A gain is applied out of its place, so one further than this from 1 could overflow or vanish. */
const LARGEST_GAIN_BITS = 32;

/**
 * The stages of a plan. Nothing as large as the data is allocated. `transform` is a forward DFT in
 * double precision, for diagonals that hold a spectrum.
 */
export function lower(
  plan: Plan,
  target: Target,
  transform: (z: Float64Array) => Float64Array,
): Routine {
  // The closures back end has few ready-made modules, and runs the radix-2 plans in place.
  const scalar = target.lanes === 1;
  const sequences = new Map<Plan | string, Map<string, Sequence>>();
  const routines = new Map<Sequence, Draft>();
  let nests = 0;
  const only = (...items: Sequence["items"]): Sequence => ({ items, gain: 1 });

  function draftsOf(sequence: Sequence, term: Plan, { inner, field }: Context): Draft[] {
    return fuse(sequence, term.columns * inner * widthOf(field), widthOf(field), !scalar);
  }

  function routineOf(drafts: readonly Draft[]): Routine {
    const parts = drafts.flatMap((draft) => draft.parts);
    checkNests(nests += parts.length);
    const work = sum([
      ...drafts.map(({ from, to }) => from + to),
      ...parts.map((part) =>
        part.kind === "call" && "work" in part.callee ? product(part.counts) * part.callee.work : 0
      ),
    ]);
    return { stages: drafts.map(finish), work };
  }

  function callOf(drafts: readonly Draft[]): Draft {
    return calling(routineOf(drafts), drafts[0].from, drafts.at(-1)!.to, "call");
  }

  function outlined(sequence: Sequence, term: Plan, context: Context): Draft {
    return remembered(routines, sequence, () => callOf(draftsOf(sequence, term, context)));
  }

  function visit(term: Plan, context: Context): Sequence {
    const name = term.kind === "dft" ? `${term.rows} ${term.sign}` : term;
    const known = remembered(sequences, name, () => new Map<string, Sequence>());
    return remembered(known, `${context.inner} ${context.field} ${context.alone}`, () => {
      const sequence = lowered(term, context);
      const parts = sum(sequence.items.map((item) => "parts" in item ? item.parts.length : 1));
      checkNests(parts);
      const inline = parts <= MOST_INLINED || term === plan;
      return inline ? sequence : only(outlined(sequence, term, context));
    });
  }

  /**
   * A sequence with one more factor. Real factors commute, so they gather in one gain while that
   * is moderate; any other is a multiplication where it stands in the formula.
   */
  function times({ items, gain }: Sequence, [re, im]: Complex, field: Field): Sequence {
    if (im === 0 && Math.abs(Math.log2(Math.abs(gain * re))) <= LARGEST_GAIN_BITS) {
      return { items, gain: gain * re };
    }
    const constant = diagonal([[re, im]]) as Term<"diagonal">;
    return { items: [...items, mover(constant, 1, widthOf(field), transform)], gain };
  }

  /** Terms one after another, each as I_outer ⊗ term ⊗ I_inner. */
  function inTurn(axes: readonly Axis[], { inner, field, alone }: Context): Sequence {
    const items: Sequence["items"][number][] = [];
    let gain = 1;
    for (const { outer, term, inner: own } of axes) {
      const next = batch(outer, term, { inner: own * inner, field, alone });
      field = fieldAfter(term, field);
      const joined = times({ ...next, gain }, [next.gain, 0], field);
      items.push(...joined.items);
      gain = joined.gain;
    }
    return { items, gain };
  }

  /** I_outer ⊗ term ⊗ I_inner. */
  function batch(outer: number, term: Plan, context: Context): Sequence {
    const sequence = visit(term, context);
    if (outer === 1) return sequence;
    const size = Math.max(term.rows, term.columns) * context.inner * widthOf(context.field);
    const sweeps = sequence.items.filter((item) => "parts" in item).length;
    if (sweeps > 1 && outer * size > LARGEST_BATCH) {
      let group = Math.ceil(BLOCK / size);
      while (outer % group) group--;
      const block = draftsOf(sequence, term, context).map((draft) => repeated(draft, group));
      return only(repeated(callOf(block), outer / group));
    }
    const items = sequence.items.map((item) => "parts" in item ? repeated(item, outer) : item);
    return { ...sequence, items };
  }

  /** The summands run side by side, stage by stage. If several have many stages, they are called. */
  function sideBySide({ terms }: Term<"directSum">, context: Context): Sequence {
    const sequences = terms.map((term) => visit(term, context));
    const inlined = sequences.map((sequence, at) => draftsOf(sequence, terms[at], context));
    const several = inlined.filter((drafts) => drafts.length > 1).length > 1;
    const columns = inlined.map((drafts, at) =>
      several && drafts.length > 1 ? [outlined(sequences[at], terms[at], context)] : drafts
    );
    const count = Math.max(...columns.map((drafts) => drafts.length));
    return only(...tabulate(count, (index): Draft => {
      let [from, to] = [0, 0];
      const does: Step[] = [];
      const parts = columns.flatMap((drafts, at) => {
        const width = widthOf(fieldAfter(terms[at], context.field));
        const rest = drafts.at(-1)!.to / width;
        const draft = drafts[index] ?? copying(rest, rest, width);
        const placed = draft.parts.map((part) => shifted(part, from, to));
        from += draft.from;
        to += draft.to;
        does.push(draft.does);
        return placed;
      });
      checkNests(parts.length);
      return { from, to, parts, does: [does] };
    }));
  }

  function lowered(term: Plan, context: Context): Sequence {
    const { inner, field, alone } = context;
    const width = widthOf(field);
    if (term.kind === "bitReversal" && scalar) {
      const run = inner * width;
      return only(calling({ n: term.rows, run }, term.rows * run, term.rows * run, "bit reversal"));
    }
    if (isIdentity(term)) return only();
    if (isPermuting(term) || isWeighting(term)) return only(mover(term, inner, width, transform));
    switch (term.kind) {
      case "resize":
        return only(copying(term.columns * inner, term.rows * inner, width, term));
      case "cast":
        return inner === 1 ? only() : only(sweeping(term, inner));
      case "sweep":
        return only(sweeping(term, inner));
      case "scale":
        return times(visit(term.term, context), term.factor, fieldAfter(term, field));
      case "compose":
        return inTurn(term.terms.map((term) => ({ outer: 1, term, inner: 1 })).reverse(), context);
      case "kron":
        return inTurn(axesOf(term), { ...context, alone: false });
      case "directSum":
        return sideBySide(term, context);
      default: {
        // On its own, even a small DFT may fill the lanes better as two passes.
        const small = term.kind === "dft" && hasModule(term.rows);
        const formula = small && !alone
          ? term
          : expand(term as Expandable, term.kind === "dft" ? { ...target, inner } : target);
        return formula.kind === "dft" ? only(butterflies(formula, inner)) : visit(formula, context);
      }
    }
  }

  const top: Context = { inner: 1, field: plan.input === "real" ? "real" : "complex", alone: true };
  const main = routineOf(draftsOf(visit(plan, top), plan, top));
  checkLimit("the numbers that one run of plan moves", main.work, WORK);
  return main;
}

function checkNests(count: number): void {
  checkLimit("the number of distinct loop nests in plan", count, PARTS);
}
