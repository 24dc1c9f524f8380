/** The part that runs ahead of time. It is the only file of this page that uses the library. */

import { frontEnd, type ModelName } from "@kron/fft/audio";
import { emit } from "@kron/fft/emit";
import { MODELS } from "./models.ts";

/** The text of two files for each model: its front end, and what an AudioWorklet loads to run it. */
export function emittedFiles(): Record<string, string> {
  return Object.fromEntries(
    Object.entries(MODELS).flatMap(([name, { bands }]) => {
      // Steps that need the whole clip cannot stream.
      const features = frontEnd(name as ModelName, { bands, normalize: false });
      // A worklet has no import(), so it cannot pick its own model.
      const entry = `import { features } from "./${name}.js";\n` +
        `import { register } from "./worklet.js";\nregister("${name}", features);\n`;
      return [
        [`${name}.js`, emit({ features }, { precision: "f32" }).code],
        [`${name}_worklet.js`, entry],
      ];
    }),
  );
}
