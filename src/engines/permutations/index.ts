import { type Backbone, chainOf, splice } from "../../backbone/backbone.js";
import { lessRounding } from "../../model/sum.js";
import { type Pace, paced } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { threadsAllowed, withHelpers } from "../../runtime/worker-pool.js";
import { estimateSeconds } from "./capability.js";
import { detoursOf } from "./halving.js";
import { loadKernel } from "./orders.js";
import { unrank } from "./rank.js";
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
