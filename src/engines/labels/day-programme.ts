// The programme for a working day. A label also has the resources of resources/day-clock.ts and load.ts, and an arc
// gives a label for each piece of the clock. The network and the completion bound are those of the day's relaxation.

import type { DayRelaxation } from "../../graph/day-relaxation.js";
import { SOURCE } from "../../graph/network.js";
import { ANYWHERE, type Loads } from "../../model/instance.js";
import { DayClock, type Piece } from "../../model/resources/day-clock.js";
import { extendLoad, loadLimit } from "../../model/resources/load.js";
import { isGainExact } from "../../model/resources/prize.js";
import { extendTimeBack, isLate } from "../../model/resources/time.js";
import { lessRounding, sumError } from "../../model/tolerances.js";
import type { Run } from "../../run/run.js";
import type { Completion } from "./completion.js";
import { COST, GAIN, type Layer, TIME } from "./layer.js";
import { Programme } from "./programme.js";
import type { Slots } from "./slots.js";

// A label's further resources, of each of which less is better. Those after the clock's are there only if a rule needs them.
const [BREAKS_LEFT, DURATION, EARLINESS] = [0, 1, 2];
const NO_RESOURCE = -1;

export class DayProgramme extends Programme {
  private readonly clock: DayClock;
  /** The label that is being extended, and the resources of the one that is being made. */
  private readonly piece: Piece = { begin: 0, duration: 0, departure: 0, taken: 0, cost: 0 };
  private readonly next: Float64Array;
  /** Where the length is, if it has a budget; the count of stops and its negative, if prizes are the gain; and the loads. */
  private readonly lengthAt: number;
  private readonly countAt: number;
  private readonly loadsAt: number;
  /** For each kind with a capacity, its index; and the most that can be allowed, however the load is summed. */
  private readonly kinds: number[];
  private readonly limits: number[];
  /** Whether the highest load so far can still matter, as it does when a delivery is added to all of the way so far. */
  private readonly hasOptionalDeliveries: boolean;
  /** Pairs of nodes: the shipments that a tour may leave out. */
  private readonly optionalShipments: number[] = [];
  /** For each number of breaks taken, how long those take that every tour still needs. */
  private readonly pauses: number[];
  /** Per node, how long service takes there. */
  private readonly stays: Float64Array;
  /** No route ends sooner, less rounding and the allowance by which a departure may seem too early. */
  private readonly earliestEnd: number;
  /** Per arc. */
  private readonly lengths: Float64Array;

  constructor(
    run: Run,
    slots: Slots,
    private readonly day: DayRelaxation,
  ) {
    const { instance } = run;
    const { budget, visit, prizes, loads, shipments, breaks, size } = instance;
    const clock = new DayClock(instance, run.distance);
    super(
      run,
      slots,
      (from, to) => clock.travel(from, to),
      budget === null && prizes ? slots.network.step : slots.network.cost,
    );
    const { stops, compulsory, sink, earliest } = slots.network;
    this.clock = clock;
    this.lengths = slots.perArc(run.distance);
    this.stays = Float64Array.from(stops, (stop, node) => (node === sink && instance.closed ? 0 : clock.service(stop)));
    this.earliestEnd =
      lessRounding(clock.allowance === 1, earliest[sink] + this.stays[sink], 8 * size) * (2 - clock.allowance);
    this.pauses = [...breaks, null].map((_, taken) =>
      breaks.slice(taken, day.neededBreaks).reduce((sum, { duration }) => sum + duration, 0),
    );
    this.kinds = [...(loads?.capacity ?? []).keys()].filter((kind) => Number(loads?.capacity[kind]) < Infinity);
    this.limits = this.kinds.map(
      (kind) => loadLimit(loads as Loads, kind) * (loads?.isExact ? 1 : 1 + sumError(8 * size)),
    );
    this.hasOptionalDeliveries = stops.some(
      (stop, node) => !compulsory[node] && this.kinds.some((kind) => this.delivered(stop, kind) > 0),
    );
    for (let i = 0; i < shipments.length; i += 2) {
      const pair = [stops.indexOf(shipments[i]), stops.indexOf(shipments[i + 1])];
      if (!compulsory[pair[0]]) this.optionalShipments.push(...pair);
    }
    let count = EARLINESS + 1;
    const reserve = (more: number): number => {
      count += more;
      return more > 0 ? count - more : NO_RESOURCE;
    };
    this.lengthAt = reserve(Number(budget !== null));
    this.countAt = reserve(visit !== null && prizes ? 2 : 0);
    this.loadsAt = reserve(2 * this.kinds.length);
    this.next = new Float64Array(count);
    this.resources = count;
  }

