// The times and loads of a working day, by brute force: every way to lay the breaks on the legs, from every departure
// that could matter, driven forwards. It is written from the API's documentation and shares no code with src/.
import { expect } from "vitest";

const LOAD_FIELDS = ["capacity", "deliveries", "pickups", "shipments"];
const DAY_FIELDS = [...LOAD_FIELDS, "minimize", "breaks", "lateness", "done", "now"];
const SLACK = 1e-12;
/** Whole times that span no more than this are tried at every moment. */
const SHORT_SPAN = 60;

const sum = (values) => values.reduce((total, value) => total + value, 0);
const isList = (window) => Array.isArray(window?.[0]);

/** Whether the problem has more rules than one window to a stop can state. */
export const isDay = (problem) =>
  DAY_FIELDS.some((field) => problem[field] !== undefined) || (problem.windows?.some(isList) ?? false);

/** The stops that every tour begins with. */
export function doneOf({ done = [], start }) {
  return start === undefined || done.includes(start) || done.length === 0 ? done : [start, ...done];
}

const bounded = ([earliest, latest]) => [earliest ?? 0, latest ?? Infinity];

export function windowsOf({ windows }, stop) {
  const given = windows?.[stop] ?? [];
  return (isList(given) ? given : [given]).map(bounded);
}

export const keepsShipments = ({ shipments = [] }, tour) =>
  shipments.every(({ pickup, delivery }) =>
    tour.includes(pickup) ? tour.indexOf(pickup) < tour.indexOf(delivery) : !tour.includes(delivery),
  );

/** What is on board before the first stop and after each, one number for each kind. Each is summed afresh. */
export function loadsOf({ capacity, deliveries, pickups, shipments = [] }, tour) {
  const parcels = [
    ...tour.map((stop, i) => ({ amount: deliveries?.[stop], from: 0, to: i })),
    ...tour.map((stop, i) => ({ amount: pickups?.[stop], from: i + 1, to: tour.length })),
    ...shipments
      .filter(({ pickup }) => tour.includes(pickup))
      .map(({ pickup, delivery, amount }) => ({ amount, from: tour.indexOf(pickup) + 1, to: tour.indexOf(delivery) })),
  ].map(({ amount, from, to }) => ({ amounts: [amount ?? 0].flat(), from, to }));
  const kinds = Math.max([capacity].flat().length, ...parcels.map(({ amounts }) => amounts.length));
  return Array.from({ length: tour.length + 1 }, (_, i) => {
    const aboard = parcels.filter(({ from, to }) => from <= i && i <= to);
    return Array.from({ length: kinds }, (_, kind) => sum(aboard.map(({ amounts }) => amounts[kind] ?? 0)));
  });
}

/** For each kind, how far the greatest load passes the capacity; 0 if it does not. */
export function overloadsOf(problem, tour) {
  if (problem.capacity === undefined) return [];
  const loads = loadsOf(problem, tour);
  return [problem.capacity].flat().map((capacity, kind) => {
    const most = Math.max(...loads.map((load) => load[kind]));
    return most > capacity * (Number.isInteger(most) && most > 1e9 ? 1 : 1 + SLACK) ? most - capacity : 0;
  });
}

