/** The models' own extractors on torch, and those of transformers.js. */

import { fileURLToPath } from "node:url";
import type { Contender } from "../contender.ts";
import { inChild, startChild, succeeds } from "./child.ts";
import { PEERS } from "./folder.ts";
import { ENVIRONMENT, PYTHON } from "./scipy.ts";

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

const FINDS_TORCH =
  "from importlib.metadata import version as v; v('torchaudio'), v('transformers')";

const torch = succeeds(PYTHON, ["-c", FINDS_TORCH])
  ? startChild(PYTHON, [beside("extractors_peer.py")], ENVIRONMENT)
  : undefined;

/** It weighs 500 MB, so it is not fetched as the other npm peers are: `npm install --prefix $PEERS`. */
const PACKAGE = `${PEERS}/node_modules/@huggingface/transformers`;

const javascript =
  PEERS !== undefined && succeeds("node", ["--check", `${PACKAGE}/dist/transformers.node.mjs`])
    ? startChild("node", [beside("extractors_peer.mjs"), PACKAGE])
    : undefined;

const CHILDREN = { "torch": torch, "transformers.js": javascript };

/** The version of each that is installed. */
export const EXTRACTOR_VERSIONS: Readonly<Record<keyof typeof CHILDREN, string | undefined>> = {
  "torch": torch?.versions[0],
  "transformers.js": javascript?.versions[0],
};

/** A peer's extractor for a model, on arrays like ours. */
export function extractor(peer: keyof typeof CHILDREN, model: string, like: Contender): Contender {
  return inChild(CHILDREN[peer]!, { model }, like);
}
