import { type Backbone, chainOf, splice } from "../../backbone/backbone.js";
import { startCrew, threadsAllowed } from "../crew.js";
import { type Pace, paced } from "../pace.js";
import type { Run } from "../run.js";
import { estimateSeconds } from "./cost.js";
import { detoursOf } from "./halving.js";
import { loadKernel } from "./orders.js";
import { unrank } from "./rank.js";
import { type SearchTask, Tickets, ticketMemory } from "./tickets.js";

/** A shorter search is over before another thread has started. */
const SHORTEST_THREADED_SECONDS = 0.1;

/** Tries every order of the free stops, merging each with the backbone, for any problem that `refusal` lets through. */
export async function permutations(run: Run, backbone: Backbone): Promise<void> {
  const { instance, settings } = run;
  const chain = chainOf(instance, backbone);
  const threads = estimateSeconds(instance, chain) < SHORTEST_THREADED_SECONDS ? 1 : threadsAllowed(settings);
  const task: SearchTask = { engine: "permutations", instance, chain, memory: ticketMemory(threads) };
  const tickets = new Tickets(await loadKernel(), task);
  let least = Infinity;

  const workWhilePossible = (pace: Pace): void => {
    do {
      for (let result = tickets.collect(); result; result = tickets.collect()) {
        if (result.cost >= least) continue;
        least = result.cost;
        const order = unrank(chain.free.length, result.rank).map((index) => chain.free[index]);
        run.offer(splice(chain, detoursOf(chain, order, run.distance, pace)));
      }
    } while (tickets.work(pace));
    if (tickets.allCollected) run.raiseBound(least);
  };

  const crew = await startCrew(threads, task);
  try {
    paced(run, workWhilePossible);
    while (!tickets.allCollected && !run.shouldStop()) {
      // Another thread holds the next ticket.
      await new Promise((resolve) => setTimeout(resolve));
      if (crew.failure) throw crew.failure;
      paced(run, workWhilePossible);
    }
  } finally {
    crew.dismiss();
  }
}
