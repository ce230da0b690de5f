import { type Backbone, type Chain, closeRing } from "../../backbone/backbone.js";
import { threadsAllowed } from "../crew.js";
import { paced } from "../pace.js";
import type { Run } from "../run.js";
import { takesRounds } from "./cost.js";
import { withRelay } from "./relay-pool.js";
import { Rounds } from "./rounds.js";
import { Sweeper, sweeperBytes } from "./sweeper.js";

/** With fewer free stops than this, the solve is over before another thread has started. */
const FEWEST_THREADED = 19;

/** The dynamic programme over subsets of the free stops, for any problem that `refusal` lets through. */
export async function subsets(run: Run, backbone: Backbone): Promise<void> {
  if (takesRounds(run.instance, backbone))
    return solveRounds(run, backbone.kind === "chain" ? backbone : closeRing(backbone));
  const { solveCourses } = await import("./courses.js");
  return solveCourses(run, backbone);
}

function solveRounds(run: Run, chain: Chain): Promise<void> {
  const k = chain.free.length;
  const threads = k < FEWEST_THREADED ? 1 : 2 ** Math.floor(Math.log2(threadsAllowed(run.settings)));
  return withRelay(threads, sweeperBytes(k, threads), (relay) =>
    paced(run, (pace) => new Rounds(run, chain, new Sweeper(relay, k, pace), pace).solve()),
  );
}
