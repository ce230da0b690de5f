import { widened } from "../../graph/arrays.js";
import { SOURCE } from "../../graph/network.js";
import { isGainExact } from "../../model/resources/prize.js";
import { arrivalAfter, isLate, serviceBegins, timesAt, travelTimeOf } from "../../model/resources/time.js";
import { ALLOWANCE, lessRounding, sumError } from "../../model/tolerances.js";
import type { Pace } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { Closure, has, NO_BIT } from "./closure.js";
import { type Completion, GainBound } from "./completion.js";
import { allot, COST, GAIN, KEY, Layer, PARENT, type Store, TIME } from "./layer.js";
import type { Slots } from "./slots.js";

/** What the labels of a pass, and the trail back through them, may take. */
export const MOST_BYTES = 2 ** 30;

/**
 * The programme over (closed nodes, slot), from the source, with Pareto labels (time, cost, gain). A pass keeps at most
 * `width` labels in a layer, those of least rank; the rank is a bound, so whatever is dropped still leaves one. A pass
 * that drops nothing is exact.
 */
export class Programme {
  protected readonly closure: Closure;
  protected readonly gainBound: GainBound;
  /** Per arc, and per node, as the problem gives them, so that a label has the very times that the tour checker will find. */
  protected readonly travel: Float64Array;
  private readonly service: Float64Array;
  private readonly opens: Float64Array;
  protected readonly key: Int32Array;
  protected readonly nextKey: Int32Array;
  /** For each label that was extended, its node and the label before it. */
  private trailNodes = new Uint16Array(1024);
  private trailParents = new Int32Array(1024);
  private trailSize = 0;
  protected layers: Layer[] = [];
  /** Only labels bound to cost no more than this, or that may earn more, are of interest. */
  protected cutoff = Infinity;
  /** How many resources a label has besides its time, cost and gain. */
  protected resources = 0;

  constructor(
    protected readonly run: Run,
    protected readonly slots: Slots,
    travel = run.instance.timing?.latest && travelTimeOf(run.instance, run.distance),
    /** Per pair of nodes, what a leg uses of whatever limits the gain. */
    uses = slots.network.cost,
  ) {
    const { instance } = run;
    const { stops } = slots.network;
    this.closure = new Closure(slots);
    this.gainBound = new GainBound(run, slots, this.closure, uses);
    ({ service: this.service, earliest: this.opens } = timesAt(instance, stops));
    this.travel = travel ? slots.perArc(travel) : new Float64Array(slots.outgoing.other.length);
    [this.key, this.nextKey] = [new Int32Array(this.closure.keyWords), new Int32Array(this.closure.keyWords)];
  }

  /** Offers the tours that it finds and raises the run's bounds. Returns whether it was exact. Throws `TooLarge`. */
  pass(width: number, completion: Completion | null, pace: Pace): boolean {
    const { run, key } = this;
    const { keyWords } = this.closure;
    const store: Store = {
      keyWords,
      resources: this.resources,
      exactGain: isGainExact(run.instance),
      width,
      dropped: Infinity,
      spareBytes: MOST_BYTES,
    };
    allot(store, 6 * this.trailParents.length);
    this.layers = Array.from(this.service, () => new Layer(store));
    this.trailSize = 0;
    this.cutoff = run.objective.cutoff(run.best.objective);
    let doubtful = false;
    try {
      key.fill(0);
      this.seed(this.layers[0]);
      for (let closed = 0; closed < this.layers.length; closed++) {
        const layer = this.layers[closed];
        layer.trim();
        const { doubles, words, stride } = layer;
        for (let at = 0; at < layer.count * stride; at += stride) {
          for (let word = 0; word < keyWords; word++) key[word] = words[2 * at + KEY + word];
          const label = this.record(this.slots.node[key[0]], words[2 * at + PARENT], store);
          if (closed === this.layers.length - 1) doubtful = !this.finish(label, doubles, at) || doubtful;
          else pace(this.extend(label, closed, doubles, at, completion));
        }
        layer.release();
        this.layers[closed] = new Layer(store);
      }
    } finally {
      this.layers = [];
    }
    if (!doubtful) this.conclude(store.dropped);
    return store.dropped === Infinity;
  }

  protected seed(layer: Layer): void {
    layer.add(this.key, this.opens[SOURCE], 0, this.gainBound.gain[SOURCE], 0, -1);
  }