/** One tour as the clock sees it. `walk` ends with the start again if it is `closed`; `travel[i]` leads to `walk[i + 1]`. */
export class Route {
  constructor(problem, walk, closed, travel) {
    const { lateness, now, minimize = "length" } = problem;
    Object.assign(this, { walk, closed, travel, now, minimize });
    this.breaks = (problem.breaks ?? []).map(({ duration, window }) => ({ duration, window: bounded(window) }));
    this.visits = walk.map((stop, i) => {
      const windows = windowsOf(problem, stop);
      const rate = typeof lateness === "number" ? lateness : (lateness?.[stop] ?? null);
      if (closed && i === walk.length - 1) return { windows: [[0, windows.at(-1)[1]]], service: 0, rate };
      return { windows, service: problem.service?.[stop] ?? 0, rate };
    });
    /** The position from which the clock runs. */
    this.first = now === undefined ? 0 : Math.max(0, doneOf(problem).length - 1);
    const parts = [...this.visits.flatMap(({ windows }) => windows), ...this.breaks.map(({ window }) => window)];
    const moments = [now ?? 0, ...parts.flat()].filter(Number.isFinite);
    const spans = [...travel, ...this.visits.map(({ service }) => service), ...this.breaks.map((b) => b.duration)];
    // A huge leg between points is whole only because it was rounded.
    this.isWhole = [...moments, ...spans].every(Number.isSafeInteger) && sum(spans) < 1e12;
    this.lastMoment = Math.max(...moments);
    /** How far two times may differ and count as one, and likewise two costs. */
    this.timeError = this.isWhole ? 0 : 4 * SLACK * (this.lastMoment + sum(spans));
    this.costError = this.timeError * ((minimize !== "length") + sum(this.visits.map(({ rate }) => rate ?? 0)));
  }

  isBy(time, limit) {
    return time <= (this.isWhole ? limit : limit * (1 + SLACK));
  }

  /** The service at position `i` for a vehicle that is ready at `time`, or null if it is too late. */
  serve(i, time) {
    const { windows, rate } = this.visits[i];
    const open = windows.find(([, latest]) => this.isBy(time, latest));
    if (open) return { begin: Math.max(time, open[0]), late: 0, fee: 0 };
    const late = time - windows.at(-1)[1];
    return rate === null ? null : { begin: time, late, fee: late * rate };
  }

  /**
   * Every way to drive the tour if its first service begins at `departure`, or from `now`:
   * `{ departure, end, cost, trail }`, where `cost` leaves out the length and `trail` is a chain of arrivals, last first.
   */
  drives(departure) {
    const { visits, travel, breaks, first, minimize } = this;
    const found = [];
    const leave = (i, time, taken, fees, trail) => {
      if (breaks.some(({ window }, k) => k >= taken && !this.isBy(time, window[1]))) return;
      if (i + 1 < visits.length) return drive(i + 1, time, travel[i], null, taken, fees, trail);
      const cost = fees + { length: 0, finish: time, duration: time - departure }[minimize];
      found.push({ departure, end: time, cost, trail });
    };
    // On the way to position `i` with `left` still to drive. `reached` is set if the vehicle got there before a break.
    const drive = (i, time, left, reached, taken, fees, trail) => {
      const ready = time + left;
      const served = this.serve(i, ready);
      if (!served) return;
      const step = { reached: reached ?? ready, ready, previous: trail };
      leave(i, served.begin + visits[i].service, taken, fees + served.fee, step);
      if (taken === breaks.length) return;
      const { duration, window } = breaks[taken];
      const begin = Math.max(time, window[0]);
      if (!this.isBy(begin, window[1])) return;
      const isThere = ready <= begin;
      const rest = isThere ? 0 : ready - begin;
      drive(i, begin + duration, rest, reached ?? (isThere ? ready : null), taken + 1, fees, trail);
    };
    leave(first, this.now ?? departure + visits[0].service, 0, 0, null);
    return found;
  }

  get earliest() {
    return this.now ?? this.visits[0].windows[0][0];
  }

  /** Every whole moment at which the first service may begin, until nothing opens or closes any more. */
  wholeDepartures() {
    const count = this.lastMoment - this.earliest + 1;
    return this.allowed(Array.from({ length: count }, (_, i) => this.earliest + i));
  }

