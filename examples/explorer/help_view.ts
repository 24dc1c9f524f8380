/** The help: it fills the list of names, and folds or opens that and the key to the symbols. */

import { byId, create } from "../shared/dom.ts";
import { GROUPS } from "./names.ts";

export function showHelp(): void {
  for (const [heading, names] of Object.entries(GROUPS)) {
    const items = Object.entries(names).flatMap(([name, [parameters, meaning]]) => [
      create("dt", {}, create("code", {}, create("b", {}, name), `(${parameters})`)),
      create("dd", {}, meaning),
    ]);
    byId("names").append(create("h3", {}, heading), create("dl", {}, ...items));
  }
  // Where the help is not beside the editor, it starts folded, to keep the editor in sight.
  const isBeside = getComputedStyle(document.body).display === "grid";
  for (const part of document.querySelectorAll("details")) part.open = isBeside;
}
