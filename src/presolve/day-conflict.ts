// Why a working day has no tour: the van is too small, a break does not fit, or a few stops conflict. Each is found by
// asking whether the day has a tour once something is eased.
import { refusal } from "../engines/labels/capability.js";
import { Labelling } from "../engines/labels/index.js";
import { searchDay } from "../engines/local-search/day/index.js";
import { dueStops, relaxDay } from "../graph/day-relaxation.js";
import { Network } from "../graph/network.js";
import { propagate } from "../graph/propagate.js";
import { type Diagnostic, diagnose, listOfStops, say, type Term } from "../model/diagnostics.js";
import { ANYWHERE, type Instance, type Loads } from "../model/instance.js";
import { type Distance, distanceOf } from "../model/metrics.js";
import { Objective } from "../model/objective.js";
import { DayClock } from "../model/resources/day-clock.js";
import { loadLimit, loadsAlong } from "../model/resources/load.js";
import { missedBreak, nameOfBreak } from "../model/rules/breaks.js";
import { nameOfCapacity } from "../model/rules/capacity.js";
import { demandsOf, RULES, ruleNames } from "../model/rules/index.js";
import { variantOf } from "../model/sub-instance.js";
import { ALLOWANCE, lessRounding, OPTIMALITY } from "../model/tolerances.js";
import { paced } from "../run/pace.js";
import { Run } from "../run/run.js";

/** Seconds of counted work for one question, and for them all. */
const [EACH, IN_ALL] = [0.1, 2];
const MOST_NAMED = 12;

/** A valid tour; `null` if it is proved that there is none; `undefined` if that is not settled. */
type Answer = Int32Array | null | undefined;
type Ask = (changes: Partial<Instance>) => Promise<Answer>;

/** A reason that shows without any search: what must be on board at once, or a break that cannot begin in time. */
export function findPlainDayReason(instance: Instance, distance: Distance): Diagnostic | null {
  const { loads, start } = instance;
  for (let kind = 0; loads && kind < loads.capacity.length; kind++) {
    const least = leastLoad(instance, loads, kind);
    if (least > loadLimit(loads, kind)) return tooSmall(loads, kind, least, false);
  }
  // Any tour goes on for at least its first service, and so needs the breaks that are due before that ends.
  const clock = new DayClock(instance, distance, false);
  const missed = start !== ANYWHERE && clock.start(start) === 0 && missedBreak(clock, start);
  return missed ? diagnose("break-conflict", say`a route ${missed.phrase}`, { field: "breaks" }) : null;
}

/** Every tour sets out with the deliveries that are due, ends with the pickups, and leaves a stop with what it gave. */
function leastLoad(instance: Instance, { capacity, delivered, collected, isExact }: Loads, kind: number): number {
  let [first, last, most, scale] = [0, 0, 0, 0];
  for (const [stop, isDue] of dueStops(instance).entries()) {
    if (!isDue) continue;
    const at = stop * capacity.length + kind;
    first += delivered[at];
    last += collected[at];
    most = Math.max(most, Math.abs(collected[at]));
    scale += delivered[at] + Math.abs(collected[at]);
  }
  return lessRounding(isExact, Math.max(first, last, most), 4 * instance.size, scale);
}

function tooSmall(loads: Loads, kind: number, load: number, isLeast: boolean): Diagnostic {
  const amount = (value: number): Term => ({ amount: Number(value.toPrecision(loads.isExact ? 16 : 10)), kind });
  const excess = say`${isLeast ? "" : "at least "}${amount(load - loads.capacity[kind])}`;
  const phrase = say`${nameOfCapacity(loads, kind)} is too small by ${excess}: every route carries ${amount(load)} or more at some point`;
  return diagnose("capacity-too-small", phrase, { field: "capacity" });
}

/** For a run that is refuted. A reason that it has already is kept, but for a better figure of the capacity. */
export async function explainDay(run: Run): Promise<void> {
  const { instance } = run;
  if (run.best.reason && run.best.reason.code !== "capacity-too-small") return;
  const ask = asker(run);
  const reason = (await blameCapacity(instance, ask)) ?? (run.best.reason ? null : await blameTimes(instance, ask));
  if (reason) run.explain(reason);
}

function asker(run: Run): Ask {
  const limit = run.meter.work + IN_ALL;
  return async (changes) => {
    if (run.meter.work > limit || run.isInterrupted()) return undefined;
    const instance = variantOf(run.instance, ruleNames(), { minimize: "length", ...changes });
    // The first tour ends it.
    const part: Run = new Run(
      instance,
      { ...run.settings, timeLimit: 10 * EACH },
      { improved() {}, poll: () => part.best.tour !== null || run.isInterrupted() },
    );
    const day = relaxDay(instance, part.distance);
    if (findPlainDayReason(instance, part.distance)) return null;
    const network = refusal(instance) === null ? new Network(day.instance, distanceOf(day.instance)) : null;
    if (network && paced(part, (pace) => propagate(network, pace)) === false) part.raiseBound(Infinity);
    const labelling = network && new Labelling(part, network, day);
    labelling?.advance(EACH / 10);
    if (!part.shouldStop()) await searchDay(part, 1);
    labelling?.advance(EACH);
    run.meter.work += part.meter.work;
    return part.best.tour ?? (part.best.lowerBound === Infinity ? null : undefined);
  };
}

