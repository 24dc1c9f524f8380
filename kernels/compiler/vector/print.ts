/** Vector code as text. */

import { signedText, stepsText } from "../stages/print.ts";
import type { Address, Instruction, Invocation, Loops, Pointer, VectorCode } from "./code.ts";

function pointerText({ region, start, steps }: Pointer): string {
  return region + (start === 0 ? "" : signedText(start)) + stepsText(steps);
}

function addressText(address: Address | undefined): string {
  if (!address) return "_";
  const { cursor, offset, index } = address;
  return `[p${cursor}${offset ? signedText(offset) : ""}${
    index ? ` + ${addressText(index)}` : ""
  }]`;
}

function instructionText(instruction: Instruction, at: number): string {
  const [a, b, c] = instruction.operands.map((operand) => `v${operand}`);
  switch (instruction.code) {
    case "store":
      return `${instruction.pieces.map(addressText).join(" ")} = ${a}`;
    case "load":
      return `v${at} = ${instruction.pieces.map(addressText).join(" ")}`;
    case "broadcast":
      return `v${at} = all ${addressText(instruction.address)}`;
    case "constant":
      return `v${at} = all ${instruction.values.join(", ")}`;
    case "shuffle":
      return `v${at} = lanes ${instruction.picks.join(" ")} of ${a}, ${b}`;
    case "negate":
      return `v${at} = -${a}`;
    case "add":
      return `v${at} = ${a} + ${b}`;
    case "subtract":
      return `v${at} = ${a} - ${b}`;
    case "multiply":
      return `v${at} = ${a} · ${b}`;
    case "multiplyAdd":
      return `v${at} = ${c} + ${a} · ${b}`;
    case "multiplySubtract":
      return `v${at} = ${c} - ${a} · ${b}`;
    default:
      return `v${at} = ${instruction.code}(${b ? `${a}, ${b}` : a})`;
  }
}

function loopLines({ turns, tileLoops, vectorLoop, cursors, body }: Loops): string[] {
  const loops = turns.map((count, loop) =>
    `${loop < tileLoops ? "the tile gives" : "for"} i${loop} < ${count}` +
    (loop === vectorLoop ? ", across the lanes" : "")
  );
  const places = cursors.map((cursor, at) =>
    `p${at} = ${pointerText(cursor)}` +
    (cursor.retreat ? `, less ${cursor.retreat} in the last turn of i${vectorLoop}` : "")
  );
  return [...loops, ...[...places, ...body.map(instructionText)].map((line) => `  ${line}`)];
}

function invocationText({ callee, turns, input, output }: Invocation): string {
  const call = `#${callee}(${pointerText(input)}, ${pointerText(output)})`;
  return turns === 1 ? call : `for i0 < ${turns}: ${call}`;
}

/** Each procedure under its number, the main one last. */
export function printCode({ procedures }: VectorCode): string {
  return procedures.map((procedure, at) => {
    const lines = procedure.kind === "loops"
      ? [
        `#${at}: ${procedure.name}, in vectors of ${procedure.vectorBytes} bytes`,
        ...loopLines(procedure),
      ]
      : [`#${at}:`, ...procedure.invocations.map(invocationText)];
    return lines.join("\n  ");
  }).join("\n");
}
