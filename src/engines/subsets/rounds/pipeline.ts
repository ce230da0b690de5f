import type { Pace } from "../../../run/pace.js";
import { whenIdle, withHelpers } from "../../../runtime/worker-pool.js";
import { instantiate, type Kernel, kernelWith, sharedKernelWith } from "../kernel.js";
import { BLOCK, jobOf, LEGS } from "../layout.js";

/** Values in a ring from one thread to another, and so how far the one may get ahead. */
export const HANDOVER = 2 ** 16;
/** Subsets between looks at the clock and at the other threads. */
const CHUNK = 4096;
/** A sweep over fewer stops is over before another thread could help. */
const FEWEST_SHARED_STOPS = 15;
/** A thread looks this often before it goes to sleep, since waking takes about as long as a chunk. */
const SPINS = 5000;
const NAP_MILLISECONDS = 5;

// The board on which threads meet: counters, the sweep in hand, and each thread's progress on its own cache line.
const [READY, FAILED, ORDERS, STOPS, PLANES, SOURCE, TARGET] = [0, 1, 2, 3, 4, 5, 6];
const progressOf = (thread: number): number => 16 * (thread + 1);

interface Sweep {
  readonly stops: number;
  readonly planes: number;
  readonly source: number;
  readonly target: number;
}

/** All that another thread needs to take part. */
export interface PipelineTask {
  readonly engine: "subsets";
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly board: Int32Array;
  readonly threads: number;
}

/**
 * Runs sweeps on 2ʲ threads. Each takes the subsets with one pattern of the top j stops, and follows just behind the
 * threads whose pattern is its own less a stop. Every value is the same sum as on one thread.
 */
export class Pipeline {
  private readonly board: Int32Array;

  constructor(
    readonly kernel: Kernel,
    readonly threads: number,
    board?: Int32Array,
  ) {
    const Buffer = threads > 1 ? SharedArrayBuffer : ArrayBuffer;
    this.board = board ?? new Int32Array(new Buffer(4 * progressOf(threads)));
  }

  get task(): PipelineTask {
    const { kernel, board, threads } = this;
    return { engine: "subsets", module: kernel.module, memory: kernel.memory, board, threads };
  }

  /** The first thread works alone until all the others have started. */
  threadsFor(stops: number): number {
    return stops >= FEWEST_SHARED_STOPS && Atomics.load(this.board, READY) === this.threads - 1 ? this.threads : 1;
  }

  /** Carries out a sweep, as the first thread. */
  lead(sweep: Sweep, threads: number, pace: Pace): void {
    if (threads > 1) this.order([sweep.stops, sweep.planes, sweep.source, sweep.target]);
    this.sweepShare(sweep, 0, threads, pace);
    for (let other = 1; other < threads; other++) this.waitFor(progressOf(other), 2 ** sweep.stops / threads, pace);
  }

  /** Sends the other threads away, by an order with no stops. */
  close(): true {
    this.order([0]);
    return true;
  }

  private order(values: number[]): void {
    this.board.set(values, STOPS);
    this.board.fill(0, progressOf(0));
    Atomics.add(this.board, ORDERS, 1);
    Atomics.notify(this.board, ORDERS);
  }

  /** Takes one thread's share of every sweep, until the pipeline is closed. */
  follow(thread: number): void {
    const { board } = this;
    const unpaced = (): void => {};
    Atomics.add(board, READY, 1);
    try {
      for (let order = 1; ; order++) {
        this.waitFor(ORDERS, order, unpaced);
        const sweep = { stops: board[STOPS], planes: board[PLANES], source: board[SOURCE], target: board[TARGET] };
        if (sweep.stops === 0) return;
        this.sweepShare(sweep, thread, this.threads, unpaced);
      }
    } finally {
      Atomics.store(board, FAILED, 1);
    }
  }

  private sweepShare({ stops, planes, source, target }: Sweep, thread: number, threads: number, pace: Pace): void {
    const size = Math.max(BLOCK, 2 ** stops / threads);
    const [job, first] = [jobOf(thread), thread * size];
    for (let from = 0; from < size; from += CHUNK) {
      const to = Math.min(size, from + CHUNK);
      // Wait for what this chunk reads to be written, and for what it overwrites to be read.
      for (let bit = 1; bit < threads; bit *= 2) {
        this.waitFor(progressOf(thread ^ bit), thread & bit ? to : to - HANDOVER, pace);
      }
      this.kernel.routines.sweep(8 * job, 8 * LEGS, stops, planes, 8 * source, 8 * target, first + from, first + to);
      if (threads > 1) {
        Atomics.store(this.board, progressOf(thread), to);
        Atomics.notify(this.board, progressOf(thread));
      }
      pace((to - from) * planes * 100);
    }
  }

  private waitFor(counter: number, least: number, pace: Pace): void {
    for (let looks = 0; ; looks++) {
      const value = Atomics.load(this.board, counter);
      if (value >= least) return;
      if (looks < SPINS) continue;
      if (Atomics.load(this.board, FAILED)) throw new Error("a thread of subsets failed");
      Atomics.wait(this.board, counter, value, counter === ORDERS ? Infinity : NAP_MILLISECONDS);
      pace(Infinity);
    }
  }
}

export async function joinPipeline({ module, memory, board, threads }: PipelineTask, thread: number): Promise<void> {
  new Pipeline(await instantiate(module, memory), threads, board).follow(thread);
}

/** Shared memory goes only once every thread has collected it, so the next solve takes the same. */
let spare: Kernel | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

function keep(kernel?: Kernel): void {
  clearTimeout(timer);
  spare = kernel;
  if (kernel) timer = whenIdle(keep);
}

/** Lends a pipeline to `work`, which says whether it finished; if not, other threads could still be writing. */
export async function withPipeline(
  threads: number,
  bytes: number,
  work: (pipeline: Pipeline) => boolean,
): Promise<unknown> {
  if (threads === 1) return work(new Pipeline(await kernelWith(bytes), 1));
  const old = spare;
  keep();
  const kernel = old && old.memory.buffer.byteLength >= bytes ? old : await sharedKernelWith(bytes);
  const pipeline = new Pipeline(kernel, threads);
  if (await withHelpers(threads, pipeline.task, () => work(pipeline) && pipeline.close())) keep(kernel);
}
