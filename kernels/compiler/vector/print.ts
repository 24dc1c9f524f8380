/** Vector code as text. */

import type { Address, Instruction, Invocation, Pointer, Sweep, VectorCode } from "./code.ts";

const signedText = (n: number): string => n < 0 ? ` - ${-n}` : ` + ${n}`;

function pointerText({ region, start, steps }: Pointer): string {
  const moves = steps.map((step, loop) => step === 0 ? "" : `${signedText(step)}·i${loop}`);
  return region + (start === 0 ? "" : signedText(start)) + moves.join("");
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
  }
}

function sweepLines({ turns, tileLoops, vectorLoop, cursors, body }: Sweep): string[] {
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
    const lines = procedure.kind === "sweep"
      ? [
        `#${at}: ${procedure.name}, in vectors of ${procedure.vectorBytes} bytes`,
        ...sweepLines(procedure),
      ]
      : [`#${at}:`, ...procedure.invocations.map(invocationText)];
    return lines.join("\n  ");
  }).join("\n");
}