  protected override seed(layer: Layer): void {
    const { clock, next } = this;
    const { stops, compulsory, sink } = this.slots.network;
    const before = new Float64Array(next.length);
    const last = this.run.instance.closed ? sink - 1 : sink;
    for (const [i, kind] of this.kinds.entries()) {
      const at = this.loadsAt + 2 * i;
      for (let node = 0; node <= last; node++) if (compulsory[node]) before[at] += this.delivered(stops[node], kind);
      before[at + 1] = before[at];
    }
    if (!this.carry(before, 0, SOURCE, 0)) return;
    for (let i = 0, count = clock.start(stops[SOURCE]); i < count; i++)
      layer.add(this.key, this.time(clock.pieces[i]), 0, this.gainBound.gain[SOURCE], 0, -1, next);
  }

  protected override extend(
    label: number,
    closed: number,
    values: Float64Array,
    at: number,
    completion: Completion | null,
  ): number {
    const { clock, piece, closure, key, nextKey, next, day } = this;
    const { node, position, free, penalty, chain, outgoing, network } = this.slots;
    const { first, other } = outgoing;
    const { stops, latest } = network;
    const { instance, objective } = this.run;
    const { isFree, skipped } = closure;
    const extra = at + this.layers[0].stride - next.length;
    piece.begin = values[at + TIME];
    piece.taken = instance.breaks.length - values[extra + BREAKS_LEFT];
    piece.duration = values[extra + DURATION];
    piece.departure = -values[extra + EARLINESS];
    const slot = key[0];
    const from = stops[node[slot]];
    const [share, amount] = [completion?.share ?? sumError(6 * latest.length), completion?.amount ?? 0];
    const limit = objective.totalPrize > 0 ? Infinity : this.cutoff;
    const multipliers = completion?.multipliers;
    const open = multipliers ? this.sumOverOpen(multipliers) : 0;
    let work = 80 + 3 * free.length + 6 * (first[slot + 1] - first[slot]);

    for (let arc = first[slot], end = first[slot + 1]; arc < end; arc++) {
      const to = other[arc];
      if (!closure.isReady(key, to)) continue;
      const v = node[to];
      const leg = this.lengths[arc];
      work += 60;
      if (!this.carry(values, extra, v, leg)) continue;
      const length = this.lengthAt === NO_RESOURCE ? 0 : next[this.lengthAt];
      let paid = values[at + COST] + (instance.minimize === "length" ? leg : 0);
      for (let passed = position[slot] + 1; passed < position[to]; passed++) paid += penalty[chain[passed]];
      const freeClosed = closed - position[slot] + isFree[v];
      const gained = values[at + GAIN] + this.gainBound.gain[v];

      for (let i = 0, count = clock.extend(piece, from, stops[v], this.travel[arc]); i < count; i++) {
        const reached = clock.pieces[i];
        if (isLate(reached.begin, latest[v])) continue;
        let cost = paid + reached.cost;
        let rest = multipliers ? open - multipliers[v] : 0;
        const used = completion?.isTimed ? reached.begin : freeClosed;
        const index = completion ? completion.firstFitting(to, used) : 0;
        // What is left for the relaxation's costs, with room for rounding.
        const timeSpent = this.timeSpent(reached, v);
        const roomFor = day.boundsObjective ? (limit + amount) * (1 + 2 * share) - timeSpent : Infinity;
        const roomInBudget = (objective.maxLength + amount) * (1 + 2 * share) - length;
        work += 40;
        if (rest + (completion ? completion.costAt(to, index) : 0) > Math.min(roomFor - cost, roomInBudget)) continue;

        for (let word = 0; word < key.length; word++) nextKey[word] = key[word];
        work += 120;
        if (!closure.visit(nextKey, to, reached.begin) || !this.keepsShipments(v)) continue;
        for (let i = 0; i < skipped.length; i++) {
          cost += penalty[skipped[i]];
          if (multipliers) rest -= multipliers[skipped[i]];
        }
        const room = Math.min(roomFor - cost, roomInBudget);
        if (completion) {
          const barred = this.closedNeighbours(completion, v) | completion.breakBit(reached.taken);
          rest += completion.cheapest(
            to,
            index,
            used,
            barred,
            room - rest + amount + share * (Math.abs(room) + cost + timeSpent + length),
          );
        }
        if (rest === Infinity || (length + rest) * (1 - share) - amount > objective.maxLength) continue;
        if (clock.allowance === 1) this.bringDepartureForward(reached, v);
        const sofar = (cost + this.timeSpent(reached, v)) * (1 - share);
        const completed = day.boundsObjective
          ? (cost + timeSpent + rest + this.furtherPause(reached, v, rest, share, amount)) * (1 - share) - amount
          : 0;
        const bound = Math.max(sofar, completed, (cost + this.timeToWait(reached)) * (1 - share));
        const rank =
          bound > limit
            ? Infinity
            : this.gainBound.counts
              ? this.rankInDay(sofar, bound, gained, reached, length)
              : bound;
        if (rank === Infinity) continue;
        work += 200;
        this.layers[position[to] + freeClosed + skipped.length].add(
          nextKey,
          this.time(reached),
          cost,
          gained,
          rank,
          label,
          next,
        );
      }
    }
    return work;
  }

