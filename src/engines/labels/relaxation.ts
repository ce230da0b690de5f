import type { DayRelaxation } from "../../graph/day-relaxation.js";
import { SOURCE } from "../../graph/network.js";
import { MaxHeap } from "../../graph/priority-queues.js";
import { DayClock } from "../../model/resources/day-clock.js";
import { sumError } from "../../model/tolerances.js";
import type { Pace } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { Bundle } from "./bundle.js";
import { Completion, roundingOf } from "./completion.js";
import { NgPaths, type Resource } from "./ng-paths.js";
import type { Slots } from "./slots.js";

/** The first step aims to gain this share of the gap, or of the bound. */
const FIRST_STRIDE = 0.2;
/** The stride grows after a step that gains this share of what was promised, and shrinks after one that loses. */
const GOOD_SHARE = 0.3;
const [GROW, SHRINK] = [1.5, 0.93];
/** Steps between additions to the neighbours, and the cycles that each addition forbids. */
const GROWTH_INTERVAL = 4;
const CYCLES_AT_ONCE = 4;
/** Neighbours are added only while a solve takes fewer steps of work than this. */
const MOST_WORK = 1e8;
/** A relaxation that goes on from another takes over so many of each node's neighbours. */
const INHERITED_NEIGHBOURS = 6;

/** The Lagrangian relaxation: ascent on the multipliers of the ng-paths, whose neighbours grow to forbid the cycles that they make. */
export class Relaxation {
  /** The best value so far, rounding taken off. */
  bound = -Infinity;
  /** What that was after each step. */
  readonly bounds: number[] = [];
  readonly paths: NgPaths;
  private readonly multipliers: Float64Array;
  private readonly best: Float64Array;
  /** The first multipliers, and per slot the least cost under them of getting there. */
  private readonly floors: Float64Array;
  private readonly approach: Float64Array;
  private readonly bundle: Bundle;
  /** No tour costs more, so a bound above this says that there is none. */
  private readonly dearest: number;
  private promised = Infinity;
  private stride = 0;

  constructor(
    private readonly run: Run,
    private readonly slots: Slots,
    readonly isTimed: boolean,
    private readonly day: DayRelaxation | null = null,
    /** One on the same nodes, to go on from. */
    earlier?: Relaxation,
  ) {
    const { size, step, latest, cost } = slots.network;
    this.paths = new NgPaths(
      slots,
      this.isTimed
        ? { least: slots.earliest, most: latest, step, ...(day && timesOfDay(run, slots, day)) }
        : countOf(slots),
    );
    // With its cheapest way in as each node's multiplier, no cycle pays.
    this.multipliers = new Float64Array(size);
    for (const v of slots.free) {
      let cheapest = slots.penalty[v];
      for (let u = 0; u < size; u++) cheapest = Math.min(cheapest, cost[u * size + v]);
      this.multipliers[v] = cheapest < Infinity ? cheapest : 0;
    }
    this.best = this.multipliers.slice();
    this.floors = this.multipliers.slice();
    this.approach = cheapestApproaches(slots, this.floors);
    this.bundle = new Bundle(slots.penalty);
    this.dearest = Math.min(run.objective.maxLength, mostCost(slots));
    if (!earlier) return;
    this.stride = earlier.stride;
    for (const v of slots.free)
      if (earlier.slots.free.includes(v)) this.best[v] = this.multipliers[v] = earlier.best[v];
    for (const [node, near] of earlier.paths.neighbours.entries()) {
      for (const other of near.slice(0, INHERITED_NEIGHBOURS)) if (other !== SOURCE) this.paths.remember([node], other);
    }
  }

  /** One step, which may raise the run's bound. */
  ascend(pace: Pace): void {
    const { run, multipliers, bundle, best } = this;
    const { free, chain, network } = this.slots;
    let work = 0;
    const { cost, path, isBound } = this.paths.solve(multipliers, this.ceilings(multipliers), (steps) => {
      work += steps;
      pace(steps);
    });
    const [share, amount] = roundingOf(multipliers);
    const sum = multipliers.reduce((total, multiplier) => total + multiplier, cost);
    const value = isBound ? sum * (1 - share) - amount : -Infinity;
    if (path[0] === SOURCE && new Set(path).size === path.length) run.offer(network.tourOf(path));
    const bound = value > this.dearest ? Infinity : (this.day?.lift(value) ?? value);
    if (run.objective.totalPrize > 0) run.raiseBound(bound);
    else run.raiseBoundToCutoff(bound);
    if (cost === Infinity) return;

    const slope = new Float64Array(network.size);
    for (const node of free) slope[node] = 1;
    for (const node of path) if (!chain.includes(node)) slope[node]--;
    const constant = slope.reduce((rest, part, node) => rest - part * multipliers[node], sum);
    bundle.add(path, constant, slope);
    if (this.stride === 0) this.stride = this.firstGain(sum) / slope.reduce((norm, part) => norm + part * part, 1);
    else if (value - this.bound >= GOOD_SHARE * (this.promised - this.bound)) this.stride *= GROW;
    else if (value < this.bound) this.stride *= SHRINK;
    if (value > this.bound) {
      this.bound = value;
      best.set(multipliers);
    }
    if ((this.bounds.push(this.bound) % GROWTH_INTERVAL === 0 || !isBound) && work < MOST_WORK) {
      this.forbidCycles(path);
      bundle.retain((other) => other === path || this.paths.allows(other));
    }
    this.promised = bundle.step(best, this.stride, multipliers, pace);
    bundle.retain((other) => other !== path || this.paths.allows(other));
  }

