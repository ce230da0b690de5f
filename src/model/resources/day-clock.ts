// Time as a resource through a working day: several windows, breaks, lateness, and a departure that may be put off.
//
// If the route leaves at s, service at its latest stop begins at max(begin, s + duration), for any s up to `departure`
// (Tilk and Irnich, "Dynamic programming for the minimum tour duration problem", 2017). That holds for one choice of
// windows and of the legs on which breaks are taken, so a route has a few such pieces:
//
//     service begins │          ╱            A piece may choose a later window than the first that is open.
//              begin │─────────╱ ┊           That only overstates its times, and the choice that does not is
//                    └───────────┴── s       a piece too.
//                            departure
import { ANYWHERE, type Break, type Instance, type Windows } from "../instance.js";
import type { Distance } from "../metrics.js";
import { ALLOWANCE } from "../tolerances.js";
import { arrivalAfter, extendTimeBack, isLate, serviceBegins, travelTimeOf } from "./time.js";

export interface Piece {
  /** The earliest that service at the latest stop can begin. */
  begin: number;
  /** The least time from the start of the first service until then, with the waiting that no departure avoids. */
  duration: number;
  /** The latest that the first service can begin. */
  departure: number;
  /** How many breaks have been taken. */
  taken: number;
  /** What lateness has cost. */
  cost: number;
}

/** Whether `a` is as good as `b` for every way on. Without a free departure, neither has a duration. */
export function pieceDominates(a: Piece, b: Piece): boolean {
  return (
    a.begin <= b.begin &&
    a.duration <= b.duration &&
    a.departure >= b.departure &&
    a.taken >= b.taken &&
    a.cost <= b.cost
  );
}

/** Whether every sum and difference of the problem's times is exact. */
export function hasWholeTimes({ windows, breaks, now, timing, whole }: Instance): boolean {
  const limits = [...breaks.flatMap(({ duration, earliest, latest }) => [duration, earliest, latest]), now ?? 0];
  const isWhole = (time: number): boolean => time === Infinity || Number.isSafeInteger(time);
  return (timing ? windows?.isExact === true && windows.times.every(isWhole) : whole) && limits.every(isWhole);
}

const ALWAYS = Float64Array.of(0, Infinity);

export class DayClock {
  /** A limit is kept by a time up to this multiple of it. */
  readonly allowance: number;
  /** After `start` or `extend`: the first so many of these, which the next call overwrites. */
  readonly pieces: Piece[] = [];
  private count = 0;
  /** When the breaks on the leg in hand end if the route is early for them; 0 if it has none. */
  private breaksEnd = 0;
  private readonly travelTime: Distance;
  /** With `now`, the done stops: they and the legs between them take no time, since the clock begins after them. */
  private readonly isPast: Uint8Array;
  /** For each number of breaks taken, the first of the latest times of the others. */
  private readonly due: number[];
  private readonly windows: Windows | null;

  /** Unless `isDepartureFree`, the route leaves at the earliest. `rateOf` gives `Infinity` for a hard window. */
  constructor(
    readonly instance: Instance,
    distance: Distance,
    readonly isDepartureFree = instance.minimize === "duration",
    private readonly rateOf = (stop: number): number => instance.lateness?.[stop] ?? Infinity,
    readonly breaks: readonly Break[] = instance.breaks,
  ) {
    this.windows = instance.windows;
    this.allowance = hasWholeTimes(instance) ? 1 : 1 + ALLOWANCE;
    this.travelTime = travelTimeOf(instance, distance);
    this.isPast = new Uint8Array(instance.now === null ? 0 : instance.size);
    if (instance.now !== null) for (const stop of instance.done) this.isPast[stop] = 1;
    this.due = [...breaks, null].map((_, taken) => Math.min(...breaks.slice(taken).map(({ latest }) => latest)));
  }

  /** Whether a leg to the stop ends a closed tour. */
  isReturn(to: number): boolean {
    return this.instance.closed && to === this.instance.start;
  }

  /** Whether a leg to the stop was driven before `now`. */
  isDriven(to: number): boolean {
    return this.isPast[to] === 1 && !this.isReturn(to);
  }

  travel(from: number, to: number): number {
    return this.isDriven(to) ? 0 : this.travelTime(from, to);
  }

  service(stop: number): number {
    return this.isPast[stop] === 1 ? 0 : (this.instance.timing?.service[stop] ?? 0);
  }

  /** opens₀, closes₀, opens₁, … as the problem states them. */
  windowsOf(stop: number): Float64Array {
    const { windows } = this;
    return windows && stop !== ANYWHERE ? windows.times.subarray(windows.first[stop], windows.first[stop + 1]) : ALWAYS;
  }