  protected override finish(label: number, values: Float64Array, at: number): boolean {
    const { minimize, visit } = this.run.instance;
    const extra = at + this.layers[0].stride - this.next.length;
    if (this.countAt !== NO_RESOURCE && values[extra + this.countAt] !== visit) return true;
    const time =
      (minimize === "finish" ? values[at + TIME] : values[extra + DURATION]) + this.stays[this.slots.network.sink];
    return this.offer(label, values[at + COST] + (minimize === "length" ? 0 : time), values[at + GAIN]);
  }

  private delivered(stop: number, kind: number): number {
    const loads = this.run.instance.loads as Loads;
    return loads.delivered[stop * loads.capacity.length + kind] ?? 0;
  }

  /** Puts a piece's resources in `next`, and returns its time. */
  private time({ begin, taken, duration, departure }: Piece): number {
    this.next[BREAKS_LEFT] = this.clock.breaks.length - taken;
    this.next[DURATION] = duration;
    this.next[EARLINESS] = -departure;
    return begin;
  }

  /**
   * Extends the length, the count and the loads into `next`; false if one passes its limit. The load is as if only the
   * compulsory deliveries were on board. An optional one is added, once its stop is reached, to the highest load so far.
   */
  private carry(values: Float64Array, extra: number, node: number, leg: number): boolean {
    const { next, lengthAt, countAt, kinds } = this;
    const { closed, visit, loads } = this.run.instance;
    const { stops, compulsory, sink } = this.slots.network;
    const stop = node === sink && closed ? ANYWHERE : stops[node];
    if (lengthAt !== NO_RESOURCE) next[lengthAt] = values[extra + lengthAt] + leg;
    if (countAt !== NO_RESOURCE) {
      next[countAt] = values[extra + countAt] + Number(stop !== ANYWHERE);
      next[countAt + 1] = -next[countAt];
      if (next[countAt] > Number(visit)) return false;
    }
    for (let i = 0, at = this.loadsAt; loads && i < kinds.length; i++, at += 2) {
      const added = compulsory[node] ? 0 : this.delivered(stop, kinds[i]);
      const before = values[extra + at] + added;
      next[at] = stop === ANYWHERE ? before : extendLoad(loads, before, stop * loads.capacity.length + kinds[i]);
      const highest = Math.max(values[extra + at + 1] + added, next[at]);
      if (highest > this.limits[i]) return false;
      next[at + 1] = this.hasOptionalDeliveries ? highest : 0;
    }
    return true;
  }

