// Needs `objdump`. It reads AVX-512 on any machine, so nothing here is skipped.

import assert from "node:assert/strict";
import * as P from "@kron/fft/plan";
import { logMel } from "../../bench/log_mel.ts";
import { SIMD_128 } from "../../core/machine.ts";
import { encodeX86 } from "../../kernels/compiler/targets/x86/encode.ts";
import {
  ARITHMETIC_OPS,
  INTEGER,
  K1,
  LESS,
  MOVE,
  RSP,
  SHIFT_DIGITS,
  UNARY,
} from "../../kernels/compiler/targets/x86/opcodes.ts";
import { createX86 } from "../../kernels/compiler/targets/x86/x86.ts";
import { blockCounts } from "../../plan/pipelines/blocks.ts";
import { blockOf } from "../../kernels/compiler/lowering/block.ts";
import { vectorCodeOf } from "../support/compiler.ts";
import { output } from "../support/helpers.ts";
import { noise } from "../support/oracle.ts";
import { temporaryFolder } from "../support/sandbox.ts";

async function disassembled(bytes) {
  const file = `${temporaryFolder()}/code`;
  Deno.writeFileSync(file, bytes);
  const text = await output("objdump", [
    "-D",
    "-bbinary",
    "-mi386:x86-64",
    "-Mintel",
    "--no-show-raw-insn",
    file,
  ]);
  return [...text.matchAll(/^ *[0-9a-f]+:\t(.*)/gm)].map(([, line]) =>
    line.replace(/\w+ PTR /, "").replace(/ +/g, " ").trim()
  );
}

const draws = noise(200_000).values();
const pick = (items) => items[Math.floor((draws.next().value + 0.5) * items.length)];
const upTo = (n) => [...Array(n).keys()];

const WIDE = "rax rcx rdx rbx rsp rbp rsi rdi r8 r9 r10 r11 r12 r13 r14 r15".split(" ");
const NARROW = WIDE.map((name) => /\d/.test(name) ? `${name}d` : name.replace("r", "e"));
const hex = (value) => `${value < 0 ? "-" : "+"}0x${Math.abs(value).toString(16)}`;

function somewhere() {
  const [base, index] = [
    pick(upTo(16)),
    pick([undefined, pick(upTo(16).filter((register) => register !== RSP))]),
  ];
  const offset = pick([1, 4, 8, 16, 64]) * pick([0, 1, -1, 127, 128, -128, -129, 2 ** 24]);
  return [
    { base, index, offset },
    `[${WIDE[base]}${index === undefined ? "" : `+${WIDE[index]}*1`}${hex(offset)}]`,
  ];
}

const { f32, f64 } = ARITHMETIC_OPS;
/** These have operands of their own kinds, and a test of their own. */
const IRREGULAR = ["shift", "compare", "compareToMask", "spreadMask"];
const ARITHMETIC = [f32, f64].flatMap(({ multiplyAdd, multiplySubtract, sqrt: _, ...plain }) =>
  [plain, multiplyAdd, multiplySubtract].flatMap(Object.entries)
).flatMap(([key, op]) => IRREGULAR.includes(key) ? [] : [op]);

/** Operations, the sizes they are used at, and their operands: register, other, memory or either, constant. */
const FORMS = [
  [[...ARITHMETIC, MOVE.xor, MOVE.zipLow, MOVE.zipHigh, MOVE.pickAny], [16, 32, 64], "roe"],
  [[MOVE.load, f32.sqrt, f64.sqrt], [16, 32, 64], "re"],
  [[MOVE.store], [16, 32, 64], "mr"],
  [[MOVE.pickWords], [16, 32, 64], "roec"],
  [[MOVE.pickBlocks], [32, 64], "roec"],
  [[MOVE.pickHalves], [32], "roec"],
  [[MOVE.load4, MOVE.load8, MOVE.duplicate8, MOVE.broadcast4], [16], "rm"],
  [[MOVE.broadcast4, MOVE.broadcast8], [32, 64], "rm"],
  [[MOVE.store4, MOVE.store8, MOVE.extract8], [16], "mr"],
  [[MOVE.insert8], [16], "rom"],
  [[MOVE.insert4], [16], "romc"],
  [[MOVE.extract4], [16], "mrc"],
  [[MOVE.insert16], [32, 64], "roec"],
  [[MOVE.extract16], [32, 64], "erc"],
  [[MOVE.insert32], [64], "roec"],
  [[MOVE.extract32], [64], "erc"],
];

