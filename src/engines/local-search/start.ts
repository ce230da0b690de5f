import type { Backbone } from "../../backbone/backbone.js";
import { interruptible } from "../neighbours/interrupt.js";
import type { Run } from "../run.js";
import { findCandidates } from "./candidates.js";
import { Circuit } from "./circuit.js";
import { fixedFragments } from "./fragments.js";
import { greedyTour } from "./greedy.js";
import { createKernel, loadKernel, setEdges } from "./kernel.js";
import { Search } from "./search.js";
import { intoOrder, toStops } from "./translate.js";

/** A search at its first local optimum, which it has offered; `null` if the run stopped before there was one. */
export async function startSearch(run: Run, backbone: Backbone): Promise<Search | null> {
  const module = await loadKernel();
  const circuit = interruptible(run, (tick) => new Circuit(run, backbone, tick));
  if (!circuit) return null;
  const fragments = fixedFragments(run, circuit);
  const partners = fragments.count < circuit.size ? fragments.links.slice() : null;
  const joinUp = (nodes: Int32Array): Int32Array => (circuit.ranked > 0 ? intoOrder(circuit, nodes) : nodes);
  // Sites are numbered along a space-filling curve, so taking them as they come is a tour worth having.
  const rough = joinUp(fragments.concatenate((node) => node === circuit.entry(node >> circuit.split)));
  const known = run.offer(toStops(circuit, rough)) ? run.best.tour : null;
  if (run.shouldStop()) return null;

  const kernel = createKernel(run, circuit, module);
  const first = interruptible(run, (tick) => {
    const candidates = findCandidates(run, circuit, tick);
    setEdges(kernel, candidates, partners, tick);
    return joinUp(greedyTour(run, circuit, candidates, fragments, tick));
  });
  return first && new Search(run, circuit, kernel, first, known);
}
