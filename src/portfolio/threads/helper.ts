// What a helper thread does for a branch-and-cut search.
import type { Backbone } from "../../backbone/backbone.js";
import { oneTreeBound } from "../../bounds/one-tree/index.js";
import { loadSimplex } from "../../engines/branch-and-cut/lp/simplex.js";
import { Explorer } from "../../engines/branch-and-cut/sharing/explorer.js";
import type { Assignment, SearchSetup } from "../../engines/branch-and-cut/sharing/shared-search.js";
import { startSearch } from "../../engines/local-search/lin-kernighan/index.js";
import type { Search } from "../../engines/local-search/lin-kernighan/search.js";
import type { Instance } from "../../model/instance.js";
import { inLockstep } from "../../run/lockstep.js";
import { Run } from "../../run/run.js";
import { loadWasm } from "../../runtime/wasm.js";

/** An `effort` is counted beforehand, so that the leader need not wait to learn when the job ends. */
export type HelperJob =
  | { type: "open"; instance: Instance; backbone: Backbone; seed: number }
  /** Local search, `from` a rounded point or else from the best tour. The outcome is the best tour, if that is another. */
  | { type: "kick"; tour: Int32Array; from?: Int32Array; kicks: number; effort: number }
  /** The outcome is a lower bound. */
  | { type: "bound"; tour: Int32Array; effort: number }
  | { type: "setup"; setup: SearchSetup; effort: number }
  /** The outcome is its `Findings`. */
  | { type: "explore"; assignment: Assignment }
  | { type: "close" };

interface HelperState {
  readonly run: Run;
  readonly backbone: Backbone;
  /** The best tour that the leader is known to have. */
  leaderTour?: Int32Array | null;
  search?: Search | null;
  explorer?: Explorer | null;
}

let current: HelperState | null = null;

async function work(job: HelperJob, spend: (effort: number) => void): Promise<unknown> {
  if ("effort" in job) spend(job.effort);
  if (job.type === "open") {
    await Promise.all([loadSimplex(), loadWasm("local-search")]);
    const settings = { seed: job.seed, threads: 1, gap: 0, timeLimit: Infinity, deadline: Infinity };
    current = { run: new Run(job.instance, settings), backbone: job.backbone };
    return;
  }
  const state = current as HelperState;
  if (job.type === "explore") return state.explorer?.explore(job.assignment);
  if (job.type === "kick") return kick(state, job.tour, job.kicks, job.from);
  if (job.type === "bound") return bound(state, job.tour, job.effort);
  state.explorer?.dispose();
  if (job.type === "close") current = null;
  else {
    state.explorer = await Explorer.open(state.run.instance, job.setup, state.run.settings.seed, (effort) => {
      spend(effort);
      return false;
    });
  }
}

function bound({ run, backbone }: HelperState, tour: Int32Array, seconds: number): number {
  run.offer(tour);
  oneTreeBound(run, backbone, seconds);
  return run.best.lowerBound;
}

async function kick(state: HelperState, tour: Int32Array, kicks: number, from?: Int32Array): Promise<number[] | null> {
  const { run, backbone } = state;
  if (run.offer(tour)) state.leaderTour = run.best.tour;
  state.search ??= await startSearch(run, backbone);
  state.search?.takeTurn(kicks, from);
  if (run.best.tour === state.leaderTour) return null;
  state.leaderTour = run.best.tour;
  return state.leaderTour && [...state.leaderTour];
}

export const helpToCut = inLockstep(work);