  /** The departures from which a drive with no waits meets an opening or a closing exactly. Nothing bends between them. */
  criticalDepartures() {
    const rests = [0];
    for (const { duration } of this.breaks) rests.push(rests.at(-1) + duration);
    const breakLimits = this.breaks.flatMap(({ window }) => window);
    const moments = [];
    let offset = 0;
    for (const [i, { windows, service }] of this.visits.entries()) {
      for (const rest of rests) {
        for (const limit of [...windows.flat(), ...breakLimits]) moments.push(limit - (offset + rest));
        for (const limit of breakLimits) moments.push(limit - (offset + service + rest));
      }
      offset += service + this.travel[i];
    }
    return this.allowed([...new Set(moments)].filter(Number.isFinite).sort((a, b) => a - b));
  }

  allowed(moments) {
    return moments.filter((time) => this.visits[0].windows.some(([from, to]) => from <= time && time <= to));
  }

  departures() {
    if (this.now !== undefined) return [this.now];
    const isShort = this.isWhole && this.lastMoment - this.earliest <= SHORT_SPAN;
    return isShort ? this.wholeDepartures() : this.criticalDepartures();
  }

  /** The drives among which the least cost lies. Only a duration can gain by leaving later. */
  contenders(departures) {
    const found = this.drives(this.earliest);
    if (this.minimize !== "duration" || found.length === 0) return found;
    for (const departure of departures ?? this.departures()) {
      const more = this.drives(departure);
      if (more.length === 0) break;
      found.push(...more);
    }
    return found;
  }

  /** What the times add to the objective; `Infinity` if they cannot be kept. */
  cost() {
    return this.contenders().reduce((least, { cost }) => Math.min(least, cost), Infinity);
  }

  /** The drive of least cost that ends first, and of those the one that leaves last. */
  best(departures = this.departures()) {
    const drives = this.contenders(departures);
    const least = drives.reduce((least, { cost }) => Math.min(least, cost), Infinity);
    const isCheapest = ({ cost }) => cost <= least + this.costError + (this.isWhole ? 0 : SLACK * least);
    let [best] = drives.filter(isCheapest).sort((a, b) => a.end - b.end);
    if (!best) return null;
    const { end } = best;
    for (const departure of departures.filter((time) => time > best.departure)) {
      const rival = this.drives(departure).find((drive) => isCheapest(drive) && drive.end <= end + this.timeError);
      if (!rival) break;
      best = rival;
    }
    return best;
  }

  /** When the services up to `first` began, worked back from `now` with no waits, but not past 0. */
  history() {
    if (this.now === undefined) return [this.earliest];
    const begins = [this.now - this.visits[this.first].service];
    for (let i = this.first - 1; i >= 0; i--) begins.unshift(begins[0] - this.travel[i] - this.visits[i].service);
    return begins.map((time) => Math.max(0, time));
  }
}

function expectNear(actual, expected, error, what) {
  if (!(Math.abs(actual - expected) <= error)) expect.fail(`${what} is ${actual}, but should be ${expected}`);
}

function expectThat(holds, what) {
  if (!holds) expect.fail(`expected that ${what}`);
}

/** They are those of some drive from the earliest departure. A break at a stop's door may count as before it or after. */
export function expectArrivals(route, arrivals) {
  const isNear = (a, b) => Math.abs(a - b) <= route.timeError;
  expect(arrivals).toHaveLength(route.walk.length);
  for (const [i, time] of route.history().entries()) expectNear(arrivals[i], time, route.timeError, `arrival ${i}`);
  const fits = ({ trail }) => {
    for (let i = arrivals.length - 1, step = trail; step; i--, step = step.previous) {
      if (!isNear(arrivals[i], step.reached) && !isNear(arrivals[i], step.ready)) return false;
    }
    return true;
  };
  expectThat(route.drives(route.earliest).some(fits), `the arrivals ${arrivals} are those of a valid drive`);
}

