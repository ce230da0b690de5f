// Time along a route, for local search: one timing in place of the pieces of model/resources/day-clock.ts, which
// test/engines/day-search.test.js holds it to. A missed hard window sets the clock back, at a price (time warp;
// Nagata, Bräysy and Dullaert, 2010). What the model chooses exactly is here left to `targets`, which the search varies.
import { ANYWHERE } from "../../../model/instance.js";
import { LIMIT, type Model } from "./model.js";

/** What a timeline needs of its route; route.ts says what they are. */
interface Route {
  readonly nodes: Int32Array;
  readonly last: number;
  readonly segments: Int32Array;
  readonly count: number;
  readonly prices: Float64Array;
  effort: number;
}

/**
 * What is kept for each position: when it is left; by how much all until then could be earlier without more waiting, and
 * later without being late; the time that counts; the breaks taken; the time warp; and the cost of lateness.
 */
const [LEAVE, EARLIER, LATER, ELAPSED, TAKEN, WARP, LATENESS, FIELDS] = [0, 1, 2, 3, 4, 5, 6, 7];

export class Timeline {
  /** For each break, the time after which no stop is left without it. Then when the route would leave, if that is free. */
  readonly targets: Float64Array;
  /** The least and the greatest value of each target that the search may vary. */
  readonly ranges: [number, number][];
  /** The targets that have more than one value. */
  readonly variable: number[];
  /** The last time that the problem names. */
  readonly horizon: number;
  /** Of the route: what time adds to the objective, and the time warp. */
  cost = 0;
  warp = 0;

  private readonly states: Float64Array;
  /** The windows of node v are from `first[v]` up to `first[v + 1]`, with the allowance for rounding. */
  private readonly first: Int32Array;
  private readonly times: Float64Array;
  private readonly rates: Float64Array;
  /** For each break: its earliest time after those before it, its latest before those after it, and its duration. */
  private readonly opens: Float64Array;
  private readonly closes: Float64Array;
  private readonly pauses: Float64Array;
  /** No break is taken on the legs up to this position, nor on the leg to a free end. */
  private readonly restless: number;
  private readonly freeEnd: number;
  /** 1 if time is minimised, else 0. */
  private readonly weight: number;

  constructor(
    private readonly model: Model,
    private readonly route: Route,
    private readonly legs: Float64Array,
  ) {
    const { clock, stopOf, tail } = model;
    const { breaks, now, done, lateness, minimize, closed, start } = clock.instance;
    const past = new Set(now === null ? [] : done);
    const lists = Array.from(stopOf, (stop, node) => {
      const times = Array.from(clock.windowsOf(past.has(node) ? ANYWHERE : stop), (time, i) =>
        i & 1 ? time * clock.allowance : time,
      );
      return node === tail ? [0, times[times.length - 1]] : times;
    });
    this.first = new Int32Array(lists.length + 1);
    for (const [node, list] of lists.entries()) this.first[node + 1] = this.first[node] + list.length;
    this.times = Float64Array.from(lists.flat());
    this.rates = Float64Array.from(stopOf, (stop) => lateness?.[stop] ?? Infinity);
    this.states = new Float64Array(FIELDS * stopOf.length);
    this.restless = Math.max(1, past.size);
    this.freeEnd = closed ? -1 : tail;
    this.weight = Number(minimize !== "length");

    this.pauses = Float64Array.from(breaks, ({ duration }) => duration);
    this.opens = Float64Array.from(breaks, ({ earliest }) => earliest);
    for (let i = 1; i < breaks.length; i++)
      this.opens[i] = Math.max(this.opens[i], this.opens[i - 1] + this.pauses[i - 1]);
    this.closes = Float64Array.from([...breaks.map(({ latest }) => latest * clock.allowance), Infinity]);
    for (let i = breaks.length - 1; i >= 0; i--) this.closes[i] = Math.min(this.closes[i], this.closes[i + 1]);
    this.horizon = [...this.times, ...this.opens, ...this.closes].reduce(
      (most, time) => (time < Infinity ? Math.max(most, time) : most),
      0,
    );
    // A target beyond the break's latest time makes a route that could nearly do without it pay in time warp instead.
    this.ranges = breaks.map((_, i) => [Math.min(this.opens[i], this.closes[i]), this.closes[i] + this.pauses[i]]);
    const isFree = clock.isDepartureFree && now === null;
    const hours = clock.windowsOf(start);
    const departure = now ?? (isFree ? hours[0] : 0);
    this.ranges.push([departure, isFree ? Math.min(hours[hours.length - 1], this.horizon) : departure]);
    this.targets = Float64Array.from([...this.closes.subarray(0, -1), departure]);
    this.variable = [...this.ranges.keys()].filter((i) => this.ranges[i][0] < this.ranges[i][1]);
    this.states[ELAPSED] = minimize === "finish" ? (now ?? 0) : 0;
    this.states[LATER] = isFree ? Infinity : 0;
  }

  /** When the route ends. */
  get end(): number {
    return this.states[FIELDS * this.route.last + LEAVE];
  }

