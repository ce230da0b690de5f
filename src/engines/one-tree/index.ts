import { cycleStops, Nodes } from "../../graph/nodes.js";
import { ANYWHERE, type Instance } from "../../model/instance.js";
import type { Run } from "../../run/run.js";
import { loadWasm } from "../../runtime/wasm.js";
import { MOST_TREES } from "./capability.js";

/** What kernel/one-tree exports; it is described there. Arrays are addresses in `memory`. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  readonly tails: { readonly value: number };
  readonly heads: { readonly value: number };
  reserveCosts(nodes: number): number;
  prepare(): void;
  force(a: number, b: number): void;
  search(cutoff: number, MOST_TREES: number): number;
}

/** One instance serves every search: making and collecting one costs a tenth of a small solve, and no search is paused. */
let kernel: Kernel;
let offer: (() => number) | null = null;

/** Branch and bound on Held and Karp's 1-trees. It proves the best tour, or leaves a bound within some 20 ms. */
export async function searchOneTrees(run: Run): Promise<void> {
  const { instance, objective, best } = run;
  const nodes = new Nodes(cycleStops(instance), run.distance, !instance.symmetric);
  const cutoff = (): number => objective.cutoff(best.objective);
  const module = await loadWasm("one-tree");
  kernel ??= new WebAssembly.Instance(module, { index: { offer: () => offer?.() } }).exports as unknown as Kernel;
  offer = () => {
    run.offer(toTour(instance, nodes, kernel));
    return cutoff();
  };
  describe(instance, nodes, kernel);
  const bound = kernel.search(cutoff(), MOST_TREES);
  offer = null;
  run.raiseBoundToCutoff(bound);
}

function describe({ size: dummy, closed, start, end }: Instance, nodes: Nodes, kernel: Kernel): void {
  const { size, split, cost } = nodes;
  const address = kernel.reserveCosts(size);
  const table = new Float64Array(kernel.memory.buffer, address, size * size).fill(Infinity);
  for (let a = 1; a < size; a++) {
    for (let b = split & ~a; b < a; b += 1 + split) table[a * size + b] = a >> split === b >> split ? 0 : cost(a, b);
  }
  kernel.prepare();
  for (let entry = 0; split && entry < size; entry += 2) kernel.force(entry, entry + 1);
  if (!closed && start !== ANYWHERE) kernel.force(nodes.exit(dummy), nodes.entry(start));
  if (!closed && end !== ANYWHERE) kernel.force(nodes.exit(end), nodes.entry(dummy));
}

/** Walks round the kernel's cycle from its last stop, which is the dummy of an open route. */
function toTour({ closed, start, end }: Instance, nodes: Nodes, kernel: Kernel): number[] {
  const tails = new Int32Array(kernel.memory.buffer, kernel.tails.value, nodes.size);
  const heads = new Int32Array(kernel.memory.buffer, kernel.heads.value, nodes.size);
  // Per node, the XOR of its two neighbours: coming from one, that gives the other.
  const around = new Int32Array(nodes.size);
  const walk = [nodes.entry(nodes.stops.length - 1), nodes.size - 1];
  for (let e = 0; e < nodes.size; e++) {
    around[tails[e]] ^= heads[e];
    around[heads[e]] ^= tails[e];
    if (!nodes.split && (tails[e] === walk[0] || heads[e] === walk[0])) walk[1] = tails[e] ^ heads[e] ^ walk[0];
  }
  for (let i = 2; i < nodes.size; i++) walk.push(around[walk[i - 1]] ^ walk[i - 2]);
  const tour = nodes.stopsAlong(walk).slice(closed ? 0 : 1);
  const backwards = (start !== ANYWHERE && tour[0] !== start) || (end !== ANYWHERE && tour[0] === end);
  return !closed && backwards ? tour.reverse() : tour;
}
