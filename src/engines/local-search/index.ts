import type { Backbone } from "../../backbone/backbone.js";
import type { Run } from "../run.js";
import { startSearch } from "./start.js";

export interface LocalSearch {
  /** Does that many kicks and offers what they find. First takes over the run's best tour, if that came from elsewhere. */
  improve(kicks: number): void;
}

/** Offers a first locally optimal tour, and returns the search that can improve it. */
export async function startLocalSearch(run: Run, backbone: Backbone): Promise<LocalSearch> {
  return (await startSearch(run, backbone)) ?? { improve() {} };
}

/** The whole engine. */
export async function localSearch(run: Run, backbone: Backbone): Promise<void> {
  const search = await startSearch(run, backbone);
  if (!search) return;
  const patience = 500 + 50 * search.freeSites;
  while (search.fruitless < patience && !run.shouldStop()) search.improve(patience - search.fruitless);
}
