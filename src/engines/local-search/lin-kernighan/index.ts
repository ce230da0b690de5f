import type { Backbone } from "../../../backbone/backbone.js";
import { oneTreeBound } from "../../../bounds/one-tree/index.js";
import { insertionBound } from "../../../bounds/quick-bounds.js";
import { paced } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import { loadWasm } from "../../../runtime/wasm.js";
import { loadOpenRingBound } from "../../open-ring/index.js";
import { findCandidates } from "./candidates.js";
import { Circuit } from "./circuit.js";
import { fixedFragments, greedyTour } from "./greedy.js";
import { createKernel, setEdges } from "./kernel.js";
import { Search } from "./search.js";
import { intoOrder, toStops } from "./translate.js";

/** A search at its first local optimum, which it has offered; `null` if the run stopped before there was one. */
export async function startSearch(run: Run, backbone: Backbone): Promise<Search | null> {
  const module = await loadWasm("local-search");
  const circuit = paced(run, (pace) => new Circuit(run, backbone, pace));
  if (!circuit) return null;
  const fragments = fixedFragments(run, circuit);
  const partners = fragments.count < circuit.nodes.size ? fragments.links.slice() : null;
  const joinUp = (nodes: Int32Array): Int32Array => (circuit.ranked > 0 ? intoOrder(circuit, nodes) : nodes);
  // Sites are numbered along a space-filling curve, so taking them as they come is a tour worth having.
  const rough = joinUp(fragments.concatenate((node) => node === circuit.nodes.entry(node >> circuit.nodes.split)));
  const known = run.offer(toStops(circuit, rough)) ? run.best.tour : null;
  if (run.shouldStop()) return null;

  const kernel = createKernel(run, circuit, module);
  const first = paced(run, (pace) => {
    const candidates = findCandidates(run, circuit, pace);
    setEdges(kernel, candidates, partners, pace);
    return joinUp(greedyTour(run, circuit, candidates, fragments, pace));
  });
  return first && new Search(run, circuit, kernel, first, known);
}

/** The bound's share of the time limit. On a huge problem kicks gain little, while the bound is still far off. */
const LEAST_SHARE = 0.15;
const MOST_SHARE = 0.5;
const SHARE_PER_STOP = 1 / 150_000;

/** The whole engine: a tour, a bound, and then better tours until the run stops or kicks have long been fruitless. */
export async function localSearch(run: Run, backbone: Backbone): Promise<void> {
  insertionBound(run, backbone);
  const search = await startSearch(run, backbone);
  if (!search || run.shouldStop()) return;
  const share = Math.min(MOST_SHARE, Math.max(LEAST_SHARE, SHARE_PER_STOP * search.freeSites));
  const openRingBound = await loadOpenRingBound(run, backbone);
  openRingBound?.(share * run.settings.timeLimit);
  oneTreeBound(run, backbone, share * run.settings.timeLimit);
  const limit = patience(search.freeSites);
  while (search.fruitless < limit && !run.shouldStop()) search.improve(limit - search.fruitless);
}

/** Fruitless kicks before giving up: a moment's worth for fifty free stops, and some seconds' for a thousand. */
function patience(free: number): number {
  return 500 + free * Math.min(30 + (free >> 1), 400);
}
