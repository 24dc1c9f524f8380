/** The explorer's page: it decides what runs and when, and hands the results to the views. */

import { byId } from "./dom.ts";
import { loadDraft, saveDraft } from "./draft.ts";
import { Editor } from "./editor.ts";
import { showHelp } from "./help_view.ts";
import { readLink, writeLink } from "./link.ts";
import type { Built, Mistake, Result } from "./messages.ts";
import { expectModule, onChoice, showModule } from "./module_view.ts";
import { NAMES } from "./names.ts";
import { showPanel } from "./panel_view.ts";
import { showPasses } from "./passes_view.ts";
import { Workers } from "./workers.ts";

/** How long typing must pause, in milliseconds. */
const PAUSE = 250;

const gallery = byId<HTMLSelectElement>("gallery");
const link = byId<HTMLAnchorElement>("link");
const editor = new Editor(byId("editor"), onEdit);
const workers = new Workers(showResult);

/** Whether the editor holds a link's code. That is not run, even if edited, until the user says. */
let held = false;
/** What the user typed last. The gallery's first entry brings it back. */
let typed = "";
let pause: ReturnType<typeof setTimeout> | undefined;

const save = (): void => saveDraft({ code: editor.text, held });

function showResult(result: Result): void {
  if ("panel" in result) showPanel(result.panel, result.pieces);
  else if ("passes" in result) showPasses(result.passes);
  else showModule(result.module, result.choice);
}

/** Dims the panels of the last plan. Each lights up as the new plan's takes its place. */
function expectResults(): void {
  byId("results").hidden = false;
  for (const panel of document.querySelectorAll(".panel")) panel.ariaBusy = "true";
  // The last plan's verdict would mislead, even dimmed.
  byId("verdict").textContent = "Checking…";
  workers.emit(expectModule());
}

/** For a name that is not defined, one that is: with the same letters, or all but one. */
function adviceFor({ message }: Mistake): string {
  const [, name] = message.match(/^(\w{3,}) is not defined/) ?? [];
  const sorted = (word: string): string => [...word.toLowerCase()].sort().join("");
  const isNear = (known: string): boolean =>
    known.length === name.length &&
    (sorted(known) === sorted(name) ||
      [...known].filter((letter, at) => letter !== name[at]).length === 1);
  const near = name && Object.keys(NAMES).find(isNear);
  return near ? `. Did you mean ${near}?` : "";
}

/** Shows what is wrong, or with no mistake, that nothing is. */
function showMistake(mistake?: Mistake): void {
  const where = mistake?.place ? `${editor.describe(mistake.place.from)}: ` : "";
  byId("message").textContent = mistake ? where + mistake.message + adviceFor(mistake) : "";
  byId("stale").hidden = !mistake || !workers.hasPlan;
  editor.mark(mistake);
}

function showLink(built: Built): void {
  const hash = writeLink(built);
  link.hidden = hash === undefined;
  byId("no-link").hidden = !link.hidden;
  link.href = hash ?? "#";
  history.replaceState(null, "", link.href);
}

/** Shows the plan of a link, which runs no code. */
function openPlan(json: string, then: (built: Built) => void, otherwise = showMistake): void {
  workers.try({ json }, {
    built: (built) => {
      expectResults();
      then(built);
    },
    mistake: otherwise,
  });
}

/** The only place where code is run. */
function run(): void {
  if (held) return;
  byId("message").textContent = "";
  workers.try({ code: editor.text }, {
    built: (built) => {
      showMistake();
      expectResults();
      showLink(built);
      save();
    },
    mistake: (mistake) => {
      showMistake(mistake);
      // After a reload there are no panels to keep, but the address has the last good plan.
      const { json } = readLink(location.hash);
      const again = (): void => showMistake(mistake);
      if (!workers.hasPlan && json) openPlan(json, again, again);
    },
  });
}

function hold(on: boolean): void {
  held = on;
  byId("held").hidden = !on;
  save();
}

/** Drops any work on text that has since changed. */
function interrupt(): void {
  clearTimeout(pause);
  workers.cancel();
}

function onEdit(): void {
  gallery.value = "";
  save();
  if (held) return;
  typed = editor.text;
  interrupt();
  pause = setTimeout(run, PAUSE);
}

/** Puts other text in the editor, and runs it unless it is to be held. */
function load(code: string, toHold = false): void {
  interrupt();
  editor.text = code;
  gallery.value = [...gallery.options].some(({ value }) => value === code) ? code : "";
  showMistake();
  hold(toHold);
  run();
}

/** Shows a link's plan, with its code held in the editor. With no code, the plan is written out. */
function openLink(json: string | undefined, code: string | undefined): void {
  workers.forget();
  for (const id of ["results", "write-out", "link", "no-link"]) byId(id).hidden = true;
  load(code ?? "", true);
  if (code === undefined) writeOut(json ?? "");
  else if (json !== undefined) openPlan(json, () => byId("write-out").hidden = false);
}

/** Fills the editor with code that the explorer writes from a plan, which is safe to run. */
function writeOut(json: string): void {
  editor.text = "";
  hold(false);
  openPlan(json, ({ code }) => load(code));
}

function openAddress(): void {
  const draft = loadDraft();
  const { json, code } = readLink(location.hash);
  if (draft?.held) openLink(json, draft.code);
  else if (draft?.code) load(typed = draft.code);
  else if (json === undefined && code === undefined) load(gallery.options[1].value);
  else openLink(json, code);
}

showHelp();
const formulas: Record<string, string> = await (await fetch("gallery.json")).json();
gallery.append(...Object.entries(formulas).map(([name, source]) => new Option(name, source)));
gallery.onchange = () => gallery.value ? load(gallery.value) : typed && load(typed);
onChoice(() => workers.emit(expectModule()));
byId("run").onclick = () => {
  load(editor.text);
  editor.focus();
};
byId("write-out").onclick = () => {
  writeOut(readLink(location.hash).json ?? "");
  editor.focus();
};
addEventListener("hashchange", openAddress);
openAddress();
