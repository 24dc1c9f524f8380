import { bytesOf } from "../../../../core/floats.ts";
import { tabulate } from "../../../../core/integers.ts";
import { createAssembler } from "./assembler.ts";
import { moduleBytes } from "./binary.ts";
import * as OP from "./opcodes.ts";

/** The operations that a host is asked about. */
export type Probed = "add" | "multiplyAdd";

/**
 * A module whose `run` does one vector operation on some numbers, and gives the result. It takes no
 * memory, of which a process may be allowed just one.
 */
export function probeModule(operation: Probed, operands: number): Uint8Array {
  const code = createAssembler();
  for (let parameter = 0; parameter < operands; parameter++) {
    code.get(parameter);
    code.vectorOp(OP.F64_SPLAT);
  }
  code.vectorOp(OP.ARITHMETIC[operation][bytesOf("f64")]);
  code.vectorOp(OP.F64_EXTRACT_LANE);
  code.bytes.byte(0);
  return moduleBytes({
    parameters: tabulate(operands, () => OP.TYPE_F64),
    results: [OP.TYPE_F64],
    functions: [{ locals: [], code: code.bytes.written() }],
    exports: { run: 0 },
    globals: [],
  });
}