  /** The bound from the best multipliers so far; `null` if their paths have no end. */
  completion(pace: Pace): Completion | null {
    const { isBound } = this.paths.solve(this.best, this.ceilings(this.best), pace);
    pace(300 * this.paths.count);
    return !isBound ? null : new Completion(this.slots, this.paths, this.best.slice(), this.isTimed);
  }

  /** No tour with this objective costs more in the network. */
  costFor(objective: number): number {
    const { day, run } = this;
    if (!day) return objective;
    return day.boundsObjective ? objective * (1 + sumError(8 * run.instance.size)) - day.offset : Infinity;
  }

  /** What the first step aims to gain. Penalties can put the optimum any distance above the first bound. */
  private firstGain(bound: number): number {
    const { objective, best, instance } = this.run;
    const size = Math.abs(bound) || this.floors.find((floor) => floor > 0) || 1;
    const gap = objective.totalPrize > 0 ? Infinity : this.costFor(best.objective) - bound;
    return FIRST_STRIDE * (instance.penalties && gap < Infinity ? gap : Math.min(size, 2 * gap));
  }

  /** Per slot: no tour of interest goes on from there at this cost, since each free node still pays its lesser multiplier. */
  private ceilings(multipliers: Float64Array): Float64Array {
    const { objective, best } = this.run;
    const limit = objective.totalPrize > 0 ? objective.maxLength : this.costFor(objective.cutoff(best.objective));
    const paid = multipliers.reduce((sum, multiplier, node) => sum + Math.min(multiplier, this.floors[node]), 0);
    const [share, amount] = roundingOf(multipliers.map((multiplier, node) => Math.abs(multiplier) + this.floors[node]));
    const room = limit * (1 + 4 * share) + 2 * amount + Number.MIN_VALUE - paid;
    return this.approach.map((cost) => (cost === Infinity ? -Infinity : room - cost));
  }

  /** Takes the shortest stretches that come back to a node, or that go on to one that had to come first. */
  private forbidCycles(path: readonly number[]): void {
    const { size, before } = this.slots.network;
    for (let span = 2, left = CYCLES_AT_ONCE; span < Math.min(path.length, size) && left > 0; span++) {
      for (let i = 0; i + span < path.length && left > 0; i++) {
        const [first, last] = [path[i], path[i + span]];
        if ((first === last || before[last * size + first]) && this.paths.remember(path.slice(i + 1, i + span), last))
          left--;
      }
    }
  }
}

/** What the paths can know of a day besides the network: the gaps between windows, and the longest break that is needed. */
function timesOfDay(
  { instance, distance }: Run,
  { network }: Slots,
  day: DayRelaxation,
): Pick<Resource, "gaps" | "rest"> {
  const clock = new DayClock(instance, distance, false);
  const gaps = Array.from(network.stops, (stop, node) => {
    const times = clock.windowsOf(stop);
    const isServed = node !== SOURCE && !clock.isReturn(stop) && !clock.isDriven(stop);
    return isServed && times.length > 2
      ? times.slice(1, -1).map((time, at) => (at % 2 ? time : time * clock.allowance))
      : null;
  });
  const needed = instance.breaks.slice(0, day.neededBreaks);
  if (needed.length === 0) return { gaps };
  const longest = needed.reduce((a, b) => (b.duration > a.duration ? b : a));
  const { earliest, duration } = longest;
  const latest = longest.latest * clock.allowance;
  const margin = 10 * (clock.allowance - 1) * ((latest < Infinity ? latest : earliest) + duration);
  const rest = {
    index: needed.indexOf(longest),
    duration: Math.max(0, duration - margin),
    over: earliest + duration - margin,
    latest: Float64Array.from(network.stops, (stop) => latest - clock.service(stop) + margin),
  };
  return { gaps, rest };
}

/** Each node's dearest way out, or its penalty. */
function mostCost({ network: { size, cost }, penalty }: Slots): number {
  const dearer = (most: number, value: number): number => (value > most && value < Infinity ? value : most);
  const sum = penalty.reduce(
    (all, own, u) => all + cost.subarray(u * size, (u + 1) * size).reduce(dearer, dearer(0, own)),
    0,
  );
  return sum * (1 + sumError(size));
}

/** Dijkstra from the source, with each free node's floor taken off the ways into it, and no regard for time. */
function cheapestApproaches({ node, outgoing: { first, other, cost } }: Slots, floors: Float64Array): Float64Array {
  const least = new Float64Array(node.length).fill(Infinity, 1);
  const done = new Uint8Array(node.length);
  const heap = new MaxHeap();
  for (heap.push(0, 0); heap.size > 0; ) {
    const slot = heap.pop();
    for (let arc = first[slot]; arc < first[slot + 1] && !done[slot]; arc++) {
      const sum = least[slot] + (cost[arc] - floors[node[other[arc]]]);
      if (sum >= least[other[arc]]) continue;
      least[other[arc]] = sum;
      heap.push(other[arc], -sum);
    }
    done[slot] = 1;
  }
  return least;
}

/** Free nodes dealt with, the slot's own included: at least those that must come before, at most those that can. */
function countOf({ network: { size, before, compulsory }, node, free }: Slots): Resource {
  const isFree = new Uint8Array(size);
  for (const v of free) isFree[v] = 1;
  const due = free.filter((u) => compulsory[u]);
  const behind = Float64Array.from(isFree, (own, v) => own + due.filter((u) => before[u * size + v]).length);
  return {
    least: Float64Array.from(node, (v) => behind[v]),
    most: Float64Array.from(isFree, (_, u) => free.length - due.filter((v) => before[u * size + v]).length),
    step: new Float64Array(size * size).map((_, at) => isFree[at % size]),
  };
}
