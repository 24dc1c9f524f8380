/** The panel that steps through the compiler's passes. */

import { byId, create } from "../shared/dom.ts";
import type { Line, Pass, Refusal } from "./messages.ts";

/** What each pass of `kernels/compiler/passes.ts` does. */
const PURPOSES: Readonly<Record<string, string>> = {
  "lowering": "Turns the formula into stages of loops, and folds permutations and diagonals in.",
  "short tables": "Splits a long table of twiddle factors into two short ones.",
  "gains": "Moves a constant factor into a table, where it costs nothing.",
  "loop order": "Puts the loop with the shortest steps innermost, and joins loops that run on.",
  "fusion": "Joins stages whose shared work fits the registers, which saves trips over the data.",
  "tiles": "Takes large data through its stages a tile at a time, while that is in the cache.",
  "squares": "Makes a large transposition go through small squares.",
};

const TAGS = { kept: "span", added: "ins", removed: "del" } as const;

let passes: readonly Pass[] = [];
/** It outlasts a plan, so that one pass can be watched while the formula is edited. */
let current = 0;

const lineOf = ({ text, change }: Line): HTMLElement => create(TAGS[change], {}, `${text}\n`);

function effectOf({ changed }: Pass, at: number): string {
  if (at === 0) return "It made these stages.";
  return changed ? "It changed the lines marked − and +." : "It changed nothing here.";
}

function chipOf({ name, changed }: Pass, at: number): HTMLElement {
  const radio = create("input", { type: "radio", name: "pass", onchange: () => select(at) });
  const effect = at === 0 ? "start" : changed ? "changed" : "no change";
  const words = create("span", {}, name, " ", create("small", {}, effect));
  return create("label", { className: changed ? "changed" : "" }, radio, words);
}

function select(at: number): void {
  const pass = passes[at];
  if (!pass) return;
  current = at;
  byId("pass-list").querySelectorAll("input")[at].checked = true;
  byId("pass-about").replaceChildren(
    create("b", {}, `${at + 1} of ${passes.length}, ${pass.name}.`),
    ` ${PURPOSES[pass.name] ?? ""} ${effectOf(pass, at)}`,
  );
  byId("pass-text").replaceChildren(...pass.lines.map(lineOf));
  // The first change may lie far down a long list. Only the list scrolls, so the buttons stay put.
  const change = byId("pass-text").querySelector<HTMLElement>("ins, del");
  byId("pass-text").scrollTop = change ? change.offsetTop - 2 * change.offsetHeight : 0;
  // Unlike `disabled`, this leaves the keyboard's focus on the button.
  byId("pass-back").ariaDisabled = `${at === 0}`;
  byId("pass-next").ariaDisabled = `${at === passes.length - 1}`;
}

export function showPasses(result: readonly Pass[] | Refusal): void {
  passes = "refused" in result ? [] : result;
  byId("pass-list").replaceChildren(...passes.map(chipOf));
  byId("pass-about").textContent = "refused" in result ? result.refused : "";
  byId("pass-buttons").hidden = byId("pass-text").hidden = passes.length === 0;
  byId("pass-routines").hidden = !passes[0]?.lines.some(({ text }) => text.startsWith("stage #"));
  select(Math.min(current, passes.length - 1));
  byId("passes").ariaBusy = "false";
}

byId("pass-back").onclick = () => select(current - 1);
byId("pass-next").onclick = () => select(current + 1);
