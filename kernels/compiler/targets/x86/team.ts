/**
 * The code that runs a plan on several threads. The caller's thread starts the others, works beside
 * them and joins them, all inside one function. So no JavaScript runs while they live, and a host
 * that cuts a script short cannot leave them behind.
 *
 * Each thread goes through the invocations of the main procedure in order. An invocation's turns are
 * dealt out in equal shares; a thread does its own share, and then helps with the others. At the
 * barrier that follows, it waits for the turns to be done, not for the other threads to arrive: one
 * that starts late, or never, holds nothing up. After the last invocation the join is the barrier, so
 * a thread that finds no turn left can end while the others finish theirs.
 */

import { lastOf } from "../../../../core/lists.ts";
import { CACHE_LINE } from "../../../../core/machine.ts";
import { BYTES_FOR_A_THREAD, SPINS } from "../../../../core/tuning.ts";
import { REGIONS } from "../../../program/regions.ts";
import { type Link, WORD } from "../../../program/x86.ts";
import type { Calls, Invocation, VectorCode } from "../../vector/code.ts";
import { cFunction, LOCALS } from "./c_function.ts";
import { BARE, BRANCH, INTEGER, R10, R12, RAX, RBX, RCX, RDI, RDX, RSI, UNARY } from "./opcodes.ts";
import {
  addConstant,
  addMultiple,
  ARGUMENT_BYTES,
  argumentAt,
  callTurn,
  copyWord,
  passed,
  passOn,
} from "./procedures.ts";
import { CODE_START, type Memory, type X86 } from "./x86.ts";

/** Linux's call to sleep on a word of memory or to wake its sleepers, and those two requests. */
const FUTEX = 202, FUTEX_WAIT_PRIVATE = 128, FUTEX_WAKE_PRIVATE = 129;

/**
 * Some threads, and their memory. It lies in the scratch, after `spare`: a `work` region for each
 * thread, a record for each, and the counters of each invocation. All places count from `spare`.
 */
export interface Team {
  readonly threads: number;
  readonly invocations: readonly Invocation[];
  readonly workAt: (thread: number) => number;
  readonly recordsAt: number;
  /** The counter of an invocation's finished turns. After it, those of the turns taken from each share. */
  readonly countersAt: (invocation: number) => number;
  readonly end: number;
}

/** A thread's record is a cache line: the arguments of the main procedure, and then these. */
const RECORD = { thread: ARGUMENT_BYTES, handle: ARGUMENT_BYTES + WORD } as const;

/** How many threads the data of some code is worth, up to `most`. */
export function threadsWorth({ bytes }: VectorCode, most: number): number {
  const worth = Math.floor(Math.max(bytes.input, bytes.output, bytes.spare) / BYTES_FOR_A_THREAD);
  return Math.max(1, Math.min(most, worth));
}

/** The team for some code: as many threads as are worth it and would have a turn, up to `most`. */
export function teamFor(code: VectorCode, most: number): Team {
  const { procedures, bytes } = code;
  const { invocations } = lastOf(procedures) as Calls;
  const turns = invocations.reduce((longest, { turns }) => Math.max(longest, turns), 1);
  const threads = Math.min(threadsWorth(code, most), turns);
  const workAt = (thread: number): number => bytes.spare + thread * bytes.work;
  const recordsAt = workAt(threads);
  // Each counter has a cache line, so that threads do not fight over their neighbours'.
  const countersAt = (invocation: number): number =>
    recordsAt + CACHE_LINE * (threads + invocation * (1 + threads));
  const end = threads === 1 ? recordsAt : countersAt(invocations.length);
  return { threads, invocations, workAt, recordsAt, countersAt, end };
}

/** Points a register at a place in the team's memory. */
function aim(x86: X86, register: number, place: number): Memory {
  x86.integer(INTEGER.load, register, passed("spare"));
  addConstant(x86, register, place);
  return { base: register, offset: 0 };
}

/** Adds 1 to a counter, atomically, and leaves its old value in RAX. */
function count(x86: X86, counter: Memory): void {
  x86.constant(RAX, 1);
  x86.bare(BARE.lock);
  x86.integer(INTEGER.storeAdding, RAX, counter);
}

/** A request about the counter at RDI. RDX holds the value to sleep on, or how many to wake. */
function futex(x86: X86, request: number): void {
  x86.constant(RAX, FUTEX);
  x86.constant(RSI, request);
  x86.constant(R10, 0); // No time limit.
  x86.bare(BARE.syscall);
}

/** A working thread's locals: the address of its record, and whose share it takes turns from. */
const [OWN_RECORD, SHARE] = LOCALS;

/** Does turns of one invocation until none is left to take. */
function takeTurns(x86: X86, team: Team, index: number, starts: readonly number[]): void {
  const [invocation, counters] = [team.invocations[index], team.countersAt(index)];
  const turnsInShare = Math.ceil(invocation.turns / team.threads);
  const nextTurn = x86.bytes.length();
  const taken = aim(x86, RDX, counters + CACHE_LINE);
  addMultiple(x86, RDX, SHARE, CACHE_LINE);
  count(x86, taken);
  x86.unary(UNARY.compare, RAX, turnsInShare);
  const pastShare = x86.forward(BRANCH.ifAboveOrEqual);
  addMultiple(x86, RAX, SHARE, turnsInShare);
  x86.unary(UNARY.compare, RAX, invocation.turns);
  const pastAll = x86.forward(BRANCH.ifAboveOrEqual);
  x86.integer(INTEGER.store, RAX, passed("tile"));
  x86.integer(INTEGER.load, RDI, OWN_RECORD);
  callTurn(x86, invocation, starts);

  // Whoever finishes the last turn wakes those who sleep at the barrier.
  count(x86, aim(x86, RDI, counters));
  x86.unary(UNARY.compare, RAX, invocation.turns - 1);
  x86.back(BRANCH.ifNotEqual, nextTurn);
  x86.constant(RDX, team.threads);
  futex(x86, FUTEX_WAKE_PRIVATE);

  // On to the next share, round the team until it is the thread's own again.
  pastShare();
  pastAll();
  x86.unary(UNARY.add, SHARE, 1);
  x86.unary(UNARY.compare, SHARE, team.threads);
  const notLast = x86.forward(BRANCH.ifNotEqual);
  x86.unary(UNARY.set, SHARE, 0);
  notLast();
  x86.integer(INTEGER.load, RDI, OWN_RECORD);
  x86.integer(INTEGER.load, RAX, SHARE);
  x86.integer(INTEGER.compare, RAX, { base: RDI, offset: RECORD.thread });
  x86.back(BRANCH.ifNotEqual, nextTurn);
}