  /** Tries each arc out of the slot of the label whose doubles begin `at` there. Returns the steps of work. */
  protected extend(
    label: number,
    closed: number,
    values: Float64Array,
    at: number,
    completion: Completion | null,
  ): number {
    const time = values[at + TIME];
    const cost = values[at + COST];
    const gain = values[at + GAIN];
    const { closure, gainBound, key, nextKey, travel, opens } = this;
    const { node, position, free, penalty, outgoing, network } = this.slots;
    const { first, other, cost: costs } = outgoing;
    const { latest } = network;
    const { isFree, skipped } = closure;
    const { maxLength, totalPrize } = this.run.objective;
    const limit = totalPrize > 0 ? maxLength : Math.min(maxLength, this.cutoff);
    const slot = key[0];
    const service = this.service[node[slot]];
    const [share, amount] = [completion?.share ?? sumError(2 * latest.length), completion?.amount ?? 0];
    // What is bound to cost more than this, as summed, costs more than the limit in truth.
    const roomy = (limit + amount) * (1 + 2 * share);
    const multipliers = completion?.multipliers;
    const open = multipliers ? this.sumOverOpen(multipliers) : 0;
    let work = 60 + 3 * free.length + 6 * (first[slot + 1] - first[slot]);

    for (let arc = first[slot], end = first[slot + 1]; arc < end; arc++) {
      const to = other[arc];
      if (!closure.isReady(key, to)) continue;
      const v = node[to];
      const begins = serviceBegins(arrivalAfter(time, service, travel[arc]), opens[v]);
      if (isLate(begins, latest[v])) continue;
      let paid = cost + costs[arc];
      let rest = multipliers ? open - multipliers[v] : 0;
      const freeClosed = closed - position[slot] + isFree[v];
      const used = completion?.isTimed ? begins : freeClosed;
      const index = completion ? completion.firstFitting(to, used) : 0;
      work += 30;
      if (paid + rest + (completion ? completion.costAt(to, index) : 0) > roomy) continue;

      for (let word = 0; word < key.length; word++) nextKey[word] = key[word];
      work += 100;
      if (!closure.visit(nextKey, to, begins)) continue;
      for (let i = 0; i < skipped.length; i++) {
        paid += penalty[skipped[i]];
        if (multipliers) rest -= multipliers[skipped[i]];
      }
      if (completion) {
        const shut = this.closedNeighbours(completion, v);
        rest += completion.cheapest(to, index, used, shut, roomy - paid - rest + amount + share * roomy);
      }
      const gained = gain + gainBound.gain[v];
      const bound = Math.max(paid * (1 - share), (paid + rest) * (1 - share) - amount);
      const rank = bound > limit ? Infinity : gainBound.counts ? this.rankOf(paid * (1 - share), bound, gained) : bound;
      if (rank === Infinity) continue;
      work += 150;
      this.layers[position[to] + freeClosed + skipped.length].add(nextKey, begins, paid, gained, rank, label);
    }
    return work;
  }

  /** Over the free nodes that `key` leaves open. */
  protected sumOverOpen(multipliers: Float64Array): number {
    const { free } = this.slots;
    let sum = 0;
    for (let i = 0; i < free.length; i++) if (!has(this.key, 32 + i)) sum += multipliers[free[i]];
    return sum;
  }

  /** As bits, those of a node's neighbours that `nextKey` has closed. */
  protected closedNeighbours({ neighbours }: Completion, node: number): number {
    const { bit } = this.closure;
    const near = neighbours[node];
    let shut = 0;
    for (let i = 0; i < near.length; i++)
      if (bit[near[i]] !== NO_BIT && has(this.nextKey, bit[near[i]])) shut |= 1 << i;
    return shut;
  }

  /** Under `visit`, a bound on the cost; with prizes, minus a bound on the prize. `Infinity` if it is of no interest. */
  protected rankOf(paid: number, bound: number, gained: number): number {
    const { instance, objective } = this.run;
    if (instance.visit !== null) {
      const least = Math.max(
        bound,
        paid + this.gainBound.leastCost(this.nextKey, instance.visit - gained) * (1 - sumError(instance.size)),
      );
      return least > this.cutoff ? Infinity : least;
    }
    const most =
      gained + this.gainBound.mostGain(this.nextKey, objective.maxLength * (1 + sumError(instance.size)) - paid);
    if (!this.isOfInterest(most, bound)) return Infinity;
    // Of two that may earn alike, the shorter comes first.
    return -most * (1 + 1e-3 * (1 - bound / objective.maxLength || 0));
  }

  protected isOfInterest(mostPrize: number, leastCost: number): boolean {
    const { objective, best } = this.run;
    const isExact = mostPrize < objective.exactPrizesBelow;
    const prize = isExact ? Math.floor(mostPrize) : mostPrize;
    const tying = objective.leastTying(best.prize) * (isExact ? 1 : 1 - sumError(this.service.length));
    return (
      objective.leastTying(prize) > best.prize ||
      (prize >= tying && leastCost <= this.cutoff && leastCost < best.objective)
    );
  }

  /** Deals with a label at the sink, and returns what `offer` does. */
  protected finish(label: number, values: Float64Array, at: number): boolean {
    const { instance, objective } = this.run;
    if (lessRounding(instance.whole, values[at + COST], 2 * instance.size) > objective.maxLength) return true;
    return this.offer(label, values[at + COST], values[at + GAIN]);
  }

  /** Offers a whole route if it is of interest. False if it stays so, as when it measures a hair over the budget. */
  protected offer(label: number, cost: number, gain: number): boolean {
    const { run } = this;
    const { instance, objective, best } = run;
    const [prize, least] = [objective.totalPrize > 0 ? gain : 0, lessRounding(instance.whole, cost, 2 * instance.size)];
    if (!this.isOfInterest(prize, least)) return true;
    const path: number[] = [];
    for (let at = label; at >= 0; at = this.trailParents[at]) path.push(this.trailNodes[at]);
    run.offer(this.slots.network.tourOf(path.reverse()));
    this.cutoff = objective.cutoff(best.objective);
    return !this.isOfInterest(prize, least);
  }

  private conclude(dropped: number): void {
    const { run } = this;
    const { objective, best } = run;
    if (objective.totalPrize > 0) {
      const most = Math.max(best.prize, -dropped);
      run.capPrize(most < objective.exactPrizesBelow ? Math.floor(most) : most * (1 + 2 * ALLOWANCE));
      if (dropped < Infinity) return;
    }
    run.raiseBoundToCutoff(dropped);
  }

  private record(node: number, parent: number, store: Store): number {
    if (this.trailSize === this.trailParents.length) {
      const size = Math.ceil(1.5 * this.trailSize);
      allot(store, 6 * size);
      [this.trailNodes, this.trailParents] = [widened(this.trailNodes, size), widened(this.trailParents, size)];
      allot(store, -6 * this.trailSize);
    }
    this.trailNodes[this.trailSize] = node;
    this.trailParents[this.trailSize] = parent;
    return this.trailSize++;
  }
}