Deno.test("objdump reads each vector instruction as it was meant", async () => {
  assert.deepEqual(
    Object.values(MOVE).filter((op) => !FORMS.some(([ops]) => ops.includes(op))),
    [],
  );
  const [x86, expected] = [createX86(), []];
  for (const [ops, sizes, form] of FORMS) {
    for (const op of ops.flatMap((op) => Array(80).fill(op))) {
      const [size, count] = [pick(sizes), op.evexW === undefined ? 16 : pick([16, 32])];
      const named = (register, bytes = size) =>
        `${{ 16: "x", 32: "y", 64: "z" }[bytes]}mm${register}`;
      const [register, other, third] = upTo(3).map(() => pick(upTo(count)));
      const [operand, text] = form.includes("m") || pick([true, false])
        ? somewhere()
        : [third, named(third, op.memoryBytes)];
      const start = x86.bytes.length();
      x86.vector(
        op,
        size,
        register,
        form.includes("o") ? other : 0,
        operand,
        form.includes("c") ? 1 : undefined,
      );
      const name = x86.bytes.written()[start] === 0x62 ? op.name : op.name.replace("f32x4", "f128");
      const operands = { r: named(register), o: named(other), m: text, e: text, c: "0x1" };
      expected.push(`${name} ${[...form].map((letter) => operands[letter]).join()}`);
    }
  }
  assert.deepEqual(await disassembled(x86.bytes.written()), expected);
});

Deno.test("objdump reads each shift and comparison as it was meant", async () => {
  const [x86, expected] = [createX86(), []];
  for (const [ops, suffix, word] of [[f32, "ps", "d"], [f64, "pd", "q"]]) {
    for (let round = 0; round < 200; round++) {
      const [size, count] = [pick([16, 32, 64]), pick([16, 32])];
      const named = (register) => `${{ 16: "x", 32: "y", 64: "z" }[size]}mm${register}`;
      const [a, b, c] = upTo(3).map(() => pick(upTo(count)));
      const [operand, text] = pick([somewhere(), [c, named(c)]]);
      x86.vector(ops.shift, size, SHIFT_DIGITS.toExponent, a, b, 23);
      x86.vector(ops.shift, size, SHIFT_DIGITS.fromExponent, a, b, 23);
      x86.vector(ops.compareToMask, size, K1, b, operand, LESS);
      x86.vector(ops.spreadMask, size, a, 0, K1);
      expected.push(
        `vpsll${word} ${named(a)},${named(b)},0x17`,
        `vpsrl${word} ${named(a)},${named(b)},0x17`,
        `vcmplt_oq${suffix} k1,${named(b)},${text}`,
        `vpmovm2${word} ${named(a)},k1`,
      );
      if (size === 64 || count === 32) continue;
      x86.vector(ops.compare, size, a, b, operand, LESS);
      expected.push(`vcmplt_oq${suffix} ${named(a)},${named(b)},${text}`);
    }
  }
  assert.deepEqual(await disassembled(x86.bytes.written()), expected);
});

Deno.test("objdump reads each integer instruction as it was meant", async () => {
  const [x86, expected] = [createX86(), []];
  for (let round = 0; round < 60; round++) {
    for (const [key, op] of Object.entries(INTEGER)) {
      const [register, [memory, text]] = [pick(upTo(16)), somewhere()];
      x86.integer(op, register, memory);
      const operands = [(op.narrow ? NARROW : WIDE)[register], text];
      expected.push(`${op.name} ${key.startsWith("store") ? operands.reverse() : operands}`);
    }
    Object.values(UNARY).forEach((op, at) => {
      const register = pick(upTo(16));
      const inRegister = op === UNARY.prefetch ? [] : [[register, WIDE[register]]];
      const [operand, text] = pick([somewhere(), ...inRegister]);
      x86.unary(op, operand, at < 4 ? 0x1234 : undefined);
      expected.push(`${op.name} ${text}${at < 4 ? ",0x1234" : ""}`);
    });
    x86.constant(round % 16, 2 ** 40 + 5);
    expected.push(`movabs ${WIDE[round % 16]},0x10000000005`);
  }
  assert.deepEqual(await disassembled(x86.bytes.written()), expected);
});

