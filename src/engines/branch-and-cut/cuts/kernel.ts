import { loadWasm } from "../../../runtime/wasm.js";
import type { Shrunk } from "./shrink.js";
import type { Support } from "./support.js";

type Integers = "from" | "to" | "edgesFirst" | "edgeAt" | "first" | "arcs" | "head" | "origin" | "list";
type Stars = "startLevel" | "startTooth" | "level" | "tooth" | "MOST_HANDLES";
type Floats = "values" | "capacity" | "out" | "visited";

/** What kernel/parity exports; it is described there. Arrays are addresses in `memory`. */
interface Kernel extends Record<Integers | Floats | Stars, { readonly value: number }> {
  readonly memory: WebAssembly.Memory;
  open(nodes: number, edges: number, groups: number, links: number, barred: number, seed: number): void;
  separate(margin: number): void;
  nextCut(): number;
  listPairs(): number;
  nextDomino(): number;
  openStars(): void;
  tighten(handles: number, teeth: number, doubled: number): number;
}

/** It keeps nothing from one point to the next, so every search on this thread shares it. */
export let kernel: Kernel;

/** Await this once before separating. */
export async function loadParity(): Promise<void> {
  const module = await loadWasm("parity");
  kernel ??= new WebAssembly.Instance(module).exports as unknown as Kernel;
}

/** Gives the kernel a point, in place of the last. */
export function describe({ model, graph, from, to, values }: Support, shrunk: Shrunk, seed: number): void {
  const { network, barred, origin, out, visited } = shrunk;
  const { first, arcs, head, capacity } = network;
  kernel.open(model.nodes, values.length, network.nodes, origin.length, barred, seed);
  const { buffer } = kernel.memory;
  const integers = { from, to, edgesFirst: graph.first, edgeAt: graph.edge, first, arcs, head, origin };
  for (const [name, array] of Object.entries(integers))
    new Int32Array(buffer, kernel[name as Integers].value).set(array);
  for (const [name, array] of Object.entries({ values, capacity, out, visited })) {
    new Float64Array(buffer, kernel[name as Floats].value).set(array);
  }
}
