/// <reference lib="dom" />

/** The explorer's page: it hands each plan to a worker, and shows what comes back. */

import katex from "npm:katex@0.19.1";
import type { Answer, Piece, Request } from "./messages.ts";

/** How long typing must pause, in milliseconds. */
const PAUSE = 250;

/** A longer address is more than browsers and chats will carry. */
const LONGEST_LINK = 30_000;

const byId = <E extends HTMLElement>(id: string): E => document.getElementById(id) as E;
const [code, gallery] = [byId<HTMLTextAreaElement>("code"), byId<HTMLSelectElement>("gallery")];
const [message, link] = [byId("message"), byId<HTMLAnchorElement>("link")];
const panels = [...document.querySelectorAll("section > div")];

function create<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
): HTMLElementTagNameMap[K] {
  return Object.assign(document.createElement(tag), properties);
}

function elementOf(piece: Piece): HTMLElement {
  if ("text" in piece) return create("p", { textContent: piece.text });
  if ("table" in piece) return create("pre", { textContent: piece.table });
  if ("svg" in piece) {
    const src = `data:image/svg+xml,${encodeURIComponent(piece.svg)}`;
    return create("img", { src, alt: "The plan's factors as wires, from left to right" });
  }
  if ("latex" in piece) {
    const holder = create("div");
    katex.render(piece.latex, holder, { output: "mathml", throwOnError: false, strict: false });
    return holder;
  }
  const { width, height } = piece.pixels;
  const canvas = create("canvas", {
    width,
    height,
    role: "img",
    ariaLabel: `${height} × ${width} entries`,
  });
  canvas.getContext("2d")!.putImageData(piece.pixels, 0, 0);
  return canvas;
}

function say(text: string, mistaken: boolean): void {
  message.textContent = text;
  code.ariaInvalid = `${mistaken}`;
  document.querySelector("main")!.style.visibility = mistaken ? "hidden" : "";
}

function showLink(json: string): void {
  const hash = encodeURIComponent(json);
  link.hidden = json === "" || hash.length > LONGEST_LINK;
  link.href = `#${link.hidden ? "" : hash}`;
  history.replaceState(null, "", link.href);
}

function receive(answer: Answer): void {
  if ("mistake" in answer) say(answer.mistake, true);
  else if ("json" in answer) showLink(answer.json);
  else byId(answer.panel).replaceChildren(...answer.pieces.map(elementOf));
}

let worker: Worker | undefined;

/** Ends the work on the last plan, however long that would take, and starts on another. */
function explore(request: Request): void {
  worker?.terminate();
  say("json" in request ? "This plan came from the link." : "", false);
  link.hidden = true;
  for (const panel of panels) panel.replaceChildren();
  worker = new Worker("worker.js", { type: "module" });
  worker.onmessage = ({ data }) => receive(data);
  worker.onerror = () => say("The worker has stopped.", true);
  worker.postMessage(request);
}

function pick(): void {
  if (gallery.value === "") return;
  code.value = gallery.value;
  explore({ code: code.value });
}

/** What a link holds never goes into the editor, where a key would run it. */
function openLink(): void {
  [code.value, gallery.value] = ["", ""];
  const hash = location.hash.slice(1).replace(/[+&]/g, encodeURIComponent);
  explore({ json: new URLSearchParams(`plan=${hash}`).get("plan")! });
}

const formulas: Record<string, string> = await (await fetch("gallery.json")).json();
gallery.append(...Object.entries(formulas).map(([name, source]) => new Option(name, source)));
gallery.onchange = pick;

let pause: ReturnType<typeof setTimeout> | undefined;
code.oninput = () => {
  gallery.value = "";
  clearTimeout(pause);
  pause = setTimeout(() => explore({ code: code.value }), PAUSE);
};

addEventListener("hashchange", openLink);
if (location.hash.length > 1) openLink();
else {
  gallery.selectedIndex = 1;
  pick();
}