/** Drives a schedule as it is written, and returns `{ departure, end, fees }`. */
function follow(route, schedule) {
  const { visits, travel, breaks, first, timeError } = route;
  const near = (actual, expected, what) => expectNear(actual, expected, timeError, what);
  const isWithin = (time, [from, to]) => from - timeError <= time && time <= to + timeError;
  const history = route.history();
  let [i, taken, fees, time, left, reached] = [0, 0, 0, 0, 0, null];
  for (const { type, arrival, begin, leave, late = 0 } of schedule) {
    if (type === "break") {
      const what = `break ${taken}`;
      expectThat(i > first && i < visits.length && taken < breaks.length, `${what} is asked for, and lies on a leg`);
      expectThat(isWithin(begin, breaks[taken].window), `${what} begins in its window, not at ${begin}`);
      expectThat(isWithin(arrival, [time, begin]), `${what} is reached between ${time} and its beginning`);
      near(leave, begin + breaks[taken++].duration, `the end of ${what}`);
      if (time + left <= begin + timeError) reached ??= time + left;
      [time, left] = [leave, Math.max(0, time + left - begin)];
      continue;
    }
    const what = `at position ${i}`;
    if (i <= first) {
      if (route.now !== undefined) near(begin, history[i], `the beginning ${what}`);
      else
        expectThat(
          visits[0].windows.some((window) => isWithin(begin, window)),
          `the start is open at ${begin}`,
        );
      near(arrival, begin, `the arrival ${what}`);
      near(late, 0, `the lateness ${what}`);
    } else {
      const served = route.serve(i, time + left);
      expectThat(served, `the stop ${what} is still open at ${time + left}`);
      if (Math.abs(arrival - (reached ?? Infinity)) > timeError) near(arrival, time + left, `the arrival ${what}`);
      near(begin, served.begin, `the beginning ${what}`);
      near(late, served.late, `the lateness ${what}`);
      fees += served.fee;
    }
    const isCutShort = route.now !== undefined && i <= first && begin === 0;
    if (!isCutShort) near(leave, begin + visits[i].service, `the end of the service ${what}`);
    if (route.now !== undefined && i === first) near(leave, route.now, "the end of the last service that is done");
    [time, left, reached] = [leave, travel[i++], null];
  }
  for (const { window } of breaks.slice(taken)) expectThat(isWithin(time, [0, window[1]]), "no break is missed");
  return { departure: route.now ?? schedule[0].begin, end: time, fees };
}

function expectLoads(problem, tour, schedule) {
  const loads = loadsOf(problem, tour);
  const error = SLACK * Math.max(...loads.flat());
  let served = 0;
  for (const { type, load } of schedule) {
    if (type === "stop") served = Math.min(served + 1, tour.length);
    if (load === undefined) {
      expectThat(problem.capacity === undefined && error === 0, "every entry has a load");
      continue;
    }
    expectThat(
      LOAD_FIELDS.some((field) => problem[field] !== undefined),
      "there is a load only if the problem has one",
    );
    if (problem.capacity !== undefined) expect(Array.isArray(load)).toBe(Array.isArray(problem.capacity));
    for (const [kind, amount] of loads[served].entries()) {
      expectNear([load].flat()[kind], amount, error, `the load after ${served} stops`);
    }
  }
}

/** It can be driven as written, at the tour's least cost; it ends as early as that allows, and then leaves as late. */
export function expectSchedule(problem, route, schedule) {
  expect(schedule.filter(({ type }) => type !== "break").map(({ stop }) => stop)).toEqual(route.walk);
  const { departure, end, fees } = follow(route, schedule);
  const best = route.best();
  const cost = fees + { length: 0, finish: end, duration: end - departure }[route.minimize];
  expectNear(cost, best.cost, 2 * route.costError + (fees && SLACK * cost), "the cost of the schedule's times");
  expectNear(end, best.end, 2 * route.timeError, "the schedule's end");
  expectNear(departure, best.departure, 2 * route.timeError, "the schedule's departure");
  expectLoads(problem, route.closed ? route.walk.slice(0, -1) : route.walk, schedule);
}
