/** The explorer's page: it decides what runs and when, and hands the results to the views. */

import { count } from "../shared/count.ts";
import { byId, markStarted } from "../shared/dom.ts";
import { loadDraft, saveDraft } from "./draft.ts";
import { Editor } from "./editor.ts";
import { type Example, Gallery } from "./gallery.ts";
import { showHelp } from "./help_view.ts";
import { readLink, writeLink } from "./link.ts";
import type { Built, Mistake, Result } from "./messages.ts";
import { expectModule, onChoice, showModule } from "./module_view.ts";
import { showPanel } from "./panel_view.ts";
import { showPasses } from "./passes_view.ts";
import { Workers } from "./workers.ts";

/** How long typing must pause, in milliseconds. */
const PAUSE = 250;
/** The page asks before it works on more elements than this, which take about so much memory each. */
const [LARGE, BYTES_PER_ELEMENT] = [2 ** 21, 110];

const examples: Example[] = await (await fetch(new URL("gallery.json", import.meta.url))).json();
const gallery = new Gallery(examples, (code) => load(code));
const link = byId<HTMLAnchorElement>("link");
const editor = new Editor(byId("editor"), onEdit);
const workers = new Workers(showResult);

/** Whether the editor holds a link's code. That is not run, even if edited, until the user says. */
let held = false;
let pause: ReturnType<typeof setTimeout> | undefined;

const save = (): void => saveDraft({ code: editor.text, held });

function showResult(result: Result): void {
  if ("panel" in result) showPanel(result.panel, result.pieces);
  else if ("passes" in result) showPasses(result.passes);
  else showModule(result.module, result.choice);
}

/** Dims the panels of the last plan, and asks for the new one's. Each lights up as it arrives. */
function fillPanels(): void {
  byId("large").hidden = true;
  byId("results").hidden = false;
  for (const panel of document.querySelectorAll(".panel")) {
    panel.ariaBusy = `${!panel.closest("[hidden]")}`;
  }
  // The last plan's verdict would mislead, even dimmed.
  byId("verdict").textContent = "Checking…";
  workers.fillPanels();
  workers.emit(expectModule());
}

/** Makes room for the panels that a new plan has, and fills them unless it is large. */
function expectResults({ isPlan, size }: Built): void {
  for (const part of document.querySelectorAll<HTMLElement>("[data-for]")) {
    part.hidden = (part.dataset.for === "plans") !== isPlan;
  }
  if (size <= LARGE) return fillPanels();
  const gigabytes = (size * BYTES_PER_ELEMENT / 1e9).toFixed(1);
  byId("large-text").textContent = `This has ${count(size)} points. To check and time it may ` +
    `take ${gigabytes} GB of memory or more, and a long while.`;
  byId("large").hidden = false;
  byId("results").hidden = true;
}

/** Marks the panels as those of earlier code, or takes the mark away. */
function markOld(isOld: boolean): void {
  byId("results").classList.toggle("old", isOld);
  byId("stale").hidden = !isOld || byId("results").hidden;
}

/** Shows what is wrong, or with no mistake, that nothing is. */
function showMistake(mistake?: Mistake): void {
  const where = mistake?.place ? `${editor.describe(mistake.place.from)}: ` : "";
  byId("message").textContent = mistake ? where + mistake.message : "";
  markOld(mistake !== undefined);
  editor.mark(mistake);
}

function showLink(built: Built): void {
  const hash = writeLink(built);
  link.hidden = hash === undefined;
  byId("no-link").hidden = !link.hidden;
  byId("copied").textContent = "";
  link.href = hash ?? "#";
  history.replaceState(null, "", link.href);
}

async function copyLink(event: Event): Promise<void> {
  event.preventDefault();
  try {
    await navigator.clipboard.writeText(link.href);
    byId("copied").textContent = "Copied.";
  } catch {
    byId("copied").textContent = "This browser would not copy it. The address bar has the link.";
  }
}

/** Shows the plan of a link, which runs no code. */
function openPlan(json: string, then: (built: Built) => void, otherwise = showMistake): void {
  workers.try({ json }, {
    built: (built) => {
      expectResults(built);
      then(built);
    },
    mistake: otherwise,
  });
}

/** The only place where code is run. */
function run(): void {
  if (held) return;
  byId("message").textContent = "";
  byId("large").hidden = true;
  markOld(true);
  workers.try({ code: editor.text }, {
    built: (built) => {
      showMistake();
      expectResults(built);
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
  save();
  if (held) return;
  gallery.keep(editor.text);
  interrupt();
  pause = setTimeout(run, PAUSE);
}

/** Puts other text in the editor, and runs it unless it is to be held. */
function load(code: string, toHold = false): void {
  interrupt();
  editor.text = code;
  if (toHold) gallery.leave();
  else gallery.show(code);
  showMistake();
  hold(toHold);
  run();
}

/** Shows a link's plan, with its code held in the editor. With no code, the plan is written out. */
function openLink(json: string | undefined, code: string | undefined): void {
  workers.forget();
  for (const id of ["results", "large", "write-out", "link", "no-link"]) byId(id).hidden = true;
  load(code ?? "", true);
  if (code === undefined) writeOut(json ?? "");
  else if (json !== undefined) openPlan(json, () => byId("write-out").hidden = false);
}

/** Fills the editor with code that the explorer writes from a plan, which is safe to run. */
function writeOut(json: string): void {
  editor.text = "";
  hold(false);
  openPlan(json, ({ code }) => {
    if (code) load(code);
    else byId("message").textContent = "The link's plan is shown, but cannot be written as code.";
  });
}

function openAddress(): void {
  const draft = loadDraft();
  const { json, code } = readLink(location.hash);
  if (draft?.held) openLink(json, draft.code);
  else if (draft?.code) load(draft.code);
  else if (json === undefined && code === undefined) load(examples[0].code);
  else openLink(json, code);
}

markStarted();
showHelp();
link.onclick = copyLink;
byId("go-on").onclick = fillPanels;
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
