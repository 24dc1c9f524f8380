import type { VectorMachine } from "../../../../core/machine.ts";
import type { Regions } from "../../../program/regions.ts";
import type { Nest } from "../../stages/stage.ts";
import type { VectorCode } from "../../vector/code.ts";
import { printCode } from "../../vector/print.ts";

/** What a program will be loaded as: a kernel for the caller's arrays, or a workspace with its own. */
export type Use = "kernel" | "workspace";

/** What a target makes of a routine: the program, and what `explain` tells of it. */
export interface Built<Program> {
  /** Plain data, which holds nothing of the compiler's. */
  readonly program: Program;
  /** The size of the code that was made, and that code as text. */
  readonly codeBytes: number;
  readonly listing: () => string;
  /** Whether it fuses multiplications with additions. */
  readonly fused: boolean;
  /** Whether it interprets a nest, for want of code. */
  readonly interprets: (nest: Nest) => boolean;
}

/** The same for a program that is some vector code, encoded. */
export function builtFrom<Rest extends { readonly code: Uint8Array }>(
  vectorCode: VectorCode,
  { fused }: VectorMachine,
  rest: Rest,
): Built<Regions & Rest> {
  const { procedures: _, ...regions } = vectorCode;
  return {
    program: { ...regions, ...rest },
    codeBytes: rest.code.length,
    listing: () => printCode(vectorCode),
    fused,
    interprets: () => false,
  };
}
