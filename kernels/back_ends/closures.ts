import { SCALAR } from "../../core/machine.ts";
import { buildClosures } from "../compiler/targets/closures/build.ts";
import type { ClosuresProgram } from "../program/closures.ts";
import { closuresWorkspace, hasCodelet, loadClosures } from "../runtime/closures/kernel.ts";
import type { BackEnd } from "./back_end.ts";

/** The back end that every host has. */
export const closures: BackEnd<ClosuresProgram> = Object.freeze<BackEnd<ClosuresProgram>>({
  name: "closures",
  title: "closures",
  machine: SCALAR,
  obstacle: () => undefined,
  build: (routine, setup) => buildClosures(routine, setup, hasCodelet),
  load: loadClosures,
  workspace: closuresWorkspace,
});