/** The least capacity of one kind with which there is a tour, by bisection. */
async function blameCapacity(instance: Instance, ask: Ask): Promise<Diagnostic | null> {
  const { loads } = instance;
  for (let kind = 0; loads && kind < loads.capacity.length; kind++) {
    const within = (capacity: number): Promise<Answer> =>
      ask({ loads: { ...loads, capacity: loads.capacity.with(kind, capacity) } });
    const peakOf = (tour: Int32Array): number => loadsAlong(loads, tour, kind).reduce((a, b) => Math.max(a, b));
    const unlimited = loads.capacity[kind] < Infinity && (await within(Infinity));
    if (!unlimited) continue;
    // No route carries less than `low`, and one carries `high`.
    const above = (load: number): number => (loads.isExact ? Math.floor(load) + 1 : load * (1 + ALLOWANCE));
    const below = (load: number): number => (loads.isExact ? load - 1 : load * (1 - OPTIMALITY / 2));
    const tolerance = loads.isExact ? 0 : OPTIMALITY;
    let [low, high] = [Math.max(above(loads.capacity[kind]), leastLoad(instance, loads, kind)), peakOf(unlimited)];
    for (let trial = low, turn = 0; low < high * (1 - tolerance); turn++) {
      const answer = await within(trial * (1 + tolerance / 4));
      if (answer === undefined) return tooSmall(loads, kind, low, false);
      if (answer) high = Math.min(high, peakOf(answer));
      else low = above(trial);
      // Loads take few values, so the best so far is often the least.
      trial = turn % 2 === 0 ? below(high) : (low + high) / 2;
    }
    return tooSmall(loads, kind, high, true);
  }
  return null;
}

/** The first break that leaves no tour, if any does; and the stops that cannot all be served, if they are few. */
async function blameTimes(instance: Instance, ask: Ask): Promise<Diagnostic | null> {
  const { breaks } = instance;
  let count = breaks.length;
  let fewer: Answer = null;
  while (count > 0 && fewer === null) {
    fewer = await ask({ breaks: breaks.slice(0, count - 1) });
    if (fewer === null) count--;
  }
  const stops = await fewestStops(instance, (changes) => ask({ ...changes, breaks: breaks.slice(0, count) }));
  const served =
    stops && stops.length > 0
      ? say`${stops.length > 2 ? "all of " : stops.length > 1 ? "both " : ""}${listOfStops(stops)}`
      : null;
  if (fewer) {
    const { earliest, latest } = breaks[count - 1];
    const when = latest < Infinity ? say` from ${{ time: earliest }} to ${{ time: latest }}` : "";
    const phrase = say`${nameOfBreak(instance, count - 1)} does not fit: no route begins it${when} and ${served ? say`serves ${served}` : "keeps the other rules"}`;
    return diagnose("break-conflict", phrase, { field: "breaks" });
  }
  if (!served) return null;
  const rest = variantOf(instance, ruleNames(), { breaks: breaks.slice(0, count) });
  const phrase = say`no route serves ${served} and ${demandsOf(rest)}`;
  return diagnose(RULES.windows.isInForce(instance) ? "window-conflict" : "no-tour", phrase);
}

/** Makes stops optional, by halves and then singly, for as long as there is still no tour. */
async function fewestStops(instance: Instance, ask: Ask): Promise<number[] | null> {
  const { size, start, end, done, visit, budget, prizes } = instance;
  if (visit !== null || budget !== null || prizes) return null;
  const objective = new Objective(instance);
  const penaltiesFor = (due: number[]): Float64Array => {
    const penalties = new Float64Array(size);
    for (const stop of [...due, start, end]) if (stop !== ANYWHERE) penalties[stop] = Infinity;
    return penalties;
  };
  let stops = [...Array(size).keys()].filter(
    (stop) => objective.isDue(stop) && stop !== start && stop !== end && !done.includes(stop),
  );
  for (let chunk = stops.length; chunk >= 1; chunk = chunk === 1 ? 0 : Math.ceil(chunk / 2)) {
    for (let from = 0; from < stops.length; ) {
      const rest = stops.toSpliced(from, chunk);
      if ((await ask({ penalties: penaltiesFor(rest) })) === null) stops = rest;
      else from += chunk;
    }
  }
  return stops.length <= MOST_NAMED ? stops : null;
}