  /** A lower bound on what `walk` finds, if travel and service after the change's first segment take `rest`. */
  leastCost(rest: number): number {
    const { states } = this;
    const at = FIELDS * this.route.segments[1];
    const cost = states[at + LATENESS] + this.route.prices[LIMIT.time] * states[at + WARP];
    return this.weight ? cost + states[at + ELAPSED] + rest + this.owed(at, rest) : cost;
  }

  /** The time of the breaks that the rest of the route is too long to do without. */
  private owed(at: number, rest: number): number {
    const { states, targets, pauses } = this;
    const end = states[at + LEAVE] - states[at + EARLIER] + rest;
    let owed = 0;
    for (let i = states[at + TAKEN] | 0; i < pauses.length && end > targets[i]; i++) owed += pauses[i];
    return owed;
  }

  /** Whether time costs no more than `room` after the route's change. If it `isKept`, the change must move nothing. */
  walk(room: number, rest: number, isKept: boolean): boolean {
    const { route, states, first, times, targets, opens, closes, pauses, legs, weight } = this;
    const { segments, count, nodes } = route;
    const { service, stopOf, clock } = this.model;
    const price = route.prices[LIMIT.time];
    const breaks = pauses.length;
    let place = segments[1];
    const origin = FIELDS * place;
    const isFree = states[LATER] > 0;
    let time = place === 0 ? targets[breaks] : states[origin + LEAVE];
    let earlier = place === 0 && isFree ? time : states[origin + EARLIER];
    let later = states[origin + LATER];
    let elapsed = states[origin + ELAPSED];
    let taken = states[origin + TAKEN] | 0;
    let warp = states[origin + WARP];
    let lateness = states[origin + LATENESS];
    // What `elapsed` will come to at least.
    let least = elapsed + rest + this.owed(origin, rest);

    for (let i = 2; i < count; i += 2) {
      const step = segments[i] > segments[i + 1] ? -1 : 1;
      const end = segments[i + 1] + step;
      for (let at = segments[i]; at !== end; at += step) {
        const node = nodes[at];
        let travel = step > 0 ? legs[4 * at + 1] : legs[4 * at + 7];
        if (at === segments[i] && !isKept) {
          const from = stopOf[nodes[segments[i - 1]]];
          travel = this.model.run.distance(from, stopOf[node]) === Infinity ? 0 : clock.travel(from, stopOf[node]);
        }
        place++;
        time += travel;
        elapsed += travel;
        // The leg's breaks, and then its stop. A break is like a stop at the leg's end that closes later by the travel time.
        const lastWindow = first[node + 1] - 2;
        for (let isBreak = true; isBreak; ) {
          let window = first[node];
          while (window < lastWindow && time > times[window + 1]) window += 2;
          let open = times[window];
          let close = times[window + 1];
          let stay = service[node];
          isBreak =
            taken < breaks &&
            (Math.max(time, open) + stay > targets[taken] ||
              (time < open && Math.max(time, opens[taken]) + pauses[taken] <= open)) &&
            place > this.restless &&
            node !== this.freeEnd;
          if (isBreak) {
            open = opens[taken];
            close = closes[taken] + (open > closes[taken] ? 0 : travel);
            stay = pauses[taken++];
          }
          if (time < open) {
            const shift = Math.min(later, open - time);
            elapsed += open - time - shift;
            least += open - time - shift;
            later -= shift;
            earlier = 0;
            time = open;
          } else if (earlier > time - open) earlier = time - open;
          if (time <= close) {
            if (later > close - time) later = close - time;
          } else if (isBreak || this.rates[node] === Infinity) {
            const shift = Math.min(earlier, time - close);
            warp += time - close - shift;
            earlier -= shift;
            later = 0;
            time = close;
          } else lateness += this.rates[node] * (time - close);
          time += stay;
          elapsed += stay;
        }

        const here = FIELDS * at;
        if (isKept) {
          states[here + LEAVE] = time;
          states[here + EARLIER] = earlier;
          states[here + LATER] = later;
          states[here + ELAPSED] = elapsed;
          states[here + TAKEN] = taken;
          states[here + WARP] = warp;
          states[here + LATENESS] = lateness;
          continue;
        }
        const isInStep =
          i === count - 2 &&
          time === states[here + LEAVE] &&
          taken === states[here + TAKEN] &&
          earlier === states[here + EARLIER] &&
          later === states[here + LATER] &&
          place > 1 &&
          at > 1;
        if (isInStep || weight * least + lateness + price * warp > room) {
          route.effort += 10 + place - segments[1];
          if (!isInStep) return false;
          const change = weight * (elapsed - states[here + ELAPSED]) + lateness - states[here + LATENESS];
          return this.cost + change + price * (this.warp + warp - states[here + WARP]) <= room;
        }
      }
    }
    route.effort += 10 + place - segments[1];
    if (time > closes[taken]) warp += time - closes[taken];
    if (isKept) [this.cost, this.warp] = [weight * elapsed + lateness, warp];
    return weight * elapsed + lateness + price * warp <= room;
  }
}
