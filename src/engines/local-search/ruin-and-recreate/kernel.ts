import { NOBODY, nearStops } from "../../../graph/neighbours.js";
import { type Distance, finiteCosts } from "../../../model/metrics.js";
import { timesAt, travelTimeOf } from "../../../model/resources/time.js";
import type { Pace } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import { type Model, toNodes } from "./model.js";

/** What kernel/ruin-and-recreate exports; it is described there. Arrays are addresses in `memory`. */
export interface Kernel {
  readonly memory: WebAssembly.Memory;
  reserveNodes(count: number, symmetric: boolean): number;
  reserveWorth(): number;
  reserveCosts(): number;
  reserveDurations(): number;
  reserveWindows(speed: number): number;
  reserveArcs(entries: number): number;
  reserveChain(): number;
  reserveNeighbours(hinted: number): number;
  findNeighbours(node: number, band: number, costPerTime: number): void;
  reserveRecord(longest: number): number;
  prepare(seed: number, typicalLeg: number, isLarge: boolean): number;
  setLimits(budget: number, fewest: number, most: number): void;
  setPrices(ofWorth: number, ofWarp: number, ofCount: number): void;
  setStage(worthCeiling: number, ofOverrun: number, stretch: number): void;
  adjustPrices(): void;
  load(count: number): void;
  add(node: number, forced: boolean): number;
  append(node: number, from: number): number;
  tidy(node: number): void;
  pin(node: number): void;
  anneal(work: number, heat: number): void;
  startWorm(): void;
  crawl(work: number, heat: number): void;
  noteRoute(surely: boolean): void;
  forgetRecord(): void;
  recordSize(): number;
  recordPrize(): number;
  recordObjective(): number;
  currentWorthPrice(): number;
  usualChange(): number;
  effortSpent(): number;
}

/** A kernel that knows the problem, and the scales that its prices start from. */
export interface Loaded {
  readonly kernel: Kernel;
  /** Where routes are handed over, and where the record is found. */
  readonly given: Int32Array;
  readonly record: Int32Array;
  readonly costPerTime: number;
  /** Costs come from tables, and not by a call each. */
  readonly tabled: boolean;
}

/** The kernel gets tables for up to this many nodes (18 MB each). */
const LARGEST_TABLE = 1500;
/** Beyond that, neighbours are chosen from so many that are near in space, and so many each way in time. */
const HINTS = { nearest: 10, perQuadrant: 2, band: 40 };
/** Scales are medians over this many nodes, each with the nearest of so many others. */
const SAMPLE = { nodes: 15, others: 2000 };

export function loadKernel(run: Run, model: Model, module: WebAssembly.Module, pace: Pace): Loaded {
  const { instance, settings, distance } = run;
  const { timing } = instance;
  const { stops } = model;
  const size = stops.length;
  const impossible = finiteCosts(instance, () => Infinity)(0, 0);
  const travel = travelTimeOf(instance, distance);
  const hostCost: Distance = (a, b) => Math.min(impossible, distance(stops[a], stops[b]));
  // A leg with no duration is impossible, and its cost says so.
  const hostDuration: Distance = (a, b) => travel(stops[a], stops[b]) % Infinity || 0;
  const { exports } = new WebAssembly.Instance(module, { problem: { hostCost, hostDuration } });
  const kernel = exports as unknown as Kernel;
  const reals = (address: number): Float64Array => new Float64Array(kernel.memory.buffer, address);
  const integers = (address: number): Int32Array => new Int32Array(kernel.memory.buffer, address);
  const tabulate = (table: Float64Array, value: Distance): void => {
    for (let a = 0; a < size; a++) {
      pace(20 * size);
      for (let b = 0; b < size; b++) table[a * size + b] = value(a, b);
    }
  };

  const traits = kernel.reserveNodes(size, instance.symmetric);
  new Uint8Array(kernel.memory.buffer, traits).set(model.traits);
  reals(kernel.reserveWorth()).set(model.worth);
  const tabled = size <= LARGEST_TABLE;
  if (tabled) tabulate(reals(kernel.reserveCosts()), hostCost);
  if (timing?.latest) {
    const times = reals(kernel.reserveWindows(timing.durations ? 0 : timing.speed));
    const { earliest, latest, service } = timesAt(instance, stops);
    for (const [i, values] of [earliest, latest, service].entries()) times.set(values, i * size);
    if (tabled && timing.durations) tabulate(reals(kernel.reserveDurations()), hostDuration);
  }
  if (model.dependencies.pairs.length > 0 || instance.order.length > 0) {
    const arcs = arcsOf(model);
    integers(kernel.reserveArcs(arcs.length)).set(arcs);
    integers(kernel.reserveChain()).set(chainOf(model, instance.order));
  }

  const typicalLeg = typical(size, (a, b) => hostCost(a, b) % impossible);
  const costPerTime = timing?.durations ? typicalLeg / typical(size, hostDuration) : (timing?.speed ?? 1);
  const hints = tabled ? null : nearStops(run, stops.subarray(1, -1), HINTS.nearest, HINTS.perQuadrant, pace);
  const hinted = integers(kernel.reserveNeighbours(hints?.width ?? 0));
  if (hints)
    hinted.set(
      hints.entries.map((index) => index + 1),
      hints.width,
    );
  for (let node = 0; node < size; node++) {
    const band = tabled || node === 0 || node === size - 1 ? size : timing?.latest ? HINTS.band : 0;
    kernel.findNeighbours(node, band, costPerTime);
    pace(2000 + 20 * band);
  }
  const record = kernel.reserveRecord(impossible / 2);
  const given = kernel.prepare(settings.seed, typicalLeg, !tabled);
  return { kernel, given: integers(given), record: integers(record), costPerTime, tabled };
}

/** The median, over a sample of nodes, of the least positive value to another node; 1 if there is none. */
function typical(size: number, value: Distance): number {
  const found: number[] = [];
  for (let a = 1; a < size - 1; a += Math.ceil(size / SAMPLE.nodes)) {
    let least = Infinity;
    for (let b = Math.max(0, a - SAMPLE.others); b < Math.min(size, a + SAMPLE.others); b++) {
      least = Math.min(least, value(a, b) || Infinity);
    }
    if (least < Infinity) found.push(least);
  }
  return found.sort((a, b) => a - b)[found.length >> 1] ?? 1;
}

/** Where each node's two lists begin, and then the lists: of the nodes before it, and of those after. */
function arcsOf({ stops, nodeOf, dependencies: { pairs } }: Model): Int32Array {
  const lists = 2 * stops.length;
  const arcs = new Int32Array(lists + 1 + pairs.length);
  const listOf = (i: number): number => 2 * nodeOf[pairs[i]] + 1 - (i & 1);
  for (let i = 0; i < pairs.length; i++) arcs[listOf(i)]++;
  for (let list = 0; list <= lists; list++) arcs[list] += list === 0 ? lists + 1 : arcs[list - 1];
  for (let i = 0; i < pairs.length; i++) arcs[--arcs[listOf(i)]] = nodeOf[pairs[i ^ 1]];
  return arcs;
}

/** For each node, the one before it in the order and the one after. */
function chainOf(model: Model, order: Int32Array): Int32Array {
  const chain = new Int32Array(2 * model.stops.length).fill(NOBODY);
  const nodes = toNodes(model, order);
  for (let i = 1; i < nodes.length; i++) {
    chain[2 * nodes[i]] = nodes[i - 1];
    chain[2 * nodes[i - 1] + 1] = nodes[i];
  }
  return chain;
}