  /** False if the step to `v`, from `key` to `nextKey`, leaves something on board that can no longer be delivered. */
  private keepsShipments(v: number): boolean {
    const { optionalShipments: pairs, closure, key, nextKey } = this;
    for (let i = 0; i < pairs.length; i += 2) {
      const pickup = pairs[i];
      const delivery = pairs[i + 1];
      if (delivery === v || !closure.isClosed(nextKey, delivery)) continue;
      // A pickup that is given up closes its delivery at once. So one that is closed alone has been visited.
      if (pickup === v || (closure.isClosed(key, pickup) && !closure.isClosed(key, delivery))) return false;
    }
    return true;
  }

  /** The part of the objective that is time: until the node is left, and in the breaks that must follow. */
  private timeSpent({ begin, duration, taken }: Piece, node: number): number {
    const { minimize } = this.run.instance;
    return minimize === "length"
      ? 0
      : (minimize === "finish" ? begin : duration) + this.stays[node] + this.pauses[taken];
  }

  /** Where `rest` is all time, it may show that the route goes on too long to do without further breaks. */
  private furtherPause({ begin, taken }: Piece, node: number, rest: number, share: number, amount: number): number {
    const { minimize, penalties, breaks } = this.run.instance;
    if (minimize === "length" || penalties) return 0;
    const end = (begin + this.stays[node] + this.pauses[taken] + rest) * (1 - share) - amount;
    let pause = 0;
    for (let next = Math.max(taken, this.day.neededBreaks); next < breaks.length; next++) {
      if (!isLate(end + pause * (1 - share), breaks[next].latest * this.clock.allowance)) break;
      pause += breaks[next].duration;
    }
    return pause;
  }

  /** A bound on the same for the whole route, from the stops that open late. */
  private timeToWait({ departure }: Piece): number {
    const { minimize } = this.run.instance;
    return minimize === "length" ? 0 : this.earliestEnd - (minimize === "finish" ? 0 : departure);
  }

  /** The route must leave in time for the open stops too. Knowing that now makes labels comparable, and shows their waits. */
  private bringDepartureForward(piece: Piece, node: number): void {
    if (!this.clock.isDepartureFree || piece.begin > Number.MAX_SAFE_INTEGER) return;
    piece.departure = extendTimeBack(this.closure.deadlineAt(this.nextKey, node), piece.duration, piece.departure);
    piece.duration = Math.max(piece.duration, piece.begin - piece.departure);
  }

  /** As `rankOf`. Without a budget, it is time that limits what can be gained. */
  private rankInDay(sofar: number, bound: number, gained: number, { begin }: Piece, length: number): number {
    const { instance, objective, best } = this.run;
    if (isGainExact(instance)) return this.rankOf(this.day.boundsObjective ? sofar : 0, bound, gained);
    const { latest, sink } = this.slots.network;
    const [limit, used] = instance.budget === null ? [latest[sink], begin] : [objective.maxLength, length];
    const most = gained + this.gainBound.mostGain(this.nextKey, limit * (1 + sumError(instance.size)) - used);
    if (!this.isOfInterest(most, bound)) return Infinity;
    return -most * (1 + 1e-3 / (1 + (bound / best.objective || 0)));
  }
}
