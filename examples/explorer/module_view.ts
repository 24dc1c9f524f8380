/** The panel that offers the emitted module. */

import { byId } from "../shared/dom.ts";
import { sizesInWords } from "../shared/sizes.ts";
import type { Choice, Module, Refusal } from "./messages.ts";

const precision = byId<HTMLSelectElement>("precision");
const target = byId<HTMLSelectElement>("target");

const chosen = (): Choice => ({ precision: precision.value, target: target.value } as Choice);

/** Points a link at some text, or with none, at nothing. */
function offer(id: string, text?: string): void {
  const link = byId<HTMLAnchorElement>(id);
  URL.revokeObjectURL(link.href);
  if (text === undefined) link.removeAttribute("href");
  else link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
}

/** Withdraws the files on offer, and gives the options for those that are to take their place. */
export function expectModule(): Choice {
  offer("download");
  offer("download-types");
  byId("module").ariaBusy = "true";
  return chosen();
}

export function showModule(module: Module | Refusal, choice: Choice): void {
  // The options have changed since, and another answer is on its way.
  if (choice.precision !== precision.value || choice.target !== target.value) return;
  if ("refused" in module) {
    byId("size").textContent = module.refused;
  } else {
    byId("size").textContent = sizesInWords(module.bytes, module.gzippedBytes);
    byId("usage").textContent = module.usage;
    offer("download", module.code);
    offer("download-types", module.types);
  }
  byId("usage").hidden = "refused" in module;
  byId("module").ariaBusy = "false";
}

export function onChoice(listener: () => void): void {
  precision.onchange = target.onchange = listener;
}
