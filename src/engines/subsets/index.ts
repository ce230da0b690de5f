import { type Backbone, type Chain, closeRing } from "../../backbone/backbone.js";
import { paced } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { threadsAllowed } from "../../runtime/worker-pool.js";
import { takesRounds } from "./capability.js";
import { withPipeline } from "./rounds/pipeline.js";
import { Rounds } from "./rounds/rounds.js";
import { Sweeper, sweeperBytes } from "./rounds/sweeper.js";

/** With fewer free stops than this, the solve is over before another thread has started. */
const FEWEST_THREADED = 19;

/**
 * The Bellman–Held–Karp dynamic programme, over subsets (bitmasks) of the free stops only, for any problem that
 * `refusal` lets through.
 */
export async function subsets(run: Run, backbone: Backbone): Promise<void> {
  if (takesRounds(run.instance, backbone))
    return solveRounds(run, backbone.kind === "chain" ? backbone : closeRing(backbone));
  const { solveOverArcs } = await import("./arcs/index.js");
  return solveOverArcs(run, backbone);
}

async function solveRounds(run: Run, chain: Chain): Promise<void> {
  const k = chain.free.length;
  const threads = k < FEWEST_THREADED ? 1 : 2 ** Math.floor(Math.log2(threadsAllowed(run.settings.threads)));
  await withPipeline(
    threads,
    sweeperBytes(k, threads),
    (pipeline) => paced(run, (pace) => new Rounds(run, chain, new Sweeper(pipeline, k, pace), pace).solve()) !== null,
  );
}