Deno.test("whole plans and blocks are valid code, and that for AVX2 holds nothing of AVX-512", async () => {
  const maps = [P.map("magnitude"), P.map("sqrt"), P.map("add", 1), P.map("min", 3), P.map("exp")];
  const jobs = [logMel(), P.framed(P.pipeline(P.dft(45), ...maps), { hop: 7, overlapAdd: true })];
  const blocks = jobs.flatMap((job) => blockCounts(job).map((count) => blockOf(job, count)));
  const plans = [
    P.dft(1024),
    P.dft(1009),
    P.inverse(P.realDft(1155)),
    P.kron(P.dft(512), P.realDft(1000)),
    // Each of them comes twice, so it is made in both precisions.
    ...blocks.flatMap((block) => [block, block]),
  ];
  for (const [avx512, vectorBytes, registers] of [[false, 32, 16], [true, 64, 32]]) {
    for (const [at, plan] of plans.entries()) {
      const code = vectorCodeOf(
        plan,
        { ...SIMD_128, vectorBytes, registers },
        at % 2 ? "f32" : "f64",
      );
      const { code: bytes, codeStart } = encodeX86(code, "kernel", avx512, 2);
      const text = (await disassembled(bytes.subarray(codeStart))).join("\n");
      assert.doesNotMatch(text, /\bbad\b|\.byte/);
      assert.equal(/zmm|mm(1[6-9]|[23]\d)|f32x4|vpermi2|\bk\d|\{evex\}/.test(text), avx512);
    }
  }
});

Deno.test("a small tile prefetches each line of the next, in the input and the output", async () => {
  const prefetched = async (plan) => {
    const code = vectorCodeOf(plan, { ...SIMD_128, vectorBytes: 32, registers: 16 }, "f64");
    const { code: bytes, codeStart } = encodeX86(code, "kernel", false, 1);
    const text = (await disassembled(bytes.subarray(codeStart))).join("\n");
    return [...text.matchAll(/^prefetcht1 \[\w+\+(\w+)\]/gm)].map(([, offset]) => Number(offset));
  };
  // A tile is one row of 16 KiB, and the first and the last stage each have 32 legs in it.
  const legs = upTo(32).map((leg) => 16384 + 512 * leg);
  const offsets = await prefetched(P.kron(P.identity(100), P.mixedRadix([32, 32])));
  assert.deepEqual(offsets.sort((a, b) => a - b), legs.flatMap((offset) => [offset, offset]));
  assert.deepEqual(await prefetched(P.kron(P.identity(32), P.dft(8192))), []);
  assert.deepEqual(await prefetched(P.dft(1024)), []);
});

Deno.test("the entry saves and restores each register that the code uses and C expects back", async () => {
  // The first plan has cursors enough to take such registers, and the second has a team's leader.
  for (const [plan, threads] of [[P.radix2(2 ** 18), 1], [P.dft(2 ** 18), 2]]) {
    const code = vectorCodeOf(plan, { ...SIMD_128, vectorBytes: 32, registers: 16 }, "f64");
    const { code: bytes, codeStart, entry } = encodeX86(code, "kernel", false, threads);
    const found = async (start, pattern) =>
      new Set((await disassembled(bytes.subarray(start))).join("\n").match(pattern));
    const used = await found(codeStart, /\b(rbx|r1[2-5])\b/g);
    const saved = await found(entry, /(?<=^mov \[rbp-\w+\],)(rbx|r1[2-5])$/gm);
    const restored = await found(entry, /(?<=^mov )(rbx|r1[2-5])(?=,\[rbp-)/gm);
    assert.ok(used.size > 0);
    assert.deepEqual([saved, restored], [used, used]);
  }
});

Deno.test("the entry touches each page of stack that the largest frame will take", async () => {
  const code = vectorCodeOf(
    P.kron(P.matrix(upTo(60).map(() => upTo(60).map(() => [pick([1, 2]), 3]))), P.identity(8)),
    { ...SIMD_128, vectorBytes: 64, registers: 32 },
    "f64",
  );
  const { code: bytes, codeStart, entry } = encodeX86(code, "kernel", true, 1);
  const drops = async (start, end) =>
    (await disassembled(bytes.subarray(start, end))).flatMap((line) =>
      line.match(/^add rsp,0xffffffff(\w{8})$/)?.slice(1) ?? []
    ).map((hex) => 2 ** 32 - parseInt(hex, 16));
  const largest = Math.max(...await drops(codeStart, entry));
  const probes = (await drops(entry)).filter((bytes) => bytes === 4096);
  assert.ok(largest > 4096 && 4096 * (probes.length + 1) > largest, `${largest} ${probes}`);
});
