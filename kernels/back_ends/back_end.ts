import type { Floats } from "../../core/floats.ts";
import type { BackendValue } from "../../core/options.ts";
import type { SpectrumOf } from "../../plan/recipes/recipe.ts";
import type { Setup } from "../compiler/stages/setup.ts";
import type { Routine } from "../compiler/stages/stage.ts";
import type { Built, Use } from "../compiler/targets/common/built.ts";
import type { Loaded, Values, Workspace } from "../runtime/common/kernel.ts";

/**
 * A back end joins a target of the compiler to a loader of the runtime, and tells them about the host.
 * Any of its steps may throw anything.
 */
export interface BackEnd<Program = unknown> extends BackendValue {
  /** What it is, in a few words. */
  readonly title: string;
  /** The threads that it may share a large run out among, if more than one. */
  readonly threads?: number;
  /** Why it cannot run in this host, if it cannot. */
  obstacle(): string | undefined;
  /** The compiler's last step. */
  build(routine: Routine, setup: Setup, use: Use): Built<Program>;
  /** The runtime's two ways to load what that gives. `transform` is for tables that hold a spectrum. */
  load(program: Program, transform: SpectrumOf): Loaded;
  workspace(program: Program, transform: SpectrumOf, values?: Values): Workspace<Floats>;
}