/** The barrier: waits until all turns of one invocation are done. */
function awaitTurns(x86: X86, team: Team, index: number): void {
  const finished = aim(x86, RDI, team.countersAt(index));
  const awake = x86.bytes.length();
  x86.constant(RBX, SPINS);
  const look = x86.bytes.length();
  x86.integer(INTEGER.load, RDX, finished);
  x86.unary(UNARY.compare, RDX, team.invocations[index].turns);
  const done = x86.forward(BRANCH.ifAboveOrEqual);
  x86.bare(BARE.pause);
  x86.unary(UNARY.decrement, RBX);
  x86.back(BRANCH.ifNotEqual, look);
  // It sleeps only if the counter still holds what it last saw, so it cannot miss its waking.
  futex(x86, FUTEX_WAIT_PRIVATE);
  x86.back(BRANCH.always, awake);
  done();
}

/** Writes the function that each thread runs on its record, and tells where it starts. */
export function encodeMember(
  x86: X86,
  team: Team,
  starts: readonly number[],
  stackBytes: number,
): number {
  return cFunction(x86, stackBytes, () => {
    x86.integer(INTEGER.store, RDI, OWN_RECORD);
    copyWord(x86, SHARE, { base: RDI, offset: RECORD.thread });
    passOn(x86, REGIONS);
    team.invocations.forEach((_, index) => {
      if (index > 0) awaitTurns(x86, team, index - 1);
      takeTurns(x86, team, index, starts);
    });
  });
}

/** Calls a C function, and jumps forward if it gives 0, for success. As with `forward`, call what this returns at the target. */
function onSuccess(x86: X86, callee: Memory): () => void {
  x86.unary(UNARY.call, callee);
  x86.integer(INTEGER.load32, RAX, RAX);
  x86.unary(UNARY.compare, RAX, 0);
  return x86.forward(BRANCH.ifEqual);
}

/** Waits for a thread to end; as at a barrier, awake at first. One that was refused has the handle 0. */
function join(x86: X86, handle: Memory, link: (name: Link) => Memory): void {
  function passHandle(): void {
    x86.integer(INTEGER.load, RDI, handle);
    x86.constant(RSI, 0); // Its result is not wanted.
  }
  x86.unary(UNARY.compare, handle, 0);
  const neverStarted = x86.forward(BRANCH.ifEqual);
  x86.constant(R12, SPINS);
  const look = x86.bytes.length();
  passHandle();
  const ended = onSuccess(x86, link("tryJoinThread"));
  x86.bare(BARE.pause);
  x86.unary(UNARY.decrement, R12);
  x86.back(BRANCH.ifNotEqual, look);
  passHandle();
  x86.unary(UNARY.call, link("joinThread"));
  ended();
  neverStarted();
}

/**
 * Starts the team, works in it and joins it. RDI points at the arguments of the main procedure, and
 * `link` says where the address of each of C's functions lies.
 */
export function leadTeam(
  x86: X86,
  team: Team,
  member: number,
  link: (name: Link) => Memory,
): void {
  // RBX keeps the address of the records through all the calls.
  const fieldOf = (thread: number, field: number): Memory => ({
    base: RBX,
    offset: CACHE_LINE * thread + field,
  });
  passOn(x86, REGIONS);
  aim(x86, RBX, team.recordsAt);
  x86.integer(INTEGER.load, RDI, RBX);
  x86.constant(RCX, team.end - team.recordsAt);
  x86.constant(RAX, 0);
  x86.bare(BARE.fillBytes);

  for (let thread = team.threads - 1; thread >= 0; thread--) {
    for (const region of REGIONS) {
      copyWord(x86, fieldOf(thread, argumentAt(region)), passed(region));
    }
    aim(x86, RAX, team.workAt(thread));
    x86.integer(INTEGER.store, RAX, fieldOf(thread, argumentAt("work")));
    x86.unary(UNARY.set, fieldOf(thread, RECORD.thread), thread);
    if (thread === 0) break;
    x86.integer(INTEGER.address, RDI, fieldOf(thread, RECORD.handle));
    x86.constant(RSI, 0); // The usual attributes.
    x86.integer(INTEGER.address, RDX, { base: CODE_START, offset: member });
    x86.integer(INTEGER.address, RCX, fieldOf(thread, 0));
    const started = onSuccess(x86, link("startThread"));
    x86.unary(UNARY.set, fieldOf(thread, RECORD.handle), 0);
    started();
  }

  x86.integer(INTEGER.load, RDI, RBX);
  x86.back(BRANCH.call, member);

  for (let thread = 1; thread < team.threads; thread++) {
    join(x86, fieldOf(thread, RECORD.handle), link);
  }
}