  /** The pieces of a route that is at its first stop, which may be `ANYWHERE`. Returns how many there are. */
  start(stop: number): number {
    const { now } = this.instance;
    const times = now === null ? this.windowsOf(stop) : [now, now];
    const free = this.isDepartureFree && now === null;
    this.count = 0;
    for (let at = 0; at < (free ? times.length : 2); at += 2)
      this.add(times[at], times[at], 0, times[at + 1], 0, 0, this.service(stop));
    return this.count;
  }

  /** The pieces of a route that goes on by one leg, with each number of breaks on it. Returns how many there are. */
  extend(piece: Piece, from: number, to: number, travel: number): number {
    const { breaks } = this;
    const service = this.service(from);
    const arrival = arrivalAfter(piece.begin, service, travel);
    const duration = piece.duration + service;
    const stay = this.isReturn(to) ? 0 : this.service(to);
    const mayRest = from !== ANYWHERE && to !== ANYWHERE && !this.isDriven(to);
    let { departure, taken } = piece;
    // The time that this leg's breaks take, and when the last of them ends. They begin as early as they can.
    let pause = 0;
    let rested = piece.begin + service;
    this.breaksEnd = 0;
    for (this.count = 0; ; taken++) {
      const first = this.count;
      this.serve(to, stay, Math.max(arrival + pause, rested), duration + travel + pause, departure, taken, piece.cost);
      if (taken === breaks.length || !mayRest) return this.count;
      const next = breaks[taken];
      if (isLate(rested, next.latest * this.allowance)) return this.count;
      // A break that cannot begin until the stop has been served is no worse on the leg after it.
      if (first < this.count && this.leavesBy(this.pieces[first], departure, stay, next.earliest)) return this.count;
      departure = extendTimeBack(next.latest, duration + pause, departure);
      rested = serviceBegins(rested, next.earliest) + next.duration;
      this.breaksEnd = serviceBegins(this.breaksEnd, next.earliest) + next.duration;
      pause += next.duration;
    }
  }

  /** Whether a piece leaves its stop by a time, for every departure up to the one given. */
  private leavesBy(piece: Piece, departure: number, stay: number, time: number): boolean {
    if (piece.begin + stay > time) return false;
    return !this.isDepartureFree || (piece.departure === departure && departure + piece.duration + stay <= time);
  }

  /** Adds a piece for each window in which service may begin, as far as that lets the route leave later. */
  private serve(
    stop: number,
    stay: number,
    arrival: number,
    duration: number,
    departure: number,
    taken: number,
    cost: number,
  ): void {
    const { windows, breaksEnd } = this;
    if (!windows || stop === ANYWHERE || this.isDriven(stop)) {
      this.add(arrival, breaksEnd, duration, departure, taken, cost, stay);
      return;
    }
    const { times } = windows;
    const isReturn = this.isReturn(stop);
    const last = windows.first[stop + 1] - 2;
    const rate = this.rateOf(stop);
    for (let at = isReturn ? last : windows.first[stop]; at <= last; at += 2) {
      const closes = at === last && rate === 0 ? Infinity : times[at + 1];
      if (!isLate(arrival, closes * this.allowance)) {
        const latest = extendTimeBack(closes, duration, departure);
        const opens = isReturn ? breaksEnd : serviceBegins(breaksEnd, times[at]);
        this.add(serviceBegins(arrival, opens), opens, duration, latest, taken, cost, stay);
        if (!this.isDepartureFree || latest === departure) return;
      } else if (at === last && rate < Infinity) {
        // Leaving later must not make it later still.
        this.add(
          arrival,
          breaksEnd,
          duration,
          extendTimeBack(arrival, duration, departure),
          taken,
          cost + rate * (arrival - closes),
          stay,
        );
      }
    }
  }

  /**
   * A break that is yet to be taken must be able to begin once the stop is left, unless the route ends there in time.
   * Only a wait until the stop `opens` lengthens the duration. Taking it from `begin` would add that sum's rounding, and
   * whatever of the allowance it has used, again at every leg.
   */
  private add(
    begin: number,
    opens: number,
    duration: number,
    departure: number,
    taken: number,
    cost: number,
    stay: number,
  ): void {
    const due = this.due[taken];
    if (isLate(begin + stay, due * this.allowance)) return;
    this.pieces[this.count] ??= { begin, duration, departure, taken, cost };
    const piece = this.pieces[this.count++];
    piece.begin = begin;
    piece.departure = this.isDepartureFree ? extendTimeBack(due, duration + stay, departure) : 0;
    piece.duration = this.isDepartureFree ? Math.max(duration, opens - piece.departure) : 0;
    piece.taken = taken;
    piece.cost = cost;
  }
}
