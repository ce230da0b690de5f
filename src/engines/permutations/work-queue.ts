import type { Chain } from "../../backbone/backbone.js";
import type { Instance } from "../../model/instance.js";
import type { Pace } from "../../run/pace.js";
import { type Candidate, type Kernel, loadKernel, Orders } from "./orders.js";

/** A chunk is about this much work, a millisecond or so, unless two batches are more. */
const CHUNK_STEPS = 3e6;
/** Chunks are counted in 32 bits. */
const MOST_CHUNKS = 2 ** 30;
/** Results that can wait to be collected. */
const WINDOW = 128;

// The board: two counters, then per slot the number (plus one) of the chunk whose result is in it.
const [TAKEN, COLLECTED, STAMPS] = [0, 1, 2];
const BOARD_BYTES = 4 * (STAMPS + WINDOW);

/** All that another thread needs to take part. */
export interface SearchTask {
  readonly engine: "permutations";
  readonly instance: Instance;
  readonly chain: Chain;
  readonly memory: ArrayBufferLike;
}

export function queueMemory(threads: number): ArrayBufferLike {
  return new (threads > 1 ? SharedArrayBuffer : ArrayBuffer)(BOARD_BYTES + 16 * WINDOW);
}

/**
 * Runs of batches, which any thread may take. Their results are collected in order, so the tours that are offered do
 * not depend on the number of threads or on their timing.
 */
export class WorkQueue {
  private readonly orders: Orders;
  private readonly batchesEach: number;
  private readonly count: number;
  private readonly board: Int32Array;
  /** Per slot, a rank and its cost. */
  private readonly results: Float64Array;

  constructor(kernel: Kernel, { instance, chain, memory }: SearchTask) {
    this.orders = new Orders(kernel, instance, chain);
    // The kernel takes batches in pairs.
    this.batchesEach = 2 * Math.ceil(Math.max(CHUNK_STEPS / this.orders.work, this.orders.batches / MOST_CHUNKS) / 2);
    this.count = Math.ceil(this.orders.batches / this.batchesEach);
    this.board = new Int32Array(memory, 0, STAMPS + WINDOW);
    this.results = new Float64Array(memory, BOARD_BYTES);
  }

  get allTaken(): boolean {
    return Atomics.load(this.board, TAKEN) === this.count;
  }

  get allCollected(): boolean {
    return Atomics.load(this.board, COLLECTED) === this.count;
  }

  /** Takes the next chunk and does its work. False if there is none, or no room for its result yet. */
  work(pace: Pace): boolean {
    const { board, orders, batchesEach } = this;
    let chunk: number;
    do {
      chunk = Atomics.load(board, TAKEN);
      if (chunk === this.count || chunk >= Atomics.load(board, COLLECTED) + WINDOW) return false;
    } while (Atomics.compareExchange(board, TAKEN, chunk, chunk + 1) !== chunk);
    const { rank, cost } = orders.best(chunk * batchesEach, Math.min(orders.batches, (chunk + 1) * batchesEach), pace);
    this.results.set([rank, cost], 2 * (chunk % WINDOW));
    Atomics.store(board, STAMPS + (chunk % WINDOW), chunk + 1);
    return true;
  }

  /** The next result in order, if it is ready. Only one thread collects. */
  collect(): Candidate | null {
    const chunk = Atomics.load(this.board, COLLECTED);
    const slot = chunk % WINDOW;
    if (Atomics.load(this.board, STAMPS + slot) !== chunk + 1) return null;
    const result = { rank: this.results[2 * slot], cost: this.results[2 * slot + 1] };
    Atomics.store(this.board, COLLECTED, chunk + 1);
    return result;
  }

  /** Sleeps for a moment, on a thread that may. */
  rest(): void {
    Atomics.wait(this.board, COLLECTED, Atomics.load(this.board, COLLECTED), 1);
  }
}

export async function joinSearch(task: SearchTask): Promise<void> {
  const queue = new WorkQueue(await loadKernel(), task);
  const unpaced = (): void => {};
  while (!queue.allTaken) if (!queue.work(unpaced)) queue.rest();
}
