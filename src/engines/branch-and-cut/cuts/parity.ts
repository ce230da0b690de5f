import type { Random } from "../../../run/random.js";
import { loadWasm } from "../../../runtime/wasm.js";
import { NO_COLUMN } from "../model/model.js";
import { cutOf, type Domino, type Parity, type Row } from "../model/rows.js";
import { nodesOf, type Shrunk, type Support } from "./support.js";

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

/** Blossoms, combs and the other domino-parity cuts, the best first. */
export function separateParity(support: Support, shrunk: Shrunk, margin: number, most: number, random: Random): Row[] {
  describe(support, shrunk, random() * 2 ** 30);
  kernel.separate(margin);
  const list = new Int32Array(kernel.memory.buffer, kernel.list.value);
  const barred = shrunk.barred < 0 ? null : support.model.root;
  const cuts: Row[] = [];
  for (let size = kernel.nextCut(); size >= 0 && cuts.length < most; size = kernel.nextCut()) {
    const form = readCut(support, shrunk, list, size);
    if (isValidParity(form, support.model.nodes, barred)) cuts.push(cutOf(form));
  }
  return cuts;
}

/** The kernel only suggests a cut. This is what makes it hold for every tour; no domino may hold the `barred` node. */
export function isValidParity({ handle, dominoes, pairs }: Parity, nodes: number, barred: number | null): boolean {
  const marks = new Int32Array(nodes);
  let stamp = 0;
  const isSet = (list: readonly number[]): boolean => {
    stamp++;
    for (let i = 0; i < list.length; i++) {
      if (!(marks[list[i]] < stamp)) return false;
      marks[list[i]] = stamp;
    }
    return true;
  };
  const isDomino = ({ a, b }: Domino): boolean => {
    const whole = a.concat(b);
    return (
      a.length > 0 && b.length > 0 && isSet(whole) && (barred === null ? whole.length < nodes : !whole.includes(barred))
    );
  };
  return (dominoes.length + pairs.length) % 2 === 1 && isSet(handle) && dominoes.every(isDomino);
}

function readCut(support: Support, shrunk: Shrunk, list: Int32Array, handleSize: number): Parity {
  const handle = Array.from(list.subarray(0, handleSize));
  const pairs: number[] = [];
  for (let i = kernel.listPairs() - 1; i >= 0; i--) pairs.push(support.model.columns.pair[support.graph.ids[list[i]]]);
  const dominoes: Domino[] = [];
  const skips: number[] = [];
  for (let end = kernel.nextDomino(); end > 0; end = kernel.nextDomino()) {
    const a = nodesOf(shrunk, list.subarray(1, 1 + list[0]));
    const b = nodesOf(shrunk, list.subarray(1 + list[0], end));
    dominoes.push({ a, b });
    skips.push(support.skipIn(a), support.skipIn(b));
  }
  return { kind: "parity", handle, dominoes, pairs, skips: skips.filter((id) => id !== NO_COLUMN) };
}
