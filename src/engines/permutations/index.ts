import { type Backbone, type Chain, chainOf, type Detour, splice } from "../../backbone/backbone.js";
import type { Distance } from "../../model/metrics.js";
import { lessRounding } from "../../model/tolerances.js";
import { type Pace, paced } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { threadsAllowed, withHelpers } from "../../runtime/worker-pool.js";
import { estimateSeconds } from "./capability.js";
import { loadKernel, unrank } from "./orders.js";
import { queueMemory, type SearchTask, WorkQueue } from "./work-queue.js";

/** A shorter search is over before another thread has started. */
const SHORTEST_THREADED_SECONDS = 0.1;

/** Tries every order of the free stops, merging each with the backbone, for any problem that `refusal` lets through. */
export async function permutations(run: Run, backbone: Backbone): Promise<void> {
  const { instance, settings } = run;
  const chain = chainOf(instance, backbone);
  const threads = estimateSeconds(instance, chain) < SHORTEST_THREADED_SECONDS ? 1 : threadsAllowed(settings.threads);
  const task: SearchTask = { engine: "permutations", instance, chain, memory: queueMemory(threads) };
  const queue = new WorkQueue(await loadKernel(), task);
  let least = Infinity;

  const workWhilePossible = (pace: Pace): void => {
    do {
      for (let result = queue.collect(); result; result = queue.collect()) {
        if (result.cost >= least) continue;
        least = result.cost;
        const order = unrank(chain.free.length, result.rank).map((index) => chain.free[index]);
        run.offer(splice(chain, detoursOf(chain, order, run.distance, pace)));
      }
    } while (queue.work(pace));
    if (queue.allCollected) run.raiseBound(lessRounding(instance.whole, least, instance.size));
  };

  await withHelpers(threads, task, async (check) => {
    paced(run, workWhilePossible);
    while (!queue.allCollected && !run.shouldStop()) {
      // Another thread holds the next chunk.
      await new Promise((resolve) => setTimeout(resolve));
      check();
      paced(run, workWhilePossible);
    }
    return queue.allCollected;
  });
}

/**
 * The best way to merge an order of the free stops with the chain, in O(k) space: the costs from both ends tell how
 * many of them come before the middle of the chain, and each half is then solved alone (Hirschberg's method).
 */
function detoursOf({ stops }: Chain, order: number[], distance: Distance, pace: Pace): Detour[] {
  /** For each j, the least cost from `stops[from]` to `stops[to]`, either way round, with the first j of `path`. */
  const costsAlong = (from: number, to: number, path: number[]): Float64Array => {
    const step = Math.sign(to - from);
    const leg: Distance = step > 0 ? distance : (a, b) => distance(b, a);
    const between = path.map((stop, j) => (j === 0 ? 0 : leg(path[j - 1], stop)));
    const outside = new Float64Array(path.length + 1).fill(Infinity, 1);
    for (let i = from; i !== to; i += step) {
      const direct = leg(stops[i], stops[i + step]);
      let inside = Infinity;
      let before = outside[0];
      outside[0] += direct;
      for (let j = 0; j < path.length; j++) {
        inside = Math.min(inside + between[j], before + leg(stops[i], path[j]));
        before = outside[j + 1];
        outside[j + 1] = Math.min(before + direct, inside + leg(path[j], stops[i + step]));
      }
      pace(50 * path.length);
    }
    return outside;
  };

  const halve = (from: number, to: number, path: number[]): Detour[] => {
    if (path.length === 0) return [];
    if (to - from === 1) return [{ gap: from, path }];
    const middle = (from + to) >> 1;
    const after = costsAlong(to, middle, path.toReversed());
    const costs = costsAlong(from, middle, path).map((before, j) => before + after[path.length - j]);
    const split = costs.indexOf(Math.min(...costs));
    return [...halve(from, middle, path.slice(0, split)), ...halve(middle, to, path.slice(split))];
  };
  return halve(0, stops.length - 1, order);
}
