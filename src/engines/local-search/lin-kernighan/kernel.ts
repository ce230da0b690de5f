import { embed, GEOMETRY } from "../../../graph/geometry.js";
import { finiteCosts } from "../../../model/metrics.js";
import type { Pace } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import type { Candidates } from "./candidates.js";
import type { Circuit } from "./circuit.js";

/** What kernel/local-search exports; it is described there. Arrays are addresses in `memory`. */
export interface Kernel {
  readonly memory: WebAssembly.Memory;
  setNodes(count: number, ranked: number, hub: number): void;
  reserveCosts(shape: number, count: number, scale: number, rounding: number): number;
  reservePartners(): number;
  reserveCandidateStarts(): number;
  reserveCandidates(count: number): number;
  sortCandidates(from: number, to: number): void;
  prepare(seed: number, longestWalk: number): number;
  setLimits(mostEffort: number, span: number): void;
  restore(): void;
  enqueueAll(): void;
  optimise(work: number): number;
  keep(): void;
  chain(kicks: number, work: number, temperature: number): number;
  shake(kicks: number): void;
  recordCount(): number;
  effortSpent(): number;
}

const SHAPES = { euclidean: 0, manhattan: 1, chebyshev: 2, sphere: 3, table: 4, host: 5 };
/** The kernel gets its own copy of a matrix up to this many nodes (32 MB), and asks for each cost beyond. */
const LARGEST_TABLE = 2048;
const NODES_PER_CALL = 4096;

/** A kernel that knows the circuit's costs. Its memory goes when it does. */
export function createKernel(run: Run, circuit: Circuit, module: WebAssembly.Module): Kernel {
  const { costs } = run.instance;
  const hostCost = finiteCosts(run.instance, circuit.cost);
  const { exports } = new WebAssembly.Instance(module, { circuit: { hostCost } });
  const kernel = exports as unknown as Kernel;
  const { size, split } = circuit.nodes;
  kernel.setNodes(size, circuit.ranked, circuit.hub);
  if (costs.metric !== "matrix") {
    const { shape, scale, rounding } = GEOMETRY[costs.metric];
    const address = kernel.reserveCosts(SHAPES[shape], 3 * size, scale, rounding ?? -1);
    new Float64Array(kernel.memory.buffer, address).set(embed(costs, circuit.nodes.stops));
  } else if (size > LARGEST_TABLE) {
    kernel.reserveCosts(SHAPES.host, 0, 1, -1);
  } else {
    const address = kernel.reserveCosts(SHAPES.table, size * size, 1, -1);
    const table = new Float64Array(kernel.memory.buffer, address);
    // Two entries are never joined, nor two exits.
    if (split && size > 2) table.fill(hostCost(0, 2), 0, size * size);
    for (let a = 0; a < size; a++)
      for (let b = split & ~a; b < a; b += 1 + split) table[a * size + b] = table[b * size + a] = hostCost(a, b);
  }
  return kernel;
}

/** Gives the kernel its edges: the candidates, and two entries a node for those that are fixed. */
export function setEdges(
  kernel: Kernel,
  { first, entries }: Candidates,
  partners: Int32Array | null,
  pace: Pace,
): void {
  const write = (address: number, values: Int32Array): void =>
    new Int32Array(kernel.memory.buffer, address).set(values);
  if (partners) write(kernel.reservePartners(), partners);
  write(kernel.reserveCandidateStarts(), first);
  write(kernel.reserveCandidates(entries.length), entries);
  const size = first.length - 1;
  for (let from = 0; from < size; from += NODES_PER_CALL) {
    const to = Math.min(size, from + NODES_PER_CALL);
    kernel.sortCandidates(from, to);
    pace(500 * (to - from));
  }
}
