import type { Chain } from "../../backbone/backbone.js";
import type { Instance } from "../../model/instance.js";
import { type Distance, distanceOf } from "../../model/metrics.js";
import type { Pace } from "../../run/pace.js";
import { loadWasm } from "../../runtime/wasm.js";

export function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/** The order of 0 … k − 1 that has this place in the dictionary order of them all. */
export function unrank(k: number, rank: number): number[] {
  const order: number[] = [];
  for (let rest = rank, used = 0, block = factorial(k); order.length < k; ) {
    block /= k - order.length;
    let index = Math.floor(rest / block);
    rest -= index * block;
    let next = 0;
    for (; index > 0 || (used >> next) & 1; next++) if (!((used >> next) & 1)) index--;
    used |= 1 << next;
    order.push(next);
  }
  return order;
}

/** Orders that differ only in this many last stops are merged together: 120 of them share 326 columns. */
const TAIL = 5;

/** A stop of an order, by its place in the first order of its batch. */
export interface Column {
  readonly parent: number;
  readonly place: number;
  /** The entry of `steps` that leads here. */
  readonly step: number;
}

/**
 * Column j of a merge depends only on the first j stops of the order, so a batch of orders is a tree of columns:
 *
 *     root ─ q₁ ─ q₂ ┬ q₃ ─ q₄
 *                    └ q₄ ─ q₃
 */
export interface Tree {
  /** Parents first, beginning with the root. */
  readonly columns: Column[];
  /** The column at which each order ends, in dictionary order. */
  readonly leaves: number[];
  /** The pairs of places that follow each other in some order. */
  readonly steps: [number, number][];
}

const trees: Tree[] = [];

function treeOf(k: number): Tree {
  trees[k] ??= buildTree(k);
  return trees[k];
}

function buildTree(k: number): Tree {
  const tree: Tree = { columns: [{ parent: 0, place: 0, step: 0 }], leaves: [], steps: [] };
  const { columns, leaves, steps } = tree;
  const grow = (parent: number, unused: number[]): void => {
    if (unused.length === 0) leaves.push(parent);
    for (const place of unused.length > TAIL ? unused.slice(0, 1) : unused) {
      const before = columns[parent].place;
      let step = steps.findIndex(([from, to]) => from === before && to === place);
      if (step < 0) step = steps.push([before, place]) - 1;
      const others = unused.filter((other) => other !== place);
      grow(columns.push({ parent, place, step }) - 1, others);
    }
  };
  grow(0, [...Array(k).keys()]);
  return tree;
}

// The layout that kernel/permutations expects, in doubles. Every value is a pair, with a lane for each of two batches.
const LANES = 2;
const STOPS = 0;
const STOP_SIZE = 4;
const STEPS = 128;
const ROOT = 256;
const COLUMN_SIZE = 6;
const COLUMN_ADDRESSES = 4;

/** The exports of kernel/permutations, and its memory. Solves share it, so each call of `best` fills it afresh. */
export interface Kernel {
  begin(root: number, end: number): void;
  advance(root: number, end: number, direct: number): void;
  readonly values: Float64Array;
  readonly words: Uint32Array;
}

let kernel: Kernel | undefined;

export async function loadKernel(): Promise<Kernel> {
  if (kernel) return kernel;
  const module = await loadWasm("permutations");
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { exports } = await WebAssembly.instantiate(module, { env: { memory } });
  kernel = { ...exports, values: new Float64Array(memory.buffer), words: new Uint32Array(memory.buffer) } as Kernel;
  return kernel;
}

/** An order of the free stops, by its place in the dictionary order of them all, and the shortest tour with it. */
export interface Candidate {
  readonly rank: number;
  readonly cost: number;
}

/** Merges orders of the free stops with the chain, a batch at a time, keeping one row (docs/internals/recurrences.md). */
export class Orders {
  readonly batches: number;
  /** Steps of work in one batch. */
  readonly work: number;
  private readonly distance: Distance;
  private readonly symmetric: boolean;
  private readonly tree: Tree;
  /** Per free stop, the legs to the backbone stop in hand and from it. */
  private readonly exit: Float64Array;
  private readonly enter: Float64Array;

  constructor(
    private readonly kernel: Kernel,
    instance: Instance,
    private readonly chain: Chain,
  ) {
    const k = chain.free.length;
    this.distance = distanceOf(instance);
    this.symmetric = instance.symmetric;
    this.tree = treeOf(k);
    this.batches = factorial(k) / this.tree.leaves.length;
    this.work = 3 * this.tree.columns.length * chain.stops.length;
    this.exit = new Float64Array(k);
    this.enter = new Float64Array(k);
  }

  /** The first of the best orders in the batches from `from` up to `to`. */
  best(from: number, to: number, pace: Pace): Candidate {
    const { values } = this.kernel;
    const { leaves } = this.tree;
    const firstOrder = (batch: number): number[] => unrank(this.chain.free.length, batch * leaves.length);
    let [rank, cost] = [0, Infinity];
    this.writeTree();
    for (let batch = from; batch < to; batch += LANES) {
      this.merge([firstOrder(batch), firstOrder(Math.min(batch + 1, to - 1))], pace);
      for (let lane = 0; lane < LANES && batch + lane < to; lane++) {
        for (let leaf = 0; leaf < leaves.length; leaf++) {
          const length = values[ROOT + COLUMN_SIZE * leaves[leaf] + lane];
          if (length < cost) [rank, cost] = [(batch + lane) * leaves.length + leaf, length];
        }
      }
    }
    return { rank, cost };
  }

  private writeTree(): void {
    const { words } = this.kernel;
    this.tree.columns.forEach(({ parent, place, step }, column) => {
      const at = 2 * (ROOT + COLUMN_SIZE * column + COLUMN_ADDRESSES);
      words[at] = 8 * (ROOT + COLUMN_SIZE * parent);
      words[at + 1] = 8 * (STOPS + STOP_SIZE * place);
      words[at + 2] = 8 * (STEPS + LANES * step);
    });
  }

  private merge(orders: number[][], pace: Pace): void {
    const { kernel, distance } = this;
    const { stops, free } = this.chain;
    const { columns, steps } = this.tree;
    const end = ROOT + COLUMN_SIZE * columns.length;
    for (let lane = 0; lane < LANES; lane++) {
      const order = orders[lane];
      for (let step = 0; step < steps.length; step++) {
        kernel.values[STEPS + LANES * step + lane] = distance(free[order[steps[step][0]]], free[order[steps[step][1]]]);
      }
    }
    kernel.begin(8 * ROOT, 8 * end);
    for (let i = 0; i < stops.length; i++) {
      this.writeLegs(stops[i], orders);
      kernel.advance(8 * ROOT, 8 * end, i === 0 ? 0 : distance(stops[i - 1], stops[i]));
      pace(6 * columns.length + 200);
    }
  }

  private writeLegs(stop: number, orders: number[][]): void {
    const { distance, exit, enter } = this;
    const { free } = this.chain;
    const { values } = this.kernel;
    for (let i = 0; i < free.length; i++) {
      exit[i] = distance(free[i], stop);
      enter[i] = this.symmetric ? exit[i] : distance(stop, free[i]);
    }
    for (let lane = 0; lane < LANES; lane++) {
      const order = orders[lane];
      for (let place = 0; place < order.length; place++) {
        values[STOPS + STOP_SIZE * place + lane] = exit[order[place]];
        values[STOPS + STOP_SIZE * place + LANES + lane] = enter[order[place]];
      }
    }
  }
}
