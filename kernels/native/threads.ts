/**
 * Runs a plan on several threads. Each of its main stages that has many turns starts them, and waits
 * for them to end: so none is ever idle, none keeps the process alive, and Workers share nothing.
 */

import { tabulate } from "../../core/integers.ts";
import { lastOf } from "../../core/lists.ts";
import { type Calls, type Region, REGIONS, type VectorCode } from "../vector/code.ts";
import type { Loaded } from "./code_space.ts";
import { type Image, ORDER, TURNS } from "./image.ts";
import { argumentAt, WORD } from "./procedures.ts";
import { addressOf, alignedBytes, libc, pointerTo } from "./system.ts";

/** A thread's start and end take some 100 µs. With less data than this for each, they do not pay. */
const BYTES_FOR_A_THREAD = 3 * 2 ** 20;

/** One invocation of the main procedure: where its entry is, and who does its turns. */
export interface Share {
  readonly entry: number;
  readonly turns: number;
  readonly threads: number;
}

/** The shares of some code, each with as many threads as are worth it. */
export function sharesOf({ procedures, bytes }: VectorCode, image: Image, most: number): Share[] {
  const worth = Math.floor(Math.max(bytes.input, bytes.output, bytes.spare) / BYTES_FOR_A_THREAD);
  return (lastOf(procedures) as Calls).invocations.map(({ turns }, at) => ({
    entry: image.shares[at],
    turns,
    threads: Math.max(1, Math.min(most, worth, turns)),
  }));
}

/** The threads that some shares need at once. */
export function mostThreadsOf(shares: readonly Share[]): number {
  return shares.reduce((most, { threads }) => Math.max(most, threads), 1);
}

function words(count: number): BigUint64Array {
  const { buffer, byteOffset } = alignedBytes(WORD * count);
  return new BigUint64Array(buffer, byteOffset, count);
}

/** Runs each share on its threads. Thread t has the `work` region `workBytes · t` further on. */
export function sharing(
  code: Loaded,
  shares: readonly Share[],
  workBytes: number,
): (regions: Readonly<Record<Region, bigint>>) => void {
  const team = tabulate(
    mostThreadsOf(shares),
    () => ({ order: words(ORDER.words), own: words(TURNS.words) }),
  );
  const ring = team.map(({ own }) => addressOf(own));
  const handle = words(1);
  const { callOn, startThread, joinThread } = libc();

  function run({ entry, turns, threads }: Share): void {
    const members = team.slice(0, threads);
    members.forEach(({ own }, thread) => {
      own[TURNS.next] = BigInt(Math.floor(turns * thread / threads));
      own[TURNS.end] = BigInt(Math.floor(turns * (thread + 1) / threads));
      own[TURNS.neighbour] = ring[(thread + 1) % threads];
    });
    const start = code.address() + BigInt(entry);
    const [pointer, [{ order }, ...others]] = [pointerTo(start), members];
    const started = others.flatMap(({ order }) =>
      startThread(handle, null, start, order) === 0 ? [handle[0]] : []
    );
    callOn(order, order, 1, 1, pointer);
    for (const thread of started) joinThread(thread, null);
  }

  return (regions) => {
    team.forEach(({ order }, thread) => {
      for (const region of REGIONS) order[argumentAt(region) / WORD] = regions[region];
      order[ORDER.ownWork] = regions.work + BigInt(thread * workBytes);
      order[ORDER.ownTurns] = ring[thread];
    });
    shares.forEach(run);
  };
}
